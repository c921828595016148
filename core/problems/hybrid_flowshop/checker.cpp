#include "problems/hybrid_flowshop/checker.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <tuple>

#include "model/checking.hpp"

namespace shoplab::hybrid_flowshop {
namespace {

struct Visit {
    const Operation* operation;
    Time arrival;
    Time chosen;  ///< When its set-up begins.
};

/// The visits that hold a machine over the same span: one job, one batch, or several that take no time. Nothing in a
/// schedule tells in which order those last ones came, so any order that keeps the rules will do.
using Turn = std::span<const Visit>;

/// A waiting job's claim to a machine; the least is the best.
struct Claim {
    int rank;
    Time arrival;
    Time entry;  ///< The number of its turn on the first machine, or `never` if that is not on its route.
    int job;

    auto operator<=>(const Claim&) const = default;
};

class Checker {
public:
    /// Set-ups that were derived do not tell in which order the jobs entered that leave the first machine together.
    Checker(const Plant& plant, Inspection& inspection, bool derived)
        : plant_{plant},
          inspection_{inspection},
          derived_{derived},
          visits_(plant.machine_count()),
          entries_(plant.job_count(), never) {}

    void check_routes() {
        for (int job = 0; job < plant_.job_count(); ++job) {
            Time arrival = plant_.shop().dates.release(job);
            for (int step = 0; step < plant_.step_count(job); ++step) {
                const Operation& operation = inspection_.operation(job, step);
                const int machine = plant_.route(job)[step];
                // A batch's length is checked with all its members at hand.
                const bool batched = plant_.batch_size(machine) > 1;
                inspection_.require(operation, machine,
                                    batched ? operation.end - operation.start : times(operation).processing);
                const Time setup = operation.setup.value_or(0);
                if (setup != 0 && setup != times(operation).setup) {
                    inspection_.fault(operation, fmt::format("has a set-up of {}, but its set-up time is {}",
                                                             format(setup), format(times(operation).setup)));
                } else if (operation.start - setup < arrival) {
                    inspection_.fault(operation, fmt::format("{} at {}, before the job arrives at {}",
                                                             setup > 0 ? "begins its set-up" : "starts",
                                                             format(operation.start - setup), format(arrival)));
                }

                visits_[machine].push_back({&operation, arrival, operation.start - setup});
                arrival = operation.end;
            }
        }
    }

    /// Requires sound routes, and that the first machine is checked first.
    void check_machine(int machine) {
        const std::size_t faults_before = inspection_.faults().size();
        const std::vector<Turn> turns = turns_of(machine);
        // What the machine may be set up for before each turn. Only turns that take no time leave a doubt.
        std::vector<std::set<int>> set_up_for{{-1}};
        for (std::size_t i = 0; i < turns.size(); ++i) {
            if (i > 0 && turns[i].front().chosen < turns[i - 1].front().operation->end) {
                overlap(turns[i].front(), turns[i - 1].front());
            }
            if (plant_.batch_size(machine) > 1) {
                check_batch(turns[i], plant_.batch_size(machine), i + 1 == turns.size());
                set_up_for.push_back({-1});
            } else {
                if (turns[i].size() > 1 && !is_instant(turns[i])) overlap(turns[i][1], turns[i][0]);
                set_up_for.push_back(check_setups(turns[i], set_up_for.back()));
            }
            if (machine > 0) continue;
            for (const Visit& visit : turns[i])
                entries_[visit.operation->job] = derived_ ? visit.operation->end : static_cast<Time>(i);
        }
        if (machine > 0 && inspection_.faults().size() == faults_before) check_choices(machine, turns, set_up_for);
    }

private:
    const Step& times(const Operation& operation) const { return plant_.steps(operation.job)[operation.step]; }
    std::string format(Time time) const { return plant_.shop().scale.format(time); }
    const std::string& machine_of(const Visit& visit) const {
        return plant_.shop().machines[visit.operation->machine].name;
    }
    static bool is_instant(Turn turn) { return turn.front().chosen == turn.front().operation->end; }

    std::vector<Turn> turns_of(int machine) {
        std::vector<Visit>& visits = visits_[machine];
        const auto span_of = [](const Visit& visit) { return std::pair{visit.chosen, visit.operation->end}; };
        std::ranges::stable_sort(visits, {}, span_of);
        std::vector<Turn> turns;
        for (std::size_t first = 0, end = 0; first < visits.size(); first = end) {
            while (end < visits.size() && span_of(visits[end]) == span_of(visits[first])) ++end;
            turns.emplace_back(&visits[first], end - first);
        }
        return turns;
    }

