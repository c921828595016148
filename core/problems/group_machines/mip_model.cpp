#include "problems/group_machines/mip_model.hpp"

#include <fmt/format.h>

#include <cmath>

#include "problems/group_machines/layout.hpp"

namespace shoplab::group_machines {

using Domain = LinearModel::Domain;
using Sense = LinearModel::Sense;

MipModel::MipModel(const MillInstance& instance, Formulation formulation, Time horizon, const Stop& stop)
    : instance_{instance}, unit_{instance.grain()} {
    while (horizon / unit_ > most_units) unit_ *= 10;
    model_.comment = fmt::format("Parallel mills with group rolling. A unit of time here is {} in the instance.",
                                 instance.shop().scale.format(unit_));
    const bool whole = unit_ == instance.grain();
    makespan_ = model_.add_variable("Cmax", whole ? Domain::integer : Domain::real, 0, std::ceil(units(horizon)));
    model_.minimize({{1, makespan_}});
    if (formulation == Formulation::blocks) {
        add_blocks(stop);
    } else {
        add_sequences(horizon, stop);
    }
}

int MipModel::add_choice(char letter, int from, int to, int mill) {
    const int variable =
        model_.add_variable(fmt::format("{}_{}_{}_{}", letter, from + 1, to + 1, mill + 1), Domain::binary);
    (letter == 'x' ? arcs_ : groups_).push_back({from, to, mill, variable});
    return variable;
}

void MipModel::add_loads(std::vector<Terms> loads) {
    for (std::size_t mill = 0; mill < loads.size(); ++mill) {
        loads[mill].push_back({-1, makespan_});
        model_.add_constraint(fmt::format("load_{}", mill + 1), std::move(loads[mill]), Sense::at_most, 0);
    }
}

void MipModel::add_blocks(const Stop& stop) {
    const Jobs& jobs = instance_.jobs();
    const int count = instance_.job_count();
    std::vector<Terms> covers(count);
    std::vector<Terms> loads(instance_.useful_mills());
    for (int job = 0; job < count; ++job) {
        if (stop()) return;
        for (int other = job; other < count; ++other) {
            const int mate = other == job ? nobody : other;
            if (mate != nobody && best_saving(jobs[job], jobs[mate]) == 0) continue;
            // The mills are alike: number them by their lowest jobs, and no job is on a mill beyond its own number.
            for (int mill = 0; mill <= std::min(job, instance_.useful_mills() - 1); ++mill) {
                const int chosen = add_choice('y', job, mate, mill);
                covers[job].push_back({1, chosen});
                if (mate != nobody) covers[mate].push_back({1, chosen});
                loads[mill].push_back({units(joint_length(jobs, job, mate)), chosen});
            }
        }
        model_.add_constraint(fmt::format("once_{}", job + 1), std::move(covers[job]), Sense::equal, 1);
    }
    add_loads(std::move(loads));
}

// The numbers are those of the paper's constraints. The repairs:
// - (4) allows a job one neighbour in all, against (2) and (3). It is dropped; the times rule out cycles.
// - Nothing kept a chain on one mill. `flow` does.
// - (5) forced a job onto every mill. Here a mill may stay empty.
// - Nothing made a follower's first pass end before its leader's second. `inside` does.
// Beyond that, y carries the mill too, so that `load` can bound the makespan without a big M.
void MipModel::add_sequences(Time horizon, const Stop& stop) {
    const Jobs& jobs = instance_.jobs();
    const int count = instance_.job_count();
    const int mills = instance_.useful_mills();
    for (int job = 0; job < count; ++job) {
        const auto name = [&](const char* stem) { return fmt::format("{}_{}", stem, job + 1); };
        const int first = model_.add_variable(name("C1"), Domain::real, units(jobs[job].first), units(horizon));  // (9)
        const int second = model_.add_variable(name("C2"), Domain::real, 0, units(horizon));
        model_.add_constraint(name("wait"), {{1, second}, {-1, first}}, Sense::equal,
                              units(jobs[job].wait + jobs[job].second));                         // (10)
        model_.add_constraint(name("last"), {{1, second}, {-1, makespan_}}, Sense::at_most, 0);  // (14)
        first_ends_.push_back(first);
        second_ends_.push_back(second);
    }

    std::vector<Terms> entries(count);
    std::vector<Terms> pairs(count);
    std::vector<Terms> flows(count * mills);
    std::vector<Terms> starts(mills);
    std::vector<Terms> loads(mills);
    for (int from = nobody; from < count; ++from) {
        for (int to = nobody; to < count; ++to) {
            if (stop()) return;
            if (from == to) continue;
            const bool between_jobs = from != nobody && to != nobody;
            const Time saved = between_jobs ? saving(jobs[from], jobs[to]) : 0;
            Terms adjacent;
            Terms paired;
            // The mills are alike: number them by their lowest jobs, and no job is on a mill beyond its own number.
            const int last_mill = std::min(mills - 1, between_jobs ? std::min(from, to) : std::max(from, to));
            for (int mill = 0; mill <= last_mill; ++mill) {
                const int arc = add_choice('x', from, to, mill);
                adjacent.push_back({1, arc});
                (from == nobody ? starts[mill] : flows[(from * mills) + mill]).push_back({1, arc});
                if (to == nobody) continue;
                entries[to].push_back({1, arc});
                flows[(to * mills) + mill].push_back({-1, arc});
                loads[mill].push_back({units(jobs[to].length()), arc});
                if (saved == 0) continue;  // (6)
                const int pair = add_choice('y', from, to, mill);
                model_.add_constraint(fmt::format("adjacent_{}_{}_{}", from + 1, to + 1, mill + 1),
                                      {{1, pair}, {-1, arc}}, Sense::at_most, 0);  // (7)
                for (Terms* terms : {&paired, &pairs[from], &pairs[to]}) terms->push_back({1, pair});
                loads[mill].push_back({-units(saved), pair});
            }
            if (between_jobs) add_timing(from, to, adjacent, paired, horizon);
        }
    }

    for (int job = 0; job < count; ++job) {
        model_.add_constraint(fmt::format("once_{}", job + 1), std::move(entries[job]), Sense::equal, 1);  // (2)
        model_.add_constraint(fmt::format("pair_{}", job + 1), std::move(pairs[job]), Sense::at_most, 1);  // (8)
        for (int mill = 0; mill < mills; ++mill) {
            model_.add_constraint(fmt::format("flow_{}_{}", job + 1, mill + 1), std::move(flows[(job * mills) + mill]),
                                  Sense::equal, 0);  // Gives (3).
        }
    }
    for (int mill = 0; mill < mills; ++mill) {
        model_.add_constraint(fmt::format("start_{}", mill + 1), std::move(starts[mill]), Sense::at_most, 1);  // (5)
    }
    add_loads(std::move(loads));
}

void MipModel::add_timing(int from, int to, const Terms& adjacent, const Terms& paired, Time horizon) {
    const Jobs& jobs = instance_.jobs();
    // The pass of `length` that ends at `later` starts after `earlier`, if the sum of `on` less that of `off` is 1.
    // No start is below 0 and no end beyond the horizon, which therefore serves as the big M.
    const auto require = [&](const char* stem, int earlier, int later, Time length, const Terms& on, const Terms& off) {
        Terms terms{{1, later}, {-1, earlier}};
        for (const auto& term : on) terms.push_back({-units(horizon), term.variable});
        for (const auto& term : off) terms.push_back({units(horizon), term.variable});
        model_.add_constraint(fmt::format("{}_{}_{}", stem, from + 1, to + 1), std::move(terms), Sense::at_least,
                              units(length - horizon));
    };
    require("after", second_ends_[from], first_ends_[to], jobs[to].first, adjacent, paired);  // (11)
    if (paired.empty()) return;
    require("first", first_ends_[from], first_ends_[to], jobs[to].first, paired, {});      // (12)
    require("second", second_ends_[from], second_ends_[to], jobs[to].second, paired, {});  // (13)
    require("inside", first_ends_[to], second_ends_[from], jobs[from].second, paired, {});
}

Sequences MipModel::sequences(const std::vector<double>& values) const {
    // The order on a mill does not matter, so the pairs and the mills are all that is read.
    Layout layout{instance_.job_count(), instance_.useful_mills()};
    for (const Choice& arc : arcs_) {
        if (values[arc.variable] > 0.5 && arc.to != nobody) layout.mills[arc.to] = arc.mill;
    }
    for (const Choice& group : groups_) {
        if (values[group.variable] > 0.5) layout.place(instance_.jobs(), group.from, group.to, group.mill);
    }
    return layout.sequences(instance_.jobs());
}

Time MipModel::makespan_bound(double objective_bound) const {
    // A margin for the solver's tolerances, and for the digits that it prints.
    const double safe = objective_bound - (unit_ == instance_.grain() ? 0.25 : 1);
    const Time grains_per_unit = unit_ / instance_.grain();
    return static_cast<Time>(std::ceil(std::max(0.0, safe) * static_cast<double>(grains_per_unit))) * instance_.grain();
}

}  // namespace shoplab::group_machines
