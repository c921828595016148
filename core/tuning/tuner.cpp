#include "tuning/tuner.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numeric>

#include "base/clock.hpp"
#include "base/log.hpp"
#include "base/text.hpp"
#include "plan/workload.hpp"

#include "engine/backlog.hpp"
#include "tuning/lookahead.hpp"
#include "tuning/sampler.hpp"

namespace shoplab {
namespace {

using Ending = RaceRecord::Ending;

bool has_ranges(const Campaign& campaign) {
    return std::ranges::any_of(campaign.methods,
                               [](const Method& of) { return !of.ranges.empty() || of.space() != nullptr; });
}

class Tuner {
public:
    Tuner(Campaign& campaign, std::filesystem::path folder, int threads, const std::atomic<bool>& stop)
        : campaign_{campaign},
          plan_{campaign.plan},
          rules_{campaign.race_rules},
          folder_{std::move(folder)},
          threads_{threads},
          stop_{stop},
          seed_{rules_.seed ? static_cast<std::uint64_t>(*rules_.seed) : plan_.seed},
          random_{seed_, 1} {
        plan_.race = RaceRecord{.rules = rules_, .replications = plan_.replications};
        if (rules_.runs) left_ = static_cast<double>(*rules_.runs);
        if (rules_.cpu_seconds) left_ = *rules_.cpu_seconds * plan_.budget_scale;
        check_race(campaign_);
        draw_blocks();
    }

    void tune() {
        plan_.race->sampled = has_ranges(campaign_) || first_test_charge() > left_;
        plan_.race->ending = plan_.race->sampled ? race_samples() : race_grid();
        while (store_ && !store_->update_campaign() && !stop_) {
        }
    }

private:
    [[noreturn]] void fail(const std::string& message) const { throw InputError{campaign_.race_place, message}; }

    /// Every case once in a random order, and then again with the next seed.
    void draw_blocks() {
        constexpr int open_blocks = 1'000;
        const auto cases = static_cast<int>(plan_.cases.size());
        if (!campaign_.fixes_replications && rules_.has_budget())
            plan_.replications = (open_blocks + cases - 1) / cases;
        plan_.finish();
        std::vector<int> order(cases);
        std::iota(order.begin(), order.end(), 0);
        for (int replication = 0; replication < plan_.replications; ++replication) {
            random_.shuffle(order);
            for (const int in_case : order) blocks_.push_back((replication * cases) + in_case);
        }
    }

    double first_test_charge() const {
        double charge = 0;
        for (std::size_t at = 0; at < std::min<std::size_t>(rules_.first_test, blocks_.size()); ++at) {
            for (std::size_t configuration = 0; configuration < plan_.configurations.size(); ++configuration)
                charge += race_charge(plan_, {blocks_[at] % plan_.cases.size(), configuration});
        }
        return charge;
    }

    /// The mean over the cases, for the dearest algorithm.
    double charge_of_a_run() const {
        std::vector<double> sums(plan_.entries.size());
        for (std::size_t configuration = 0; configuration < plan_.configurations.size(); ++configuration) {
            double& sum = sums[plan_.configurations[configuration].entry];
            if (sum > 0) continue;
            for (std::size_t in_case = 0; in_case < plan_.cases.size(); ++in_case)
                sum += race_charge(plan_, {in_case, configuration});
        }
        return std::max(std::ranges::max(sums) / static_cast<double>(plan_.cases.size()), 1e-6);
    }

    /// Adds configurations to the plan and to a heat.
    void enter(std::vector<Configuration> configurations, Heat& heat) {
        for (Configuration& configuration : configurations) {
            heat.entrants.push_back(plan_.configurations.size());
            plan_.configurations.push_back(std::move(configuration));
            plan_.race->entrants.push_back({round_, plan_.race->steps});
        }
        plan_.finish();
    }

    Ending race_grid() {
        Heat heat{.blocks = blocks_, .budget = left_, .survivors = static_cast<std::size_t>(rules_.survivors)};
        enter(std::exchange(plan_.configurations, {}), heat);
        if (std::ssize(blocks_) < rules_.first_test) {
            log_warning(
                fmt::format("the first test comes after {} blocks, but the spec has {}, so nothing can be "
                            "dropped; add instances or replications",
                            rules_.first_test, blocks_.size()));
        }
        return run_heat(std::move(heat));
    }

