#pragma once

#include "problems/group_machines/greedy.hpp"
#include "problems/group_machines/instance.hpp"
#include "search/linear_model.hpp"

namespace shoplab::group_machines {

enum class Formulation {
    sequence,  ///< The paper's section 3.2, repaired.
    blocks,    ///< Assigns pairs and single jobs to mills, and leaves out the order.
};

/// A mixed-integer model whose objective is the makespan.
class MipModel {
public:
    /// The largest horizon, in the model's unit, at which a solver's tolerances are far below one unit.
    static constexpr Time most_units = 1'000'000;

    /// `horizon` is the makespan of some schedule. A `stop` leaves the model incomplete.
    MipModel(const MillInstance& instance, Formulation formulation, Time horizon, const Stop& stop);

    const LinearModel& model() const { return model_; }
    /// The schedule in a feasible solution of the model. It is no longer than the objective.
    Sequences sequences(const std::vector<double>& values) const;
    /// The makespan that no schedule beats, given a solver's bound on the objective.
    Time makespan_bound(double objective_bound) const;

private:
    /// A binary variable that puts `from` and `to` on a mill. Either may be nobody.
    struct Choice {
        int from = nobody;
        int to = nobody;
        int mill = 0;
        int variable = 0;
    };
    using Terms = LinearModel::Terms;

    double units(Time time) const { return static_cast<double>(time) / static_cast<double>(unit_); }
    int add_choice(char letter, int from, int to, int mill);
    void add_blocks(const Stop& stop);
    void add_sequences(Time horizon, const Stop& stop);
    void add_timing(int from, int to, const Terms& adjacent, const Terms& paired, Time horizon);
    void add_loads(std::vector<Terms> loads);

    const MillInstance& instance_;
    Time unit_;  ///< In ticks.
    LinearModel model_;
    int makespan_ = 0;
    std::vector<int> first_ends_;
    std::vector<int> second_ends_;
    std::vector<Choice> arcs_;    ///< `to` comes right after `from`.
    std::vector<Choice> groups_;  ///< `to` nests behind `from`, or `from` is single.
};

}  // namespace shoplab::group_machines
