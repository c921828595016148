#pragma once

#include <array>
#include <cstdint>
#include <vector>

namespace shoplab {

/// Three figures of a solution, each the lower the better. Leave those at 0 that are not needed.
using Objectives = std::array<std::int64_t, 3>;

/// Scales each objective to lie between 0, the best of some points, and 1, their worst.
class Normalizer {
public:
    explicit Normalizer(const std::vector<Objectives>& points);
    std::array<double, 3> operator()(const Objectives& point) const;

private:
    Objectives least_{};
    std::array<double, 3> range_{};
};

/// Picks a diverse set of Pareto-optimal points. It keeps its memory from call to call.
class ParetoSelector {
public:
    /// The positions in `points` of those that no other dominates; equal points do not dominate each other. If they are
    /// more than `most`, the archive truncation of SPEA2 (Zitzler, Laumanns and Thiele, 2001) thins them: the point
    /// that is nearest to another goes first, by normalized distance, and the next nearest breaks a tie.
    const std::vector<int>& select(const std::vector<Objectives>& points, int most);

private:
    void cull(const std::vector<Objectives>& points);
    void drop_copies(int most);
    void truncate(int most);
    void keep_alive();
    void find_nearest(int point);
    bool is_more_crowded(int a, int b);

    struct Crowding {
        double nearest = 0;
        double second_nearest = 0;
    };

    std::vector<int> order_;
    std::vector<int> chosen_;
    std::vector<Objectives> front_;
    std::vector<std::array<double, 3>> scaled_;
    std::vector<double> distances_;  ///< Squared, between all of the front.
    std::vector<int> alive_;
    std::vector<Crowding> crowding_;
    std::array<std::vector<double>, 2> sorted_;
};

}  // namespace shoplab