    void overlap(const Visit& later, const Visit& earlier) {
        inspection_.fault(*later.operation,
                          fmt::format("overlaps {} on {} at time {}", inspection_.name(*earlier.operation),
                                      machine_of(later), format(later.chosen)));
    }

    void check_batch(Turn turn, std::size_t size, bool is_last) {
        const Operation& first = *turn.front().operation;
        const std::string batch = fmt::format("the batch on {} at time {}", machine_of(turn[0]), format(first.start));
        if (turn.size() > size && !is_instant(turn)) {
            inspection_.fault(fmt::format("{} holds {} jobs, but only {} fit", batch, turn.size(), size));
        } else if (turn.size() % size != 0 && !is_last) {
            inspection_.fault(
                fmt::format("{} holds {} of {} jobs, but only the last may be short", batch, turn.size() % size, size));
        }
        Time longest = 0;
        for (const Visit& visit : turn) longest = std::max(longest, times(*visit.operation).processing);
        if (first.end - first.start != longest) {
            inspection_.fault(fmt::format("{} lasts {}, but its longest job takes {}", batch,
                                          format(first.end - first.start), format(longest)));
        }
    }

    /// Returns what the machine may be set up for after the turn.
    std::set<int> check_setups(Turn turn, std::set<int> before) {
        std::set<int> changed_to;  // The families with a job here that can follow any other.
        for (const Visit& visit : turn) {
            const Operation& operation = *visit.operation;
            const int family = plant_.family_of(operation.job);
            if (operation.setup.value_or(0) == times(operation).setup) changed_to.insert(family);
            if (operation.setup.value_or(0) > 0 && before == std::set{family}) {
                inspection_.fault(
                    operation, fmt::format("has a set-up, but {} is set up for its family already", machine_of(visit)));
            }
        }
        for (const Visit& visit : turn) {
            const int family = plant_.family_of(visit.operation->job);
            if (changed_to.contains(family)) continue;
            if (!before.contains(family)) {
                inspection_.fault(*visit.operation,
                                  fmt::format("lacks its set-up of {} on {}", format(times(*visit.operation).setup),
                                              machine_of(visit)));
            }
            before = {family};
        }
        return changed_to.empty() ? before : changed_to;
    }

    Claim claim_of(const Visit& visit) const {
        const int job = visit.operation->job;
        const int priority = plant_.families()[plant_.family_of(job)].priority;
        return {plant_.dispatch() == Dispatch::priority ? -priority : 0, visit.arrival, entries_[job], job};
    }

    void check_choices(int machine, const std::vector<Turn>& turns, const std::vector<std::set<int>>& set_up_for) {
        const bool by_priority = plant_.dispatch() == Dispatch::priority;
        const bool by_family = by_priority && plant_.batch_size(machine) == 1;
        std::vector<Visit> coming = visits_[machine];
        std::ranges::stable_sort(coming, std::greater{}, &Visit::arrival);
        std::set<Claim> waiting;
        std::map<int, std::set<Claim>> waiting_by_family;

        for (std::size_t i = 0; i < turns.size(); ++i) {
            for (; !coming.empty() && coming.back().arrival <= turns[i].front().chosen; coming.pop_back()) {
                waiting.insert(claim_of(coming.back()));
                waiting_by_family[plant_.family_of(coming.back().operation->job)].insert(claim_of(coming.back()));
            }
            for (const Visit& visit : turns[i]) {
                waiting.erase(claim_of(visit));
                waiting_by_family[plant_.family_of(visit.operation->job)].erase(claim_of(visit));
            }
            if (waiting.empty()) continue;

            const int family = by_family ? *set_up_for[i].begin() : -1;
            const bool in_doubt = by_family && (turns[i].size() > 1 || set_up_for[i].size() > 1);
            const std::set<Claim>& same_family = waiting_by_family[family];
            for (const Visit& visit : turns[i]) {
                const Claim own = claim_of(visit);
                const auto passed_over = [&](const Claim& rival, const char* reason) {
                    inspection_.fault(*visit.operation,
                                      fmt::format("goes ahead of {} on {} at time {}, which {} (dispatch={})",
                                                  plant_.shop().jobs[rival.job], machine_of(visit),
                                                  format(visit.chosen), reason, by_priority ? "priority" : "fifo"));
                };
                const bool keeps_family = plant_.family_of(own.job) == family;
                const std::set<Claim>& peers = keeps_family ? same_family : waiting;
                if (waiting.begin()->rank < own.rank) {
                    passed_over(*waiting.begin(), "has a higher priority");
                } else if (in_doubt || peers.empty() || peers.begin()->rank > own.rank) {
                    continue;
                } else if (!keeps_family && !same_family.empty() && same_family.begin()->rank == own.rank) {
                    passed_over(*same_family.begin(), "needs no set-up");
                } else if (peers.begin()->arrival < own.arrival) {
                    passed_over(*peers.begin(), "arrived earlier");
                } else if (peers.begin()->arrival == own.arrival && peers.begin()->entry < own.entry &&
                           own.entry != never) {
                    passed_over(*peers.begin(), "arrived with it and entered earlier");
                }
            }
        }
    }

