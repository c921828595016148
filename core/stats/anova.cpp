#include "stats/anova.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "base/error.hpp"
#include "stats/distributions.hpp"

namespace shoplab::stats {
namespace {

std::vector<Term> list_terms(const Design& design, bool interactions) {
    constexpr std::size_t most_columns = 2'000;
    const int count = static_cast<int>(design.factors.size());
    std::vector<Term> terms;
    for (int factor = 0; factor < count; ++factor) terms.push_back({factor});
    for (int first = 0; interactions && first < count; ++first) {
        for (int second = first + 1; second < count; ++second) terms.push_back({first, second});
    }
    std::size_t columns = 0;
    for (const Term& term : terms) columns += LeastSquares::columns_of(design, term);
    if (columns > most_columns) {
        throw InputError{
            fmt::format("the factors' levels make a model of {} columns, and the limit is {}; leave out the "
                        "interactions, or make the factor with the most levels the block",
                        columns, most_columns)};
    }
    return terms;
}

class Analyser {
public:
    Analyser(const Design& design, bool interactions, std::optional<double> alpha)
        : design_{design}, alpha_{alpha}, terms_{list_terms(design, interactions)}, plain_{design, terms_, false} {
        if (design.block) blocked_.emplace(design, terms_, true);
        for (const Factor& factor : design.factors) nested_.push_back(design.is_nested(factor));
        // Sums of squares this far below the total are rounding.
        const bool constant =
            std::ranges::count(design.response, design.response.front()) == std::ssize(design.response);
        noise_ = constant ? INFINITY : 1e-22 * plain_.fit({}).sum_sq;
    }

    Anova run() {
        std::vector<int> all(terms_.size());
        std::iota(all.begin(), all.end(), 0);
        LeastSquares::Fit fit = (blocked_ ? *blocked_ : plain_).fit(all);
        const std::int64_t groups = design_.block ? design_.block->size() : 1;
        residual_ = row_of("Residual", std::ssize(design_.response) - groups - fit.rank, fit.sum_sq);

        Anova anova;
        for (const int term : all) anova.rows.push_back(term_row(term));
        if (blocked_) {
            const LeastSquares::Fit without = plain_.fit(all);
            double sum_sq = 0;
            for (std::size_t row = 0; row < fit.residuals.size(); ++row)
                sum_sq += std::pow(without.residuals[row] - fit.residuals[row], 2);
            AnovaRow row = row_of(design_.block->name, groups - 1 + fit.rank - without.rank, sum_sq);
            row.remark = row.df > 0 ? "blocks" : groups == 1 ? "only one block" : "the factors account for all blocks";
            anova.rows.insert(anova.rows.begin() + std::ssize(design_.factors), row);
        }
        for (AnovaRow& row : anova.rows) test(row);
        anova.rows.push_back(residual_);
        for (int factor = 0; alpha_ && factor < std::ssize(design_.factors); ++factor)
            anova.means.push_back(means_of(factor));
        anova.residuals = std::move(fit.residuals);
        return anova;
    }

private:
    bool has_error() const { return residual_.sum_sq > 0; }

    bool is_nested(const Term& term) const {
        return std::ranges::all_of(term, [&](int factor) { return nested_[factor]; });
    }

    const LeastSquares& solver_for(const Term& term) const { return blocked_ && !is_nested(term) ? *blocked_ : plain_; }

    AnovaRow row_of(std::string source, std::int64_t df, double sum_sq) const {
        AnovaRow row{std::move(source), {}, df, df > 0 && sum_sq > noise_ ? sum_sq : 0};
        if (df > 0) row.mean_sq = row.sum_sq / static_cast<double>(df);
        return row;
    }

    AnovaRow term_row(int index) const {
        const Term& term = terms_[index];
        std::vector<int> model;
        for (int other = 0; other < std::ssize(terms_); ++other) {
            if (!std::ranges::includes(terms_[other], term)) model.push_back(other);
        }
        model.push_back(index);
        const LeastSquares::Gain gain = solver_for(term).gain(model);
        const Factor& first = design_.factors[term.front()];
        AnovaRow row =
            row_of(first.name + (term.size() > 1 ? ":" + design_.factors[term.back()].name : ""), gain.df, gain.sum_sq);
        row.term = term;

        const auto columns = static_cast<std::int64_t>(LeastSquares::columns_of(design_, term));
        if (columns == 0) {
            row.remark = "only one level";
        } else if (row.df == 0) {
            row.remark = "aliased: the data cannot tell it from other terms";
        } else if (row.df < columns) {
            row.remark = fmt::format("partly aliased: {} of {} df", row.df, columns);
        } else if (term.size() == 1 && first.is_conditional()) {
            row.remark = "where it applies";
        }
        return row;
    }

