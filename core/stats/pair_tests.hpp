#pragma once

#include "stats/rank_tests.hpp"

namespace shoplab::stats {

/// Two treatments on the blocks that both have. No third treatment has a part in it.
struct PairTest {
    std::size_t blocks = 0;
    double difference = 0;  ///< The mean of the second less the first.
    double t_p = 1;         ///< Of the two-sided paired t test.
    Wilcoxon wilcoxon;

    /// NaN stands for a block without a result.
    PairTest(const std::vector<double>& first, const std::vector<double>& second);
};

/// All pairs of some treatments, as the one family that every verdict on them is corrected for.
///
/// Wilcoxon's test decides, unless the blocks are so few that it can hardly pass the correction. The paired t test then
/// does, as long as it finds every difference that Wilcoxon's finds.
/// The correction is Holm's, or Bonferroni's for more than most_holm_treatments.
class PairFamily {
public:
    enum class Verdict { tied, first_is_less, second_is_less };
    static constexpr std::size_t most_holm_treatments = 60;

    PairFamily(const Samples& samples, double alpha);

    std::size_t pairs() const { return pairs_; }
    bool by_ranks() const { return by_ranks_; }
    bool by_holm() const { return !wilcoxon_.empty(); }

    double corrected_wilcoxon(const PairTest& test) const { return corrected(wilcoxon_, test.wilcoxon.p); }
    double corrected_t(const PairTest& test) const { return corrected(t_, test.t_p); }
    Verdict verdict(const PairTest& test) const;

private:
    using Corrections = std::vector<std::pair<double, double>>;  ///< Each p with its corrected value, ascending.

    double corrected(const Corrections& known, double p) const;

    std::size_t pairs_;
    double alpha_;
    Corrections wilcoxon_;
    Corrections t_;
    bool by_ranks_ = false;
};

}  // namespace shoplab::stats
