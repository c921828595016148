#include "report/claims.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "analysis/scores.hpp"
#include "base/text.hpp"

namespace shoplab {
namespace {

std::size_t column_named(const Csv& csv, const Node& name) {
    if (const auto column = csv.find_column(name.as_text())) return *column;
    name.fail(
        fmt::format("{} has no column '{}'{}", *csv.place.source, name.as_text(), suggest(name.as_text(), csv.header)));
}

using Rows = std::vector<const Csv::Row*>;

std::optional<double> mean_in(const Csv& csv, const Rows& rows, const Node& column) {
    Mean mean;
    for (const Csv::Row* row : rows) mean.add(number_in(csv, *row, column));
    return mean.value();
}

/// The mean over the instances of how far `rows` lie above `base`. Scenarios are paired too, unless the two differ in
/// them.
std::optional<double> paired_percent(const Csv& csv, const Rows& rows, const Rows& base, const Node& column) {
    const std::size_t instance = csv.column("instance");
    const std::size_t scenario = csv.column("scenario");
    const auto is_first = [&](const Csv::Row* row) { return row->cells[scenario] == rows.front()->cells[scenario]; };
    const bool by_scenario = !rows.empty() && std::ranges::any_of(base, is_first);
    std::map<std::pair<std::string, std::string>, std::array<Mean, 2>> cases;
    for (const int side : {0, 1}) {
        for (const Csv::Row* row : side == 0 ? rows : base)
            cases[{row->cells[instance], by_scenario ? row->cells[scenario] : ""}][side].add(
                number_in(csv, *row, column));
    }
    Mean percent;
    for (const auto& [key, sides] : cases) {
        const double reference = sides[1].value().value_or(0);
        if (sides[0].value() && reference != 0) percent.add(100 * (*sides[0].value() - reference) / reference);
    }
    return percent.value();
}

std::optional<double> figure_of(const Csv& csv, const Node& entry, const Node& item) {
    const Node* only = entry.find("instances_with");
    std::set<std::string> instances;
    for (const Csv::Row* row : only != nullptr ? select_rows(csv, {only}) : Rows{})
        instances.insert(row->cells[csv.column("instance")]);
    const auto rows_with = [&](const Node* more) {
        Rows rows = select_rows(csv, {entry.find("where"), &item, more});
        if (only != nullptr)
            std::erase_if(rows,
                          [&](const Csv::Row* row) { return !instances.contains(row->cells[csv.column("instance")]); });
        return rows;
    };
    const Rows rows = rows_with(nullptr);
    if (rows.empty()) return std::nullopt;
    if (const Node* count = entry.find("count")) return rows_with(count).size();
    const Node& column = entry.at("mean");
    if (const Node* above = entry.find("percent_above")) return paired_percent(csv, rows, rows_with(above), column);
    const std::optional<double> mean = mean_in(csv, rows, column);
    const Node* over = entry.find("divided_by");
    if (over == nullptr || !mean) return mean;
    const double base = mean_in(csv, rows_with(over), column).value_or(0);
    return base != 0 ? std::optional{*mean / base} : std::nullopt;
}

/// Whether the two lists agree in their `order`, or in which entry is the `least` or the `greatest`.
bool rank_alike(const std::vector<double>& published, const std::vector<double>& ours, const Node& same) {
    const int kind = same.as_choice({"order", "least", "greatest"});
    const auto extreme = static_cast<std::size_t>(
        (kind == 1 ? std::ranges::min_element(published) : std::ranges::max_element(published)) - published.begin());
    for (std::size_t a = 0; a < ours.size(); ++a) {
        for (std::size_t b = 0; b < ours.size(); ++b) {
            const bool counts = kind == 0 || a == extreme || b == extreme;
            if (counts && published[a] < published[b] && ours[a] >= ours[b]) return false;
        }
    }
    return true;
}

Claim::Verdict judge_claim(const Node& entry, const std::vector<double>& published, const std::vector<double>& ours) {
    const Node* within = entry.find("within");
    const Node* same = entry.find("same");
    const Node* better = entry.find("better");
    bool agrees = within != nullptr || same != nullptr;
    bool beats = better != nullptr;
    const bool lower = beats && better->as_choice({"lower", "higher"}) == 0;
    for (std::size_t index = 0; index < ours.size(); ++index) {
        agrees &= within == nullptr || std::abs(ours[index] - published[index]) <= within->as_real();
        beats &= lower ? ours[index] < published[index] : ours[index] > published[index];
    }
    if (agrees && (same == nullptr || rank_alike(published, ours, *same))) return Claim::Verdict::reproduced;
    return beats ? Claim::Verdict::beaten : Claim::Verdict::not_reproduced;
}

}  // namespace

const Csv* CampaignTables::find(const Node& entry) {
    const Node* file = entry.find("file");
    const std::filesystem::path path =
        folder_ / entry.at("campaign").as_name() / (file != nullptr ? file->as_name() : "runs.csv");
    if (!files_.contains(path) && exists(path)) files_.emplace(path, read_csv(path));
    return files_.contains(path) ? &files_.at(path) : nullptr;
}

std::vector<const Csv::Row*> select_rows(const Csv& csv, const std::vector<const Node*>& conditions) {
    std::map<std::size_t, std::vector<Node>> wanted;
    if (const auto status = csv.find_column("status")) wanted[*status] = {Node::string("ok")};
    for (const Node* mapping : conditions) {
        for (std::size_t index = 0; mapping != nullptr && index < mapping->keys().size(); ++index)
            wanted[column_named(csv, mapping->keys()[index])] = mapping->values()[index].one_or_more();
    }
    std::vector<const Csv::Row*> rows;
    for (const Csv::Row& row : csv.rows) {
        const auto holds = [&](const auto& condition) {
            const std::string& cell = row.cells[condition.first];
            return std::ranges::any_of(condition.second, [&](const Node& value) { return value.as_text() == cell; });
        };
        if (std::ranges::all_of(wanted, holds)) rows.push_back(&row);
    }
    return rows;
}

std::optional<double> number_in(const Csv& csv, const Csv::Row& row, const Node& column) {
    const std::string& cell = row.cells[column_named(csv, column)];
    const std::optional<double> number = parse_real(cell);
    if (!number && !cell.empty())
        column.fail(fmt::format("line {} of {} has '{}' in this column, which is no number", row.line,
                                *csv.place.source, cell));
    return number;
}

Claim::Claim(const Node& entry, CampaignTables& tables) {
    entry.allow_keys({"result", "campaign", "file", "where", "instances_with", "each", "mean", "count", "percent_above",
                      "divided_by", "published", "decimals", "within", "same", "better", "why"});
    if ((entry.find("mean") == nullptr) == (entry.find("count") == nullptr))
        entry.fail("a claim needs either 'mean', a column, or 'count', a condition on the rows");
    const std::vector<Node> items =
        entry.find("each") != nullptr ? entry.at("each").one_or_more() : std::vector<Node>(1);
    if (const Node* values = entry.find("published")) {
        for (const Node& value : values->one_or_more()) published.push_back(value.as_real());
        if (published.size() != items.size())
            values->fail(fmt::format("expected {}, one for each entry of 'each'", count_of(items.size(), "value")));
        if (entry.find("within") == nullptr && entry.find("same") == nullptr && entry.find("better") == nullptr)
            entry.fail("a published value needs a rule to judge by: 'within', 'same' or 'better'");
    }
    const Csv* csv = tables.find(entry);
    for (const Node& item : items) {
        const std::optional<double> figure = csv != nullptr ? figure_of(*csv, entry, item) : std::nullopt;
        if (!figure) {
            ours.clear();
            return;
        }
        ours.push_back(*figure);
    }
    verdict = published.empty() ? Verdict::ours_only : judge_claim(entry, published, ours);
}

}  // namespace shoplab
