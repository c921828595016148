#include "problems/blocking_flowshop/problem.hpp"

#include "formats/flow_table.hpp"
#include "formats/taillard.hpp"

#include "problems/blocking_flowshop/algorithms.hpp"
#include "problems/blocking_flowshop/instance.hpp"
#include "problems/blocking_flowshop/reader.hpp"
#include "search/lines/liu_reeves.hpp"
#include "search/orders/insertion.hpp"

namespace shoplab::blocking_flowshop {
namespace {

std::optional<Cost> best_known(const Instance& instance) {
    const auto& factory = dynamic_cast<const Factory&>(instance);
    if (factory.lines() > 1 || factory.has_setups() || !is_plain_makespan(factory.shop())) return std::nullopt;
    const TaillardInstance* match =
        match_taillard(factory.job_count(), factory.machines(), {factory.times(0), factory.times(factory.job_count())},
                       factory.shop().scale);
    if (match == nullptr) return std::nullopt;
    return best_known_in(
#include "taillard-blocking.csv.inc"
        , *match);
}

Algorithm lr_algorithm() {
    Algorithm algorithm = liu_reeves_algorithm();
    algorithm.solve = [](const Instance& instance, const Settings& settings, Run& run) {
        return liu_reeves(dynamic_cast<const Factory&>(instance), *space_of(instance), settings, run);
    };
    return algorithm;
}

Node generate(const Settings& settings, std::uint64_t seed) {
    return make_factory(settings, seed, Settings{option_parameters()})->to_node();
}

}  // namespace

Problem problem() {
    return {.name = "blocking-flowshop",
            .help =
                "Parallel flow lines without buffers, with sequence-dependent set-ups (Ribas and Companys 2021); with "
                "one line and no set-ups, the blocking flow shop.",
            .options = option_parameters(),
            .generator = generator_parameters(),
            .algorithms = {constructive_algorithm(), rcp0_algorithm(), combined_algorithm(),
                           br_constructive_algorithm(), edd_algorithm(space_of), neh_edd_algorithm(space_of),
                           lr_algorithm(), ig_algorithm(), auto_algorithm()},
            .read = read_native,
            .read_matrix = read_matrix,
            .generate = generate,
            .best_known = best_known,
            .make = make_factory,
            .read_table = read_flow_table};
}

}  // namespace shoplab::blocking_flowshop
