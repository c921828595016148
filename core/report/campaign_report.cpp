#include "report/campaign_report.hpp"

#include <fmt/core.h>

#include "base/log.hpp"
#include "base/text.hpp"
#include "io/file.hpp"
#include "report/analysis_page.hpp"
#include "report/analysis_tables.hpp"
#include "report/campaign_figures.hpp"
#include "report/campaign_tables.hpp"
#include "report/studies.hpp"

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
        state(fmt::format(
            "{} {}, with a mean of {}% above {}. {}",
            plan.configurations.size() > 1 ? "Recommended:" : "The only configuration is",
            recommendation->names[recommendation->best()], format_fixed(comparison.rows.front().mean, 3),
            results.describe_reference(),
            describe_ties(comparison, recommendation->names, recommendation->block, plan.presentation.alpha)));
    } else {
        state("No run has a result to compare yet.");
    }
    for (const Study& study : studies) {
        if (study.analysis) state(study.title + ". " + describe_effects(*study.analysis));
    }
    if (results.succeeded() < plan.size()) state("The campaign is unfinished, so these results may change.");
}

void add_results(Page& page, const Scores& scores, const std::optional<Recommendation>& recommendation) {
    const Plan& plan = scores.results.plan;
    page.add(Page::Heading{"Results"});
    add_if_any(page, published_table(scores));
    page.add(summary_table(scores));
    if (recommendation && recommendation->comparison.rows.size() > 1) {
        page.add(
            comparison_table(recommendation->comparison, recommendation->names, "RPD (%)", 0, plan.presentation.alpha));
    }
    for (const Grouping& grouping : groupings_of(plan)) {
        add_if_any(page, arpd_table(scores, grouping));
        page.add(Page::Folded{detail_table(scores, grouping)});
        add_if_any(page, group_figure(scores, grouping));
    }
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
    const Scores scores{results};
    const std::optional<Recommendation> recommendation = recommend(scores);
    const std::vector<Study> studies = studies_of(scores);

    Page page{plan.title.empty() ? plan.name : plan.title};
    add_findings(page, results, recommendation, studies);
    std::string finding = page.to_text();
    page.say(
        describe_progress(results) +
        (plan.budget_scale != 1 ? fmt::format(" All budgets are scaled by {}.", format_real(plan.budget_scale)) : ""));
    if (!scores.cells.empty()) {
        add_results(page, scores, recommendation);
        for (const Study& study : studies) {
            page.add(Page::Heading{study.title});
            page.say(study.introduction);
            if (study.analysis) add_analysis(page, *study.analysis, study.suffix, plan.presentation.f);
        }
        page.add(Page::Heading{"Spread and time"});
        add_if_any(page, box_figure(scores));
        add_if_any(page, cost_figure(scores));
        add_if_any(page, convergence_figure(scores, store));
        page.add(Page::Heading{"Best schedules"});
        add_best_schedules(page, scores, store, catalog);
    }
    if (recommendation) {
        const std::string spec = spec_of(plan, recommendation->best());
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
