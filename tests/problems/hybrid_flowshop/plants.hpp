#pragma once

#include <algorithm>
#include <numeric>

#include "base/random.hpp"
#include "problems/hybrid_flowshop/reader.hpp"
#include "problems/hybrid_flowshop/simulation.hpp"
#include "support/support.hpp"

namespace shoplab::hybrid_flowshop {

inline std::shared_ptr<const Plant> plant_from(const std::string& text, Dispatch dispatch = Dispatch::priority) {
    return read_plant(testing::yaml(text), dispatch);
}

inline std::vector<int> file_order(const Plant& plant) {
    std::vector<int> order(plant.job_count());
    std::iota(order.begin(), order.end(), 0);
    return order;
}

/// The most that a random plant has of each.
struct Limits {
    int jobs = 6;
    int machines = 5;
    int families = 4;
};

/// Any layout. Short times make ties and zeros common, and the longest need all of 64 bits.
inline std::shared_ptr<const Plant> random_plant(const Limits& limits, Random& random) {
    Shop shop{.jobs = numbered_names("J", random.between(1, limits.jobs))};
    std::vector<int> batch_sizes;
    for (const std::string& name : numbered_names("M", random.between(1, limits.machines))) {
        shop.machines.push_back({name});
        batch_sizes.push_back(random.below(3) == 0 ? random.between(2, 4) : 1);
    }
    std::vector<Family> families;
    for (const std::string& name : numbered_names("F", random.between(1, limits.families))) {
        Family& family = families.emplace_back(name, std::vector<int>{}, random.between(-1, 1));
        for (int machine = 0; machine < std::ssize(batch_sizes); ++machine) {
            if (random.below(4) > 0) family.route.push_back(machine);
        }
        if (family.route.empty()) family.route.push_back(random.below(batch_sizes.size()));
    }
    const int longest = std::array{1, 3, 9, 50}[random.below(4)];
    const Time unit = random.below(10) == 0 ? 10'000'000'000 : 1;
    std::vector<Job> jobs(shop.jobs.size());
    for (Job& job : jobs) {
        job.family = random.below(families.size());
        for (const int machine : families[job.family].route) {
            job.steps.push_back(
                {unit * random.between(0, longest), batch_sizes[machine] > 1 ? 0 : unit * random.between(0, longest)});
        }
    }
    return std::make_shared<const Plant>(shop, batch_sizes, families, jobs,
                                         random.below(3) == 0 ? Dispatch::fifo : Dispatch::priority);
}

/// The best makespan of all entry orders.
inline Time brute_force(const Plant& plant) {
    std::vector<int> order = file_order(plant);
    Time best = never;
    do {
        best = std::min(best, makespan_of(simulate(plant, order)));
    } while (std::ranges::next_permutation(order).found);
    return best;
}

}  // namespace shoplab::hybrid_flowshop
