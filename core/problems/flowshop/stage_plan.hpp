#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "problems/flowshop/instance.hpp"

namespace shoplab::flowshop {

/// A step of the route, as the stage evaluator needs it.
struct StageStep {
    int servers = 1;       ///< No more than there are jobs.
    int first_server = 0;  ///< Among those of its stage.
    bool first_visit = true;
    int choice_shift = 0;  ///< Where a key keeps the server that the job chose on this machine.
    int choice_bits = 0;
};

/// Steps that no job comes back to once it has left them: a machine that is visited once, or a whole loop. The order
/// and the times in which jobs reach a stage decide those in which they leave it.
struct Stage {
    int first_step = 0;
    int steps = 1;
    int servers = 0;              ///< Of all its machines.
    bool in_entry_order = false;  ///< Jobs reach it in the order in which they entered the shop.
    bool leaves_sorted = true;    ///< Else ties or return visits disturb the order in which it hands jobs on.

    bool is_loop() const { return steps > 1; }
};

/// A shop cut into stages. A job's arrival is a key, with these from the high bits to the low: the time, the job's
/// entry position, and the servers that it must return to. So keys sort in the order in which a machine serves.
struct StagePlan {
    std::vector<StageStep> steps;
    std::vector<Stage> stages;
    int servers = 0;  ///< Of all stages.
    int position_shift = 0;
    int time_shift = 0;
    bool wide = false;  ///< Keys need 64 bits, not 32.
    /// So many of the first stages work like a pipeline: for each job that comes, the next one to leave is known.
    int pipeline = 0;
};

/// Nothing if keys would need more than 64 bits, or a loop has an operation of no length.
std::optional<StagePlan> plan_stages(const FlowShop& shop);

}  // namespace shoplab::flowshop