    /// The survivors meet newcomers on one new block, then on the old ones in a new order, and then on further ones.
    Heat next_heat() {
        Heat heat{.entrants = plan_.race->survivors, .blocks = blocks_, .veterans = plan_.race->survivors.size()};
        if (used_blocks_ == 0) return heat;
        std::vector<int> old{blocks_.begin(), blocks_.begin() + static_cast<std::ptrdiff_t>(used_blocks_)};
        random_.shuffle(old);
        if (used_blocks_ < blocks_.size()) old.insert(old.begin(), blocks_[used_blocks_]);
        std::ranges::copy(old, heat.blocks.begin());
        heat.proven_blocks = old.size();
        return heat;
    }

    void keep_best(std::size_t count) {
        RaceRecord& record = *plan_.race;
        for (; record.survivors.size() > count; record.survivors.pop_back()) {
            record.entrants[record.survivors.back()].fate = RaceRecord::Fate::outranked;
            record.entrants[record.survivors.back()].left = record.steps;
        }
    }

    // The numbers of rounds, of elites and of entrants are irace's. Unlike irace, it keeps a part of the budget for a
    // final: the last round leaves many close survivors on few blocks, whose order is mostly luck.
    Ending race_samples() {
        constexpr double most_entrants = 20'000;
        Sampler& sampler = sampler_.emplace(campaign_, derive_seed(seed_, 2));
        const double run_charge = charge_of_a_run();
        const int usual = 2 + static_cast<int>(std::log2(sampler.dimensions()));
        const auto elites = static_cast<std::size_t>(std::max(usual, rules_.survivors));
        const auto entrants_for = [&](double budget) {
            const double blocks = std::min<double>(rules_.first_test + std::min(round_, 5), std::ssize(blocks_));
            return static_cast<std::size_t>(std::min(budget / run_charge / blocks, most_entrants));
        };
        const std::size_t fewest = std::max<std::size_t>(plan_.entries.size(), 2);
        if (entrants_for(left_) < fewest) {
            fail(fmt::format("this total budget is too small to race {} configurations on {} blocks", fewest,
                             rules_.first_test + 1));
        }
        const double reserve = entrants_for(0.9 * left_) >= 2 * fewest ? 0.1 * left_ : 0;
        left_ -= reserve;
        int rounds = rules_.rounds.value_or(usual);
        while (rounds > 1 && entrants_for(left_ / rounds) < std::max(2 * elites, fewest)) --rounds;

        plan_.configurations.clear();
        for (double reach = 0.5; round_ <= rules_.rounds.value_or(INT32_MAX); ++round_) {
            const double budget = left_ / std::max(rounds - round_ + 1, 1);
            const std::size_t count = entrants_for(budget);
            if (round_ > 1 && count <= elites) break;
            keep_best(elites);
            std::vector<Configuration> parents;
            for (const std::size_t survivor : plan_.race->survivors) parents.push_back(plan_.configurations[survivor]);
            auto drawn = round_ == 1 ? sampler.draw_evenly(count)
                                     : sampler.draw_near(parents, count - parents.size(), reach, surrogate_);
            if (drawn.empty()) break;
            reach = std::max(0.7 * reach, 0.04);

            Heat heat = next_heat();
            heat.budget = budget;
            heat.survivors = elites;
            heat.patience = 2;
            enter(std::move(drawn), heat);
            const Ending ending = run_heat(std::move(heat));
            if (ending == Ending::none || ending == Ending::all_failed) return ending;
        }
        if (reserve > 0) keep_best(2 * elites);
        left_ += reserve;
        return race_finalists();
    }

    /// What is left of the budget goes to tell the survivors apart.
    Ending race_finalists() {
        round_ = 0;
        const std::vector<std::size_t> ranking = plan_.race->survivors;
        Heat heat{.entrants = ranking,
                  .blocks = blocks_,
                  .budget = left_,
                  .survivors = static_cast<std::size_t>(rules_.survivors),
                  .veterans = ranking.size()};
        // First the blocks that all of them have, which cost nothing.
        const auto shared = std::ranges::stable_partition(heat.blocks, [&](int block) {
            return std::ranges::all_of(ranking, [&](std::size_t configuration) {
                const int own = plan_.block_of(plan_.slot_on(block, configuration));
                return plan_.race->entrants[configuration].has_run(own);
            });
        });
        heat.proven_blocks = heat.blocks.size() - shared.size();
        return run_heat(std::move(heat));
    }

