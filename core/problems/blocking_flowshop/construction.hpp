#pragma once

#include "problems/blocking_flowshop/instance.hpp"
#include "search/biased_sampler.hpp"
#include "search/lines/line.hpp"
#include "search/run.hpp"

namespace shoplab::blocking_flowshop {

enum class Rule { lpt, spt, tra, pal, pf1, pf2, hpf };

/// The paper's methods 1 to 5.
enum class Allocation { shortest_line = 1, earliest_finish, equal_load, insert_in_shortest, insert_in_earliest };

/// The paper gives no value.
inline constexpr double default_mu = 0.75;

/// The constructive heuristics of Ribas and Companys (2021). Ties go to the first job, line or position.
/// Their rules and allocations look at times alone; their insertions and comparisons follow the objective.
/// If time runs out, the remaining jobs are appended as they come, so that a plan is always complete.
class Construction {
public:
    /// `mu` is HPF's weight.
    Construction(const Factory& factory, double mu, Run& run);

    /// From now on, each job is drawn from its rule's ranking. Both arguments must last.
    void draw_with(const BiasedSampler& sampler, Random& random);

    /// All jobs as the rule orders them. PF and HPF do that on one imaginary line.
    Sequence order(Rule rule);
    Lineup build(Rule rule, Allocation allocation);
    Lineup rcp0();
    /// The better of RCP0 and HPF3.
    Lineup combined();

private:
    void begin();
    bool is_late();
    double index_of(Rule rule, Line& line, int job);
    /// Takes the next job for `line` out of `waiting`, by the index of PF or HPF.
    int take_fitting(Rule rule, Line& line, Sequence& waiting);
    void fill_to_equal_loads(Rule rule);
    void improve_by_neh();
    int best_position(Line& line, int job);
    Time cost_of(Line& line);
    Lineup plan();

    const Factory& factory_;
    double mu_;
    Run& run_;
    const BiasedSampler* sampler_ = nullptr;
    Random* random_ = nullptr;
    bool late_ = false;
    unsigned steps_ = 0;
    SpacePointer space_;  ///< These two are null where heads and tails give the cost.
    std::unique_ptr<OrderCosts> evaluator_;
    Lines lines_;
    Line spare_;
    std::vector<std::pair<double, int>> ranking_;
};

}  // namespace shoplab::blocking_flowshop
