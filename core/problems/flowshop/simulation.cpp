#include "problems/flowshop/simulation.hpp"

namespace shoplab::flowshop {

Simulation::Simulation(const FlowShop& shop)
    : shop_{shop}, server_of_(static_cast<std::size_t>(shop.job_count()) * shop.machine_count()) {
    for (const Machine& machine : shop.shop().machines) free_at_.emplace_back(machine.units);
}

Schedule Simulation::schedule(std::span<const int> sequence) {
    Schedule operations(sequence.size() * shop_.steps());
    run(sequence, operations.data());
    return operations;
}

Time Simulation::run(std::span<const int> sequence, Operation* operations) {
    for (auto& servers : free_at_) std::ranges::fill(servers, 0);
    Time entry = 0;
    for (int position = 0; position < std::ssize(sequence); ++position) {
        entry = std::max(entry, shop_.shop().dates.release(sequence[position]));
        arrivals_.emplace(entry, position, 0);
    }

    Time makespan = 0;
    while (!arrivals_.empty()) {
        const auto [arrival, position, step] = arrivals_.top();
        arrivals_.pop();
        const int job = sequence[position];
        const int machine = shop_.route()[step];
        std::vector<Time>& servers = free_at_[machine];
        int& server = server_of_[(position * free_at_.size()) + machine];
        if (step == shop_.visits(machine).front())
            server = static_cast<int>(std::ranges::min_element(servers) - servers.begin());

        const Time start = std::max(arrival, servers[server]);
        const Time end = servers[server] = start + shop_.time(job, step);
        makespan = std::max(makespan, end);
        if (operations != nullptr)
            operations[(position * shop_.steps()) + step] = {job, step, machine, server, start, end};
        if (step + 1 < shop_.steps()) arrivals_.emplace(end, position, step + 1);
    }
    return makespan;
}

}  // namespace shoplab::flowshop
