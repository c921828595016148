#include "problems/hybrid_flowshop/generator.hpp"

#include <cmath>

#include "base/random.hpp"

namespace shoplab::hybrid_flowshop {
namespace {

enum MachineId { m1, m2, m3, m4, m5, m6, m7, m8, m9, ba1, ba2, m10 };

struct BaseTimes {
    double processing = 0;
    double setup = 0;
};

double uniform(double low, double high, Random& random) { return low + (random.unit() * (high - low)); }

BaseTimes draw_base(int machine, Random& random) {
    if (machine == ba1) return {uniform(30, 60, random)};
    if (machine == ba2) return {uniform(40, 80, random)};
    return {uniform(8, 18, random), uniform(1, 6, random)};
}

/// Within 5% of `base` and rounded to 0.05, in hundredths.
Time vary(double base, Random& random) { return 5 * std::llround(base * uniform(0.95, 1.05, random) * 20); }

}  // namespace

double plant_span(const Plant& plant) {
    std::vector<double> loads(plant.machine_count());
    double longest = 0;
    for (int job = 0; job < plant.job_count(); ++job) {
        double work = 0;
        for (int step = 0; step < plant.step_count(job); ++step) {
            const double time = plant.shop().scale.units(plant.steps(job)[step].processing);
            loads[plant.route(job)[step]] += time / plant.batch_size(plant.route(job)[step]);
            work += time;
        }
        longest = std::max(longest, work);
    }
    return std::max(longest, std::ranges::max(loads));
}

Node generate_plant(int job_count, std::uint64_t seed, Bottleneck bottleneck) {
    Shop shop{.jobs = numbered_names("J", job_count), .scale = {2}};
    for (const char* name : {"M1", "M2", "M3", "M4", "M5", "M6", "M7", "M8", "M9", "Ba1", "Ba2", "M10"}) {
        shop.machines.push_back({name});
    }
    std::vector<int> batch_sizes(shop.machines.size(), 1);
    batch_sizes[ba1] = 6;
    batch_sizes[ba2] = 10;
    const std::vector<Family> families{{"A1", {m1, m2, m4, m5, ba2, m10}},
                                       {"A2", {m1, m2, m4, m5, m9, ba2, m10}, 1},
                                       {"B1", {m1, m3, m6, ba1, ba2, m10}},
                                       {"B2", {m1, m3, m7, m8, ba1, ba2, m10}}};

    Random random{seed};
    std::vector<std::vector<BaseTimes>> bases;
    for (const Family& family : families) {
        bases.emplace_back();
        for (const int machine : family.route) {
            BaseTimes& base = bases.back().emplace_back(draw_base(machine, random));
            if (bottleneck == Bottleneck::shared && machine != m1) base.processing /= 2;
        }
    }
    std::vector<Job> jobs(job_count);
    for (Job& job : jobs) {
        job.family = random.below(families.size());
        for (const BaseTimes& base : bases[job.family]) {
            job.steps.push_back({vary(base.processing, random), vary(base.setup, random)});
        }
    }
    return Plant{std::move(shop), batch_sizes, families, std::move(jobs), Dispatch::priority}.to_node();
}

}  // namespace shoplab::hybrid_flowshop
