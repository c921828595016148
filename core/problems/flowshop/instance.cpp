#include "problems/flowshop/instance.hpp"

#include <numeric>

#include <fmt/format.h>
#include "base/hash.hpp"
#include "formats/job_dates.hpp"
#include "formats/setup_tables.hpp"
#include "io/document.hpp"
#include "problems/flowshop/simulation.hpp"

namespace shoplab::flowshop {

FlowShop::FlowShop(Shop shop, std::vector<int> route, std::vector<Time> times, LineRules rules)
    : Instance{std::move(shop)},
      route_{std::move(route)},
      times_{std::move(times)},
      visits_(this->shop().machines.size()) {
    set_rules(std::move(rules));
    for (int step = 0; step < steps(); ++step) {
        visits_[route_[step]].push_back(step);
        serial_ = serial_ && servers(route_[step]) == 1 && visits_[route_[step]].size() == 1;
    }

    // A critical path of a permutation flow shop enters each of its operations from a new job or a new machine.
    Time longest_path = 0;
    std::vector<Time> longest_of_step(route_.size());
    for (int job = 0; job < job_count(); ++job) {
        const std::span row{times_of(job), route_.size()};
        total_work_ += work_.emplace_back(std::accumulate(row.begin(), row.end(), Time{0}));
        longest_path += *std::max_element(row.begin(), row.end());
        for (int step = 0; step < steps(); ++step) longest_of_step[step] = std::max(longest_of_step[step], row[step]);
    }
    longest_path = std::accumulate(longest_of_step.begin(), longest_of_step.end(), longest_path);
    longest_makespan_ = serial_ ? std::min(total_work_, longest_path) : total_work_;
}

Sequence all_jobs(const FlowShop& shop) {
    Sequence jobs(shop.job_count());
    std::iota(jobs.begin(), jobs.end(), 0);
    return jobs;
}

Node FlowShop::node_without_setups() const {
    Node machines = Node::list();
    for (const Machine& machine : shop().machines) {
        const Node name = Node::string(machine.name);
        machines.push(machine.units == 1 || lines_ > 1
                          ? name
                          : Node::map({{"name", name}, {"servers", Node::integer(machine.units)}}));
    }
    Node route = Node::list();
    for (const int machine : route_) route.push(Node::string(shop().machines[machine].name));

    Node jobs = Node::list();
    for (int job = 0; job < job_count(); ++job) {
        Node processing = Node::list();
        for (const std::vector<int>& steps : visits_) {
            const auto entry = [&](int step) { return Node::time(time(job, step), shop().scale); };
            if (std::ranges::all_of(steps, [&](int step) { return time(job, step) == time(job, steps[0]); })) {
                processing.push(entry(steps[0]));
                continue;
            }
            Node each = Node::list();
            for (const int step : steps) each.push(entry(step));
            processing.push(std::move(each));
        }
        Node entry = Node::map({{"name", Node::string(shop().jobs[job])}});
        entry.add("processing", std::move(processing));
        add_dates(shop(), job, entry);
        jobs.push(std::move(entry));
    }
    Node document = Node::map({{"problem", Node::string("flowshop")}, {"machines", machines}, {"route", route}});
    add_objective(shop(), document);
    if (lines_ > 1) document.add("lines", Node::integer(lines_));
    if (no_wait_) document.add("no_wait", Node::flag(true));
    document.add("jobs", std::move(jobs));
    return document;
}

Node FlowShop::to_node() const {
    Node document = node_without_setups();
    const auto on_machine = [this](int previous, int job, int machine) {
        return setup(previous, job, visits_[machine].front());
    };
    if (has_setups()) document.add("setups", setups_to_node(shop(), on_machine));
    return document;
}

std::string FlowShop::digest() const {
    if (!has_setups()) return Instance::digest();
    return hash_text(
        fmt::format("{}\n{}\n{}", to_json(node_without_setups()), shop().scale.decimals, line_shop_->hash_of_busy()));
}

Schedule FlowShop::decode(const Encoding& encoding) const {
    if (is_variant()) return decode_lines(encoding);
    require_permutation(encoding, job_count());
    return Simulation{*this}.schedule(encoding);
}

}  // namespace shoplab::flowshop
