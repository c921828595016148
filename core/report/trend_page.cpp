#include "report/trend_page.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.hpp"
#include "render/plots.hpp"
#include "report/changes_text.hpp"

namespace shoplab {
namespace {

/// The name of the folder itself, also behind a link.
std::string own_name(const std::filesystem::path& folder) {
    const std::filesystem::path path = weakly_canonical(folder);
    return (path.has_filename() ? path : path.parent_path()).filename().string();
}

/// The changes of one campaign over the folders.
struct CampaignTrend {
    std::string name;
    std::string cost_noun;
    std::vector<Series> cost;
    std::vector<Series> throughput;
    Table values{"trend-" + slug(name),
                 "All changes of " + name,
                 {"Folder", "Configuration", capitalised(cost_noun) + " (%)", "Throughput (%)"}};

    void add(std::size_t position, const std::string& folder, const ConfigurationChanges& item) {
        const std::size_t index = std::ranges::find(cost, item.name, &Series::label) - cost.begin();
        if (index == cost.size()) throughput.push_back(cost.emplace_back(Series{item.name}));
        const auto plot = [&](Series& series, const Change& change, int decimals) {
            if (change.pairs == 0) return Cell{};
            series.points.emplace_back(position, change.percent);
            return Cell::fixed(change.percent, decimals);
        };
        values.rows.push_back(
            {folder, item.name, plot(cost[index], item.cost, 3), plot(throughput[index], item.throughput, 1)});
    }
};

/// `limit` is the change at which a regression begins.
void add_trend_figure(Page& page, std::vector<Series> series, const std::vector<std::string>& names,
                      const std::string& campaign, const std::string& measure, double limit) {
    constexpr std::size_t most_series = 8;
    std::erase_if(series, [](const Series& item) { return item.points.empty(); });
    if (series.empty()) return;
    const bool cut = series.size() > most_series;
    if (cut) series.resize(most_series);
    series.push_back({"", {{-0.4, limit}, {static_cast<double>(names.size()) - 0.6, limit}}, Series::Style::guide});
    Figure figure = series_plot(series, {"", names}, {"Change in " + measure + " (%)"});
    figure.name = slug(campaign) + "-" + slug(measure);
    figure.caption = fmt::format("The {} against the baseline{}. A regression lies {} the dotted line.", measure,
                                 cut ? ", for the first eight configurations" : "", limit > 0 ? "above" : "below");
    page.add(std::move(figure));
}

}  // namespace

Page trend_page(const std::filesystem::path& base, const std::vector<std::filesystem::path>& folders,
                const Tolerances& tolerances) {
    const std::vector<Results> baseline = read_results(base);
    Table verdicts{"verdicts", "Verdicts, newest first", {"Folder", "Build", "Verdict"}};
    std::vector<CampaignTrend> trends;
    std::vector<std::string> names;
    for (const std::filesystem::path& folder : folders) {
        const std::string& name = names.emplace_back(own_name(folder));
        try {
            const std::vector<Results> results = read_results(folder);
            const Changes changes{baseline, results, tolerances};
            for (const CampaignChanges& campaign : changes.campaigns) {
                CampaignTrend* trend = find_named(trends, campaign.name);
                if (trend == nullptr) trend = &trends.emplace_back(CampaignTrend{campaign.name, campaign.cost_noun});
                for (const ConfigurationChanges& item : campaign.configurations)
                    trend->add(names.size() - 1, name, item);
            }
            const std::vector<std::string> regressions = regressions_in(changes);
            const std::map<int, Build>& builds = results.front().builds;
            verdicts.rows.push_back(
                {name, builds.empty() ? "" : builds.rbegin()->second.name + " on " + builds.rbegin()->second.host,
                 regressions.empty() ? "no regression" : "regression in " + join_first(regressions, 4)});
            verdicts.rows.back().back().strong = !regressions.empty();
        } catch (const std::runtime_error& error) {
            verdicts.rows.push_back({name, "", fmt::format("no comparison: {}", error.what())});
        }
    }
    std::ranges::reverse(verdicts.rows);

    Page page{"Trend against the baseline " + own_name(base)};
    page.add(Page::Paragraph{fmt::format("{}: {}.", names.back(), verdicts.rows.front().back().text), true});
    for (CampaignTrend& trend : trends) {
        page.add(Page::Heading{trend.name});
        add_trend_figure(page, trend.cost, names, trend.name, trend.cost_noun, tolerances.cost);
        add_trend_figure(page, trend.throughput, names, trend.name, "throughput", -tolerances.throughput);
        std::ranges::reverse(trend.values.rows);
        page.add(Page::Folded{std::move(trend.values)});
    }
    page.add(Page::Heading{"Verdicts"});
    page.add(std::move(verdicts));
    return page;
}

}  // namespace shoplab
