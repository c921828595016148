#pragma once

#include "model/algorithm.hpp"
#include "search/biased_sampler.hpp"
#include "search/orders/order_space.hpp"

namespace shoplab::sequencing {

// Lists of all jobs. Ties go by number.
Sequence longest_first(const OrderSpace& space);
Sequence by_due_date(const Shop& shop);
Sequence by_release(const Shop& shop);
/// By rising work for each unit of weight.
Sequence by_smiths_rule(const OrderSpace& space);

/// A plan that jobs are taken out of and put into.
class Inserter {
public:
    struct Spot {
        int line = 0;
        int position = 0;
    };

    Inserter(const OrderSpace& space, Run& run);

    const Lineup& plan() const { return plan_; }
    const Sequence& line(int index) const { return plan_.lines[index]; }
    Time line_cost(int index) const { return line_costs_[index]; }
    int costliest_line() const;
    Spot find(int job) const;

    void assign(const Lineup& plan);
    /// Returns the job.
    int remove(Spot spot);
    void put(int job, Spot spot);
    /// Puts the job where it adds least to a sum, or else where its line then costs least: Naderi and Ruiz's rule 2.
    Spot insert(int job) { return insert(job, 0, space_.lines()); }
    Spot insert_in_line(int job, int line) { return insert(job, line, line + 1); }

    /// NEH: inserts the jobs of `list` in turn into empty lines, and calls `after` with the spot of each. Returns false
    /// if time ran out; the rest are then dealt to the ends of the lines.
    bool build(const Sequence& list, const std::function<void(Spot)>& after = {});

private:
    Spot insert(int job, int first_line, int end_line);
    void set_cost(int line, Time cost);

    const OrderSpace& space_;
    Run& run_;
    std::unique_ptr<OrderCosts> evaluator_;
    Lineup plan_;
    std::vector<Time> line_costs_;
};

Lineup insert_in_turn(const OrderSpace& space, const Sequence& list, Run& run);

/// Many starts of NEH, each on a list drawn with a bias towards long jobs. Start 0 has the list as it is.
Solution biased_insertion(const OrderSpace& space, const Bias& bias, Run& run);

/// For a problem whose instances `space_of` takes.
using SpaceOf = SpacePointer (*)(const Instance&);
Algorithm edd_algorithm(SpaceOf space_of);
Algorithm neh_edd_algorithm(SpaceOf space_of);

}  // namespace shoplab::sequencing
