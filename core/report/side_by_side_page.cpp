#include "report/side_by_side_page.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "analysis/joint_results.hpp"
#include "base/text.hpp"
#include "plan/suite.hpp"
#include "report/campaign_sections.hpp"
#include "report/campaign_tables.hpp"
#include "report/study_text.hpp"

namespace shoplab {
namespace {

/// The campaigns of one problem and objective.
struct Field {
    std::string name;
    std::vector<NamedResults> campaigns;
    std::vector<std::filesystem::path> folders;
};

/// A campaign goes by its own name if no other has that, and else by its folder.
std::vector<Field> read_fields(const std::vector<std::filesystem::path>& outputs) {
    std::vector<std::filesystem::path> folders;
    std::vector<Results> campaigns;
    for (const std::filesystem::path& output : outputs) {
        for (const std::filesystem::path& folder : campaign_folders(output)) {
            const Place place = Place::in(folder.string());
            if (campaigns.emplace_back(StoreReader{folder}).plan.race)
                throw InputError{place,
                                 "this is a race, whose configurations have unlike runs; run its recommended.yaml, and "
                                 "name that folder"};
            if (std::ranges::any_of(folders, [&](const auto& other) { return equivalent(other, folder); }))
                throw InputError{place, "this folder is named twice"};
            folders.push_back(folder);
        }
    }
    std::vector<Field> fields;
    for (std::size_t index = 0; index < campaigns.size(); ++index) {
        const Plan& plan = campaigns[index].plan;
        const bool is_unique =
            std::ranges::count(campaigns, plan.name, [](const Results& other) { return other.plan.name; }) == 1;
        for_each_objective(campaigns[index], [&](const Results& part, const std::string& /*objective*/) {
            const std::string name = plan.problem + ", " + part.plan.cost_noun();
            Field* field = find_named(fields, name);
            if (field == nullptr) field = &fields.emplace_back(Field{name});
            field->campaigns.push_back({is_unique ? plan.name : (folders[index] / "").parent_path().string(), part});
            field->folders.push_back(folders[index]);
        });
    }
    return fields;
}

std::string describe_budgets(const Plan& plan) {
    std::vector<std::string> budgets;
    for (const Entry& entry : plan.entries) {
        std::vector<std::string> limits;
        for (const Node& key : entry.budget.node().keys())
            limits.push_back(key.as_text() + ": " + entry.budget.node().at(key.as_text()).as_text());
        if (!limits.empty() && std::ranges::count(budgets, join(limits)) == 0) budgets.push_back(join(limits));
    }
    return join(budgets, "; ") + (plan.budget_scale != 1 ? ", scaled by " + format_real(plan.budget_scale) : "");
}

void add_campaign_rows(const Field& field, std::size_t shared, Table& table) {
    for (std::size_t index = 0; index < field.campaigns.size(); ++index) {
        const auto& [name, results] = field.campaigns[index];
        std::vector<std::string> builds;
        for (const std::vector<Cell>& row : build_table(results).rows)
            builds.push_back(row[1].text + " on " + row[3].text);
        table.rows.push_back({name, field.folders[index].string(), results.plan.problem,
                              results.plan.cases.front().objective.name(), Cell::count(results.plan.cases.size()),
                              Cell::count(shared), Cell::count(results.plan.configurations.size()),
                              Cell::count(results.succeeded()), Cell::count(results.plan.size() - results.succeeded()),
                              describe_budgets(results.plan), join_first(builds, 2)});
    }
}

/// Returns the findings.
std::vector<std::string> add_field(Page& page, const Field& field, const JointResults& joint) {
    const Results& results = joint.results;
    if (results.plan.cases.empty())
        return {"These campaigns have no instance in common, under the same options, so they cannot be compared."};
    const Scores scores{results};
    const std::optional<Recommendation> recommendation = recommend(scores);
    if (!recommendation) return {"No run has a result to compare yet."};
    std::vector<std::string> findings = describe_recommendation(scores, *recommendation);
    if (std::ranges::any_of(field.campaigns, [&](const NamedResults& own) {
            return own.results.plan.cases.size() > results.plan.cases.size();
        }))
        findings.push_back(fmt::format("This covers only the {} that all campaigns have.",
                                       count_of(results.plan.cases.size(), case_noun(results.plan))));
    if (joint.budgets_differ)
        findings.emplace_back("The campaigns' budgets differ, so this is no comparison at equal effort.");
    if (!std::ranges::all_of(field.campaigns, &Results::is_finished, &NamedResults::results))
        findings.emplace_back("A campaign is unfinished, so these results may change.");

    add_results(page, scores, recommendation);
    add_spread_and_time(page, scores, [&](std::size_t configuration, const std::vector<std::int64_t>& rows) {
        return StoreReader{field.folders[joint.sources[configuration]]}.traces(rows);
    });
    add_factor_columns(page, results);
    return findings;
}

}  // namespace

Page side_by_side_page(const std::vector<std::filesystem::path>& folders, std::string& finding) {
    const std::vector<Field> fields = read_fields(folders);
    Page page{"Campaigns side by side"};
    Page body;
    Table campaigns{"campaigns",
                    "The campaigns",
                    {"Campaign", "Folder", "Problem", "Objective", "Cases", "Shared", "Configurations", "Runs",
                     "Failed or missing", "Budget", "Build"}};
    campaigns.notes.emplace_back(
        "A case is an instance in a scenario. Cases are matched by their content and options, whatever their names.");
    for (const Field& field : fields) {
        const JointResults joint{field.campaigns};
        add_campaign_rows(field, joint.results.plan.cases.size(), campaigns);
        Page part;
        for (const std::string& text : add_field(part, field, joint))
            page.add(Page::Paragraph{(fields.size() > 1 ? field.name + ". " : "") + text, true});
        body.append(std::move(part), field.name, fields.size() > 1 ? slug(field.name) : "");
    }
    finding = page.to_text();
    page.add(std::move(campaigns));
    page.append(std::move(body), "", "");
    return page;
}

}  // namespace shoplab
