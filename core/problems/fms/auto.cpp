#include <algorithm>

#include "base/random.hpp"
#include "problems/fms/algorithms.hpp"
#include "problems/fms/interleaving.hpp"
#include "search/iterated_greedy.hpp"
#include "search/run.hpp"

namespace shoplab::fms {
namespace {

/// A series of beam sweeps of random shapes: a free one, then some along its result until they bring nothing, and then
/// some along the best solution of all searches.
class Search {
public:
    Search(const Request& request, Random random) : request_{request}, random_{random} {}

    const Solution& current() const { return current_; }

    void sweep(const Solution& best, const std::function<bool()>& stop) {
        constexpr int patience = 3;
        BeamShape shape{.loop_weight = (0.8 * random_.unit()) - 0.2, .greed = 0.6 + (2 * random_.unit())};
        if (failures_ >= patience || current_.cost == Cost::none()) {
            failures_ = 0;
            restarts_ += 1;
            current_ = restarts_ % 2 == 0 ? best : Solution{};
        }
        // Wider as time goes on, but each sweep must stay short.
        const int widest = 4 + (2 * std::min(restarts_, 14));
        shape.width = random_.between(std::max(4, widest / 2), widest);
        if (current_.cost != Cost::none()) {
            shape.guide = {request_, current_.encoding};
            shape.radius = random_.between(1, 6);
        } else if (!Sheets{request_, {}}.has_simple_loop()) {
            shape.escorted = true;
            shape.load = 1 / (0.05 + (1.1 * random_.unit()));
            shape.radius = random_.between(1, 4);
        }
        const Sheets::Rules rules{.can_empty = random_.below(2) == 0};
        Solution found = construct(request_, beam_strategy(std::move(shape)), stop, rules);
        failures_ = found.cost < current_.cost ? 0 : failures_ + 1;
        if (found.cost <= current_.cost) current_ = std::move(found);
    }

private:
    const Request& request_;
    Random random_;
    Solution current_;
    int failures_ = 0;
    int restarts_ = 0;
};

Solution solve_auto(const Request& request, const Settings& settings, Run& run) {
    const std::function<bool()> stop = [&] { return run.out_of_time(); };
    Solution best = solution_of(request, one_by_one(request));
    const auto offer = [&](const Solution& solution) {
        if (solution.cost < best.cost) best = solution;
        run.found(best.cost);
    };
    if (request.line().pass_count() > 2) {
        offer(construct(request, beam_strategy({.width = 1, .radius = 0, .escorted = true}), stop));
    } else {
        // bhcs is quick enough to finish whatever the budget, unless links between distant jobs widen its horizon.
        offer(construct(request, bhcs_strategy({}), [&] { return request.has_links() ? stop() : run.interrupted(); }));
        if (best.cost > run.lower_bound()) offer(construct(request, md_bhcs_strategy(default_k), stop));
    }

    const int count = count_searches(settings, run);
    std::vector<Search> searches;
    for (int search = 0; search < count; ++search) searches.emplace_back(request, Random{run.seed(), 0U + search});

    // The exact search starts anew after 1, 2, 4 and so on rounds, and so keeps a fixed share of the time. It has no
    // hope of a proof beyond a few dozen sheets, but it may find a first schedule where the beams find none.
    constexpr int most_for_proof = 40;
    bool proven = false;
    std::int64_t iterations = 0;
    for (std::int64_t round = 0; !proven && run.should_continue(iterations, best.cost); ++round) {
        if ((round & (round - 1)) == 0 && (request.job_count() <= most_for_proof || best.cost == Cost::none())) {
            proven = search_exactly(request, best, 50'000 + (20'000 * round), stop);
            run.found(best.cost);
            if (proven) break;
        }
        const auto sweeps = std::min<std::int64_t>(count, run.budget().iterations.value_or(INT64_MAX) - iterations);
        run.parallel(static_cast<int>(sweeps), [&](int search) {
            searches[search].sweep(best, stop);
            run.found(searches[search].current().cost);
        });
        for (const Search& search : searches) offer(search.current());
        iterations += sweeps;
    }
    if (best.cost == Cost::none()) give_up(request, proven);
    best.iterations = iterations;
    best.lower_bound = proven ? best.cost : Cost{};
    return best;
}

}  // namespace

Algorithm auto_algorithm() {
    return {.name = "auto",
            .help =
                "Starts from the better of bhcs and md-bhcs, or with three passes from a narrow beam, and improves it "
                "by beam searches, some free and some near a known schedule. An iteration is one of them. Small "
                "requests are solved to a proof.",
            .parameters = {searches_parameter()},
            .solve = solver(solve_auto)};
}

}  // namespace shoplab::fms
