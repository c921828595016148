#include "problems/hybrid_flowshop/plant.hpp"

#include "formats/job_dates.hpp"
#include "problems/hybrid_flowshop/checker.hpp"
#include "problems/hybrid_flowshop/lower_bound.hpp"
#include "problems/hybrid_flowshop/simulation.hpp"

namespace shoplab::hybrid_flowshop {

Plant::Plant(Shop shop, std::vector<int> batch_sizes, std::vector<Family> families, std::vector<Job> jobs,
             Dispatch dispatch)
    : Instance{std::move(shop)},
      batch_sizes_{std::move(batch_sizes)},
      families_{std::move(families)},
      jobs_{std::move(jobs)},
      dispatch_{dispatch},
      members_(families_.size()) {
    for (int job = 0; job < job_count(); ++job) members_[family_of(job)].push_back(job);
}

Node Plant::to_node() const {
    const auto machine_name = [&](int machine) { return shop().machines[machine].name; };

    Node machines = Node::list();
    for (int machine = 0; machine < machine_count(); ++machine) {
        const Node name = Node::string(machine_name(machine));
        const int size = batch_size(machine);
        machines.push(size == 1 ? name : Node::map({{"name", name}, {"batch", Node::integer(size)}}));
    }

    Node families = Node::list();
    for (const Family& family : families_) {
        Node stops = Node::list();
        for (const int machine : family.route) stops.push(Node::string(machine_name(machine)));
        Node entry = Node::map({{"name", Node::string(family.name)}, {"route", stops}});
        if (family.priority != 0) entry.add("priority", Node::integer(family.priority));
        families.push(std::move(entry));
    }

    Node jobs = Node::list();
    for (int job = 0; job < job_count(); ++job) {
        Node processing = Node::map();
        Node setups = Node::map();
        for (int step = 0; step < step_count(job); ++step) {
            const Step& times = steps(job)[step];
            processing.add(machine_name(route(job)[step]), Node::time(times.processing, shop().scale));
            if (times.setup > 0) setups.add(machine_name(route(job)[step]), Node::time(times.setup, shop().scale));
        }
        Node entry = Node::map(
            {{"name", Node::string(shop().jobs[job])}, {"family", Node::string(families_[family_of(job)].name)}});
        entry.add("processing", std::move(processing));
        if (!setups.keys().empty()) entry.add("setup", std::move(setups));
        add_dates(shop(), job, entry);
        jobs.push(std::move(entry));
    }

    Node document = Node::map({{"problem", Node::string(problem_name)}});
    add_objective(shop(), document);
    document.add("machines", std::move(machines));
    document.add("families", std::move(families));
    document.add("jobs", std::move(jobs));
    return document;
}

Schedule Plant::decode(const Encoding& encoding) const {
    require_permutation(encoding, jobs_.size());
    return simulate(*this, encoding);
}

std::vector<std::string> Plant::check(const Schedule& schedule) const { return find_faults(*this, schedule); }

Cost Plant::compute_lower_bound() const { return Cost{cost_bound(*this)}; }

std::vector<std::string> Plant::job_families() const {
    std::vector<std::string> names;
    for (int job = 0; job < job_count(); ++job) names.push_back(families_[family_of(job)].name);
    return names;
}

}  // namespace shoplab::hybrid_flowshop
