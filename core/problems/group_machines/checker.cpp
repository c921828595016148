#include <fmt/format.h>

#include <numeric>
#include <tuple>

#include "model/checking.hpp"
#include "problems/group_machines/instance.hpp"

namespace shoplab::group_machines {
namespace {

void check_routes(const MillInstance& instance, Inspection& inspection) {
    const TimeScale scale = instance.shop().scale;
    for (int job = 0; job < instance.job_count(); ++job) {
        const Job& times = instance.jobs()[job];
        const Operation& first = inspection.operation(job, 0);
        const Operation& second = inspection.operation(job, 1);
        inspection.require(first, 0, times.first);
        inspection.require(second, 0, times.second);
        if (second.unit != first.unit) {
            inspection.fault(second,
                             fmt::format("is on mill {}, but step 1 is on mill {}", second.unit + 1, first.unit + 1));
        }
        if (second.start - first.end != times.wait) {
            inspection.fault(second, fmt::format("starts {} after step 1, but the wait is exactly {}",
                                                 scale.format(second.start - first.end), scale.format(times.wait)));
        }
    }
}

bool alternate(const Inspection& inspection, int leader, int follower) {
    return inspection.operation(leader, 0).end <= inspection.operation(follower, 0).start &&
           inspection.operation(follower, 0).end <= inspection.operation(leader, 1).start &&
           inspection.operation(leader, 1).end <= inspection.operation(follower, 1).start;
}

/// A job is under way from the start of its first step to the end of its second. Jobs that are under way on a mill
/// together form a group, which must be two jobs whose steps alternate.
void check_groups(const MillInstance& instance, Inspection& inspection) {
    const auto span = [&](int job) {
        const Operation& first = inspection.operation(job, 0);
        return std::tuple{first.unit, first.start, inspection.operation(job, 1).end};
    };
    std::vector<int> order(instance.job_count());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, span);

    const auto& names = instance.shop().jobs;
    std::vector<int> group;
    Time group_end = 0;
    for (const int job : order) {
        const auto [mill, start, end] = span(job);
        if (group.empty() || mill != std::get<0>(span(group[0])) || start >= group_end) {
            group.clear();
            group_end = end;
        } else if (group.size() > 1) {
            inspection.fault(
                fmt::format("{} starts on mill {} before {} and {} are done, but a group has two jobs at most",
                            names[job], mill + 1, names[group[0]], names[group[1]]));
        } else if (!alternate(inspection, group[0], job) && !alternate(inspection, job, group[0])) {
            inspection.fault(
                fmt::format("{} and {} are under way on mill {} together, but their steps do not alternate",
                            names[group[0]], names[job], mill + 1));
        }
        group.push_back(job);
        group_end = std::max(group_end, end);
    }
}

}  // namespace

std::vector<std::string> MillInstance::check(const Schedule& schedule) const {
    Inspection inspection{shop(), schedule, std::vector<int>(job_count(), 2)};
    if (inspection.passed()) check_routes(*this, inspection);
    if (inspection.passed()) inspection.require_no_overlap();
    if (inspection.passed()) check_groups(*this, inspection);
    return inspection.faults();
}

}  // namespace shoplab::group_machines
