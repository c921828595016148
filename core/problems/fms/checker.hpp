#pragma once

#include <queue>
#include <span>

#include "problems/fms/line.hpp"

namespace shoplab::fms {

/// Tests begin times against the rules of a line, sheet by sheet, so that it serves a stream as well as a whole
/// schedule. It remembers only the passes that a later sheet could precede. No evaluator may use this.
class SheetChecker {
public:
    /// Of `constraints`, it heeds the set-ups. It takes it for a fault if a pass precedes that of a sheet more than
    /// `most_ahead` before it.
    SheetChecker(const Line& line, const std::vector<Constraint>& constraints, Job most_ahead);

    /// The next sheet. `setups`, if given, are the set-ups that a schedule states for its steps. Both have an entry for
    /// each step of the route, skipped or not.
    void add(int type, std::span<const Time> starts, std::span<const std::optional<Time>> setups = {});
    /// When no later sheet will precede those so far.
    void finish();

    const std::vector<std::string>& faults() const { return faults_; }

private:
    struct Slot {
        Visit visit;
        int type = 0;
        Time start = 0;
        std::optional<Time> stated_setup;

        bool operator>(const Slot& other) const {
            return std::pair{start, visit} > std::pair{other.start, other.visit};
        }
    };

    void require_order(const Slot& before, const Slot& after);
    /// No pass of a later sheet can begin before this.
    Time earliest_later_pass() const;
    /// Makes `slot` the next operation of its machine.
    void occupy(const Slot& slot);
    Time required_setup(const Slot& before, const Slot& after) const;

    const Line& line_;
    Job most_ahead_;
    std::map<std::pair<Visit, Visit>, Time> own_setups_;
    std::vector<const SheetType*> routes_;       ///< A type for each set of skipped steps.
    std::vector<std::optional<Slot>> latest_;    ///< By machine.
    std::vector<std::optional<Slot>> previous_;  ///< By step.
    std::priority_queue<Slot, std::vector<Slot>, std::greater<>> passes_;
    Job count_ = 0;
    std::vector<std::string> faults_;
};

}  // namespace shoplab::fms
