#pragma once

#include <hwy/targets.h>

#include <numeric>

#include "base/random.hpp"
#include "formats/origin.hpp"
#include "problems/catalog.hpp"
#include "problems/flowshop/instance.hpp"
#include "problems/flowshop/simulation.hpp"
#include "support/support.hpp"

namespace shoplab::flowshop {

using ShopPointer = std::shared_ptr<const FlowShop>;

inline const Problem& the_problem() { return catalog().front(); }

inline ShopPointer from_yaml(const std::string& text, const std::string& options = "{}") {
    return std::dynamic_pointer_cast<const FlowShop>(
        the_problem().read(testing::yaml(text), the_problem().read_options(testing::yaml(options))));
}

inline ShopPointer named_shop(const std::string& name, const std::string& options = "{}") {
    const ParsedOrigin parsed{catalog(), find_origin(catalog(), name).origin};
    return std::dynamic_pointer_cast<const FlowShop>(
        parsed.load(the_problem(), the_problem().read_options(testing::yaml(options))));
}

inline Sequence shuffled(int jobs, Random& random) {
    Sequence sequence(jobs);
    std::iota(sequence.begin(), sequence.end(), 0);
    random.shuffle(sequence);
    return sequence;
}

/// Times are from `least` to `most`, times `factor`. Unless it is plain, it has random servers and return visits.
inline ShopPointer random_shop(Random& random, int jobs, int machines, int least, int most, bool plain,
                               Time factor = 1) {
    Shop shop{numbered_names("J", jobs)};
    std::vector<int> route;
    for (const std::string& name : numbered_names("M", machines)) {
        route.push_back(static_cast<int>(route.size()));
        shop.machines.push_back({name, plain || random.below(3) > 0 ? 1 : random.between(2, 3)});
    }
    for (int extra = plain ? 0 : random.below(4); extra > 0; --extra) {
        const int machine = random.below(machines);
        route.insert(route.begin() + random.between(machine, static_cast<int>(route.size())), machine);
    }
    std::vector<Time> times(jobs * route.size());
    for (Time& time : times) time = random.between(least, most) * factor;
    return std::make_shared<FlowShop>(shop, route, times);
}

template <class Body>
void on_every_target(const Body& body) {
    for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
        INFO(std::string{hwy::TargetName(target)});
        hwy::SetSupportedTargetsForTest(target);
        body();
    }
    hwy::SetSupportedTargetsForTest(0);
}

inline Time brute_force(const FlowShop& shop) {
    Sequence sequence(shop.job_count());
    std::iota(sequence.begin(), sequence.end(), 0);
    Simulation simulation{shop};
    Time best = never;
    do {
        best = std::min(best, simulation.makespan(sequence));
    } while (std::next_permutation(sequence.begin(), sequence.end()));
    return best;
}

}  // namespace shoplab::flowshop
