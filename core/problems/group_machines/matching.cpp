#include "problems/group_machines/matching.hpp"

#include <numeric>
#include <tuple>

namespace shoplab::group_machines {
namespace {

constexpr std::int64_t effort_per_read = 60;
constexpr std::int64_t effort_per_pair = 3;
constexpr std::size_t sample_size = 1'500;

/// A saving is the lesser of two figures, one of each job, and so at most their mean.
Time plain_price(const Job& job) { return (job.wait + std::max(job.first, job.second)) * price_scale / 2; }

/// The pairs that some prices fail to cover. Jobs go by their position in Prices::order.
class Shortfalls {
public:
    explicit Shortfalls(int jobs) : worst_(jobs), picks_(jobs * picks_per_job) {}

    void note(int one, int other, Time shortfall, Random& random) {
        // By the shortfall alone, all jobs would pick the same few cheap partners, which can take only one each.
        const int slot = random.below(picks_per_job);
        const double score = static_cast<double>(shortfall) * (1 - random.unit());
        for (const auto& [job, partner] : {std::pair{one, other}, std::pair{other, one}}) {
            worst_[job] = std::max(worst_[job], shortfall);
            Pick& pick = picks_[(job * picks_per_job) + slot];
            if (score > pick.score) pick = {score, partner};
        }
    }

    Time worst(int job) const { return worst_[job]; }

    /// A few of them for each job, each pair once.
    std::vector<std::pair<int, int>> sample() const {
        std::vector<std::pair<int, int>> pairs;
        for (int index = 0; index < std::ssize(picks_); ++index) {
            const int job = index / picks_per_job;
            const int partner = picks_[index].partner;
            if (partner == nobody) continue;
            if (partner > job || picks_[(partner * picks_per_job) + (index % picks_per_job)].partner != job) {
                pairs.emplace_back(job, partner);
            }
        }
        return pairs;
    }

private:
    static constexpr int picks_per_job = 2;
    struct Pick {
        double score = 0;
        int partner = nobody;
    };

