#include <bit>

#include "problems/group_machines/exact_search.hpp"

namespace shoplab::group_machines {
namespace {

/// Bit k stands for the k-th longest job.
using Set = std::uint64_t;

/// The prices that a pair pays, or a single job if `other` is nobody.
Time paid(const Prices& prices, int job, int other) {
    if (other == nobody) return prices.nodes[job];
    const auto position = [&](int node) { return std::ranges::find(prices.order, node) - prices.order.begin(); };
    const auto [low, high] = std::minmax({position(job), position(other)});
    Time sum = prices.nodes[job] + prices.nodes[other];
    for (const Prices::Blossom& blossom : prices.blossoms)
        sum += blossom.begin <= low && high < blossom.end ? blossom.price : 0;
    return sum;
}

class PricedSearch final : public ExactSearch {
public:
    PricedSearch(const Jobs& jobs, int mills, const Prices& prices)
        : jobs_{jobs}, mills_{mills}, least_work_{-prices.total()}, groups_(jobs.size()), failures_(1U << 16U) {
        const std::vector<int> order = by_decreasing_length(jobs);
        for (std::size_t rank = 0; rank < jobs.size(); ++rank) {
            const int job = order[rank];
            lengths_.push_back(jobs[job].length());
            least_work_ += price_scale * jobs[job].length();
            for (std::size_t later = rank; later < jobs.size(); ++later) {
                const int mate = later == rank ? nobody : order[later];
                const Time saved = mate == nobody ? 0 : best_saving(jobs[job], jobs[mate]);
                if (mate != nobody && saved == 0) continue;
                groups_[rank].push_back({(Set{1} << rank) | (Set{1} << later), joint_length(jobs, job, mate),
                                         paid(prices, job, mate) - (price_scale * saved), job, mate});
            }
            std::ranges::stable_sort(groups_[rank], {}, &Group::waste);
        }
    }

    Verdict fit(Time limit, std::int64_t nodes, const Stop& stop) override {
        limit_ = limit;
        allowance_ = {nodes, stop};
        layout_.emplace(static_cast<int>(jobs_.size()), mills_);
        const Set all = ~Set{0} >> (most_jobs_by_prices - jobs_.size());
        if (open_mill(all, mills_, (price_scale * mills_ * limit) - least_work_)) return {layout_};
        return {.impossible = !allowance_.spent()};
    }

private:
    struct Group {
        Set members = 0;
        Time length = 0;
        Time waste = 0;  ///< Like all slack, in the unit of the prices.
        int job = 0;
        int mate = nobody;
    };
    struct Failure {
        Set left = 0;
        int mills = 0;
    };

    bool open_mill(Set left, int mills, Time slack) {
        if (mills == 0 || slack < 0) return false;
        Failure& known = failures_[scramble(left) % failures_.size()];
        if (known.left == left && known.mills >= mills) return false;
        // The mills are alike, so the longest job may as well be on this one.
        if (add_group(std::countr_zero(left), left, mills, limit_, slack)) return true;
        if (!allowance_.spent()) known = {left, mills};
        return false;
    }

    /// Tries each group whose longest job has this `rank` on the open mill, which has `room` left.
    bool add_group(int rank, Set left, int mills, Time room, Time slack) {
        for (const Group& group : groups_[rank]) {
            if (group.waste > slack) break;
            if ((group.members & ~left) != 0 || group.length > room) continue;
            if (!go_on(rank, left ^ group.members, mills, room - group.length, slack - group.waste)) continue;
            layout_->place(jobs_, group.job, group.mate, mills - 1);
            return true;
        }
        return false;
    }

    /// Adds groups of ranks beyond `rank` to the open mill, or closes it.
    bool go_on(int rank, Set left, int mills, Time room, Time slack) {
        if (left == 0) return true;
        if (!allowance_.take()) return false;
        if (mills == 1) return add_group(std::countr_zero(left), left, mills, room, slack);
        const int shortest = static_cast<int>(std::bit_width(left)) - 1;
        if (lengths_[shortest] > room) return open_mill(left, mills - 1, slack - (price_scale * room));
        // A job still fits, and would lengthen no other mill by coming here: this mill need not be closed.
        for (Set later = left >> rank << rank; later != 0 && !allowance_.spent(); later &= later - 1) {
            const int next = std::countr_zero(later);
            if (lengths_[next] <= room && add_group(next, left, mills, room, slack)) return true;
        }
        return false;
    }

    const Jobs& jobs_;
    int mills_;
    Time least_work_;
    std::vector<Time> lengths_;               ///< By rank.
    std::vector<std::vector<Group>> groups_;  ///< By the rank of their longer job; the least waste first.
    std::vector<Failure> failures_;           ///< A hash table that forgets.
    std::optional<Layout> layout_;
    Time limit_ = 0;
    NodeAllowance allowance_;
};

}  // namespace

std::unique_ptr<ExactSearch> search_by_prices(const Jobs& jobs, int mills, const Prices& prices) {
    return std::make_unique<PricedSearch>(jobs, mills, prices);
}

}  // namespace shoplab::group_machines
