#pragma once

#include "problems/fms/request.hpp"

namespace shoplab::fms {

/// The longest paths in the constraint graph of the paper's section 4.2.
struct Timing {
    std::vector<Time> starts;  ///< By job, then step; 0 for a step that is skipped.
    Time makespan = never;
    std::string conflict;  ///< The constraints of a positive cycle, in words. If there is one, nothing else is set.
};

/// The earliest begin times under an interleaving. Throws as visiting_order() does.
Timing time_interleaving(const Request& request, const Encoding& interleaving);

/// The earliest begin times under the constraints that all interleavings share.
Timing time_without_interleaving(const Request& request);

}  // namespace shoplab::fms
