#include "report/claims_page.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.hpp"
#include "render/plots.hpp"

namespace shoplab {
namespace {

std::vector<Cell> claim_row(const Node& entry, const Claim& claim) {
    static const std::vector<std::string> verdicts{"reproduced", "beaten", "not reproduced", "ours only", "not run"};
    const Node* decimals = entry.find("decimals");
    const int digits = decimals != nullptr ? static_cast<int>(decimals->as_integer(0, 6)) : 2;
    const auto list = [&](const std::vector<double>& values) {
        std::vector<std::string> texts;
        for (const double value : values) texts.push_back(format_fixed(value, digits));
        return join(texts);
    };
    const Node* why = entry.find("why");
    return {entry.at("result").as_text(),
            list(claim.published),
            list(claim.ours),
            verdicts[static_cast<int>(claim.verdict)],
            why != nullptr ? why->as_text() : "",
            entry.at("campaign").as_text()};
}

/// Each series gives a box for each value of its columns `by`, in the order of the rows.
std::optional<Figure> claim_figure(const Node& entry, CampaignTables& tables) {
    entry.allow_keys({"name", "caption", "campaign", "axis", "boxes"});
    const Csv* csv = tables.find(entry);
    std::vector<Box> boxes;
    for (const Node& series : entry.at("boxes").items()) {
        series.allow_keys({"column", "where", "by", "label"});
        if (csv == nullptr) continue;
        for (const Csv::Row* row : select_rows(*csv, {series.find("where")})) {
            const std::optional<double> value = number_in(*csv, *row, series.at("column"));
            if (!value) continue;
            std::vector<std::string> words;
            if (const Node* label = series.find("label")) words.push_back(label->as_text());
            if (const Node* by = series.find("by")) {
                for (const Node& name : by->one_or_more()) words.push_back(row->cells[csv->column(name.as_text())]);
            }
            const std::string label = join(words, " ");
            const auto box = std::ranges::find(boxes, label, &Box::label);
            (box != boxes.end() ? *box : boxes.emplace_back(Box{label})).values.push_back(*value);
        }
    }
    if (boxes.empty()) return std::nullopt;
    Figure figure = box_plot(std::move(boxes), entry.at("axis").as_text());
    figure.name = slug(entry.at("name").as_name());
    figure.caption = entry.at("caption").as_text();
    return figure;
}

/// To a campaign's report, and to those of its figures that show results.
Page::Links campaign_links(const std::filesystem::path& folder, const std::string& campaign) {
    Page::Links links{campaign + ":"};
    if (!exists(folder / campaign / "report.html")) return links;
    links.targets.emplace_back("report", campaign + "/report.html");
    std::error_code none;
    for (const auto& file : std::filesystem::directory_iterator{folder / campaign / "figures", none}) {
        const std::string name = file.path().stem().string();
        const bool is_detail = name.starts_with("gantt-") || name.starts_with("interaction-") || name == "residuals";
        if (file.path().extension() == ".svg" && !is_detail)
            links.targets.emplace_back(name, fmt::format("{}/figures/{}.svg", campaign, name));
    }
    std::sort(links.targets.begin() + 1, links.targets.end());
    return links;
}

void add_paper(Page& page, const Node& paper, CampaignTables& tables) {
    paper.allow_keys({"name", "claims", "figures"});
    const std::string& name = paper.at("name").as_name();
    page.add(Page::Heading{name});
    Table table{slug(name), name, {"Result", "Published", "Ours", "Verdict", "Why", "Campaign"}};
    std::vector<std::string> campaigns;
    for (const Node& entry : paper.at("claims").items()) {
        table.rows.push_back(claim_row(entry, Claim{entry, tables}));
        const std::string& campaign = entry.at("campaign").as_name();
        if (std::ranges::count(campaigns, campaign) == 0) campaigns.push_back(campaign);
    }
    page.add(std::move(table));
    for (const std::string& campaign : campaigns) {
        if (Page::Links links = campaign_links(tables.folder(), campaign); !links.targets.empty())
            page.add(std::move(links));
    }
    if (const Node* figures = paper.find("figures")) {
        for (const Node& entry : figures->items()) {
            if (std::optional<Figure> figure = claim_figure(entry, tables)) page.add(std::move(*figure));
        }
    }
}

}  // namespace

Page claims_page(const Node& document, CampaignTables& tables) {
    document.allow_keys({"title", "introduction", "papers"});
    Page page{document.at("title").as_text()};
    if (const Node* introduction = document.find("introduction")) page.say(introduction->as_text());
    for (const Node& paper : document.at("papers").items()) add_paper(page, paper, tables);
    return page;
}

}  // namespace shoplab
