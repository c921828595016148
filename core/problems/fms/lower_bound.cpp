#include <algorithm>

#include "problems/fms/graph.hpp"
#include "problems/fms/window.hpp"

namespace shoplab::fms {
namespace {

/// The longest path, and the work of the re-entrant machine between its first head and its last tail.
Time simple_bound(const Request& request) {
    const Line& line = request.line();
    const Timing timing = time_without_interleaving(request);
    if (!line.has_loop()) return timing.makespan;
    Time load = timing.starts[line.first_pass];
    for (Job job = 0; job < request.job_count(); ++job)
        load += request.processing({job, line.first_pass}) + request.processing({job, line.second_pass});
    const SheetType& last = request.type_of(request.job_count() - 1);
    for (int step = line.second_pass + 1; step < line.steps(); ++step)
        load += last.travel[step - 1] + last.processing[step];
    return std::max(timing.makespan, load);
}

void merge_into(std::optional<Window>& merged, Window&& window) {
    if (merged) {
        merged->merge(window);
    } else {
        merged = std::move(window);
    }
}

/// Follows all interleavings at once. Those that reach the same point of the lattice with the same last pass are
/// merged into one with the earliest of their times. Returns 0 if that is too much work.
Time lattice_bound(const Request& request) {
    constexpr Job most_rows = 60'000'000;
    Sheets sheets{request, {.can_empty = false, .limit_loop = false, .heed_links = false}};
    sheets.add_all();
    std::vector<Job> reach;
    Job rows = 0;
    for (Job job = 0; job < sheets.count(); ++job) {
        reach.push_back(sheets.reach(job));
        rows += (reach[job] - job) * (reach[job] - job + 16);
        if (rows > most_rows) return 0;
    }

    std::vector<Window> parents{Window{sheets}};
    for (Job job = 0; job < sheets.count() && !parents.empty(); ++job) {
        std::vector<Window> children;
        std::optional<Window> filling;
        auto parent = parents.begin();
        for (Job entered = parent->entered(); entered <= reach[job]; ++entered) {
            std::optional<Window> leaving;
            std::optional<Window> entering;
            const auto extend = [&](Window&& window) {
                if (Window child; entered > job && (child.assign(window), child.leave()))
                    merge_into(leaving, std::move(child));
                if (entered < reach[job] && window.enter()) merge_into(entering, std::move(window));
            };
            if (filling) extend(std::move(*filling));
            if (parent != parents.end() && parent->entered() == entered) extend(std::move(*parent++));
            if (leaving) children.emplace_back(std::move(*leaving)).drop_oldest();
            filling = std::move(entering);
        }
        parents = std::move(children);
    }
    return parents.empty() ? 0 : parents.front().end();
}

}  // namespace

Cost Request::compute_lower_bound() const {
    return Cost{conflict().empty() ? std::max(simple_bound(*this), lattice_bound(*this)) : 0};
}

}  // namespace shoplab::fms
