// HCS, BHCS and MD-BHCS of Van Pinxten et al. (2017).
#include <algorithm>

#include "problems/fms/strategies.hpp"
#include "search/pareto.hpp"

namespace shoplab::fms {
namespace {

/// The paper's Algorithm 3, for two passes. The first options are tried in windows of their own. The rest share one, so
/// that memory stays small, and are made again if they are chosen.
class InsertionStrategy : public Strategy {
public:
    void expand(const Sheets& sheets, Job reach, std::vector<Window>& parents, std::vector<Window>& children,
                WindowPool& pool) final {
        options_.clear();
        metrics_.clear();
        // The paper's conclusion: under a time limit, the most promising solutions come first.
        if (limit.is_set()) std::ranges::stable_sort(parents, {}, lost_time);
        for (std::size_t parent = 0; parent < parents.size() && !must_close(); ++parent)
            add_options(sheets, whole_graph_ ? sheets.count() : reach, parents[parent], parent);
        if (options_.empty()) return;
        for (const int index : choose(metrics_)) {
            if (index < most_kept()) {
                children.push_back(std::exchange(trials_[index], pool.spare()));
                continue;
            }
            Window& child = children.emplace_back(pool.copy(parents[options_[index].parent]));
            while (child.level() < options_[index].level) child.take(0);
            child.leave();
        }
    }

    Job look_back(const Sheets& /*sheets*/) const final { return whole_graph_ ? most_jobs : 0; }

protected:
    InsertionStrategy(bool whole_graph, bool by_delay) : whole_graph_{whole_graph}, by_delay_{by_delay} {}

    /// The options to go on with, from their past, committed and future work.
    virtual const std::vector<int>& choose(const std::vector<Objectives>& metrics) = 0;

private:
    struct Option {
        std::size_t parent;
        Job level;
    };

    int most_kept() const { return whole_graph_ ? 0 : 64; }
    bool must_close() const { return !options_.empty() && limit.is_late(); }

    /// Of the operation that follows an insertion: the next first pass. If none is near, the initial sequence ends with
    /// the second pass of the latest sheet.
    static Time next_start(const Sheets& sheets, Job reach, const Window& window) {
        if (sheets.line().has_loop() && window.upcoming(0) < std::min(reach + 1, sheets.count()))
            return window.next_entry();
        return window.start({window.entered() - 1, sheets.line().last_pass()});
    }

    static bool enter(Job reach, Window& window) { return window.can_take(0, reach) && window.take(0); }

    void add_options(const Sheets& sheets, Job reach, const Window& parent, std::size_t number) {
        filling_.assign(parent);
        for (bool open = filling_.can_leave() || filling_.take(0); open;
             open = filling_.leaves_by_pass() && !must_close() && enter(reach, filling_)) {
            Window& trial = trials_[std::min<std::size_t>(options_.size(), most_kept())];
            trial.assign(filling_);
            if (!trial.leave()) {
                if (sheets.setups_are_metric() && !whole_graph_) return;
                continue;
            }
            const Job level = trial.level();
            const Time past = trial.now();
            const Time committed =
                next_start(sheets, reach, trial) - (by_delay_ ? next_start(sheets, reach, filling_) : 0);
            // HCS also times the sheets that can still be put off. They delay no others, so the rank is the same.
            for (bool more = whole_graph_ && sheets.line().has_loop(); more;) more = enter(reach, trial);
            options_.push_back({number, level});
            metrics_.push_back({past, committed, -level});
        }
    }

    bool whole_graph_;
    bool by_delay_;
    Window filling_;
    std::vector<Window> trials_ = std::vector<Window>(most_kept() + 1);
    std::vector<Option> options_;
    std::vector<Objectives> metrics_;
};

class RankingStrategy final : public InsertionStrategy {
public:
    RankingStrategy(Ranking ranking, bool whole_graph)
        : InsertionStrategy{whole_graph, ranking.by_delay}, weights_{ranking} {}

private:
    const std::vector<int>& choose(const std::vector<Objectives>& metrics) override {
        const Normalizer normalize{metrics};
        const auto best = std::ranges::min_element(metrics, {}, [&](const Objectives& option) {
            const auto [past, committed, future] = normalize(option);
            return (weights_.past * past) + (weights_.committed * committed) + (weights_.future * future);
        });
        chosen_.assign(1, static_cast<int>(best - metrics.begin()));
        return chosen_;
    }

    Ranking weights_;
    std::vector<int> chosen_;
};

class ParetoStrategy final : public InsertionStrategy {
public:
    explicit ParetoStrategy(int k) : InsertionStrategy{false, false}, k_{k} {}

private:
    const std::vector<int>& choose(const std::vector<Objectives>& metrics) override {
        return selector_.select(metrics, limit.afford(k_));
    }

    int k_;
    ParetoSelector selector_;
};

}  // namespace

std::unique_ptr<Strategy> hcs_strategy(Ranking ranking) { return std::make_unique<RankingStrategy>(ranking, true); }
std::unique_ptr<Strategy> bhcs_strategy(Ranking ranking) { return std::make_unique<RankingStrategy>(ranking, false); }
std::unique_ptr<Strategy> md_bhcs_strategy(int k) { return std::make_unique<ParetoStrategy>(k); }

}  // namespace shoplab::fms
