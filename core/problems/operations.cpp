#include "problems/operations.hpp"

#include "problems/blocking_flowshop/instance.hpp"
#include "problems/flowshop/completions.hpp"
#include "problems/hybrid_flowshop/completions.hpp"
#include "search/lines/line_completions.hpp"

namespace shoplab {
namespace {

using uncertainty::Operations;

template <class Completions, class Subject>
std::function<Operations::Replay()> replays_of(const Subject& subject) {
    return [&subject] {
        return [completions = std::make_shared<Completions>(subject)](std::span<const int> encoding,
                                                                      std::span<const Time> times, Time factor) {
            return completions->of(encoding, times, factor);
        };
    };
}

}  // namespace

Operations flowshop_operations(const Instance& instance) {
    const auto& shop = dynamic_cast<const flowshop::FlowShop&>(instance);
    const double work = shop.is_serial() ? 2 : shop.steps() > shop.machine_count() ? 20 : 8;
    Operations operations{shop.times(), {}, replays_of<flowshop::Completions>(shop), work, shop.is_plain()};
    for (int job = 0; job < shop.job_count(); ++job)
        std::ranges::copy(shop.route(), std::back_inserter(operations.machines));
    return operations;
}

Operations blocking_operations(const Instance& instance) {
    const auto& factory = dynamic_cast<const blocking_flowshop::Factory&>(instance);
    Operations operations{.make_replay = replays_of<sequencing::LineCompletions>(factory), .replay_work = 3};
    for (int job = 0; job < factory.jobs(); ++job) {
        for (int machine = 0; machine < factory.machines(); ++machine) {
            operations.times.push_back(factory.times(job)[machine]);
            operations.machines.push_back(machine);
        }
    }
    return operations;
}

Operations hybrid_operations(const Instance& instance) {
    const auto& plant = dynamic_cast<const hybrid_flowshop::Plant&>(instance);
    Operations operations{
        hybrid_flowshop::Completions{plant}.own_times(), {}, replays_of<hybrid_flowshop::Completions>(plant), 15};
    for (int job = 0; job < plant.job_count(); ++job)
        std::ranges::copy(plant.route(job), std::back_inserter(operations.machines));
    return operations;
}

}  // namespace shoplab
