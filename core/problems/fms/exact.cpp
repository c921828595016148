#include <algorithm>

#include "problems/fms/algorithms.hpp"

namespace shoplab::fms {
namespace {

/// Depth first through the lattice. No sheet is ever frozen, and a window holds only constraints that all its
/// completions have, so its times are lower bounds and nothing feasible is missed.
class ExactSearch {
public:
    ExactSearch(const Request& request, Solution& best)
        : sheets_{request, {.can_empty = false, .limit_loop = false}},
          line_{request.line()},
          jobs_{request.job_count()},
          best_{best},
          interleaving_(jobs_),
          tails_((jobs_ + 1) * line_.steps()),
          first_work_(jobs_ + 1),
          second_work_(jobs_ + 1) {
        sheets_.add_all();
        for (Job job = 0; job < jobs_; ++job) reach_.push_back(sheets_.reach(job));
        for (Job job = jobs_ - 1; job >= 0; --job) measure_tails(job);
    }

    bool run(std::int64_t most_nodes, const std::function<bool()>& stop) {
        enum Next { leave, enter, back };
        std::vector<Window> path{Window{sheets_}};
        std::vector<Next> next{leave};
        for (std::int64_t nodes = 0; !next.empty();) {
            const std::size_t depth = next.size() - 1;
            const Next move = std::exchange(next.back(), next.back() == leave ? enter : back);
            if (move == back) next.pop_back();
            const Job left = path[depth].left();
            const Job entered = path[depth].entered();
            if (move == back || (move == leave ? left == entered : entered >= reach_[left])) continue;
            ++nodes;
            if (nodes > most_nodes || (nodes % 64 == 0 && stop())) return false;

            if (path.size() == depth + 1) path.emplace_back();
            Window& child = path[depth + 1];
            child.assign(path[depth]);
            if (!(move == leave ? child.leave() : child.enter()) || bound(child) >= best_.cost.ticks()) continue;
            if (move == leave) interleaving_[left] = static_cast<int>(entered - left - 1);
            if (child.left() < jobs_) {
                next.push_back(leave);
            } else {
                best_ = {interleaving_, Cost{child.end()}};
            }
        }
        return true;
    }

private:
    Time& tail(Job job, int step) { return tails_[(job * line_.steps()) + step]; }

    void measure_tails(Job job) {
        for (int step = line_.steps() - 1; step >= 0; --step) {
            Time& time = tail(job, step) = sheets_.processing({job, step});
            if (step + 1 < line_.steps()) time = sheets_.lags(job)[(3 * (step + 1)) + 1] + tail(job, step + 1);
            if (job + 1 < jobs_) time = std::max(time, sheets_.lags(job + 1)[3 * step] + tail(job + 1, step));
        }
        first_work_[job] = first_work_[job + 1] + sheets_.processing({job, line_.first_pass});
        second_work_[job] = second_work_[job + 1] + sheets_.processing({job, line_.second_pass});
    }

    Time bound(const Window& window) {
        const Job newest = window.entered() - 1;
        Time bound = 0;
        for (int step = 0; step < line_.steps(); ++step)
            bound = std::max(bound, window.start({newest, step}) + tail(newest, step));
        if (!line_.has_loop()) return bound;
        const Visit last = window.last_pass();
        const Time work = sheets_.processing(last) + first_work_[window.entered()] + second_work_[window.left()];
        const Visit final{jobs_ - 1, line_.second_pass};
        return std::max(bound, window.start(last) + work + tail(final.job, final.step) - sheets_.processing(final));
    }

    Sheets sheets_;
    const Line& line_;
    Job jobs_;
    Solution& best_;
    Encoding interleaving_;
    std::vector<Job> reach_;
    std::vector<Time> tails_;       ///< The least time from the start of each operation to the end of all.
    std::vector<Time> first_work_;  ///< Of the passes from each sheet on.
    std::vector<Time> second_work_;
};

}  // namespace

bool search_exactly(const Request& request, Solution& best, std::int64_t most_nodes,
                    const std::function<bool()>& stop) {
    // The path holds two windows for each sheet, and each window all sheets so far.
    constexpr std::int64_t most_cells = 16'000'000;
    const std::int64_t jobs = request.job_count();
    return jobs * jobs * (request.line().steps() + 4) <= most_cells && ExactSearch{request, best}.run(most_nodes, stop);
}

}  // namespace shoplab::fms
