#include "cluster/shard.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <queue>

#include "base/random.hpp"
#include "base/text.hpp"
#include "io/file.hpp"
#include "plan/suite.hpp"
#include "plan/workload.hpp"

namespace shoplab {
namespace {

std::filesystem::path note_path(const std::filesystem::path& folder) { return folder / "shard.txt"; }

/// Seconds: the time limit where that alone ends the run, and else a guess. It is rounded, because every node must
/// reach the same split even if its `log` differs in the last bit.
double expected_cost(const Plan& plan, const Slot& slot) {
    constexpr double seconds_per_step = 1e-9;
    const double unit = is_decided_by_time(plan.budget(slot)) ? 1 : seconds_per_step;
    return static_cast<float>(nominal_work(plan, slot) * unit);
}

/// 0 to count - 1 by falling cost. Equal ones come in random order, so that no factor keeps step with the shards.
template <class Cost>
std::vector<std::size_t> dearest_first(std::size_t count, Random& random, const Cost& cost) {
    std::vector<std::size_t> order(count);
    std::iota(order.begin(), order.end(), 0);
    random.shuffle(order);
    std::ranges::stable_sort(order, std::greater{}, cost);
    return order;
}

/// Deals runs whose costs are in one unit. A round gives at most one run to a shard, the dearest to the least loaded.
class Dealer {
public:
    /// `totals` has the shards' loads from all dealers. They only break ties.
    explicit Dealer(std::vector<double>& totals) : totals_{totals} {
        for (int shard = 0; shard < std::ssize(totals); ++shard) waiting_.push({0, totals[shard], shard});
    }

    int deal(double cost) {
        if (waiting_.empty()) end_round();
        const auto [load, total, shard] = waiting_.top();
        waiting_.pop();
        served_.emplace_back(load + cost, totals_[shard] += cost, shard);
        return shard + 1;
    }

    void end_round() {
        for (const Hand& hand : served_) waiting_.push(hand);
        served_.clear();
    }

private:
    using Hand = std::tuple<double, double, int>;  ///< A shard's load here, its total, and the shard.

    std::vector<double>& totals_;
    std::priority_queue<Hand, std::vector<Hand>, std::greater<>> waiting_;
    std::vector<Hand> served_;
};

}  // namespace

Shard Shard::parse(const Node& text) {
    const std::vector<std::string> parts = split(text.as_text(), '/');
    const std::int64_t number = parts.size() == 2 ? parse_integer(parts[0]).value_or(0) : 0;
    const std::int64_t count = parts.size() == 2 ? parse_integer(parts[1]).value_or(0) : 0;
    if (number < 1 || number > count || count > most_shards) {
        text.fail(fmt::format("expected I/N such as 2/8, with I from 1 to N and N at most {}, but found '{}'",
                              most_shards, shorten(text.as_text(), 40)));
    }
    return {static_cast<int>(number), static_cast<int>(count)};
}

std::optional<Shard> Shard::noted_in(const std::filesystem::path& folder) {
    const std::filesystem::path path = note_path(folder);
    if (!exists(path)) return std::nullopt;
    return parse(Node::string(std::string{trim(read_text(path))}, Place::in(path.string())));
}

void Shard::note_in(const std::filesystem::path& folder) const { write_file(note_path(folder), describe() + "\n"); }

std::string Shard::describe() const { return fmt::format("{}/{}", number, count); }

std::filesystem::path Shard::folder_in(const std::filesystem::path& campaign_folder) const {
    return campaign_folder / "shards" / fmt::format("{}-of-{}", number, count);
}

std::vector<bool> Shard::share(const Plan& plan) const {
    std::vector<bool> own(plan.size());
    deal_runs(plan, count, [&](std::size_t index, int shard) { own[index] = shard == number; });
    return own;
}

void deal_runs(const Plan& plan, int shards, const std::function<void(std::size_t, int)>& take) {
    // Time limits compare across algorithms, and form the first pool. Iterations do not, so each other entry is a pool.
    std::vector<std::vector<std::size_t>> pools(plan.entries.size() + 1);
    std::vector<double> dearest(plan.configurations.size());
    for (std::size_t configuration = 0; configuration < dearest.size(); ++configuration) {
        for (std::size_t in_case = 0; in_case < plan.cases.size(); ++in_case)
            dearest[configuration] = std::max(dearest[configuration], expected_cost(plan, {in_case, configuration}));
    }
    Random random{plan.seed};
    for (const std::size_t index : dearest_first(dearest.size(), random, [&](std::size_t at) { return dearest[at]; }))
        pools[is_decided_by_time(plan.budget({0, index})) ? 0 : plan.configurations[index].entry + 1].push_back(index);

    std::vector<double> totals(shards);
    for (const std::vector<std::size_t>& pool : pools) {
        if (pool.empty()) continue;
        Dealer dealer{totals};
        for (const std::size_t configuration : pool) {
            const auto cost = [&](std::size_t in_case) { return expected_cost(plan, {in_case, configuration}); };
            for (const std::size_t in_case : dearest_first(plan.cases.size(), random, cost)) {
                for (int replication = 0; replication < plan.runs_of(configuration); ++replication)
                    take(plan.index({in_case, configuration, replication}), dealer.deal(cost(in_case)));
            }
            dealer.end_round();
        }
    }
}

std::vector<std::filesystem::path> shard_folders(const std::filesystem::path& campaign_folder) {
    return subfolders_with(campaign_folder / "shards", {"runs.sqlite"});
}

std::string format_ranges(const std::vector<int>& numbers) {
    std::vector<std::string> ranges;
    for (std::size_t first = 0, last = 0; first < numbers.size(); first = ++last) {
        while (last + 1 < numbers.size() && numbers[last + 1] == numbers[last] + 1) ++last;
        ranges.push_back(std::to_string(numbers[first]) + (last > first ? fmt::format("-{}", numbers[last]) : ""));
    }
    return join(ranges, ",");
}

}  // namespace shoplab
