#include <algorithm>
#include <map>

#include "problems/fms/graph.hpp"
#include "problems/fms/window.hpp"

namespace shoplab::fms {
namespace {

/// The longest path, and the work of the re-entrant machine between its earliest head and its least tail.
Time simple_bound(const Request& request) {
    const Line& line = request.line();
    const Timing timing = time_without_interleaving(request);
    const bool last_sheet_ends = line.is_regular();
    Time head = never;
    Time load = 0;
    Time tail = never;
    for (Job job = 0; job < request.job_count(); ++job) {
        const SheetType& type = request.type_of(job);
        int last = -1;
        for (const int step : line.passes) {
            if (!type.visits(step)) continue;
            head = std::min(head, timing.starts[(job * line.steps()) + step]);
            load += type.processing[step];
            last = step;
        }
        if (last < 0) continue;
        Time rest = 0;
        for (int step = last + 1; step < line.steps(); ++step) rest += type.travel[step - 1] + type.processing[step];
        tail = last_sheet_ends ? rest : std::min(tail, rest);
    }
    return load == 0 ? timing.makespan : std::max(timing.makespan, head + load + tail);
}

/// The windows with a given number of passes: one for each point of the lattice and last pass.
class LatticeLevel {
public:
    explicit LatticeLevel(int passes) : passes_{passes} {}

    std::span<Window> windows() { return std::span{windows_}.first(numbers_.size()); }
    void clear() { numbers_.clear(); }

    /// May exchange `window` for a spare one.
    void add(Window& window) {
        key_.assign(1, window.last_pass().step);
        for (int pass = 0; pass < passes_; ++pass) key_.push_back(window.upcoming(pass));
        const auto [found, is_new] = numbers_.try_emplace(key_, numbers_.size());
        if (!is_new) return windows_[found->second].merge(window);
        if (windows_.size() < numbers_.size()) windows_.emplace_back();
        std::swap(windows_[found->second], window);
    }

private:
    int passes_;
    std::vector<Job> key_;
    std::map<std::vector<Job>, std::size_t> numbers_;
    std::vector<Window> windows_;
};

/// The reach of each sheet, or nothing if the lattice is too large to follow.
std::vector<Job> lattice_reach(Sheets& sheets) {
    constexpr double most_rows = 60e6;
    const int passes = sheets.line().pass_count();
    std::vector<Job> reach;
    double rows = 0;
    for (Job job = 0; job < sheets.count(); ++job) {
        reach.push_back(sheets.reach(job));
        const auto loop = static_cast<double>(reach[job] - job);
        double points = sheets.is_duplex() ? loop : loop * passes;  // Other rows take longer.
        for (int pass = 2; pass < passes; ++pass) points *= (loop + pass - 1) / pass;
        rows += points * (loop + 16);
        if (rows > most_rows) return {};
    }
    return reach;
}

/// Follows all interleavings at once. Those that reach the same point of the lattice with the same last pass are
/// merged into one with the earliest of their times. Returns 0 if that is too much work.
Time lattice_bound(const Request& request) {
    Sheets sheets{request, {.can_empty = false, .limit_loop = false, .heed_links = false}};
    sheets.add_all();
    const std::vector<Job> reach = lattice_reach(sheets);
    if (reach.empty()) return 0;

    const int passes = request.line().pass_count();
    LatticeLevel level{passes};
    LatticeLevel next{passes};
    Time bound = never;
    Window child{sheets};
    const auto keep_child = [&] {
        while (child.left() < sheets.count() && child.can_leave() && !child.leaves_by_pass()) {
            if (!child.leave()) return;
            child.drop_oldest();
        }
        if (child.left() < sheets.count()) return next.add(child);
        bound = std::min(bound, child.end());
    };
    for (keep_child(); !next.windows().empty();) {
        std::swap(level, next);
        next.clear();
        for (const Window& window : level.windows()) {
            for (int pass = 0; pass < passes; ++pass) {
                if (!window.can_take(pass, reach[window.left()])) continue;
                child.assign(window);
                if (child.take(pass)) keep_child();
            }
        }
    }
    return bound == never ? 0 : bound;
}

}  // namespace

Cost Request::compute_lower_bound() const {
    return Cost{conflict().empty() ? std::max(simple_bound(*this), lattice_bound(*this)) : 0};
}

}  // namespace shoplab::fms
