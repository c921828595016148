#include "problems/flowshop/problem.hpp"

#include "formats/flow_table.hpp"
#include "formats/taillard.hpp"
#include "problems/flowshop/auto.hpp"
#include "problems/flowshop/beam.hpp"
#include "problems/flowshop/ig.hpp"
#include "problems/flowshop/reader.hpp"
#include "problems/flowshop/space.hpp"
#include "search/orders/insertion.hpp"

namespace shoplab::flowshop {
namespace {

std::optional<Cost> best_known(const Instance& instance) {
    const auto& shop = dynamic_cast<const FlowShop&>(instance);
    if (!shop.is_serial() || shop.has_setups() || !shop.shop().dates.releases.empty()) return std::nullopt;
    const TaillardInstance* match = match_taillard(shop.job_count(), shop.steps(), shop.times(), shop.shop().scale);
    if (match == nullptr) return std::nullopt;
    const char* flow_times =
#include "taillard-flow-time.csv.inc"
        ;
    const char* no_wait =
#include "taillard-no-wait.csv.inc"
        ;
    const char* on_lines =
#include "taillard-lines.csv.inc"
        ;
    const Objective& objective = shop.shop().objective;
    if (objective.name() == "flow-time" && shop.is_plain()) return best_known_in(flow_times, *match);
    if (!objective.is_makespan()) return std::nullopt;
    if (shop.is_plain()) return Cost{match->best_known};
    return best_known_in(shop.no_wait() ? no_wait : on_lines, *match, shop.lines());
}

Node generate(const Settings& settings, std::uint64_t seed) {
    return make_shop(settings, seed, Settings{option_parameters()})->to_node();
}

}  // namespace

Problem problem() {
    return {.name = "flowshop",
            .help =
                "Flow shop with multi-server machines and re-entry (Juan et al. 2020); with neither, the permutation "
                "flow shop, which may have several lines, set-ups and no waiting.",
            .options = option_parameters(),
            .generator = generator_parameters(),
            .algorithms = {neh_algorithm(), br_neh_algorithm(), sequencing::edd_algorithm(space_of),
                           sequencing::neh_edd_algorithm(space_of), lr_algorithm(), ig_algorithm(), beam_algorithm(),
                           auto_algorithm()},
            .read = read_native,
            .read_matrix = read_matrix,
            .generate = generate,
            .best_known = best_known,
            .make = make_shop,
            .read_table = read_flow_table};
}

}  // namespace shoplab::flowshop
