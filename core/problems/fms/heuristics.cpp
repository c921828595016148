#include <algorithm>

#include "base/clock.hpp"
#include "problems/fms/algorithms.hpp"
#include "problems/fms/graph.hpp"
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
                                   const std::function<bool(bool last)>& after_decision) {
    const bool needs_all = strategy->look_back() >= request.job_count();
    Frontier frontier{Sheets{request, rules}, std::move(strategy), false};
    Sheets& sheets = frontier.sheets();
    if (needs_all) sheets.add_all();
    while (frontier.decided() < request.job_count()) {
        while (sheets.count() < request.job_count() && !frontier.is_ready())
            sheets.add(request.types()[sheets.count()]);
        if (!frontier.decide() || !after_decision(frontier.decided() == request.job_count())) return std::nullopt;
    }
    frontier.finish();
    return frontier.interleaving();
}

Solution solve_timed(const Request& request, std::unique_ptr<Strategy> strategy, Run& run) {
    double worst = 0;
    const double began = thread_clock();
    double latest = began;
    const auto time_decision = [&](bool /*last*/) {
        const double now = thread_clock();
        worst = std::max(worst, now - std::exchange(latest, now));
        return !run.interrupted();
    };
    std::optional<Encoding> found = interleave(request, std::move(strategy), {}, time_decision);
    if (!found) give_up(request, false);
    Solution solution = solution_of(request, std::move(*found));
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
    auto found = interleave(request, std::move(strategy), rules, [&](bool last) { return last || !stop(); });
    return found ? solution_of(request, std::move(*found)) : Solution{};
}

void give_up(const Request& request, bool proven) {
    const std::string conflict = time_interleaving(request, Encoding(request.job_count(), 0)).conflict;
    throw NoSchedule{std::string{proven ? "no interleaving is feasible" : "none was found, but one may exist"} +
                     (conflict.empty() ? "" : "; with one sheet in the loop at a time, " + conflict)};
}

Algorithm Heuristic::algorithm() const {
    constexpr int most_for_whole_graph = 5'000;
    Algorithm algorithm{.name = name,
                        .help = help,
                        .kind = Algorithm::Kind::constructive,
                        .parameters = parameters,
                        .measures = {"mean_decision_us", "worst_decision_us"}};
    algorithm.solve = [make = strategy](const Instance& instance, const Settings& settings, Run& run) {
        return solve_timed(dynamic_cast<const Request&>(instance), make(settings), run);
    };
    if (!online) {
        algorithm.refuses = [](const Instance& instance) -> std::string {
            if (instance.job_count() <= most_for_whole_graph) return "";
            return "its time is cubic in the sheets, so it takes " + std::to_string(most_for_whole_graph) +
                   " at most; use bhcs";
        };
    }
    return algorithm;
}

const std::vector<Heuristic>& heuristics() {
    static const std::vector<Heuristic> all{
        {"beam",
         "One sweep of a beam search that compares only partial schedules with the same passes done. It is what auto "
         "means in a stream.",
         {Parameter::integer("width", BeamShape{}.width, 1, 256,
                             "The partial schedules kept for each count of first and second passes.")},
         [](const Settings& settings) { return beam_strategy({static_cast<int>(settings.integer("width"))}); }},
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
