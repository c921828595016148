#include "io/document.hpp"
#include "report/analysis_tables.hpp"

namespace shoplab {
namespace {

using namespace stats;

Node number(std::optional<double> value) { return value ? Node::real(*value) : Node{}; }

Node anova_rows(const Anova& anova) {
    Node rows = Node::list();
    for (const AnovaRow& row : anova.rows) {
        rows.push(Node::map({{"source", Node::string(row.source)},
                             {"df", Node::integer(row.df)},
                             {"sum_sq", number(row.sum_sq)},
                             {"mean_sq", number(row.mean_sq)},
                             {"f", number(row.f)},
                             {"p", number(row.p)},
                             {"partial_eta_sq", number(row.partial_eta_sq)},
                             {"remark", Node::string(row.remark)}}));
    }
    return rows;
}

void add_factor(const Analysis& analysis, std::size_t index, Node& means, Node& pairs, Node& friedman) {
    const Factor& factor = analysis.design.factors[index];
    const FactorMeans& own = analysis.anova.means[index];
    const std::optional<FactorRanks>& ranks = analysis.ranks[index];
    const Node name = Node::string(factor.name);
    for (int level = 0; level < factor.size(); ++level) {
        const LevelMean& item = own.levels[level];
        means.push(Node::map({{"factor", name},
                              {"level", Node::string(factor.levels[level])},
                              {"count", Node::integer(static_cast<std::int64_t>(item.count))},
                              {"mean", number(item.mean)},
                              {"lsd", number(item.lsd)},
                              {"hsd", number(item.hsd)}}));
    }
    for (std::size_t pair = 0; pair < own.contrasts.size(); ++pair) {
        const Contrast& item = own.contrasts[pair];
        pairs.push(Node::map(
            {{"factor", name},
             {"level", Node::string(factor.levels[item.second])},
             {"minus", Node::string(factor.levels[item.first])},
             {"difference", number(item.difference)},
             {"lsd_p", number(item.lsd_p)},
             {"tukey_margin", number(item.tukey_margin)},
             {"tukey_p", number(item.tukey_p)},
             {"wilcoxon_v", ranks ? number(ranks->pairs[pair].wilcoxon.statistic) : Node{}},
             {"wilcoxon_p", ranks ? number(ranks->pairs[pair].wilcoxon.p) : Node{}},
             {"holm_p", ranks ? number(ranks->family.corrected_wilcoxon(ranks->pairs[pair])) : Node{}},
             {"paired_t_p", ranks ? number(ranks->pairs[pair].t_p) : Node{}},
             {"differ",
              ranks ? Node::flag(ranks->family.verdict(ranks->pairs[pair]) != PairFamily::Verdict::tied) : Node{}}}));
    }
    if (!ranks) return;
    friedman.push(Node::map({{"factor", name},
                             {"blocks", Node::integer(static_cast<std::int64_t>(ranks->blocks))},
                             {"statistic", number(ranks->friedman.statistic)},
                             {"df", Node::integer(ranks->friedman.df)},
                             {"p", number(ranks->friedman.p)}}));
}

}  // namespace

std::string analysis_to_json(const Analysis& analysis) {
    Node means = Node::list();
    Node pairs = Node::list();
    Node friedman = Node::list();
    for (std::size_t index = 0; index < analysis.design.factors.size(); ++index)
        add_factor(analysis, index, means, pairs, friedman);
    Node comparison = Node::list();
    for (const Comparison::Row& row :
         analysis.comparison ? analysis.comparison->rows : std::vector<Comparison::Row>{}) {
        comparison.push(Node::map(
            {{"configuration", Node::string(analysis.treatments->levels[row.treatment])},
             {"mean", number(row.mean + analysis.design.offset)},
             {"holm_p", row.test ? number(analysis.comparison->family->corrected_wilcoxon(*row.test)) : Node{}},
             {"tied_with_best", Node::flag(row.tied())}}));
    }
    Node residuals;
    if (const auto& check = analysis.check) {
        residuals = Node::map({{"skewness", number(check->skewness)},
                               {"excess_kurtosis", number(check->excess_kurtosis)},
                               {"spread_ratio", number(check->spread_ratio)},
                               {"passed", Node::flag(check->passed())},
                               {"verdict", Node::string(check->verdict(analysis.has_rank_tests()))}});
    }
    return to_readable_json(Node::map({{"anova", anova_rows(analysis.anova)},
                                       {"means", means},
                                       {"pairs", pairs},
                                       {"friedman", friedman},
                                       {"comparison", comparison},
                                       {"residuals", residuals},
                                       {"notes", Node::strings(analysis.notes)}}));
}

}  // namespace shoplab
