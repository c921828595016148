#include "report/campaign_report.hpp"

#include <fmt/format.h>

#include "base/log.hpp"
#include "base/text.hpp"
#include "io/file.hpp"
#include "plan/spec_of.hpp"
#include "report/analysis_page.hpp"
#include "report/analysis_tables.hpp"
#include "report/campaign_figures.hpp"
#include "report/campaign_sections.hpp"
#include "report/campaign_tables.hpp"
#include "report/noise_section.hpp"
#include "report/race_report.hpp"
#include "report/study_text.hpp"

namespace shoplab {
namespace {

/// The page while it is made. The findings of all objectives come first.
struct Draft {
    Page findings;
    Page body;
    std::map<std::string, std::string> specs;  ///< The recommended ones, by the names of their files.

    void state(const std::string& text) { findings.add(Page::Paragraph{text, true}); }
};

void add_raced(Draft& draft, const Results& results) {
    for (const std::string& text : race_findings(results)) draft.state(text);
    if (results.by_rdi) draft.body.say(explain_rdi(results));
    add_race(draft.body, results);
    const RaceRecord& race = *results.plan.race;
    if (!race.survivors.empty() && race.steps > 0)
        draft.specs["recommended.yaml"] = spec_of(results.plan, race.survivors.front());
}

/// `objective` is empty if the campaign has no other.
void add_complete(Draft& draft, const Results& results, const std::string& objective, const StoreReader& store,
                  const Catalog& catalog) {
    const Plan& plan = results.plan;
    const Scores scores{results};
    const std::optional<Recommendation> recommendation = recommend(scores);
    const std::vector<Study> studies = studies_of(scores, recommendation);
    const std::string noun = capitalised(plan.cost_noun());
    const std::string opening = objective.empty() ? "" : noun + ". ";
    if (!recommendation) draft.state(opening + "No run has a result to compare yet.");
    if (recommendation) {
        for (const std::string& text : describe_recommendation(scores, *recommendation)) draft.state(opening + text);
        draft.specs["recommended" + (objective.empty() ? "" : "-" + objective) + ".yaml"] =
            spec_of(plan, recommendation->best());
    }
    if (scores.cells.empty()) return;

    Page page;
    add_results(page, scores, recommendation);
    for (const Study& study : studies) {
        page.add(Page::Heading::folded(title_of(study, plan)));
        page.say(introduction_to(study, plan));
        if (!study.analysis) continue;
        draft.state(opening + title_of(study, plan) + ". " + describe_effects(*study.analysis));
        add_analysis(page, *study.analysis, studies.size() > 1 ? suffix_of(study, plan) : "", plan.presentation.f);
    }
    add_spread_and_time(page, scores, [&](std::size_t /*configuration*/, const std::vector<std::int64_t>& rows) {
        return store.traces(rows);
    });
    add_noise_section(page, scores, store, catalog);
    page.add(Page::Heading::folded("Best schedules"));
    add_best_schedules(page, scores, store, catalog);
    draft.body.append(std::move(page), noun, objective);
}

std::string describe_starved(std::size_t runs) {
    return fmt::format(
        "{} under a wall-clock limit got much less CPU time than {} threads should have. Either the cores were shared, "
        "which makes "
        "the results too poor, or the algorithm left threads idle. The list is under Failures, and in "
        "tables/starved.csv.",
        count_of(runs, "run"), runs == 1 ? "its" : "their");
}

void add_progress(Page& page, const Results& results) {
    const double scale = results.plan.budget_scale;
    page.say(describe_progress(results) +
             (scale != 1 ? fmt::format(" All budgets are scaled by {}.", format_real(scale)) : ""));
    if (results.plan.notices.empty()) return;
    page.say("Notices from reading the files:");
    page.add(Page::Listing{join(results.plan.notices, "\n")});
}

void add_specs(Page& page, const std::map<std::string, std::string>& specs, const std::filesystem::path& folder) {
    if (!specs.empty()) page.add(Page::Heading::folded("Recommended spec"));
    for (const auto& [file, spec] : specs) {
        // The spec that is running may be that very file.
        if (!is_input(folder / file)) write_file(folder / file, spec);
        page.say("This is " + file + ". It runs the recommended configuration alone.");
        page.add(Page::Listing{spec});
    }
}

void add_record(Page& page, const Results& results, Table starved) {
    page.add(Page::Heading{.text = "Failures", .is_folded = results.failures.empty() && starved.rows.empty()});
    results.failures.empty() ? page.say("No run failed.") : page.add(failure_table(results));
    if (!starved.rows.empty()) page.add(std::move(starved));
    page.add(Page::Heading::folded("Spec, build and host"));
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
    if (plan.race) {
        add_raced(draft, results);
    } else {
        for_each_objective(results, [&](const Results& part, const std::string& objective) {
            add_complete(draft, part, objective, store, catalog);
        });
        if (results.succeeded() < plan.size()) draft.state("The campaign is unfinished, so these results may change.");
    }
    Table starved = starved_table(results);
    if (!starved.rows.empty()) draft.state(describe_starved(starved.rows.size()));
    Page& page = draft.findings;
    std::string finding = page.to_text();

    add_progress(page, results);
    add_factor_columns(draft.body, results);
    page.append(std::move(draft.body), "", "");
    add_specs(page, draft.specs, store.folder());
    add_record(page, results, std::move(starved));
    plan.race ? set_report_aside(store.folder(), "tables/summary.csv") : drop_report_aside(store.folder());
    if (const std::string error = page.write(store.folder(), threads); !error.empty())
        log_warning("figures are missing: " + error);
    return finding;
}

}  // namespace shoplab
