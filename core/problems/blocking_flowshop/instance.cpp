#include "problems/blocking_flowshop/instance.hpp"

#include "base/hash.hpp"
#include "base/text.hpp"
#include "formats/job_dates.hpp"
#include "formats/setup_tables.hpp"
#include "problems/blocking_flowshop/gap_bound.hpp"
#include "search/lines/line.hpp"
#include "search/lines/line_bound.hpp"
#include "search/lines/line_space.hpp"

namespace shoplab::blocking_flowshop {

Factory::Factory(Shop shop, std::vector<Time> times, std::vector<Time> setups, Transfer transfer)
    : Instance{std::move(shop)},
      LineShop{machine_count(), this->shop().machines.front().units, std::move(times), std::move(setups),
               transfer,        this->shop().dates.releases} {}

SpacePointer space_of(const Instance& instance) {
    const auto& factory = dynamic_cast<const Factory&>(instance);
    // The instance outlasts the space, so the pointer owns nothing.
    const std::shared_ptr<const LineShop> lines{std::shared_ptr<void>{}, &factory};
    return std::make_unique<LineSpace>(lines, factory.shop(), factory.mean_time());
}

Cost Factory::compute_lower_bound() const {
    const Time by_makespan = shop().objective.is_makespan() ? makespan_bound(*this, gap_bounds(*this)) : 0;
    return Cost{std::max(by_makespan, is_plain_makespan(shop()) ? 0 : cost_bound(*this, shop()))};
}

Node Factory::to_node() const {
    Node jobs = Node::list();
    for (int job = 0; job < job_count(); ++job) {
        Node processing = Node::list();
        for (int machine = 0; machine < machines(); ++machine)
            processing.push(Node::time(times(job)[machine], shop().scale));
        Node entry = Node::map({{"name", Node::string(shop().jobs[job])}, {"processing", processing}});
        add_dates(shop(), job, entry);
        jobs.push(std::move(entry));
    }
    Node document = Node::map({{"problem", Node::string("blocking-flowshop")},
                               {"lines", Node::integer(lines())},
                               {"machines", Node::strings(names_of(shop().machines))}});
    add_objective(shop(), document);
    document.add("jobs", std::move(jobs));
    if (!has_setups()) return document;
    document.add("setups", setups_to_node(shop(), [this](int previous, int job, int machine) {
                     return setup(previous, job, machine);
                 }));
    return document;
}

std::string Factory::digest() const {
    // Names hold no control characters, so these separators cannot be mistaken.
    return hash_text(join({std::to_string(lines()), std::to_string(shop().scale.decimals), join(shop().jobs, "\t"),
                           join(names_of(shop().machines), "\t"), hash_of_times(), hash_of_busy()},
                          "\n") +
                     (transfer() == Transfer::after_setup ? "\nafter-setup" : "") + describe_dates(shop()));
}

Encoding Factory::encode_order(const std::vector<int>& order) const {
    return spread_over_lines(*this, order).encoding();
}

Schedule Factory::decode(const Encoding& encoding) const {
    require_lineup(encoding, jobs(), lines());

    Schedule schedule;
    schedule.reserve(static_cast<std::size_t>(jobs()) * machines());
    std::vector<Time> free(machines() + 1);
    int line = 0;
    int previous = no_job();
    for (const int job : encoding) {
        if (job == no_job()) {
            ++line;
            std::ranges::fill(free, 0);
        }
        Time arrival = release(job);
        for (int machine = 0; machine < machines() && job != no_job(); ++machine) {
            const Time change = setup(previous, job, machine);
            const Time start = std::max(free[machine] + change, arrival);
            const Time end = start + times(job)[machine];
            const bool waits = transfer() == Transfer::after_setup && machine + 1 < machines();
            arrival = free[machine] =
                std::max(end, free[machine + 1] + (waits ? setup(previous, job, machine + 1) : 0));
            schedule.push_back({job, machine, machine, line, start, end, change, arrival});
        }
        previous = job;
    }
    return schedule;
}

}  // namespace shoplab::blocking_flowshop
