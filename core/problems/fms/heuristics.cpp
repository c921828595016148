#include <fmt/format.h>

#include <algorithm>

#include "base/clock.hpp"
#include "problems/fms/algorithms.hpp"
#include "problems/fms/graph.hpp"
#include "problems/fms/interleaving.hpp"
#include "search/run.hpp"

namespace shoplab::fms {
namespace {

Parameters ranking_parameters() {
    const Ranking paper;
    return {Parameter::real("past_weight", paper.past, 0, 1000, "The weight of when the inserted second pass begins."),
            Parameter::real("committed_weight", paper.committed, 0, 1000, "The weight of the operation after it."),
            Parameter::real("future_weight", paper.future, 0, 1000, "The weight of the sheets still outside the loop."),
            Parameter::choice("committed", {"delay", "begin"},
                              "What counts of that operation. delay: how much the insertion delays it, as in the "
                              "authors' scheduler. begin: when it begins, as in their paper.")};
}

Ranking ranking_of(const Settings& settings) {
    return {settings.real("past_weight"), settings.real("committed_weight"), settings.real("future_weight"),
            settings.text("committed") == "delay"};
}

/// Calls `after_decision` each time, and ends early if that returns false.
std::optional<Encoding> interleave(const Request& request, std::unique_ptr<Strategy> strategy, Sheets::Rules rules,
                                   bool cautious, const std::function<bool(bool last)>& after_decision) {
    Sheets known{request, rules};
    const bool needs_all = strategy->look_back(known) >= most_jobs;
    Frontier frontier{std::move(known), std::move(strategy), cautious};
    Sheets& sheets = frontier.sheets();
    if (needs_all || cautious) sheets.add_all();
    while (frontier.decided() < request.job_count()) {
        while (sheets.count() < request.job_count() && !frontier.is_ready())
            sheets.add(request.types()[sheets.count()]);
        if (!frontier.decide() || !after_decision(frontier.decided() == request.job_count())) return std::nullopt;
    }
    frontier.finish();
    return frontier.interleaving(request);
}

/// For a request on which a heuristic finds nothing by itself: one sheet in the loop at a time, and failing that the
/// first schedule of a beam or of a short depth-first search.
Solution last_resort(const Request& request, Run& run) {
    Solution solution = solution_of(request, one_by_one(request));
    const auto stop = [&] { return solution.cost != Cost::none() || run.interrupted(); };
    if (!stop()) solution = construct(request, beam_strategy({}), stop, {.can_empty = false});
    const bool proven = !stop() && search_exactly(request, solution, 1'000'000, stop);
    if (solution.cost == Cost::none()) give_up(request, proven);
    return solution;
}

Solution solve_timed(const Request& request, const std::function<std::unique_ptr<Strategy>()>& strategy, Run& run) {
    double worst = 0;
    const double began = thread_clock();
    double latest = began;
    const auto time_decision = [&](bool /*last*/) {
        const double now = thread_clock();
        worst = std::max(worst, now - std::exchange(latest, now));
        return !run.interrupted();
    };
    // After a dead end it starts again with an escape, and then also without the set-ups that keep the loop emptiable.
    std::optional<Encoding> found = interleave(request, strategy(), {}, false, time_decision);
    for (const bool can_empty : {true, false}) {
        if (!found) found = interleave(request, strategy(), {.can_empty = can_empty}, true, time_decision);
    }
    Solution solution = found ? solution_of(request, std::move(*found)) : last_resort(request, run);
    solution.iterations = request.job_count();
    solution.measures = {1e6 * (latest - began) / request.job_count(), 1e6 * worst};
    return solution;
}

}  // namespace

Solution solution_of(const Request& request, Encoding interleaving) {
    const Time makespan = time_interleaving(request, interleaving).makespan;
    return {std::move(interleaving), Cost{makespan}};
}

Solution construct(const Request& request, std::unique_ptr<Strategy> strategy, const std::function<bool()>& stop,
                   Sheets::Rules rules) {
    auto found = interleave(request, std::move(strategy), rules, false, [&](bool last) { return last || !stop(); });
    return found ? solution_of(request, std::move(*found)) : Solution{};
}

void give_up(const Request& request, bool proven) {
    const std::string conflict = time_interleaving(request, one_by_one(request)).conflict;
    throw NoSchedule{std::string{proven ? "no interleaving is feasible" : "none was found, but one may exist"} +
                     (conflict.empty() ? "" : "; with one sheet in the loop at a time, " + conflict)};
}

Algorithm Heuristic::algorithm() const {
    static constexpr int most_for_whole_graph = 5'000;
    Algorithm algorithm{.name = name,
                        .help = help,
                        .kind = Algorithm::Kind::constructive,
                        .parameters = parameters,
                        .measures = {"mean_decision_us", "worst_decision_us"}};
    algorithm.solve = [make = strategy](const Instance& instance, const Settings& settings, Run& run) {
        return solve_timed(dynamic_cast<const Request&>(instance), [&] { return make(settings); }, run);
    };
    algorithm.refuses = [self = *this](const Instance& instance) -> std::string {
        if (self.online || instance.job_count() <= most_for_whole_graph)
            return self.refuses(dynamic_cast<const Request&>(instance).line());
        return fmt::format("its time is cubic in the sheets, so it takes {} at most; use bhcs", most_for_whole_graph);
    };
    return algorithm;
}

std::string Heuristic::refuses(const Line& line) const {
    if (takes_any_passes || line.pass_count() <= 2) return "";
    return fmt::format("the paper defines its rank for two passes, and this route has {} on '{}'; use auto or beam",
                       line.pass_count(), line.machines[line.route[line.first_pass()]]);
}

const std::vector<Heuristic>& heuristics() {
    static const std::vector<Heuristic> all{
        {"beam",
         "One sweep of a beam search that compares only partial schedules with the same passes done. It runs "
         "bhcs alongside, or with three passes a greedy entry rule, and never loses that schedule. It is what auto "
         "means in a stream.",
         {Parameter::integer("width", BeamShape{}.width, 1, 256,
                             "The partial schedules kept for each count of passes.")},
         [](const Settings& settings) {
             return beam_strategy({.width = static_cast<int>(settings.integer("width")), .escorted = true});
         },
         true,
         true},
        {"md-bhcs",
         "MD-BHCS of Van Pinxten et al. (2017): BHCS with a set of Pareto-optimal partial schedules.",
         {Parameter::integer("k", default_k, 1, 1000, "The most partial schedules kept.")},
         [](const Settings& settings) { return md_bhcs_strategy(static_cast<int>(settings.integer("k"))); }},
        {"bhcs", "BHCS of Van Pinxten et al. (2017): inserts each second pass greedily, within a bounded horizon.",
         ranking_parameters(), [](const Settings& settings) { return bhcs_strategy(ranking_of(settings)); }},
        {"hcs", "The ranking of BHCS, but with every insertion point and longest paths over the whole graph.",
         ranking_parameters(), [](const Settings& settings) { return hcs_strategy(ranking_of(settings)); }, false}};
    return all;
}

}  // namespace shoplab::fms
