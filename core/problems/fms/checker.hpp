#pragma once

#include <deque>
#include <span>

#include "problems/fms/line.hpp"

namespace shoplab::fms {

/// Tests begin times against the rules of a line, sheet by sheet, so that it serves a stream as well as a whole
/// schedule. It remembers only the sheets in the loop. No evaluator may use this.
class SheetChecker {
public:
    /// Of `constraints`, it heeds the set-ups.
    explicit SheetChecker(const Line& line, const std::vector<Constraint>& constraints = {});

    /// The next sheet. `setups`, if given, are the set-ups that a schedule states for its steps.
    void add(int type, std::span<const Time> starts, std::span<const std::optional<Time>> setups = {});
    /// After the last sheet.
    void finish();

    const std::vector<std::string>& faults() const { return faults_; }

private:
    struct Slot {
        Visit visit;
        int type = 0;
        Time start = 0;
        std::optional<Time> stated_setup;
    };

    /// Makes `slot` the next operation of its machine.
    void occupy(const Slot& slot);
    Time required_setup(const Slot& before, const Slot& after) const;

    const Line& line_;
    std::map<std::pair<Visit, Visit>, Time> own_setups_;
    std::vector<std::optional<Slot>> latest_;  ///< By machine.
    std::deque<Slot> returning_;               ///< Second passes that later first passes may precede.
    Job count_ = 0;
    std::vector<std::string> faults_;
};

}  // namespace shoplab::fms
