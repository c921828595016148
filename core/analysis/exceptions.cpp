#include "analysis/exceptions.hpp"

#include <cmath>

namespace shoplab {

std::optional<StrongInteraction> strong_interaction(const stats::Analysis& analysis) {
    constexpr double large = 0.14;
    constexpr std::size_t most_columns = 300;
    const std::vector<stats::Factor>& factors = analysis.design.factors;
    std::size_t columns = 0;
    for (std::size_t first = 0; first < factors.size(); ++first) {
        for (std::size_t second = 0; second < first; ++second)
            columns += static_cast<std::size_t>(std::max(factors[first].size() - 1, 0)) *
                       std::max(factors[second].size() - 1, 0);
    }
    const auto is_interaction = [](const stats::AnovaRow& row) { return row.term.size() == 2; };
    const bool is_tested = std::ranges::any_of(analysis.anova.rows, is_interaction);
    if (!is_tested && (columns == 0 || columns > most_columns)) return std::nullopt;
    std::optional<StrongInteraction> strongest;
    try {
        for (const stats::AnovaRow& row :
             is_tested ? analysis.anova.rows : stats::compute_anova(analysis.design, true, std::nullopt).rows) {
            if (is_interaction(row) && row.p.value_or(1) <= analysis.alpha &&
                row.partial_eta_sq.value_or(0) >= (strongest ? strongest->partial_eta_sq : large))
                strongest = {row.term, *row.partial_eta_sq};
        }
    } catch (const InputError&) {
        return std::nullopt;  // The model is too large.
    }
    return strongest;
}

std::vector<Reversal> reversals_of(const Scores& scores, std::size_t best) {
    const Plan& plan = scores.results.plan;
    std::vector<Reversal> found;
    const std::vector<Grouping> groupings = groupings_of(plan);
    double tests = 0;
    for (const Grouping& grouping : groupings)
        tests += static_cast<double>(grouping.groups.size() * (plan.configurations.size() - 1));
    for (const Grouping& grouping : groupings) {
        // By group and configuration: the mean on each of the group's cases.
        std::vector<std::size_t> sizes(grouping.groups.size());
        std::vector<std::size_t> position;
        for (const std::size_t group : grouping.group_of) position.push_back(sizes[group]++);
        std::vector<std::map<std::size_t, std::vector<double>>> samples(sizes.size());
        for (const Score& cell : scores.cells) {
            const std::size_t group = grouping.group_of[cell.in_case];
            samples[group].try_emplace(cell.configuration, sizes[group], NAN).first->second[position[cell.in_case]] =
                cell.deviation.value().value_or(NAN);
        }
        for (std::size_t group = 0; group < samples.size(); ++group) {
            const auto leader = samples[group].find(best);
            if (leader == samples[group].end() || sizes[group] < 2) continue;
            std::optional<std::pair<double, std::size_t>> winner;
            for (const auto& [rival, sample] : samples[group]) {
                const stats::PairTest test{leader->second, sample};
                if (test.t_p * tests <= plan.presentation.alpha && test.difference < (winner ? winner->first : 0))
                    winner = {test.difference, rival};
            }
            if (winner) found.push_back({grouping.label(group), winner->second});
        }
    }
    return found;
}

}  // namespace shoplab