    void test(AnovaRow& row) const {
        if (row.df == 0) return;
        if (residual_.df > 0 && row.sum_sq + residual_.sum_sq > 0)
            row.partial_eta_sq = row.sum_sq / (row.sum_sq + residual_.sum_sq);
        if (!has_error()) return;
        row.f = *row.mean_sq / *residual_.mean_sq;
        row.p = f_tail(*row.f, static_cast<double>(row.df), static_cast<double>(residual_.df));
    }

    /// From the model of main effects, with the error of the whole model.
    FactorMeans means_of(int index) const {
        const Factor& factor = design_.factors[index];
        FactorMeans result{std::vector<LevelMean>(factor.size())};
        for (std::size_t row = 0; row < factor.codes.size(); ++row) {
            if (factor.codes[row] == Factor::absent) continue;
            ++result.levels[factor.codes[row]].count;
            result.levels[factor.codes[row]].mean += design_.response[row];
        }
        std::vector<int> model(design_.factors.size());
        std::iota(model.begin(), model.end(), 0);
        std::swap(model[index], model.back());
        const auto effects = factor.size() > 1 ? solver_for({index}).effects(model) : std::nullopt;
        result.adjusted = effects || factor.size() < 2;

        double base = 0;
        double count = 0;
        for (int level = 0; effects && level < factor.size(); ++level) {
            base +=
                result.levels[level].mean - (static_cast<double>(result.levels[level].count) * effects->values[level]);
            count += static_cast<double>(result.levels[level].count);
        }
        for (int level = 0; level < factor.size(); ++level) {
            LevelMean& item = result.levels[level];
            item.mean = design_.offset + (effects ? (base / count) + effects->values[level]
                                                  : item.mean / static_cast<double>(item.count));
        }
        if (effects) compare_levels(*effects, result);
        return result;
    }

    void compare_levels(const LeastSquares::Effects& effects, FactorMeans& result) const {
        const int levels = static_cast<int>(result.levels.size());
        const auto df = static_cast<double>(residual_.df);
        const double sigma = std::sqrt(residual_.mean_sq.value_or(0));
        const double t = has_error() ? t_critical(*alpha_ / 2, df) : 0;
        const double q = has_error() ? range_critical(*alpha_, levels, df) : 0;
        for (int first = 0; first < levels; ++first) {
            if (LevelMean& item = result.levels[first]; has_error()) {
                item.lsd = t * sigma / std::sqrt(2.0 * static_cast<double>(item.count));
                item.hsd = q * sigma / std::sqrt(4.0 * static_cast<double>(item.count));
            }
            for (int second = first + 1; second < levels && levels <= most_paired_levels; ++second) {
                Contrast& contrast = result.contrasts.emplace_back(
                    Contrast{first, second, effects.values[second] - effects.values[first]});
                if (!has_error()) continue;
                double variance = 0;
                for (int column = 0; column + 1 < levels; ++column)
                    variance += std::pow(effects.roots[second][column] - effects.roots[first][column], 2);
                const double error = sigma * std::sqrt(variance);
                contrast.lsd_p = 2 * t_tail(std::abs(contrast.difference) / error, df);
                contrast.tukey_margin = q * error / std::numbers::sqrt2;
                contrast.tukey_p = range_tail(std::numbers::sqrt2 * std::abs(contrast.difference) / error, levels, df);
            }
        }
    }

    const Design& design_;
    std::optional<double> alpha_;
    std::vector<Term> terms_;
    LeastSquares plain_;
    std::optional<LeastSquares> blocked_;
    std::vector<bool> nested_;
    double noise_ = 0;
    AnovaRow residual_;
};

}  // namespace

Anova compute_anova(const Design& design, bool interactions, std::optional<double> alpha) {
    return Analyser{design, interactions, alpha}.run();
}

}  // namespace shoplab::stats
