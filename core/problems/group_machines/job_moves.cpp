#include "problems/group_machines/job_moves.hpp"

#include <numeric>
#include <tuple>

#include "problems/group_machines/greedy.hpp"

namespace shoplab::group_machines {
namespace {

/// The position at which `job` lengthens `line` least, and the length then.
std::pair<int, Time> best_position(const Line& line, int job) {
    std::pair<int, Time> best{0, never};
    for (int position = 0; position <= line.size(); ++position) {
        const Time length = line.length_with(position, position, job);
        if (length < best.second) best = {position, length};
    }
    return best;
}

/// Of the moves that bring the mills involved below the makespan, the one that adds the least work.
struct BestMove {
    Time makespan = 0;
    Block target{};
    std::pair<Time, Time> cost{never, never};

    bool found() const { return cost.first != never; }
    void offer(const Block& block, Time longest, Time added_work) {
        if (longest >= makespan || std::pair{added_work, longest} >= cost) return;
        cost = {added_work, longest};
        target = block;
    }
};

void swap_jobs(Roster& roster, const Block& one, const Block& other) {
    const int job = roster.line(one.mill).job(one.position);
    roster.replace(one, roster.line(other.mill).job(other.position));
    roster.replace(other, job);
}

}  // namespace

JobMoves::JobMoves(const Jobs& jobs, Run& run, Random& random)
    : jobs_{jobs}, run_{run}, random_{random}, pool_(jobs.size()), scratch_{jobs} {
    std::iota(pool_.begin(), pool_.end(), 0);
}

Roster JobMoves::construct(int mills) {
    Roster roster{jobs_, Sequences(mills)};
    rebuild(roster, by_decreasing_length(jobs_));
    return roster;
}

void JobMoves::destroy_and_rebuild(Roster& roster, int count) {
    std::size_t taken = 0;
    for (; taken < std::min<std::size_t>(count, pool_.size()) && !run_.out_of_time(); ++taken) {
        std::swap(pool_[taken], pool_[taken + random_.below(pool_.size() - taken)]);
        roster.remove(pool_[taken]);
    }
    rebuild(roster, std::span{pool_}.first(taken));
}

void JobMoves::rebuild(Roster& roster, std::span<const int> jobs) {
    for (; !jobs.empty() && !run_.out_of_time(); jobs = jobs.subspan(1)) {
        // No roster ends before the bound, so below it a mill's length does not matter yet.
        const Time makespan = std::max(roster.makespan(), run_.lower_bound().ticks());
        Block target;
        std::tuple<Time, Time, Time> least{never, never, never};
        for (int mill = 0; mill < roster.mills(); ++mill) {
            const auto [position, length] = best_position(roster.line(mill), jobs.front());
            const std::tuple cost{std::max(makespan, length), length - roster.line(mill).length(), length};
            if (cost >= least) continue;
            least = cost;
            target = {mill, position, 0};
        }
        roster.replace(target, jobs.front());
    }
    for (int mill = 0; !jobs.empty(); ++mill) {  // Out of time: equal shares of what is left.
        const std::size_t share = jobs.size() / (roster.mills() - mill);
        roster.replace({mill, roster.line(mill).size(), 0}, jobs.first(share));
        jobs = jobs.subspan(share);
    }
}

template <class Move>
bool JobMoves::try_bottleneck_jobs(Roster& roster, Move move) {
    const int mill = roster.bottleneck();
    const int size = roster.line(mill).size();
    const int first = random_.below(size);
    for (int tried = 0; tried < size && !run_.out_of_time(); ++tried) {
        const int position = (first + tried) % size;
        if (move(Block{mill, position, 1}, roster.line(mill).job(position))) return true;
    }
    return false;
}

bool JobMoves::insert(Roster& roster) {
    return try_bottleneck_jobs(roster, [&](const Block& source, int job) {
        BestMove best{roster.line(source.mill).length()};
        scratch_ = roster.line(source.mill);
        scratch_.replace(source.position, source.position + 1, std::span<const int>{});
        for (int mill = 0; mill < roster.mills(); ++mill) {
            const bool own = mill == source.mill;
            const Line& line = own ? scratch_ : roster.line(mill);
            const auto [position, length] = best_position(line, job);
            best.offer({mill, position, 0}, own ? length : std::max(length, scratch_.length()), length - line.length());
        }
        if (!best.found()) return false;
        roster.remove(job);
        roster.replace(best.target, job);
        return true;
    });
}

bool JobMoves::exchange(Roster& roster) {
    return try_bottleneck_jobs(roster, [&](const Block& source, int job) {
        const Line& from = roster.line(source.mill);
        BestMove best{from.length()};
        for (int mill = 0; mill < roster.mills(); ++mill) {
            if (mill == source.mill) continue;
            const Line& to = roster.line(mill);
            for (int position = 0; position < to.size(); ++position) {
                const Time here = from.length_with(source.position, source.position + 1, to.job(position));
                if (here >= from.length()) continue;
                const Time there = to.length_with(position, position + 1, job);
                best.offer({mill, position, 1}, std::max(here, there), here + there - from.length() - to.length());
            }
        }
        if (best.found()) swap_jobs(roster, source, best.target);
        return best.found();
    });
}

void JobMoves::descend(Roster& roster) {
    for (bool improved = true; improved;) improved = exchange(roster) || insert(roster);
}

void JobMoves::shake(Roster& roster) {
    const int job = random_.below(jobs_.size());
    if (random_.below(2) == 0) return swap_jobs(roster, roster.find(job), roster.find(random_.below(jobs_.size())));
    roster.remove(job);
    const int mill = random_.below(roster.mills());
    roster.replace({mill, random_.between(0, roster.line(mill).size()), 0}, job);
}

}  // namespace shoplab::group_machines
