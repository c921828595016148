#pragma once

#include <optional>

#include "stats/design.hpp"
#include "stats/pair_tests.hpp"

namespace shoplab::stats {

/// The mean response of each treatment in each block that has them all. If no block has, the rarest treatments are
/// left out until one does.
struct CompleteBlocks {
    std::vector<int> treatments;  ///< Levels of the treatment factor.
    Samples samples;              ///< In that order.
    Samples gapped;               ///< The same on all blocks, with NaN where a treatment has no result.

    CompleteBlocks(const std::vector<double>& response, const Factor& treatment, const Factor& block);

    std::size_t blocks() const { return samples.front().size(); }
};

/// Which treatment has the least mean, and which cannot be told from it. Replications are averaged first, and each
/// pair is tested on its own differences from block to block: the result speaks for new blocks of the same kind.
struct Comparison {
    struct Row {
        int treatment = 0;
        double mean = 0;
        double mean_rank = 0;
        bool tied_by_tukey = true;
        std::optional<PairTest> test;  ///< The best is its first.
        PairFamily::Verdict verdict = PairFamily::Verdict::tied;

        /// One that wins the test, though it loses on the mean, stays a candidate too.
        bool tied() const { return verdict != PairFamily::Verdict::first_is_less; }
    };

    std::vector<Row> rows;  ///< Best first.
    std::size_t blocks = 0;
    // With one block or one treatment, nothing is tested.
    std::optional<double> hsd;  ///< Tukey's least significant difference. It decides nothing.
    std::optional<Friedman> friedman;
    std::optional<PairFamily> family;
};

Comparison compare_treatments(const CompleteBlocks& table, double alpha);

}  // namespace shoplab::stats
