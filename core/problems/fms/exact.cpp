#include <algorithm>

#include "problems/fms/algorithms.hpp"
#include "problems/fms/interleaving.hpp"

namespace shoplab::fms {
namespace {

/// Depth first through the lattice. No sheet is ever frozen, and a window holds only constraints that all its
/// completions have, so its times are lower bounds and nothing feasible is missed.
class ExactSearch {
public:
    ExactSearch(const Request& request, Solution& best)
        : request_{request},
          sheets_{request, {.can_empty = false, .limit_loop = false}},
          line_{request.line()},
          jobs_{request.job_count()},
          best_{best},
          tails_((jobs_ + 1) * line_.steps()) {
        sheets_.add_all();
        for (Job job = 0; job < jobs_; ++job) reach_.push_back(sheets_.reach(job));
        for (Job job = jobs_ - 1; job >= 0; --job) measure_tails(job);
        const Visit final{jobs_ - 1, line_.last_pass()};
        if (line_.is_regular()) after_passes_ = tail(final.job, final.step) - sheets_.processing(final);
    }

    bool run(std::int64_t most_nodes, const std::function<bool()>& stop) {
        std::vector<Window> path{Window{sheets_}};
        std::vector<int> untried;  // How many passes, at each depth. The last pass comes first.
        if (is_open(path.front())) untried.push_back(line_.pass_count());
        for (std::int64_t nodes = 0; !untried.empty();) {
            const std::size_t depth = untried.size() - 1;
            const int pass = --untried.back();
            if (pass < 0) untried.pop_back();
            if (pass < 0 || !path[depth].can_take(pass, reach_[path[depth].left()])) continue;
            ++nodes;
            if (nodes > most_nodes || (nodes % 64 == 0 && stop())) return false;

            if (path.size() == depth + 1) path.emplace_back();
            Window& child = path[depth + 1];
            child.assign(path[depth]);
            if (child.take(pass) && bound(child) < best_.cost.ticks() && is_open(child))
                untried.push_back(line_.pass_count());
        }
        return true;
    }

private:
    Time& tail(Job job, int step) { return tails_[(job * line_.steps()) + step]; }

    void measure_tails(Job job) {
        const SheetType& type = request_.type_of(job);
        for (int step = line_.steps() - 1; step >= 0; --step) {
            Time& time = tail(job, step) = type.processing[step];
            if (const int next = type.step_after(step); type.visits(step) && next < line_.steps())
                time += type.travel[step] + tail(job, next);
            if (job + 1 < jobs_) time = std::max(time, sheets_.lags(job + 1)[3 * step] + tail(job + 1, step));
            if (line_.is_pass(step)) work_ += type.processing[step];
        }
    }

    /// Lets the sheets leave that have all their passes. False if that fails, or makes a whole solution.
    bool is_open(Window& window) {
        while (window.left() < jobs_ && window.can_leave() && !window.leaves_by_pass()) {
            if (!window.leave()) return false;
        }
        if (window.left() < jobs_) return true;
        if (window.end() < best_.cost.ticks())
            best_ = {interleaving_by(request_, [&](Visit visit) { return window.start(visit); }), Cost{window.end()}};
        return false;
    }

    Time bound(const Window& window) {
        const Job newest = window.entered() - 1;
        Time bound = window.now() + work_ - window.work_before_last() + after_passes_;
        for (int step = 0; step < line_.steps(); ++step)
            bound = std::max(bound, window.start({newest, step}) + tail(newest, step));
        return bound;
    }

    const Request& request_;
    Sheets sheets_;
    const Line& line_;
    Job jobs_;
    Solution& best_;
    std::vector<Job> reach_;
    std::vector<Time> tails_;  ///< The least time from the start of each operation to the end of all.
    Time work_ = 0;            ///< Of all passes.
    Time after_passes_ = 0;    ///< The least time from their end to the end of all.
};

}  // namespace

bool search_exactly(const Request& request, Solution& best, std::int64_t most_nodes,
                    const std::function<bool()>& stop) {
    // The path holds a window for each pass, and each window all sheets so far.
    constexpr std::int64_t most_cells = 32'000'000;
    const std::int64_t jobs = request.job_count();
    const int passes = request.line().pass_count();
    return jobs * jobs * passes * (request.line().steps() + (2 * passes)) <= most_cells &&
           ExactSearch{request, best}.run(most_nodes, stop);
}

}  // namespace shoplab::fms
