#include "problems/flowshop/space.hpp"

#include "problems/flowshop/completions.hpp"
#include "search/lines/line_space.hpp"
#include "search/lines/liu_reeves.hpp"
#include "search/orders/simulated_space.hpp"

namespace shoplab::flowshop {

sequencing::SpacePointer space_of(const Instance& instance) {
    const auto& shop = dynamic_cast<const FlowShop&>(instance);
    sequencing::Simulated simulated;
    const auto operations = static_cast<double>(shop.times().size());
    for (int job = 0; job < shop.job_count(); ++job) {
        simulated.work.push_back(shop.work(job));
        for (int step = 0; step < shop.steps(); ++step)
            simulated.mean_time +=
                static_cast<double>(shop.time(job, step)) / shop.servers(shop.route()[step]) / operations;
    }
    if (shop.is_serial())
        return std::make_unique<sequencing::LineSpace>(shop.searched_lines(), shop.shop(), simulated.mean_time);
    simulated.simulation_work = 100 + (operations * (shop.steps() > shop.machine_count() ? 25 : 10));
    simulated.make_simulate = [&shop] {
        return [completions = Completions{shop}](std::span<const int> order) mutable { return completions.of(order); };
    };
    return simulated_space(shop.shop(), std::move(simulated));
}

Algorithm lr_algorithm() {
    Algorithm algorithm = sequencing::liu_reeves_algorithm();
    algorithm.solve = [](const Instance& instance, const Settings& settings, Run& run) {
        return liu_reeves(*dynamic_cast<const FlowShop&>(instance).line_shop(), *space_of(instance), settings, run);
    };
    algorithm.refuses = [](const Instance& instance) -> std::string {
        return dynamic_cast<const FlowShop&>(instance).is_serial() ? "" : "it needs single servers and no loop";
    };
    return algorithm;
}

}  // namespace shoplab::flowshop