    Ending run_heat(Heat heat) {
        if (folder_.empty()) return Ending::none;
        const std::size_t proven = heat.proven_blocks;
        Race race{plan_, std::move(heat)};
        if (!store_) {
            store_.emplace(folder_, campaign_);
            Backlog::of(plan_, folder_).warn_of_other_builds();
        }
        while (!store_->update_campaign()) {
            if (stop_) return Ending::none;
        }
        log_info(fmt::format("{}: {}racing {} on {}", plan_.name,
                             !plan_.race->sampled ? ""
                             : round_ > 0         ? fmt::format("round {}, ", round_)
                                                  : "final, ",
                             count_of(plan_.race->survivors.size(), "configuration"), count_of(threads_, "thread")));
        Lookahead track{campaign_, *store_, threads_, stop_, [this] { show_progress(); }};
        const Ending ending = race.run(track);
        track.finish();
        if (sampler_ && ending != Ending::none) learn_from(race);
        left_ -= race.spent();
        used_blocks_ = std::max({used_blocks_, proven, race.position()});
        return ending;
    }

    /// Orders the survivors by what all runs so far say of them.
    void learn_from(const Race& race) {
        costs_.resize(plan_.configurations.size());
        for (const auto& [slot, cost] : race.results()) costs_[slot.configuration][plan_.block_of(slot)] = cost;
        std::vector<Coordinates> coordinates;
        for (const Configuration& configuration : plan_.configurations)
            coordinates.push_back(sampler_->coordinates_of(configuration));
        surrogate_ = {coordinates, costs_};
        std::vector<double> estimates(coordinates.size());
        for (const std::size_t survivor : plan_.race->survivors)
            estimates[survivor] = surrogate_.estimate(coordinates[survivor]);
        std::ranges::stable_sort(plan_.race->survivors, {}, [&](std::size_t survivor) { return estimates[survivor]; });
    }

    /// Also lets status and report see the race.
    void show_progress() {
        const double now = wall_clock();
        if (now >= record_due_) {
            store_->update_campaign();
            record_due_ = now + std::max(2.0, 100 * (wall_clock() - now));
        }
        if (now < log_due_) return;
        log_due_ = now + std::clamp((now - started_) / 4, 5.0, 600.0);
        std::size_t runs = 0;
        for (const RaceRecord::Entrant& entrant : plan_.race->entrants) runs += entrant.blocks.size();
        log_info(fmt::format("step {}: {} left, {} so far, {}", plan_.race->steps + 1,
                             count_of(plan_.race->survivors.size(), "configuration"), count_of(runs, "run"),
                             format_duration(now - started_)));
    }

    Campaign& campaign_;
    Plan& plan_;
    const RaceRules& rules_;
    std::filesystem::path folder_;  ///< Empty for a dry run.
    int threads_;
    const std::atomic<bool>& stop_;
    std::uint64_t seed_;
    Random random_;
    std::vector<int> blocks_;
    std::size_t used_blocks_ = 0;
    double left_ = INFINITY;  ///< Of the total budget.
    int round_ = 1;           ///< 0 for the final.
    std::optional<Sampler> sampler_;
    std::vector<Surrogate::Runs> costs_;  ///< By configuration.
    Surrogate surrogate_{{}, {}};
    std::optional<StoreWriter> store_;
    double started_ = wall_clock();
    double record_due_ = 0;
    double log_due_ = started_ + 5;
};

}  // namespace

void check_race(const Campaign& campaign) {
    const Plan& plan = campaign.plan;
    const RaceRules& rules = campaign.race_rules;
    for (std::size_t entry = 0; entry < plan.entries.size() && rules.cpu_seconds; ++entry) {
        if (plan.budget(0, entry).is_timed() ||
            campaign.methods[entry].algorithm->kind == Algorithm::Kind::constructive)
            continue;
        throw InputError{
            campaign.race_place,
            fmt::format("cpu_seconds counts each run at its time limit, but {} has none; use 'runs' instead",
                        plan.entries[entry].label)};
    }
    if (has_ranges(campaign) && !rules.has_budget()) {
        throw InputError{campaign.race_place,
                         "ranges are sampled until a total budget is spent, so add one, such as 'tune: {runs: 2000}'"};
    }
}

void tune_campaign(Campaign& campaign, const std::filesystem::path& folder, int threads,
                   const std::atomic<bool>& stop) {
    Tuner{campaign, folder, threads, stop}.tune();
}

void enter_first_heat(Campaign& campaign) {
    const std::atomic<bool> stop{false};
    Tuner{campaign, {}, 1, stop}.tune();
}

}  // namespace shoplab
