#pragma once

#include "analysis/studies.hpp"

namespace shoplab {

// The numbers behind the figures that compare configurations.

/// The corners of a rising staircase: from each x on, so many percent.
using Staircase = std::vector<std::pair<double, double>>;
/// The traces of some of a configuration's runs, by their rows.
using TraceSource = std::function<std::vector<Trace>(std::size_t configuration, const std::vector<std::int64_t>& rows)>;

/// Dolan and Moré's (2002) profile: the share of the cases on which a configuration's mean cost is at most x times the
/// least mean of any. With RDI, where no ratio exists, x is how far its mean RDI lies above the least. Every case with
/// a run counts, and one on which the configuration has no successful run is never reached.
Staircase performance_profile(const Scores& scores, std::size_t configuration);

/// The share of a configuration's runs, failed ones included, whose deviation was at most `target` after x CPU seconds.
Staircase target_profile(const Results& results, std::size_t configuration, double target, const TraceSource& traces);
/// A target that about half of these configurations' runs reach: their median deviation, rounded up to one digit.
double usual_target(const Results& results, const std::vector<std::size_t>& configurations);

/// What a critical-difference diagram (Demšar 2006) shows.
struct RankDiagram {
    std::vector<std::size_t> configurations;  ///< By ascending mean rank, which is among all configurations.
    std::vector<double> mean_ranks;
    /// The first and last position of each longest stretch in which no pair differs, by the comparison's own tests.
    std::vector<std::pair<std::size_t, std::size_t>> ties;
    double critical_difference = 0;  ///< Nemenyi's.
};

/// Of the `most` best. Nothing without two configurations and two blocks.
std::optional<RankDiagram> rank_diagram(const Recommendation& recommendation, double alpha, std::size_t most);

/// Two configurations' mean deviations, case by case.
struct HeadToHead {
    struct Point {
        std::size_t in_case = 0;
        double first = 0;
        double second = 0;
    };
    std::vector<Point> points;
    std::size_t wins = 0;  ///< Of the first.
    std::size_t ties = 0;
    std::size_t losses = 0;
    std::size_t unpaired = 0;  ///< The cases on which only one has a result.

    HeadToHead(const Scores& scores, std::size_t first, std::size_t second);
};

/// One round of a race that samples.
struct RaceRound {
    int drawn = 0;
    int raced = 0;     ///< Those, and the survivors of the round before.
    int survived = 0;  ///< Of the last round: at the end of the race.
};

std::vector<RaceRound> rounds_of(const RaceRecord& race);

}  // namespace shoplab
