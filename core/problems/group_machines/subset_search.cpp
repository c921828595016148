#include <bit>

#include "problems/group_machines/exact_search.hpp"

namespace shoplab::group_machines {
namespace {

/// Bit k stands for the k-th longest job.
using SmallSet = std::uint32_t;

SmallSet lowest(SmallSet set) { return set & -set; }

class SubsetSearch final : public ExactSearch {
public:
    SubsetSearch(const Jobs& jobs, int mills)
        : jobs_{jobs}, order_{by_decreasing_length(jobs)}, all_{(SmallSet{1} << jobs.size()) - 1}, chosen_(mills) {
        for (const int one : order_) {
            for (const int other : order_) joint_.push_back(joint_length(jobs, one, one == other ? nobody : other));
        }
        work_.reserve(all_ + 1);
        work_.push_back(0);
    }

    Verdict fit(Time limit, std::int64_t nodes, const Stop& stop) override {
        while (work_.size() <= all_) {
            if (work_.size() % 1024 == 0 && stop()) return {};
            work_.push_back(best_first_group(work_.size()).first);
            too_few_.push_back(0);
        }
        limit_ = limit;
        allowance_ = {nodes, stop};
        std::ranges::fill(chosen_, 0);
        if (!fits(all_, static_cast<int>(chosen_.size()))) return {.impossible = !allowance_.spent()};

        Layout layout{static_cast<int>(jobs_.size()), static_cast<int>(chosen_.size())};
        for (int mill = 0; mill < std::ssize(chosen_); ++mill) {
            for (SmallSet left = chosen_[mill]; left != 0;) {
                const SmallSet mate = best_first_group(left).second;
                layout.place(jobs_, job_of(left), mate == 0 ? nobody : job_of(mate), mill);
                left ^= lowest(left) | mate;
            }
        }
        return {layout};
    }

private:
    int job_of(SmallSet set) const { return order_[std::countr_zero(set)]; }

    /// The least work of `set`, and the partner that its first job then has, if any.
    std::pair<Time, SmallSet> best_first_group(SmallSet set) const {
        const int first = std::countr_zero(set);
        const Time* joint = &joint_[first * jobs_.size()];
        const SmallSet rest = set ^ lowest(set);
        std::pair<Time, SmallSet> best{joint[first] + work_[rest], 0};
        for (SmallSet left = rest; left != 0; left ^= lowest(left)) {
            const Time work = joint[std::countr_zero(left)] + work_[rest ^ lowest(left)];
            if (work < best.first) best = {work, lowest(left)};
        }
        return best;
    }

    bool fits(SmallSet set, int mills) {
        if (work_[set] <= limit_) {
            chosen_[mills - 1] = set;
            return true;
        }
        if (work_[set] > mills * limit_ || too_few_[set] >= mills || work_[lowest(set)] > limit_) return false;
        // The mills are alike, so the longest job may as well be on this one.
        if (extend(set, lowest(set), set ^ lowest(set), mills)) return true;
        if (!allowance_.spent()) too_few_[set] = static_cast<std::uint8_t>(mills);
        return false;
    }

    /// Adds jobs of `open` to the subset `taken` of `set`, in every way. Taking a job off a mill never lengthens it, so
    /// the other mills are tried only once no job can be added.
    bool extend(SmallSet set, SmallSet taken, SmallSet open, int mills) {
        if (!allowance_.take()) return false;
        bool full = true;
        for (; open != 0; open ^= lowest(open)) {
            if (work_[set ^ taken ^ open] > (mills - 1) * limit_) return false;
            if (work_[taken | lowest(open)] > limit_) continue;
            full = false;
            if (extend(set, taken | lowest(open), open ^ lowest(open), mills)) return true;
        }
        if (!full || !fits(set ^ taken, mills - 1)) return false;
        chosen_[mills - 1] = taken;
        return true;
    }

    const Jobs& jobs_;
    std::vector<int> order_;
    SmallSet all_;
    std::vector<Time> joint_;               ///< The lengths of the pairs, with those of single jobs on the diagonal.
    std::vector<Time> work_;                ///< Of each set, under its best pairing.
    std::vector<std::uint8_t> too_few_{0};  ///< For each set, the most mills on which it is known not to fit.
    std::vector<SmallSet> chosen_;
    Time limit_ = 0;
    NodeAllowance allowance_;
};

}  // namespace

std::unique_ptr<ExactSearch> search_by_subsets(const Jobs& jobs, int mills) {
    return std::make_unique<SubsetSearch>(jobs, mills);
}

}  // namespace shoplab::group_machines
