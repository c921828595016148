#include "problems/group_machines/greedy.hpp"

#include <numeric>

#include "problems/group_machines/algorithms.hpp"

namespace shoplab::group_machines {
namespace {

template <class Key>
std::vector<int> by_decreasing(const Jobs& jobs, Key key) {
    std::vector<int> order(jobs.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater{}, [&](int job) { return key(jobs[job]); });
    return order;
}

/// The jobs that could save at least some level of time in one role, as leaders or as followers.
class Role {
public:
    Role(const Jobs& jobs, Time (*most_saving)(const Job&))
        : jobs_{jobs}, most_saving_{most_saving}, queue_{by_decreasing(jobs, most_saving)} {}

    Time next_level() const { return next_ < queue_.size() ? most_saving_(jobs_[queue_[next_]]) : 0; }

    void lower_to(Time level, const std::vector<char>& paired) {
        std::erase_if(all, [&](int job) { return paired[job] != 0; });
        fresh.clear();
        for (; next_level() == level; ++next_) {
            if (paired[queue_[next_]] == 0) fresh.push_back(queue_[next_]);
        }
        for (const int job : fresh) all.insert(std::ranges::lower_bound(all, job), job);
    }

    std::vector<int> all;    ///< By number.
    std::vector<int> fresh;  ///< Those that came with the last level.

private:
    const Jobs& jobs_;
    Time (*most_saving_)(const Job&);
    std::vector<int> queue_;
    std::size_t next_ = 0;
};

Time most_as_leader(const Job& job) { return job.wait + job.second; }
Time most_as_follower(const Job& job) { return job.first + job.wait; }

}  // namespace

std::vector<Pair> greedy_pairs(const Jobs& jobs, const Stop& stop) {
    // A saving is the lesser of a figure of the leader and one of the follower. Sweeping a level down through these
    // figures therefore meets the pairs in the order of their savings, without the paper's matrix.
    Role leaders{jobs, most_as_leader};
    Role followers{jobs, most_as_follower};
    std::vector<char> paired(jobs.size());
    std::vector<Pair> pairs;
    while (const Time level = std::max(leaders.next_level(), followers.next_level())) {
        if (stop()) break;
        leaders.lower_to(level, paired);
        followers.lower_to(level, paired);
        for (const int follower : leaders.fresh.empty() ? followers.fresh : followers.all) {
            if (paired[follower] != 0) continue;
            const bool fresh = most_as_follower(jobs[follower]) == level;
            if (fresh && stop()) return pairs;
            for (const int leader : fresh ? leaders.all : leaders.fresh) {
                if (saving(jobs[leader], jobs[follower]) == 0 || paired[leader] != 0 || leader == follower) continue;
                pairs.push_back({leader, follower});
                paired[leader] = paired[follower] = 1;
                break;
            }
        }
    }
    return pairs;
}

std::vector<int> by_decreasing_length(const Jobs& jobs) {
    return by_decreasing(jobs, [](const Job& job) { return job.length(); });
}

Sequences greedy_sequences(const Jobs& jobs, int mills, const Stop& stop) {
    Sequences sequences(mills);
    FreeMills free_mills{mills};
    std::vector<char> placed(jobs.size());
    const auto place = [&](std::initializer_list<int> block) {
        Rolling rolling;
        for (const int job : block) {
            rolling.add(jobs.data(), job);
            placed[job] = 1;
        }
        auto& sequence = sequences[free_mills.book(rolling.length)];
        sequence.insert(sequence.end(), block);
    };
    for (const auto [leader, follower] : greedy_pairs(jobs, stop)) place({leader, follower});
    for (const int job : by_decreasing_length(jobs)) {
        if (placed[job] == 0) place({job});
    }
    return sequences;
}

Algorithm greedy_algorithm() {
    return {
        .name = "greedy",
        .help = "The construction of Yuan, Wang and Li: the pair that saves most goes to the mill that is free first.",
        .kind = Algorithm::Kind::constructive,
        .solve = solver(+[](const MillInstance& instance, const Settings&, Run& run) {
            const Stop stop = [&] { return run.interrupted(); };
            return solution_of(instance, greedy_sequences(instance.jobs(), instance.useful_mills(), stop), 1);
        })};
}

}  // namespace shoplab::group_machines
