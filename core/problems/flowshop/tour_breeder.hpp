#pragma once

#include "base/random.hpp"
#include "problems/flowshop/tour.hpp"
#include "search/run.hpp"

namespace shoplab::flowshop {

/// A genetic algorithm with the edge assembly crossover for directed tours, after Nagata and Soler (2012). A child is
/// one parent with a closed set of the other's arcs. That splits it into cycles, which are joined again at least cost.
class TourBreeder {
public:
    /// The prices of `relaxation` tell which arcs are promising.
    TourBreeder(const Cities& cities, const Assignment& relaxation, Random random, Run& run);

    /// Breeds a new population until it stops improving, `work` is done or time is out. Returns the work.
    double breed(int population, double work);

    /// Of the last population, which has a tour whatever the limits.
    const Successors& best() const;

private:
    struct Tour {
        Successors next;
        Time length = 0;
    };

    const int* near(int city) const { return &near_[city * near_count_]; }
    std::int16_t& uses(int from, int to) { return uses_[(from * size_) + to]; }
    void count_arcs(const Successors& tour, int change);
    Successors first_tour();
    bool cross(Tour& parent, const Tour& donor);
    void join_cycles();
    void join(int cycle);

    const Cities& cities_;
    const Assignment& relaxation_;
    Random random_;
    Run& run_;
    int size_;
    int near_count_;
    std::vector<int> near_;
    std::vector<Tour> tours_;
    std::vector<std::int16_t> uses_;  ///< By arc, the tours that have it.
    double work_ = 0;

    Successors child_;
    Successors best_child_;
    std::vector<int> previous_;
    std::vector<int> donor_previous_;
    std::vector<int> cycle_of_;
    std::vector<std::pair<int, int>> cycles_;  ///< The size and a city of each.
    std::vector<int> starts_;
};

}  // namespace shoplab::flowshop
