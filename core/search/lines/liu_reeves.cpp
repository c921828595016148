#include "search/lines/liu_reeves.hpp"

#include <numeric>

#include "search/lines/line.hpp"

namespace shoplab::sequencing {
namespace {

/// A partial sequence, and the index of each job that could come next.
class IndexedLine {
public:
    struct Candidate {
        double index;
        double idle;
        int job;

        auto operator<=>(const Candidate&) const = default;
    };

    explicit IndexedLine(const LineShop& shop)
        : shop_{shop},
          waiting_(shop.jobs()),
          front_(shop.machines() + 1),
          trial_(front_),
          loads_(shop.machines()),
          weights_(shop.machines()) {
        std::iota(waiting_.begin(), waiting_.end(), 0);
        for (const int job : waiting_) add_load(job, 1);
    }

    std::vector<Candidate> candidates() {
        const double machines = shop_.machines();
        const double progress = static_cast<double>(order_.size()) / std::max(shop_.jobs() - 2, 1);
        for (int machine = 1; machine <= shop_.machines(); ++machine)
            weights_[machine - 1] = machines / (machine + (progress * (machines - machine)));
        std::vector<Candidate> all;
        all.reserve(waiting_.size());
        for (const int job : waiting_) all.push_back(candidate(job));
        return all;
    }

    /// If time runs out, the jobs that are left go last.
    Sequence complete(int first, Run& run) && {
        append(first);
        while (waiting_.size() > 1 && !run.out_of_time()) append(std::ranges::min(candidates()).job);
        order_.insert(order_.end(), waiting_.begin(), waiting_.end());
        return std::move(order_);
    }

private:
    int last() const { return order_.empty() ? shop_.no_job() : order_.back(); }

    void add_load(int job, int sign) {
        for (int machine = 0; machine < shop_.machines(); ++machine)
            loads_[machine] += sign * shop_.times(job)[machine];
    }

    void append(int job) {
        follow(shop_, last(), front_.data(), job, front_.data());
        order_.push_back(job);
        std::erase(waiting_, job);
        add_load(job, -1);
    }

    /// The weighted time that the job loses on the machines, and the ends of it and of a mean job after it.
    Candidate candidate(int job) {
        follow(shop_, last(), front_.data(), job, trial_.data());
        const double others = static_cast<double>(waiting_.size()) - 1;
        const double share = 1 / std::max(others, 1.0);
        double idle = 0;
        double mean_end = 0;
        for (int machine = 0; machine < shop_.machines(); ++machine) {
            const Time time = shop_.times(job)[machine];
            idle += weights_[machine] * static_cast<double>(trial_[machine] - front_[machine] - time);
            mean_end = std::max(mean_end, static_cast<double>(trial_[machine])) +
                       (static_cast<double>(loads_[machine] - time) * share);
        }
        return {((others - 1) * idle) + static_cast<double>(trial_[shop_.machines() - 1]) + mean_end, idle, job};
    }

    const LineShop& shop_;
    Sequence order_;
    Sequence waiting_;
    std::vector<Time> front_;
    std::vector<Time> trial_;
    std::vector<Time> loads_;  ///< Of the waiting jobs.
    std::vector<double> weights_;
};

}  // namespace

Solution liu_reeves(const LineShop& machines, const OrderSpace& space, const Settings& settings, Run& run) {
    const std::int64_t wanted =
        settings.text("sequences") == "auto" ? machines.jobs() / machines.machines() : settings.integer("sequences");
    std::vector<IndexedLine::Candidate> firsts = IndexedLine{machines}.candidates();
    std::ranges::sort(firsts, std::less{});
    firsts.resize(std::clamp<std::int64_t>(wanted, 1, machines.jobs()));
    Lineup best;
    for (const IndexedLine::Candidate& first : firsts) {
        Lineup plan = space.in_order(IndexedLine{machines}.complete(first.job, run));
        if (plan.value < best.value) best = std::move(plan);
        if (run.out_of_time()) break;
    }
    return {best.encoding(), best.cost(), 1};
}

Algorithm liu_reeves_algorithm() {
    return {
        .name = "lr",
        .help =
            "Liu and Reeves (2001), for flow time: appends the job with the least index of idle time and completions.",
        .kind = Algorithm::Kind::constructive,
        .parameters = {Parameter::integer("sequences", 1, 1, 100'000,
                                          "The first jobs that are tried, each with a sequence of its own. auto: n/m.")
                           .or_word("auto", true)}};
}

}  // namespace shoplab::sequencing
