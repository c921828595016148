#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <memory>
#include <vector>

#include "base/random.hpp"
#include "model/algorithm.hpp"
#include "search/acceptance.hpp"
#include "search/run.hpp"

namespace shoplab {

/// What a problem gives to iterated greedy. `State` is a solution with its cost(). `cycle` takes a state apart,
/// rebuilds and improves it; it returns false if time ran out and left the state unusable.
template <class Moves>
concept GreedyMoves = requires(Moves moves, typename Moves::State state, Random random) {
    { state.cost() } -> std::same_as<Cost>;
    { state.encoding() } -> std::convertible_to<Encoding>;
    { moves.cycle(state, random) } -> std::same_as<bool>;
};

/// The declaration of `searches`, which count_searches() reads.
inline Parameter searches_parameter() {
    return Parameter::integer("searches", 1, 1, 1024,
                              "Searches that run side by side and share their best. auto: one per thread under a "
                              "wall-clock budget alone, else one, so that the thread count changes no result.")
        .or_word("auto", true);
}

/// The declaration of `temperature`. `solutions` is their name in the help.
inline Parameter temperature_parameter(double fallback, const std::string& solutions) {
    return Parameter::real("temperature", fallback, 0, 1000,
                           "For accepting worse " + solutions + ", in tenths of the mean processing time.");
}

inline int count_searches(const Settings& settings, const Run& run) {
    if (settings.text("searches") != "auto") return static_cast<int>(settings.integer("searches"));
    const Budget& budget = run.budget();
    return budget.seconds && !budget.iterations ? run.threads() : 1;
}

/// The loop of Ruiz and Stützle (2007), for one search or several. Several advance in epochs, and after an epoch that
/// found a new best solution they all go on from it.
template <GreedyMoves Moves>
class IteratedGreedy {
public:
    using State = typename Moves::State;

    /// Each search gets a Moves of its own, made from `arguments`.
    template <class... Arguments>
    IteratedGreedy(Run& run, int searches, double temperature, const State& start, Arguments&... arguments)
        : run_{run}, temperature_{temperature}, best_{start} {
        for (int index = 0; index < searches; ++index) {
            searches_.push_back(std::make_unique<Search>(Random{run.seed(), index + 1U}, start, arguments...));
        }
        run.found(start.cost());
    }

    const State& best() const { return best_; }
    std::int64_t cycles() const { return cycles_; }
    bool can_continue() { return run_.should_continue(cycles_, best_.cost()); }

    Solution solution() const { return {best_.encoding(), best_.cost(), cycles_}; }

    /// Makes all searches go on from `state`, if it is better than the best.
    void offer(const State& state) {
        if (state.cost() >= best_.cost()) return;
        best_ = state;
        for (auto& search : searches_) search->current = search->best = best_;
        run_.found(best_.cost());
    }

    /// Searches until the budget ends, the bound is met, or `most` more cycles are done.
    void advance(std::int64_t most = INT64_MAX) {
        const std::int64_t limit = cycles_ + std::min(most, run_.budget().iterations.value_or(INT64_MAX) - cycles_);
        while (cycles_ < limit && can_continue()) run_epoch(limit - cycles_);
    }

private:
    struct Search {
        template <class... Arguments>
        Search(Random stream, const State& start, Arguments&... arguments)
            : moves{arguments...}, random{stream}, current{start}, best{start} {}

        Moves moves;
        Random random;
        State current;
        State best;
        State candidate;
        std::int64_t cycles = 0;  ///< In this epoch.
    };

    void run_epoch(std::int64_t cycles_left) {
        // Under an iteration budget an epoch is a number of cycles, so that no clock has a say in the result.
        constexpr std::int64_t cycles_per_epoch = 64;
        constexpr double seconds_per_epoch = 0.005;
        const auto count = static_cast<std::int64_t>(searches_.size());
        const bool counted = count > 1 && run_.budget().iterations;
        const bool timed = count > 1 && !counted;
        const std::int64_t total = counted ? std::min(cycles_left, cycles_per_epoch * count) : cycles_left;

        run_.parallel(static_cast<int>(count), [&](int index) {
            Search& search = *searches_[index];
            const std::int64_t share = (total / count) + (index < total % count ? 1 : 0);
            const double end = run_.wall_seconds() + seconds_per_epoch;
            search.cycles = 0;
            while (search.cycles < share && search.best.cost() > run_.lower_bound() && !run_.out_of_time()) {
                cycle(search);
                if (timed && run_.wall_seconds() >= end) break;
            }
        });

        const Search* leader = searches_.front().get();
        for (const auto& search : searches_) {
            cycles_ += search->cycles;
            if (search->best.cost() < leader->best.cost()) leader = search.get();
        }
        if (leader->best.cost() >= best_.cost()) return;
        best_ = leader->best;
        for (auto& search : searches_) {
            if (search.get() != leader) search->current = search->best = best_;
        }
    }

    void cycle(Search& search) {
        search.candidate = search.current;
        if (!search.moves.cycle(search.candidate, search.random)) return;
        ++search.cycles;
        run_.audit(search.candidate.cost(), [&] { return search.candidate.encoding(); });
        if (!accept_at_temperature(search.candidate.cost().ticks() - search.current.cost().ticks(), temperature_,
                                   search.random))
            return;
        std::swap(search.current, search.candidate);
        if (search.current.cost() < search.best.cost()) {
            search.best = search.current;
            run_.found(search.best.cost());
        }
    }

    Run& run_;
    double temperature_;
    State best_;
    std::int64_t cycles_ = 0;
    std::vector<std::unique_ptr<Search>> searches_;
};

}  // namespace shoplab
