#pragma once

#include <string>
#include <vector>

#include "model/instance.hpp"

namespace shoplab {

/// The rules that the checkers of all problems share, and their list of faults. No evaluator may use this.
class Inspection {
public:
    /// Requires that every job has each of its `steps[job]` steps once, on a unit that exists, not before its release.
    Inspection(const Shop& shop, const Schedule& schedule, const std::vector<int>& steps);

    bool passed() const { return faults_.empty(); }
    const std::vector<std::string>& faults() const { return faults_; }

    /// Usable once the constructor has found no fault.
    const Operation& operation(int job, int step) const { return *operations_[first_[job] + step]; }

    /// Requires the machine and the processing time.
    void require(const Operation& operation, int machine, Time duration);
    /// For problems without blocking, and for those without set-ups: requires that no operation states any.
    void require_no_blocking();
    void require_no_setups();
    /// Requires that no unit processes two operations at once.
    void require_no_overlap();

    /// Records "J3 step 2 `complaint`".
    void fault(const Operation& operation, const std::string& complaint);
    void fault(std::string sentence);
    std::string name(const Operation& operation) const;

private:
    const Shop& shop_;
    std::vector<std::size_t> first_;
    std::vector<const Operation*> operations_;
    std::vector<std::string> faults_;
};

}  // namespace shoplab
