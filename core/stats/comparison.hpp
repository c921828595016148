#pragma once

#include <optional>

#include "stats/design.hpp"
#include "stats/rank_tests.hpp"
#include "stats/residual_check.hpp"

namespace shoplab::stats {

/// The mean response of each treatment in each block that has them all. If no block has, the rarest treatments are
/// left out until one does.
struct CompleteBlocks {
    std::vector<int> treatments;  ///< Levels of the treatment factor.
    Samples samples;              ///< In that order.

    CompleteBlocks(const std::vector<double>& response, const Factor& treatment, const Factor& block);

    std::size_t blocks() const { return samples.front().size(); }
};

/// Which treatment has the least mean, and which cannot be told from it. Replications are averaged first, so the error
/// is how the treatments' differences vary from block to block: the result speaks for new blocks of the same kind.
struct Comparison {
    struct Row {
        int treatment = 0;
        double mean = 0;
        double mean_rank = 0;
        bool tied_by_tukey = true;
        std::optional<double> wilcoxon_p;  ///< Against the best, with Holm's correction.
        bool tied = true;                  ///< By the test that decides.
    };

    std::vector<Row> rows;  ///< Best first.
    std::size_t blocks = 0;
    // With one block or one treatment, nothing is tested.
    std::optional<double> hsd;  ///< The least difference of means that Tukey's test finds significant.
    std::optional<Friedman> friedman;
    std::optional<ResidualCheck> check;
    bool by_ranks = false;        ///< The residuals fail their check, so the Wilcoxon tests decide.
    bool ranks_too_weak = false;  ///< With so few blocks, no Wilcoxon test could pass Holm's correction.
};

Comparison compare_treatments(const CompleteBlocks& table, double alpha);

}  // namespace shoplab::stats
