#pragma once

#include <optional>

#include "problems/flowshop/guide.hpp"
#include "search/run.hpp"

namespace shoplab::flowshop {

/// What a pass is to do.
struct ProfileTask {
    std::span<const int> sequence;
    /// The window that it orders anew. The jobs before and after it stay.
    int first = 0;
    int length = 0;
    int width = 1;
    Time cutoff = never;  ///< Nodes whose bound reaches it are dropped.
    /// In spreads. The cutoff is at first lower by this, and less so as jobs are placed. Else the first levels would
    /// use up a bottleneck's slack, and leave the rest none.
    double reserve = 0;
};

struct ProfileResult {
    std::optional<Scored> best;  ///< Nothing if no node was left or time ran out.
    double work = 0;
};

/// One pass of a beam search for a short makespan in a permutation flow shop, ranked by `guide`. A node is a prefix and
/// a suffix, and all nodes of a level grow on the same side, so that their ranks compare like with like. Its bounds
/// are rounded, so it proves nothing, and its result may reach the cutoff. The threads change no result.
ProfileResult profile_pass(const ScaledShop& scaled, Guide guide, const ProfileTask& task, Run& run);

/// The work of a pass over a window of `length` jobs that drops no node, in the sense of Effort.
double profile_work(const FlowShop& shop, int length, int width);

/// The memory of a pass, for each unit of its width.
std::int64_t profile_bytes_per_width(const FlowShop& shop);

}  // namespace shoplab::flowshop
