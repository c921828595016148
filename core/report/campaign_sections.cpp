#include "report/campaign_sections.hpp"

#include <fmt/format.h>

#include <unordered_map>

#include "analysis/exceptions.hpp"
#include "base/text.hpp"
#include "report/campaign_figures.hpp"
#include "report/campaign_tables.hpp"
#include "report/comparison_figures.hpp"
#include "report/study_text.hpp"
#include "report/verdict_text.hpp"

namespace shoplab {
namespace {

template <class Item>
void add_if_any(Page& page, std::optional<Item> item) {
    if (item) page.add(std::move(*item));
}

/// Whether a lone configuration would only be measured against its own results.
bool is_own_reference(const Results& results) {
    using Reference = Presentation::Reference;
    const Plan& plan = results.plan;
    const Reference reference = plan.presentation.reference;
    const auto lacks_value = [](const Case& item) { return !item.best_known; };
    return plan.configurations.size() == 1 &&
           (results.by_rdi || (reference != Reference::lower_bound &&
                               (reference != Reference::best_known || std::ranges::any_of(plan.cases, lacks_value))));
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

void spell_out_configurations(Table& table, const Results& results, const std::vector<std::string>& factors,
                              const std::unordered_map<std::string, std::size_t>& numbers) {
    const Plan& plan = results.plan;
    const std::size_t column = std::ranges::find(table.header, "Configuration") - table.header.begin();
    if (column == table.header.size()) return;
    table.header.emplace_back("Algorithm");
    table.header.insert(table.header.end(), factors.begin(), factors.end());
    table.spelling = {column, factors.size() + 1};
    for (std::vector<Cell>& row : table.rows) {
        const std::size_t configuration = numbers.at(row[column].text);
        row.emplace_back(plan.entry_of(configuration).label +
                         (results.has_unchecked[configuration] ? " (unchecked)" : ""));
        for (const std::string& factor : factors) {
            const std::string* level = plan.configurations[configuration].levels.find(factor);
            row.push_back(level == nullptr ? Cell{} : parse_real(*level) ? Cell::number(*level) : Cell{*level});
        }
    }
}

}  // namespace

std::vector<std::string> describe_recommendation(const Scores& scores, const Recommendation& recommendation) {
    const Results& results = scores.results;
    const Plan& plan = results.plan;
    if (is_own_reference(results)) {
        const Tally& total = scores.totals.front();
        return {fmt::format(
            "The only configuration is {}, so there is nothing to compare it with. Its {} is on average {}.",
            plan.configurations.front().name, plan.cost_noun(),
            results.by_rdi || !total.gap.value() ? Cell::significant(total.cost.value(), 5).text
                                                 : format_fixed(*total.gap.value(), 3) + "% above the lower bound")};
    }
    const stats::Comparison& comparison = recommendation.comparison;
    const std::string mean = format_fixed(comparison.rows.front().mean, 3);
    std::vector<std::string> texts{std::string{trim(fmt::format(
        "{} {}, with a mean {}. {}{}", plan.configurations.size() > 1 ? "Recommended:" : "The only configuration is",
        plan.configurations[recommendation.best()].name,
        results.by_rdi ? "RDI of " + mean + "%" : "of " + mean + "% above " + describe_reference(plan),
        describe_ties(comparison, names_of(plan.configurations), recommendation.by_seed ? "seed" : case_noun(plan),
                      plan.presentation.alpha),
        describe_reversals(scores, recommendation.best())))}};
    if (results.by_rdi) texts.push_back(explain_rdi(results));
    return texts;
}

void add_results(Page& page, const Scores& scores, const std::optional<Recommendation>& recommendation) {
    const Plan& plan = scores.results.plan;
    page.add(Page::Heading{"Results"});
    add_if_any(page, published_table(scores));
    page.add(summary_table(scores));
    if (recommendation) add_if_any(page, rank_figure(scores, *recommendation));
    add_if_any(page, profile_figure(scores));

    if (recommendation && recommendation->comparison.rows.size() > 1) {
        page.add(Page::Heading::folded("Against the best"));
        page.add(comparison_table(recommendation->comparison, names_of(plan.configurations),
                                  scores.results.deviation_name() + " (%)", 0));
        for (Figure& figure : versus_figures(scores)) page.add(std::move(figure));
    }
    for (const Grouping& grouping : groupings_of(plan)) {
        page.add(Page::Heading::folded("By " + join(grouping.columns)));
        add_if_any(page, arpd_table(scores, grouping));
        page.add(Page::Folded{detail_table(scores, grouping)});
        add_if_any(page, group_figure(scores, grouping));
    }
}

void add_spread_and_time(Page& page, const Scores& scores, const TraceSource& traces) {
    page.add(Page::Heading::folded("Spread and time"));
    add_if_any(page, box_figure(scores));
    add_if_any(page, cost_figure(scores));
    add_if_any(page, convergence_figure(scores, traces));
    add_if_any(page, target_figure(scores, traces));
}

void add_factor_columns(Page& page, const Results& results) {
    std::vector<std::string> factors;
    for (const Entry& entry : results.plan.entries) {
        for (const std::string& factor : entry.factors) {
            if (std::ranges::count(factors, factor) == 0) factors.push_back(factor);
        }
    }
    std::unordered_map<std::string, std::size_t> numbers;
    for (const Configuration& configuration : results.plan.configurations)
        numbers.emplace(configuration.name, &configuration - results.plan.configurations.data());
    if (factors.empty() || numbers.size() < results.plan.configurations.size()) return;
    for (Page::Block& block : page.blocks) {
        if (Table* table = Page::table_in(block)) spell_out_configurations(*table, results, factors, numbers);
    }
}

}  // namespace shoplab
