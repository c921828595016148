#include "problems/flowshop/problem.hpp"

#include "formats/job_table.hpp"
#include "formats/taillard.hpp"
#include "problems/flowshop/auto.hpp"
#include "problems/flowshop/beam.hpp"
#include "problems/flowshop/ig.hpp"
#include "problems/flowshop/reader.hpp"

namespace shoplab::flowshop {
namespace {

std::optional<Cost> best_known(const Instance& instance) {
    const auto& shop = dynamic_cast<const FlowShop&>(instance);
    if (!shop.is_plain()) return std::nullopt;
    const TaillardInstance* match = match_taillard(shop.job_count(), shop.steps(), shop.times(), shop.shop().scale);
    return match == nullptr ? std::nullopt : std::optional{Cost{match->best_known}};
}

}  // namespace

Problem problem() {
    return {.name = "flowshop",
            .help =
                "Flow shop with multi-server machines and re-entry (Juan et al. 2020); with neither, the permutation "
                "flow shop.",
            .options = option_parameters(),
            .generator = generator_parameters(),
            .algorithms = {neh_algorithm(), br_neh_algorithm(), ig_algorithm(), beam_algorithm(), auto_algorithm()},
            .read = read_native,
            .read_matrix = read_matrix,
            .generate = generate,
            .best_known = best_known,
            .read_table = read_flow_table};
}

}  // namespace shoplab::flowshop
