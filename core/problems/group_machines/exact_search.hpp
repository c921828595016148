#pragma once

#include <memory>
#include <optional>

#include "problems/group_machines/blossom.hpp"
#include "problems/group_machines/layout.hpp"

namespace shoplab::group_machines {

/// Decides whether all jobs fit on the mills within a limit, over all pairings.
class ExactSearch {
public:
    struct Verdict {
        std::optional<Layout> layout;  ///< One that keeps the limit.
        bool impossible = false;       ///< There is none. With neither, the search was cut short.
    };

    virtual ~ExactSearch() = default;

    /// Visits at most `nodes` nodes. What it has ruled out is kept, so `limit` may never rise from call to call.
    virtual Verdict fit(Time limit, std::int64_t nodes, const Stop& stop) = 0;
};

/// Counts the nodes of one call of ExactSearch::fit().
class NodeAllowance {
public:
    NodeAllowance() = default;
    NodeAllowance(std::int64_t nodes, const Stop& stop) : left_{nodes}, stop_{&stop} {}

    bool spent() const { return left_ <= 0; }
    /// False once the search must end.
    bool take() {
        if (left_ % 1024 == 0 && (*stop_)()) left_ = 0;
        return --left_ > 0;
    }

private:
    std::int64_t left_ = 0;
    const Stop* stop_ = nullptr;
};

inline constexpr int most_jobs_by_subsets = 22;
inline constexpr int most_jobs_by_prices = 64;

/// Tabulates the least work of every subset of the jobs, and then picks a subset for one mill after another.
std::unique_ptr<ExactSearch> search_by_subsets(const Jobs& jobs, int mills);

/// Fills one mill after another with pairs and single jobs. By `prices`, which must cover every pair, each of these
/// wastes a known time against the best pairing, and waste and idle time together must stay within what the limit
/// leaves.
std::unique_ptr<ExactSearch> search_by_prices(const Jobs& jobs, int mills, const Prices& prices);

}  // namespace shoplab::group_machines