    const Plant& plant_;
    Inspection& inspection_;
    bool derived_;
    std::vector<std::vector<Visit>> visits_;  ///< By machine.
    std::vector<Time> entries_;               ///< By job: see Claim::entry.
};

std::vector<std::string> faults_as_stated(const Plant& plant, const Schedule& schedule, bool derived = false) {
    std::vector<int> steps;
    for (int job = 0; job < plant.job_count(); ++job) steps.push_back(plant.step_count(job));
    Inspection inspection{plant.shop(), schedule, steps};
    Checker checker{plant, inspection, derived};
    if (inspection.passed()) inspection.require_no_blocking();
    if (inspection.passed()) checker.check_routes();
    if (!inspection.passed()) return inspection.faults();
    for (int machine = 0; machine < plant.machine_count(); ++machine) checker.check_machine(machine);
    return inspection.faults();
}

/// Gives each operation that states no set-up the one that it needs after the family before it.
Schedule with_derived_setups(const Plant& plant, Schedule schedule) {
    std::erase_if(schedule, [&](const Operation& it) { return it.step < 0 || it.step >= plant.step_count(it.job); });
    const auto slot_of = [](const Operation& it) { return std::tuple{it.machine, it.start, it.end}; };
    const auto setup_of = [&](const Operation& it) { return plant.steps(it.job)[it.step].setup; };
    // Of the jobs that start together, the one that arrived and entered first was chosen first, and has the set-up.
    std::map<std::pair<int, int>, Time> arrivals;
    for (const Operation& it : schedule) arrivals[{it.job, it.step + 1}] = it.end;
    const auto arrival_of = [&](const Operation& it) { return arrivals[{it.job, it.step}]; };
    std::ranges::stable_sort(schedule, {}, [&](const Operation& it) {
        return std::tuple{slot_of(it), arrival_of(it), arrivals[{it.job, 1}]};
    });
    std::set<int> families;  // Operations of no length leave in doubt which the machine is set up for.
    for (auto first = schedule.begin(), end = first; first != schedule.end(); first = end) {
        end = std::find_if(first, schedule.end(), [&](const Operation& it) { return slot_of(it) != slot_of(*first); });
        const bool follows = first != schedule.begin() && (first - 1)->machine == first->machine;
        if (!follows) families.clear();
        const Time gap = first->start - (follows ? (first - 1)->end : 0);
        const auto needs_setup = [&](const Operation& it) {
            const int family = plant.family_of(it.job);
            const auto is_free_change = [&](const Operation& other) {
                return plant.family_of(other.job) == family && setup_of(other) == 0;
            };
            return std::none_of(first, end, is_free_change) &&
                   (!families.contains(family) || (families.size() > 1 && gap == setup_of(it)));
        };
        const auto changer = std::find_if(first, end, [&](const Operation& it) {
            return needs_setup(it) && (first + 1 == end || setup_of(it) <= std::min(gap, it.start - arrival_of(it)));
        });
        if (changer != end && !changer->setup) changer->setup = setup_of(*changer);
        families.clear();
        for (const Operation& operation : std::span{first, end}) families.insert(plant.family_of(operation.job));
    }
    return schedule;
}

}  // namespace

std::vector<std::string> find_faults(const Plant& plant, const Schedule& schedule) {
    std::vector<std::string> faults = faults_as_stated(plant, schedule);
    const auto states_setup = [](const Operation& operation) { return operation.setup.has_value(); };
    if (faults.empty() || std::ranges::all_of(schedule, states_setup)) return faults;
    const Schedule derived = with_derived_setups(plant, schedule);
    return derived.size() == schedule.size() ? faults_as_stated(plant, derived, true) : faults;
}

}  // namespace shoplab::hybrid_flowshop
