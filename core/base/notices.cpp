#include "base/notices.hpp"

#include <utility>

#include "base/log.hpp"
#include "base/text.hpp"

namespace shoplab {
namespace {

thread_local Notices* innermost_notices = nullptr;

}  // namespace

void notice(const Place& place, std::string_view message, std::string_view topic) {
    Notices* const collector = innermost_notices;
    if (collector == nullptr) return log_warning(place.describe(message));
    if (collector->topics_.insert(place.at(0).describe(topic.empty() ? message : topic)).second)
        collector->lines_.push_back(one_line(place.describe(message)));
}

Notices::Notices() : outer_{std::exchange(innermost_notices, this)} {}

Notices::~Notices() { innermost_notices = outer_; }

void Notices::log() const {
    for (const std::string& line : lines_) log_warning(line);
}

}  // namespace shoplab
