#include "report/campaign_report.hpp"

#include <fmt/format.h>

#include "analysis/studies.hpp"
#include "base/log.hpp"
#include "base/text.hpp"
#include "io/file.hpp"
#include "plan/spec_of.hpp"
#include "report/analysis_page.hpp"
#include "report/analysis_tables.hpp"
#include "report/campaign_figures.hpp"
#include "report/campaign_tables.hpp"
#include "report/race_report.hpp"
#include "report/study_text.hpp"

namespace shoplab {
namespace {

template <class Item>
void add_if_any(Page& page, std::optional<Item> item) {
    if (item) page.add(std::move(*item));
}

void add_findings(Page& page, const Results& results, const std::optional<Recommendation>& recommendation,
                  const std::vector<Study>& studies) {
    const Plan& plan = results.plan;
    const auto state = [&](const std::string& text) { page.add(Page::Paragraph{std::string{trim(text)}, true}); };
    if (recommendation) {
        const stats::Comparison& comparison = recommendation->comparison;
        state(fmt::format("{} {}, with a mean of {}% above {}. {}",
                          plan.configurations.size() > 1 ? "Recommended:" : "The only configuration is",
                          plan.configurations[recommendation->best()].name,
                          format_fixed(comparison.rows.front().mean, 3), describe_reference(results.plan),
                          describe_ties(comparison, names_of(plan.configurations),
                                        recommendation->by_seed            ? "seed"
                                        : plan.scenarios.keys().size() > 1 ? "case"
                                                                           : "instance",
                                        plan.presentation.alpha)));
    } else {
        state("No run has a result to compare yet.");
    }
    for (const Study& study : studies) {
        if (study.analysis) state(title_of(study, results.plan) + ". " + describe_effects(*study.analysis));
    }
    if (results.succeeded() < plan.size()) state("The campaign is unfinished, so these results may change.");
}

void add_results(Page& page, const Scores& scores, const std::optional<Recommendation>& recommendation) {
    const Plan& plan = scores.results.plan;
    page.add(Page::Heading{"Results"});
    add_if_any(page, published_table(scores));
    page.add(summary_table(scores));
    if (recommendation && recommendation->comparison.rows.size() > 1) {
        page.add(comparison_table(recommendation->comparison, names_of(plan.configurations), "RPD (%)", 0,
                                  plan.presentation.alpha));
    }
    for (const Grouping& grouping : groupings_of(plan)) {
        add_if_any(page, arpd_table(scores, grouping));
        page.add(Page::Folded{detail_table(scores, grouping)});
        add_if_any(page, group_figure(scores, grouping));
    }
}

void add_progress(Page& page, const Results& results) {
    const double scale = results.plan.budget_scale;
    page.say(describe_progress(results) +
             (scale != 1 ? fmt::format(" All budgets are scaled by {}.", format_real(scale)) : ""));
}

// These two set `finding` to the opening of the page, and return the configuration to recommend.

std::optional<std::size_t> add_raced(Page& page, const Results& results, std::string& finding) {
    for (std::string& text : race_findings(results)) page.add(Page::Paragraph{std::move(text), true});
    finding = page.to_text();
    add_progress(page, results);
    add_race(page, results);
    const RaceRecord& race = *results.plan.race;
    return race.survivors.empty() || race.steps == 0 ? std::nullopt : std::optional{race.survivors.front()};
}

std::optional<std::size_t> add_complete(Page& page, const Results& results, const StoreReader& store,
                                        const Catalog& catalog, std::string& finding) {
    const Scores scores{results};
    const std::optional<Recommendation> recommendation = recommend(scores);
    const std::vector<Study> studies = studies_of(scores);
    add_findings(page, results, recommendation, studies);
    finding = page.to_text();
    add_progress(page, results);
    if (scores.cells.empty()) return std::nullopt;
    add_results(page, scores, recommendation);
    for (const Study& study : studies) {
        page.add(Page::Heading{title_of(study, results.plan)});
        page.say(introduction_to(study, results.plan));
        if (study.analysis)
            add_analysis(page, *study.analysis, studies.size() > 1 ? suffix_of(study, results.plan) : "",
                         results.plan.presentation.f);
    }
    page.add(Page::Heading{"Spread and time"});
    add_if_any(page, box_figure(scores));
    add_if_any(page, cost_figure(scores));
    add_if_any(page, convergence_figure(scores, store));
    page.add(Page::Heading{"Best schedules"});
    add_best_schedules(page, scores, store, catalog);
    return recommendation ? std::optional{recommendation->best()} : std::nullopt;
}

void add_record(Page& page, const Results& results) {
    page.add(Page::Heading{"Failures"});
    results.failures.empty() ? page.say("No run failed.") : page.add(failure_table(results));
    page.add(Page::Heading{"Spec, build and host"});
    const double scale = results.plan.budget_scale;
    page.say(fmt::format("Started {}{}.", results.started,
                         scale != 1 ? fmt::format(", with --budget-scale {}", format_real(scale)) : ""));
    page.add(Page::Listing{results.spec_text});
    page.add(build_table(results));
}

}  // namespace

std::string write_report(const Results& results, const StoreReader& store, const Catalog& catalog, int threads) {
    const Plan& plan = results.plan;
    Page page{plan.title.empty() ? plan.name : plan.title};
    std::string finding;
    const std::optional<std::size_t> best =
        plan.race ? add_raced(page, results, finding) : add_complete(page, results, store, catalog, finding);
    if (best) {
        const std::string spec = spec_of(plan, *best);
        write_file(store.folder() / "recommended.yaml", spec);
        page.add(Page::Heading{"Recommended spec"});
        page.say("This is recommended.yaml. It runs the recommended configuration alone.");
        page.add(Page::Listing{spec});
    }
    add_record(page, results);
    if (const std::string error = page.write(store.folder(), threads); !error.empty())
        log_warning("figures are missing: " + error);
    return finding;
}

}  // namespace shoplab