    std::vector<Time> worst_;
    std::vector<Pick> picks_;
};

std::optional<Shortfalls> find_shortfalls(const Jobs& all_jobs, const Prices& prices, Random& random,
                                          const Stop& stop) {
    const int count = static_cast<int>(all_jobs.size());
    Jobs jobs;
    std::vector<Time> own;
    for (const int job : prices.order) {
        jobs.push_back(all_jobs[job]);
        own.push_back(prices.nodes[job]);
    }
    Shortfalls shortfalls{count};
    std::vector<Prices::Blossom> around{{0, count, 0}};  // Outermost first, each with the prices of those before added.
    auto next = prices.blossoms.begin();
    for (int one = 0; one < count; ++one) {
        if (stop()) return std::nullopt;
        while (around.back().end <= one) around.pop_back();
        for (; next != prices.blossoms.end() && next->begin == one; ++next) {
            around.push_back({one, next->end, around.back().price + next->price});
        }
        const Job job = jobs[one];
        int other = one + 1;
        for (auto shared = around.rbegin(); shared != around.rend(); ++shared) {
            const Time paid = own[one] + shared->price;
            for (const int end = shared->end; other < end; ++other) {
                const Time shortfall = (price_scale * best_saving(job, jobs[other])) - paid - own[other];
                if (shortfall > 0) shortfalls.note(one, other, shortfall, random);
            }
        }
    }
    return shortfalls;
}

Matcher matched_within_limit(const Jobs& jobs) {
    constexpr std::int64_t most_effort = 400'000'000;
    Matcher matcher{jobs, greedy_pairs(jobs, [] { return false; })};
    const Stop spent = [&] { return matcher.effort() > most_effort; };
    for (bool going = true; going && !matcher.finished();) going = matcher.improve(spent);
    return matcher;
}

/// Prices that cover the same pairs without blossoms, whose members each pay half.
std::vector<Time> job_prices(const Prices& prices) {
    std::vector<Time> own = prices.nodes;
    for (const Prices::Blossom& blossom : prices.blossoms) {
        for (int position = blossom.begin; position < blossom.end; ++position)
            own[prices.order[position]] += (blossom.price + 1) / 2;
    }
    return own;
}

/// Like jobs have like prices. So only an even sample is matched, and each other job gets the least price that covers
/// its pairs with those that have one.
Time bound_from_sample(Jobs jobs) {
    std::ranges::sort(jobs, {}, [](const Job& job) { return std::tuple{job.wait, job.first, job.second}; });
    Jobs priced;
    std::vector<char> sampled(jobs.size());
    for (std::size_t index = 0; index < sample_size; ++index) {
        const std::size_t job = ((2 * index) + 1) * jobs.size() / (2 * sample_size);
        priced.push_back(jobs[job]);
        sampled[job] = 1;
    }
    std::vector<Time> prices = job_prices(matched_within_limit(priced).prices());
    Time plain_total = 0;
    for (std::size_t index = 0; index < jobs.size(); ++index) {
        const Job job = jobs[index];
        plain_total += plain_price(job);
        if (sampled[index] != 0) continue;
        Time price = 0;
        for (std::size_t other = 0; other < priced.size(); ++other)
            price = std::max(price, (price_scale * best_saving(job, priced[other])) - prices[other]);
        priced.push_back(job);
        prices.push_back(price);
    }
    return std::min(std::reduce(prices.begin(), prices.end()), plain_total) / price_scale;
}

}  // namespace

Matcher::Matcher(const Jobs& jobs, const std::vector<Pair>& start) : jobs_{jobs}, mates_(jobs.size(), nobody) {
    for (const auto [leader, follower] : start) {
        edges_.push_back({leader, follower, best_saving(jobs[leader], jobs[follower])});
        saving_ += edges_.back().weight;
        mates_[leader] = follower;
        mates_[follower] = leader;
    }
    for (const Job& job : jobs) prices_.nodes.push_back(plain_price(job));
    prices_.order.resize(jobs.size());
    std::iota(prices_.order.begin(), prices_.order.end(), 0);
    most_saving_ = prices_.total() / price_scale;
}

bool Matcher::improve(const Stop& stop) {
    const int count = static_cast<int>(jobs_.size());
    auto matching = heaviest_matching(count, edges_, [&] {
        effort_ += reads_per_call * effort_per_read;
        return stop();
    });
    if (!matching) return false;
    mates_ = std::move(matching->mates);
    saving_ = matching->weight;
    if (finished()) return true;

    Prices& prices = matching->prices;
    const auto shortfalls = find_shortfalls(jobs_, prices, random_, stop);
    if (!shortfalls) return false;
    effort_ += effort_per_pair * count * (count - 1) / 2;
    for (const auto& [one, other] : shortfalls->sample()) {
        Edge& edge = edges_.emplace_back(Edge{prices.order[one], prices.order[other]});
        edge.weight = best_saving(jobs_[edge.one], jobs_[edge.other]);
    }
    // If every job pays half of its worst shortfall, all pairs are covered.
    for (int position = 0; position < count; ++position) {
        prices.nodes[prices.order[position]] += (shortfalls->worst(position) + 1) / 2;
    }
    if (prices.total() < prices_.total()) prices_ = std::move(prices);
    most_saving_ = prices_.total() / price_scale;
    return true;
}

Time bound_saving(const Jobs& jobs) {
    constexpr std::size_t most_matched = 2'500;
    if (jobs.size() > most_matched) return bound_from_sample(jobs);
    const Matcher matcher = matched_within_limit(jobs);
    if (matcher.finished() || jobs.size() <= sample_size) return matcher.most_saving();
    return std::min(matcher.most_saving(), bound_from_sample(jobs));
}

}  // namespace shoplab::group_machines
