#include "model/line_checking.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>
#include <tuple>

namespace shoplab {
namespace {

using RequireLine = std::function<void(const std::vector<int>&, Inspection&)>;

/// In a feasible schedule a job starts everywhere after its predecessor ends, so any time in which two jobs differ
/// orders them. Only jobs of no length can differ in none.
bool runs_before(const Inspection& inspection, int steps, int a, int b) {
    for (int step = 0; step < steps; ++step) {
        const Operation& left = inspection.operation(a, step);
        const Operation& right = inspection.operation(b, step);
        if (std::tie(left.start, left.end) != std::tie(right.start, right.end))
            return std::tie(left.start, left.end) < std::tie(right.start, right.end);
    }
    return false;
}

/// Jobs of no length at one moment may have come in any order, and their set-ups depend on it. Looks for one that fits.
void settle_ties(int steps, std::vector<int>& jobs, const Inspection& inspection, const RequireLine& require_line) {
    constexpr int most_tries = 5'040;
    std::vector<std::span<int>> ties;
    for (auto first = jobs.begin(), end = first; first != jobs.end(); first = end) {
        end = std::find_if(first, jobs.end(), [&](int job) { return runs_before(inspection, steps, *first, job); });
        if (end - first > 1) ties.emplace_back(first, end);
    }
    const auto listed = [&](int job) { return &inspection.operation(job, 0); };
    const auto advances = [&](std::span<int> tie) {
        return std::ranges::next_permutation(tie, std::less{}, listed).found;
    };
    for (int tries = 0; tries < most_tries && !ties.empty(); ++tries) {
        Inspection trial = inspection;
        require_line(jobs, trial);
        if (trial.passed() || std::ranges::none_of(ties, advances)) return;
    }
}

}  // namespace

void require_each_line(const Shop& shop, int steps, Inspection& inspection, const RequireLine& require_line) {
    std::vector<std::vector<int>> by_line(shop.machines.front().units);
    for (int job = 0; job < std::ssize(shop.jobs); ++job) by_line[inspection.operation(job, 0).unit].push_back(job);
    for (std::vector<int>& jobs : by_line) {
        // Ties keep the order in which they are listed, which is the first that is tried.
        std::ranges::sort(jobs, std::less{}, [&](int job) { return &inspection.operation(job, 0); });
        std::ranges::stable_sort(jobs, [&](int a, int b) { return runs_before(inspection, steps, a, b); });
        if (inspection.passed()) settle_ties(steps, jobs, inspection, require_line);
        require_line(jobs, inspection);
    }
}

void require_same_line(const Operation& operation, Inspection& inspection) {
    const int line = inspection.operation(operation.job, 0).unit;
    if (operation.unit == line) return;
    inspection.fault(operation,
                     fmt::format("is on line {}, but the job began on line {}", operation.unit + 1, line + 1));
}

void require_setup(const Shop& shop, const Operation& operation, Time setup, Time free, Inspection& inspection) {
    if (operation.setup.value_or(setup) != setup) {
        inspection.fault(operation, fmt::format("has a set-up of {}, but needs one of {}",
                                                shop.scale.format(*operation.setup), shop.scale.format(setup)));
    }
    if (operation.start >= free && operation.start < free + setup)
        inspection.fault(operation,
                         fmt::format("starts before its set-up can end, at {}", shop.scale.format(free + setup)));
}

}  // namespace shoplab
