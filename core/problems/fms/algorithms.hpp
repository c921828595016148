#pragma once

#include <functional>
#include <optional>

#include "model/algorithm.hpp"
#include "problems/fms/strategies.hpp"

namespace shoplab::fms {

Algorithm auto_algorithm();
Algorithm mip_algorithm();

/// An algorithm that lets the sheets leave in one sweep.
struct Heuristic {
    std::string name;
    std::string help;
    Parameters parameters;
    std::function<std::unique_ptr<Strategy>(const Settings&)> strategy;
    bool online = true;  ///< It needs only the next sheets, so a stream can use it.
    bool takes_any_passes = false;

    /// Why it cannot schedule this line, or "".
    std::string refuses(const Line& line) const;
    Algorithm algorithm() const;
};

/// beam, md-bhcs, bhcs and hcs.
const std::vector<Heuristic>& heuristics();

/// Takes a strategy through a whole request. `stop` is asked after each decision but the last. The makespan is `never`
/// if it said so, or if the strategy met a dead end from which it could not back off.
Solution construct(const Request& request, std::unique_ptr<Strategy> strategy, const std::function<bool()>& stop,
                   Sheets::Rules rules = {});

/// The solution with this interleaving. Its makespan is `never` if that is infeasible.
Solution solution_of(const Request& request, Encoding interleaving);

/// Tries all interleavings that could beat `best`, and improves it. True if that ended within `most_nodes` and before
/// `stop`, which proves that `best` is optimal or that there is no schedule.
bool search_exactly(const Request& request, Solution& best, std::int64_t most_nodes, const std::function<bool()>& stop);

/// Throws NoSchedule, which names what goes wrong when the sheets go one by one. With `proven`, it says that no
/// interleaving is feasible, and otherwise that none was found.
[[noreturn]] void give_up(const Request& request, bool proven);

}  // namespace shoplab::fms
