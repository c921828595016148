#include "problems/flowshop/completions.hpp"

#include <algorithm>

namespace shoplab::flowshop {

Completions::Completions(const FlowShop& shop) : shop_{shop}, completions_(shop.job_count()) {
    if (shop.is_variant()) lines_.emplace(*shop.line_shop(), shop.no_wait());
    while (stages_ < shop.steps() && shop.visits(shop.route()[stages_]).size() == 1) ++stages_;
    for (int machine = 0; machine < shop.machine_count(); ++machine) free_at_.emplace_back(shop.servers(machine));
    server_of_.resize(free_at_.size() * shop.job_count());
    arrivals_.reserve(shop.job_count());
    heap_.reserve(shop.job_count());
}

std::span<const Time> Completions::of(std::span<const int> encoding, std::span<const Time> times, Time factor) {
    if (lines_) return lines_->of(encoding, times, factor);
    for (auto& servers : free_at_) std::ranges::fill(servers, 0);
    arrivals_.clear();
    Time entry = 0;
    for (const int job : encoding) {
        entry = std::max(entry, factor * shop_.shop().dates.release(job));
        arrivals_.push_back({entry, static_cast<int>(arrivals_.size()), stages_});
    }
    for (int step = 0; step < stages_; ++step) run_stage(step, encoding, times);
    for (const Arrival& arrival : arrivals_) completions_[encoding[arrival.position]] = arrival.time;
    if (stages_ < shop_.steps()) run_events(encoding, times);
    return completions_;
}

// Jobs leave in nearly the order in which they came, so each is sorted in from the back.
void Completions::run_stage(int step, std::span<const int> order, std::span<const Time> times) {
    const std::span<Time> servers = free_at_[shop_.route()[step]];
    const std::size_t steps = shop_.steps();
    for (auto next = arrivals_.begin(); next != arrivals_.end(); ++next) {
        Arrival arrival = *next;
        // The servers are alike, and are kept in the order in which they become free.
        Time end = arrival.time = std::max(arrival.time, servers[0]) + times[(order[arrival.position] * steps) + step];
        for (std::size_t server = 1; server < servers.size(); ++server) {
            servers[server - 1] = std::min(end, servers[server]);
            end = std::max(end, servers[server]);
        }
        servers.back() = end;
        auto place = next;
        for (; place != arrivals_.begin() && arrival < place[-1]; --place) *place = place[-1];
        *place = arrival;
    }
}

void Completions::run_events(std::span<const int> order, std::span<const Time> times) {
    for (auto next = arrivals_.begin(); next != arrivals_.end() || !heap_.empty();) {
        if (next != arrivals_.end() && (heap_.empty() || *next < heap_.front())) {
            heap_.push_back(*next++);
        } else {
            std::ranges::pop_heap(heap_, std::greater{});
        }
        auto& [time, position, step] = heap_.back();
        const int machine = shop_.route()[step];
        std::vector<Time>& servers = free_at_[machine];
        int& server = server_of_[(position * free_at_.size()) + machine];
        if (step == shop_.visits(machine).front())
            server = static_cast<int>(std::ranges::min_element(servers) - servers.begin());
        time =
            std::max(time, servers[server]) + times[(static_cast<std::size_t>(order[position]) * shop_.steps()) + step];
        completions_[order[position]] = servers[server] = time;
        if (++step < shop_.steps()) {
            std::ranges::push_heap(heap_, std::greater{});
        } else {
            heap_.pop_back();
        }
    }
}

}  // namespace shoplab::flowshop
