#pragma once

#include <set>
#include <string>
#include <vector>

#include "base/error.hpp"

namespace shoplab {

/// Tells the user what a reader assumed, changed or passed over. It goes to this thread's innermost Notices, or else to
/// the log. Of those with one `topic` and one file, a Notices keeps only the first.
void notice(const Place& place, std::string_view message, std::string_view topic = {});

/// While it lives, it collects the notices of its thread.
class Notices {
public:
    Notices();
    Notices(const Notices&) = delete;
    Notices& operator=(const Notices&) = delete;
    ~Notices();

    const std::vector<std::string>& lines() const { return lines_; }
    void log() const;

private:
    friend void notice(const Place& place, std::string_view message, std::string_view topic);

    Notices* outer_;
    std::vector<std::string> lines_;
    std::set<std::string> topics_;
};

}  // namespace shoplab
