#include "problems/hybrid_flowshop/heuristics.hpp"

#include <memory>

#include "base/text.hpp"
#include "problems/hybrid_flowshop/completions.hpp"
#include "problems/hybrid_flowshop/evaluator.hpp"
#include "problems/hybrid_flowshop/starts.hpp"
#include "search/multi_start.hpp"

namespace shoplab::hybrid_flowshop {
namespace {

/// The cost of entry orders.
class OrderCost {
public:
    explicit OrderCost(const Plant& plant) : costs_{plant.shop()} {
        if (plant.shop().objective.is_makespan()) {
            evaluator_.emplace(plant);
        } else {
            completions_.emplace(plant);
        }
    }

    Cost of(std::span<const int> order) {
        return Cost{evaluator_ ? evaluator_->makespan(order) : costs_.total(order, completions_->of(order))};
    }

private:
    sequencing::JobCosts costs_;
    std::optional<Evaluator> evaluator_;
    std::optional<Completions> completions_;
};

template <Rule rule>
Solution solve_greedily(const Plant& plant, const Settings& /*settings*/, Run& /*run*/) {
    const StartOrders orders{plant, rule};
    return {orders.greedy(), OrderCost{plant}.of(orders.greedy()), 1};
}

/// Algorithm 1: the rule as it stands is start 0, and every other start is a biased draw.
template <Rule rule>
Solution solve_with_bias(const Plant& plant, const Settings& settings, Run& run) {
    const Bias bias = Bias::from(settings);
    if (bias.is_greedy()) return solve_greedily<rule>(plant, settings, run);
    const int max_run = rule == Rule::stneh ? static_cast<int>(settings.integer("max_run")) : 1;
    return multi_start(run, [&]() -> StartBuilder {
        return [&run, orders = StartOrders{plant, rule, bias, max_run}, cost = std::make_shared<OrderCost>(plant)](
                   std::int64_t number, Random& random) mutable -> std::optional<Solution> {
            Solution start{orders.greedy()};
            if (number > 0 && !orders.draw(start.encoding, random, run)) return std::nullopt;
            start.cost = cost->of(start.encoding);
            return start;
        };
    });
}

template <Rule rule>
Algorithm greedy(const char* name, const char* help) {
    return {name, help, Algorithm::Kind::constructive, {}, solver(solve_greedily<rule>)};
}

template <Rule rule>
Algorithm biased(const char* name, const char* help) {
    Parameters parameters = Bias::parameters(format_real(default_beta.low) + ".." + format_real(default_beta.high));
    if (rule == Rule::stneh) {
        parameters.push_back(Parameter::integer("max_run", default_max_run, 1, 1'000'000,
                                                "The most jobs drawn from a family before the next family is drawn."));
    }
    return {.name = name,
            .help = help,
            .parameters = std::move(parameters),
            .solve = solver(solve_with_bias<rule>),
            .ignores_seed = [](const Settings& settings) { return Bias::from(settings).is_greedy(); }};
}

}  // namespace

std::vector<Algorithm> published_algorithms() {
    return {greedy<Rule::fifo>("fifo", "The jobs enter in file order."),
            biased<Rule::fifo>("br-fifo", "Multi-start of biased draws from the file order."),
            biased<Rule::neh>("br-neh",
                              "Multi-start of biased draws from the jobs by falling total processing time, with no "
                              "insertion phase."),
            greedy<Rule::stneh>("stneh",
                                "Whole families by falling priority and set-up time, each by falling total processing "
                                "time."),
            biased<Rule::stneh>("br-stneh",
                                "Multi-start of STNEH with biased draws of families and jobs (Laroque et al., 2022).")};
}

}  // namespace shoplab::hybrid_flowshop
