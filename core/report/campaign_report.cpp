#include "report/campaign_report.hpp"

#include <fmt/format.h>

#include "analysis/exceptions.hpp"
#include "analysis/studies.hpp"
#include "base/log.hpp"
#include "base/text.hpp"
#include "io/file.hpp"
#include "plan/spec_of.hpp"
#include "report/analysis_page.hpp"
#include "report/analysis_tables.hpp"
#include "report/campaign_figures.hpp"
#include "report/campaign_tables.hpp"
#include "report/noise_section.hpp"
#include "report/race_report.hpp"
#include "report/study_text.hpp"
#include "report/verdict_text.hpp"

namespace shoplab {
namespace {

std::string recommended_file(const std::string& objective) {
    return "recommended" + (objective.empty() ? "" : "-" + objective) + ".yaml";
}

template <class Item>
void add_if_any(Page& page, std::optional<Item> item) {
    if (item) page.add(std::move(*item));
}

/// Whether a lone configuration would only be measured against its own results.
bool is_own_reference(const Results& results) {
    const Plan& plan = results.plan;
    if (results.by_rdi) return plan.configurations.size() == 1;
    using Reference = Presentation::Reference;
    const Reference reference = plan.presentation.reference;
    const auto lacks_value = [](const Case& item) { return !item.best_known; };
    return plan.configurations.size() == 1 && reference != Reference::lower_bound &&
           (reference != Reference::best_known || std::ranges::any_of(plan.cases, lacks_value));
}

std::string describe_reversals(const Scores& scores, std::size_t best) {
    std::vector<std::string> parts;
    for (const Reversal& reversal : reversals_of(scores, best))
        parts.push_back(scores.results.plan.configurations[reversal.configuration].name + " on " + reversal.group);
    return parts.empty()
               ? ""
               : " There is a strong interaction with the instances, as others are significantly better on some: " +
                     join_first(parts, 4) + ".";
}

void add_findings(Page& page, const Scores& scores, const std::optional<Recommendation>& recommendation,
                  const std::vector<Study>& studies, const std::string& opening) {
    const Results& results = scores.results;
    const Plan& plan = results.plan;
    const auto state = [&](const std::string& text) {
        page.add(Page::Paragraph{opening + std::string{trim(text)}, true});
    };
    if (recommendation && is_own_reference(results)) {
        const Tally& total = scores.totals.front();
        state(fmt::format(
            "The only configuration is {}, so there is nothing to compare it with. Its {} is on average {}.",
            plan.configurations.front().name, plan.cost_noun(),
            results.by_rdi || !total.gap.value() ? Cell::significant(total.cost.value(), 5).text
                                                 : format_fixed(*total.gap.value(), 3) + "% above the lower bound"));
    } else if (recommendation) {
        const stats::Comparison& comparison = recommendation->comparison;
        const std::string mean = format_fixed(comparison.rows.front().mean, 3);
        state(
            fmt::format("{} {}, with a mean {}. {}{}",
                        plan.configurations.size() > 1 ? "Recommended:" : "The only configuration is",
                        plan.configurations[recommendation->best()].name,
                        results.by_rdi ? "RDI of " + mean + "%" : "of " + mean + "% above " + describe_reference(plan),
                        describe_ties(comparison, names_of(plan.configurations),
                                      recommendation->by_seed            ? "seed"
                                      : plan.scenarios.keys().size() > 1 ? "case"
                                                                         : "instance",
                                      plan.presentation.alpha),
                        describe_reversals(scores, recommendation->best())));
    } else {
        state("No run has a result to compare yet.");
    }
    if (results.by_rdi && recommendation && !is_own_reference(results)) state(explain_rdi(results));
    for (const Study& study : studies) {
        if (study.analysis) state(title_of(study, results.plan) + ". " + describe_effects(*study.analysis));
    }
}

void add_results(Page& page, const Scores& scores, const std::optional<Recommendation>& recommendation) {
    const Plan& plan = scores.results.plan;
    page.add(Page::Heading{"Results"});
    add_if_any(page, published_table(scores));
    page.add(summary_table(scores));
    if (recommendation && recommendation->comparison.rows.size() > 1) {
        page.add(comparison_table(recommendation->comparison, names_of(plan.configurations),
                                  scores.results.deviation_name() + " (%)", 0));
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
    if (results.plan.notices.empty()) return;
    page.say("Notices from reading the files:");
    page.add(Page::Listing{join(results.plan.notices, "\n")});
}

/// The page while it is made. The findings of all objectives come first.
struct Draft {
    Page findings;
    Page body;
    std::map<std::string, std::string> specs;  ///< The recommended ones, by the names of their files.
};

void add_raced(Draft& draft, const Results& results) {
    for (std::string& text : race_findings(results)) draft.findings.add(Page::Paragraph{std::move(text), true});
    if (results.by_rdi) draft.body.say(explain_rdi(results));
    add_race(draft.body, results);
    const RaceRecord& race = *results.plan.race;
    if (!race.survivors.empty() && race.steps > 0)
        draft.specs["recommended.yaml"] = spec_of(results.plan, race.survivors.front());
}

/// `objective` is empty if the campaign has no other.
void add_complete(Draft& draft, const Results& results, const std::string& objective, const StoreReader& store,
                  const Catalog& catalog) {
    const Scores scores{results};
    const std::optional<Recommendation> recommendation = recommend(scores);
    const std::vector<Study> studies = studies_of(scores, recommendation);
    const std::string noun = capitalised(results.plan.cost_noun());
    add_findings(draft.findings, scores, recommendation, studies, objective.empty() ? "" : noun + ". ");
    if (scores.cells.empty()) return;

    Page page;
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
    add_noise_section(page, scores, store, catalog);
    page.add(Page::Heading{"Best schedules"});
    add_best_schedules(page, scores, store, catalog);
    draft.body.append(std::move(page), noun, objective);
    if (recommendation) draft.specs[recommended_file(objective)] = spec_of(results.plan, recommendation->best());
}

void add_specs(Page& page, const std::map<std::string, std::string>& specs, const std::filesystem::path& folder) {
    if (!specs.empty()) page.add(Page::Heading{"Recommended spec"});
    for (const auto& [file, spec] : specs) {
        // The spec that is running may be that very file.
        if (!is_input(folder / file)) write_file(folder / file, spec);
        page.say("This is " + file + ". It runs the recommended configuration alone.");
        page.add(Page::Listing{spec});
    }
}

void add_record(Page& page, const Results& results, Table starved) {
    page.add(Page::Heading{"Failures"});
    results.failures.empty() ? page.say("No run failed.") : page.add(failure_table(results));
    if (!starved.rows.empty()) page.add(std::move(starved));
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
    Draft draft{{plan.title.empty() ? plan.name : plan.title}};
    Page& page = draft.findings;
    if (plan.race) {
        add_raced(draft, results);
    } else {
        for_each_objective(results, [&](const Results& part, const std::string& objective) {
            add_complete(draft, part, objective, store, catalog);
        });
        if (results.succeeded() < plan.size())
            page.add(Page::Paragraph{"The campaign is unfinished, so these results may change.", true});
    }
    Table starved = starved_table(results);
    if (!starved.rows.empty()) {
        page.add(Page::Paragraph{
            fmt::format("{} under a wall-clock limit got much less CPU time than {} threads should have. Either the "
                        "cores were shared, which makes "
                        "the results too poor, or the algorithm left threads idle. They are listed under Failures, and "
                        "in tables/starved.csv.",
                        count_of(starved.rows.size(), "run"), starved.rows.size() == 1 ? "its" : "their"),
            true});
    }
    std::string finding = page.to_text();
    add_progress(page, results);
    page.append(std::move(draft.body), "", "");
    add_specs(page, draft.specs, store.folder());
    add_record(page, results, std::move(starved));
    plan.race ? set_report_aside(store.folder(), "tables/summary.csv") : drop_report_aside(store.folder());
    if (const std::string error = page.write(store.folder(), threads); !error.empty())
        log_warning("figures are missing: " + error);
    return finding;
}

}  // namespace shoplab
