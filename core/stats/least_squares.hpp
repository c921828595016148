#pragma once

#include <vector>

#include "stats/design.hpp"

namespace shoplab::stats {

/// The factors of a main effect or a two-way interaction, as positions in Design::factors.
using Term = std::vector<int>;

/// Least squares on some terms of a design. Factors are effect-coded, with zeros where they do not apply. The mean, or
/// the blocks' means, are swept out, so that any number of blocks costs no columns.
class LeastSquares {
public:
    /// What the last term of a model adds to the others.
    struct Gain {
        double sum_sq = 0;
        int df = 0;
    };
    /// The last term's effects, if it is a main effect with all its degrees of freedom.
    struct Effects {
        std::vector<double> values;  ///< By level.
        std::vector<std::vector<double>>
            roots;  ///< By level. |roots[a] - roots[b]|² σ² is the variance of a difference.
    };
    struct Fit {
        int rank = 0;  ///< Without the swept means.
        std::vector<double> residuals;
        double sum_sq = 0;
    };

    static std::size_t columns_of(const Design& design, const Term& term);

    LeastSquares(const Design& design, std::vector<Term> terms, bool with_blocks);

    // A model is a list of positions in `terms`.
    Gain gain(const std::vector<int>& model) const;
    std::optional<Effects> effects(const std::vector<int>& model) const;
    Fit fit(const std::vector<int>& model) const;

private:
    struct Entry {
        int column;
        double value;
    };
    /// A Cholesky factor of the model's cross products, without the columns that earlier ones imply.
    struct Triangle {
        std::vector<int> columns;
        std::vector<std::vector<double>> rows;
        std::vector<double> response;  ///< In the orthonormal basis.
        std::size_t last_term = 0;     ///< Where its columns begin.
    };

    void code_row(std::size_t row, std::vector<Entry>& entries) const;
    std::size_t group_of(std::size_t row) const { return with_blocks_ ? design_.block->codes[row] : 0; }
    /// Takes each group's mean off.
    std::vector<double> sweep(std::vector<double> values) const;
    Triangle factorize(const std::vector<int>& model) const;

    const Design& design_;
    std::vector<Term> terms_;
    bool with_blocks_;
    std::vector<int> first_columns_;             ///< By term, and then their number.
    std::vector<std::vector<double>> products_;  ///< X'X after the sweep.
    std::vector<double> norms_;                  ///< Its diagonal before the sweep.
    std::vector<double> moments_;                ///< X'y after the sweep.
};

}  // namespace shoplab::stats
