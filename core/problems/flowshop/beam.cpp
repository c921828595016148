#include "problems/flowshop/beam.hpp"

#include "problems/flowshop/beam_pass.hpp"
#include "problems/flowshop/neh.hpp"

namespace shoplab::flowshop {
namespace {

Solution solve_beam(const FlowShop& shop, const Settings& settings, Run& run) {
    BeamMemory memory = beam_memory(settings, run);
    const int widest = memory.widest(beam_bytes_per_width(shop));
    Scored best = neh(shop, run);
    run.found(best.cost());
    std::int64_t passes = 0;
    Time proven = 0;
    for (int width = 1; run.should_continue(passes, best.cost()); width = std::min(2 * width, widest)) {
        const BeamMemory::Lease lease = memory.lease(width, beam_bytes_per_width(shop));
        BeamResult result = beam_pass(shop, lease.width(), best.makespan, settings.real("idle_weight"), run);
        if (!result.finished) break;
        ++passes;
        if (result.better) best = *result.better;
        run.found(best.cost());
        if (result.exhaustive) proven = best.makespan;
        // Without more width or a new incumbent, the next pass would be this one again.
        if (result.exhaustive || (width == widest && !result.better)) break;
    }
    return {std::move(best.sequence), best.cost(), passes, Cost{proven}};
}

}  // namespace

Parameter beam_memory_parameter() {
    return Parameter::integer("memory", 256, 1, 1e6, "The megabytes that the beam of one run may take.");
}

BeamMemory beam_memory(const Settings& settings, Run& run) {
    return {settings.integer("memory") * 1'000'000, total_beam_memory(settings), run};
}

Algorithm beam_algorithm() {
    return {
        .name = "beam",
        .help =
            "Bidirectional iterative beam search of Libralesso et al. (2022), for shops without servers or "
            "loops. An iteration is a pass, and each doubles the width. A pass that cuts no node is a proof.",
        .kind = Algorithm::Kind::deterministic,
        .parameters = {Parameter::real(
                           "idle_weight", 0.01, 0, 1000,
                           "How much idle time counts beside the bound in a node's rank, in mean processing times."),
                       beam_memory_parameter(), total_memory_parameter()},
        .solve = solver(solve_beam),
        .refuses = [](const Instance& instance) -> std::string {
            const auto& shop = dynamic_cast<const FlowShop&>(instance);
            if (!shop.shop().objective.is_makespan())
                return "it is defined for the makespan alone, and not for the objective " +
                       shop.shop().objective.name();
            if (!shop.is_classic()) return "it knows no releases, lines, set-ups or no-wait";
            return shop.is_plain() ? "" : "it needs single servers and no loop";
        }};
}

}  // namespace shoplab::flowshop
