#include "problems/group_machines/layout.hpp"

namespace shoplab::group_machines {
namespace {

/// A pair or a single job, named by its lower job.
struct Group {
    Time length = 0;
    int job = 0;
};

bool names_group(const std::vector<int>& mates, int job) { return mates[job] == nobody || mates[job] > job; }

/// Shares groups between two mills by Horowitz and Sahni's method, whose cost does not grow with the times.
class Sharing {
public:
    Sharing(const Jobs& jobs, Layout& layout, Random& random) : jobs_{jobs}, layout_{layout}, random_{random} {}

    /// True if both mills now end before `longer` did.
    bool even_out(int longer, int shorter) {
        std::vector<Time>& loads = layout_.loads;
        const Time total = loads[longer] + loads[shorter];
        if (loads[longer] - loads[shorter] < 2) return false;
        draw_groups(longer, shorter);
        Time kept = loads[longer];
        for (const Group& group : groups_) kept -= layout_.mills[group.job] == longer ? group.length : 0;
        list_sums(0, groups_.size() / 2, low_);
        list_sums(groups_.size() / 2, groups_.size(), high_);

        Time least = loads[longer];
        Subset best;
        for (auto low = low_.begin(), high = high_.end(); low != low_.end() && high != high_.begin();) {
            const Time load = kept + low->sum + high[-1].sum;
            if (const Time longest = std::max(load, total - load); longest < least) {
                least = longest;
                best = {load, low->members | high[-1].members};
            }
            if (2 * load > total) {
                --high;
            } else {
                ++low;
            }
        }
        if (least == loads[longer]) return false;

        loads[longer] = best.sum;
        loads[shorter] = total - best.sum;
        for (std::size_t index = 0; index < groups_.size(); ++index) {
            const int job = groups_[index].job;
            layout_.mills[job] = ((best.members >> index) & 1U) != 0 ? longer : shorter;
            if (layout_.mates[job] != nobody) layout_.mills[layout_.mates[job]] = layout_.mills[job];
        }
        return true;
    }

private:
    struct Subset {
        Time sum = 0;
        std::uint32_t members = 0;
    };

    void draw_groups(int one, int other) {
        constexpr std::size_t most_groups = 24;
        groups_.clear();
        for (int job = 0; job < std::ssize(jobs_); ++job) {
            if ((layout_.mills[job] == one || layout_.mills[job] == other) && names_group(layout_.mates, job)) {
                groups_.push_back({joint_length(jobs_, job, layout_.mates[job]), job});
            }
        }
        random_.shuffle(groups_);
        groups_.resize(std::min(groups_.size(), most_groups));
    }

    /// A subset for each sum that groups `begin` to `end` - 1 can make, by sum.
    void list_sums(std::size_t begin, std::size_t end, std::vector<Subset>& sums) {
        sums.assign(1, {});
        for (std::size_t index = begin; index < end; ++index) {
            merged_.clear();
            auto without = sums.begin();
            for (const Subset& subset : sums) {
                const Subset with{subset.sum + groups_[index].length, subset.members | (1U << index)};
                for (; without != sums.end() && without->sum <= with.sum; ++without) merged_.push_back(*without);
                if (merged_.back().sum < with.sum) merged_.push_back(with);
            }
            std::swap(sums, merged_);
        }
    }

    const Jobs& jobs_;
    Layout& layout_;
    Random& random_;
    std::vector<Group> groups_;
    std::vector<Subset> low_;
    std::vector<Subset> high_;
    std::vector<Subset> merged_;
};

}  // namespace

void Layout::place(const Jobs& jobs, int job, int other, int mill) {
    loads[mill] += joint_length(jobs, job, other);
    mills[job] = mill;
    mates[job] = other;
    if (other == nobody) return;
    mills[other] = mill;
    mates[other] = job;
}

Sequences Layout::sequences(const Jobs& jobs) const {
    Sequences sequences(loads.size());
    std::vector<int> singles;
    for (int job = 0; job < std::ssize(jobs); ++job) {
        const int mate = mates[job];
        if (mate == nobody || best_saving(jobs[job], jobs[mate]) == 0) {
            singles.push_back(job);
        } else if (job < mate) {
            const bool leads = saving(jobs[job], jobs[mate]) >= saving(jobs[mate], jobs[job]);
            sequences[mills[job]].push_back(leads ? job : mate);
            sequences[mills[job]].push_back(leads ? mate : job);
        }
    }
    for (const int job : singles) sequences[mills[job]].push_back(job);
    return sequences;
}

Layout longest_first(const Jobs& jobs, const std::vector<int>& mates, int mills) {
    std::vector<Group> groups;
    for (int job = 0; job < std::ssize(jobs); ++job) {
        if (names_group(mates, job)) groups.push_back({joint_length(jobs, job, mates[job]), job});
    }
    std::ranges::stable_sort(groups, std::greater{}, &Group::length);
    Layout layout{static_cast<int>(jobs.size()), mills};
    FreeMills free_mills{mills};
    for (const Group& group : groups) layout.place(jobs, group.job, mates[group.job], free_mills.book(group.length));
    return layout;
}

void balance(const Jobs& jobs, Layout& layout, Time goal, Random& random, const Stop& stop) {
    const std::vector<Time>& loads = layout.loads;
    const int patience = std::min(3 * static_cast<int>(loads.size()), 60);
    Sharing sharing{jobs, layout, random};
    for (int failures = 0; failures < patience && !stop();) {
        const auto [weakest, bottleneck] = std::ranges::minmax_element(loads);
        if (*bottleneck <= goal) return;
        const int other = failures == 0 ? static_cast<int>(weakest - loads.begin()) : random.below(loads.size());
        failures = sharing.even_out(static_cast<int>(bottleneck - loads.begin()), other) ? 0 : failures + 1;
    }
}

}  // namespace shoplab::group_machines
