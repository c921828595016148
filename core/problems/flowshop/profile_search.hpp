#pragma once

#include "problems/flowshop/profile_pass.hpp"
#include "search/beam_memory.hpp"
#include "search/effort.hpp"
#include "search/evolution_strategy.hpp"

namespace shoplab::flowshop {

/// The profile beam, with a guide that it tunes to the shop. All its work is booked to `effort`.
class ProfileSearch {
public:
    ProfileSearch(const FlowShop& shop, BeamMemory& memory, Effort& effort, Run& run);

    /// Spends about `effort`: first on narrow passes that tune the guide, and then on wide ones. Returns their best
    /// sequence, which is empty if the effort is not enough for any.
    Scored build(double effort);

    /// Orders `count` random windows of `current` anew, side by side and each with a guide near the tuned one. A window
    /// has `least` to `most` jobs and takes about `effort`. The best result replaces `current` if it is below `cutoff`.
    void reorder(Scored& current, int count, int least, int most, double effort, Time cutoff);

private:
    void tune(double effort, Scored& best);
    /// The width at which a pass over `length` jobs takes `effort`; below 1 if none fits.
    double width_for(const Tariff& tariff, int length, double effort) const;
    /// Runs the tasks side by side, each with its guide, and all as wide as `width` or as the memory allows.
    std::vector<ProfileResult> run_passes(Tariff& tariff, std::span<const std::vector<double>> guides,
                                          std::span<ProfileTask> tasks, double width);
    double draw_reserve();
    void keep(ProfileResult& result, Scored& best);

    const FlowShop& shop_;
    ScaledShop scaled_;
    BeamMemory& memory_;
    Effort& effort_;
    Run& run_;
    Random random_;
    EvolutionStrategy strategy_;
    Sequence jobs_;
    // Narrow passes run side by side and stay in the cache, and wide ones do neither.
    Tariff narrow_;
    Tariff wide_;
    Tariff windows_;
};

}  // namespace shoplab::flowshop
