#include "search/lines/line.hpp"
#include "search/lines/line_space.hpp"

namespace shoplab::sequencing {
namespace {

/// Depth-first branch and bound, which fills one line after another. As the lines are alike, their first jobs rise. In
/// the last line, a node is dropped if an earlier one with the same jobs left cost no more and freed no machine later.
class LineTree {
public:
    static constexpr int most_jobs = 14;

    LineTree(const LineSpace& space, Lineup& best, double work, Run& run)
        : shop_{space.line_shop()},
          costs_{space.costs()},
          best_{best},
          run_{run},
          work_limit_{work},
          row_{shop_.machines() + 1},
          fronts_((shop_.jobs() + 1) * row_),
          least_{shop_.least_busy()},
          plan_{std::vector<Sequence>(space.lines())},
          seen_((std::size_t{1} << shop_.jobs()) * (shop_.has_setups() ? shop_.jobs() : 1)) {}

    Exhaustion run() {
        branch(0, 0, fronts_.data(), (1U << shop_.jobs()) - 1, 0);
        return {!stopped_, !stopped_, work_};
    }

private:
    /// Each job that is left ends no sooner than if it came next, after its shortest set-up.
    Time bound(const Time* front, unsigned left, Time cost) const {
        for (int job = 0; job < shop_.jobs(); ++job) {
            if (((left >> job) & 1U) == 0) continue;
            Time end = shop_.release(job);
            for (int machine = 0; machine < shop_.machines(); ++machine) {
                const Time time = shop_.times(job)[machine];
                end = std::max(end + time,
                               front != nullptr ? front[machine] + least_[(job * shop_.machines()) + machine] : 0);
            }
            cost = costs_.combine(cost, costs_.term(job, end));
        }
        return cost;
    }

    bool is_dominated(const Time* front, unsigned left, int last, Time cost) {
        constexpr std::size_t most_kept = 8'000'000;
        std::vector<Time>& seen = seen_[shop_.has_setups() ? (left * shop_.jobs()) + last : left];
        work_ += 0.2 * static_cast<double>(seen.size());
        for (auto other = seen.begin(); other != seen.end(); other += row_) {
            if (other[row_ - 1] <= cost && std::equal(other, other + row_ - 1, front, std::less_equal{})) return true;
        }
        if (kept_ > most_kept || std::ssize(seen) > 64 * row_) return false;
        seen.insert(seen.end(), front, front + row_);
        seen.back() = cost;
        kept_ += row_;
        return false;
    }

    void branch(int depth, int line, const Time* front, unsigned left, Time cost) {
        Sequence& jobs = plan_.lines[line];
        const bool is_last = line + 1 == std::ssize(plan_.lines);
        work_ += 30 + ((shop_.jobs() - depth + 1) * row_);
        stopped_ = stopped_ || work_ > work_limit_ || (++nodes_ % 256 == 0 && run_.out_of_time());
        if (stopped_ || bound(is_last && !jobs.empty() ? front : nullptr, left, cost) >= best_.value) return;
        if (left == 0) {
            best_ = {plan_.lines, cost};
            return;
        }
        if (is_last && !jobs.empty() && is_dominated(front, left, jobs.back(), cost)) return;
        Time* next = &fronts_[(depth + 1) * row_];
        for (int job = jobs.empty() && line > 0 ? plan_.lines[line - 1].front() : 0; job < shop_.jobs(); ++job) {
            if (((left >> job) & 1U) == 0) continue;
            follow(shop_, jobs.empty() ? shop_.no_job() : jobs.back(), front, job, next);
            jobs.push_back(job);
            branch(depth + 1, line, next, left ^ (1U << job), costs_.combine(cost, costs_.term(job, next[row_ - 2])));
            jobs.pop_back();
        }
        if (!is_last && !jobs.empty()) branch(depth, line + 1, fronts_.data(), left, cost);
    }

    const LineShop& shop_;
    const JobCosts& costs_;
    Lineup& best_;
    Run& run_;
    double work_limit_;
    int row_;
    std::vector<Time> fronts_;  ///< By depth. The first is that of an empty line.
    std::vector<Time> least_;
    Lineup plan_;
    std::vector<std::vector<Time>> seen_;  ///< By the jobs left, and with set-ups the last: fronts, each with its cost.
    std::size_t kept_ = 0;
    double work_ = 0;
    std::int64_t nodes_ = 0;
    bool stopped_ = false;
};

}  // namespace

Exhaustion LineSpace::exhaust(Lineup& best, double work, Run& run) const {
    if (jobs() > (lines() > 1 ? 10 : LineTree::most_jobs)) return {};
    return LineTree{*this, best, work, run}.run();
}

}  // namespace shoplab::sequencing
