#include "problems/flowshop/stage_plan.hpp"

#include <algorithm>
#include <bit>

namespace shoplab::flowshop {
namespace {

int bits_for(std::int64_t most) { return static_cast<int>(std::bit_width(static_cast<std::uint64_t>(most))); }

bool has_empty_operation(const FlowShop& shop, const Stage& stage) {
    for (int job = 0; job < shop.job_count(); ++job) {
        const std::span times{shop.times_of(job) + stage.first_step, static_cast<std::size_t>(stage.steps)};
        if (std::ranges::min(times) == 0) return true;
    }
    return false;
}

/// Adds the stage that begins at the first step without a plan, and its steps.
Stage& add_stage(const FlowShop& shop, StagePlan& plan) {
    Stage& stage = plan.stages.emplace_back(Stage{.first_step = static_cast<int>(plan.steps.size())});
    int choice_bits = 0;
    for (int step = stage.first_step; step < stage.first_step + stage.steps; ++step) {
        const int machine = shop.route()[step];
        const std::vector<int>& visits = shop.visits(machine);
        stage.steps = std::max(stage.steps, visits.back() - stage.first_step + 1);
        StageStep planned;
        if (step == visits.front()) {
            const int servers = std::min(shop.servers(machine), shop.job_count());
            planned = {servers, stage.servers, true, choice_bits, visits.size() > 1 ? bits_for(servers - 1) : 0};
            stage.servers += servers;
            choice_bits += planned.choice_bits;
        } else {
            planned = plan.steps[visits.front()];
            planned.first_visit = false;
        }
        plan.steps.push_back(planned);
    }
    plan.position_shift = std::max(plan.position_shift, choice_bits);
    plan.servers += stage.servers;
    return stage;
}

}  // namespace

std::optional<StagePlan> plan_stages(const FlowShop& shop) {
    StagePlan plan;
    bool in_entry_order = true;
    while (std::ssize(plan.steps) < shop.steps()) {
        Stage& stage = add_stage(shop, plan);
        const bool has_empty = has_empty_operation(shop, stage);
        if (stage.is_loop() && has_empty) return std::nullopt;
        stage.in_entry_order = in_entry_order;
        in_entry_order = in_entry_order && !stage.is_loop() && stage.servers == 1;
        stage.leaves_sorted = stage.is_loop() ? plan.steps.back().servers == 1 : in_entry_order || !has_empty;
        if (plan.pipeline + 1 == std::ssize(plan.stages) && !stage.is_loop() && stage.leaves_sorted) ++plan.pipeline;
    }
    // Some server works at every moment up to the makespan. The greatest key stands for "no arrival".
    plan.time_shift = plan.position_shift + bits_for(shop.job_count() - 1);
    const int bits = plan.time_shift + bits_for(shop.total_work() + 1);
    if (bits > 63) return std::nullopt;
    plan.wide = bits > 31;
    return plan;
}

}  // namespace shoplab::flowshop
