#include "problems/group_machines/annealing.hpp"

#include "search/acceptance.hpp"

namespace shoplab::group_machines {
namespace {

/// A layout whose cost is its work, plus a multiple of the time by which its mills exceed a limit.
class Walk {
public:
    Walk(const Jobs& jobs, Layout start, Random& random) : jobs_{jobs}, layout_{std::move(start)}, random_{random} {
        tighten();
    }

    const Layout& layout() const { return layout_; }
    bool within_limit() const { return excess_ == 0; }

    /// Sets the limit just below the makespan.
    void tighten() {
        limit_ = layout_.makespan() - 1;
        excess_ = std::ranges::count(layout_.loads, limit_ + 1);
        refocus();
    }

    void step(double temperature) {
        temperature_ = temperature;
        if (--until_refocus_ == 0) refocus();
        const int job = random_.below(2) == 0 ? late_[random_.below(late_.size())] : random_.below(jobs_.size());
        const int other = random_.below(jobs_.size());
        const int mate = layout_.mates[job];
        const int others_mate = layout_.mates[other];
        const int kind = random_.below(16);
        if (kind < 2) {
            const int mill = random_.below(layout_.loads.size());
            const Seat here{layout_.mills[job], job, mate};
            if (kind == 0) return attempt(here, {mill}, {nobody, nobody}, {job, mate});
            return attempt(here, {mill}, {mate, nobody}, {job, nobody});
        }
        if (other == job || other == mate) return;
        const Seat here{layout_.mills[job], job, mate};
        const Seat there{layout_.mills[other], other, others_mate};
        if (kind < 6) return attempt(here, there, {other, others_mate}, {job, mate});
        attempt(here, there, {mate, others_mate}, {job, other});
    }

private:
    /// Up to two jobs that are rolled together.
    struct Seat {
        int mill = 0;
        int job = nobody;
        int mate = nobody;
    };
    using Members = std::pair<int, int>;

    /// Among many mills, a move drawn blindly would seldom touch one of the few that exceed the limit.
    void refocus() {
        late_.clear();
        for (int job = 0; job < std::ssize(jobs_); ++job) {
            if (layout_.loads[layout_.mills[job]] > limit_) late_.push_back(job);
        }
        until_refocus_ = jobs_.size();
    }

    Time excess_of(Time load) const { return std::max<Time>(0, load - limit_); }

    /// Deals the jobs of two seats out anew.
    void attempt(const Seat& here, const Seat& there, Members to_here, Members to_there) {
        constexpr Time excess_weight = 3;
        std::vector<Time>& loads = layout_.loads;
        const auto growth = [&](const Seat& seat, Members members) {
            return joint_length(jobs_, members.first, members.second) - joint_length(jobs_, seat.job, seat.mate);
        };
        const Time added_here = growth(here, to_here);
        const Time added_there = growth(there, to_there);
        const auto added_excess = [&](int mill, Time added) {
            return excess_of(loads[mill] + added) - excess_of(loads[mill]);
        };
        const Time excess = here.mill == there.mill
                                ? added_excess(here.mill, added_here + added_there)
                                : added_excess(here.mill, added_here) + added_excess(there.mill, added_there);
        const Time worse_by = added_here + added_there + (excess_weight * excess);
        // Most moves are hopeless, and need no exponential to say so.
        if (static_cast<double>(worse_by) > 16 * temperature_) return;
        if (!accept_at_temperature(worse_by, temperature_, random_)) return;

        excess_ += excess;
        loads[here.mill] += added_here;
        loads[there.mill] += added_there;
        settle(to_here, here.mill);
        settle(to_there, there.mill);
    }

    void settle(Members members, int mill) {
        const auto [one, other] = members;
        const bool paired = one != nobody && other != nobody && best_saving(jobs_[one], jobs_[other]) > 0;
        for (const auto& [job, mate] : {members, Members{other, one}}) {
            if (job == nobody) continue;
            layout_.mills[job] = mill;
            layout_.mates[job] = paired ? mate : nobody;
        }
    }

    const Jobs& jobs_;
    Layout layout_;
    Random& random_;
    double temperature_ = 0;
    Time limit_ = 0;
    Time excess_ = 0;
    std::vector<int> late_;  ///< The jobs of the mills that exceeded the limit a moment ago.
    std::size_t until_refocus_ = 0;
};

}  // namespace

void anneal(const Jobs& jobs, Layout& best, Time goal, std::int64_t moves, double temperature, Random& random,
            const Stop& stop) {
    constexpr std::int64_t moves_per_level = 256;
    if (best.makespan() <= goal) return;
    Walk walk{jobs, best, random};
    for (std::int64_t done = 0; done < moves && !stop(); done += moves_per_level) {
        const double left = 1 - (static_cast<double>(done) / static_cast<double>(moves));
        for (int move = 0; move < moves_per_level; ++move) {
            walk.step(temperature * left);
            if (!walk.within_limit()) continue;
            best = walk.layout();
            if (best.makespan() <= goal) return;
            walk.tighten();
        }
    }
}

}  // namespace shoplab::group_machines
