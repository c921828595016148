#include <memory>

#include "problems/blocking_flowshop/algorithms.hpp"
#include "problems/blocking_flowshop/construction.hpp"
#include "search/multi_start.hpp"

namespace shoplab::blocking_flowshop {
namespace {

Parameter rule_parameter() {
    Parameter rule = Parameter::choice(
        "rule", {"lpt", "spt", "tra", "pal", "pf1", "pf2", "hpf"},
        "How jobs are ordered: longest or shortest first, by trapeziums, by Palmer's slope, or by fitting the line's "
        "profile, where pf2 counts set-ups as lost time and hpf also weighs the job's finish.");
    rule.fallback = "tra";
    return rule;
}

Parameter allocation_parameter() {
    return Parameter::integer("allocation", 5, 1, 5,
                              "Where a job goes. 1: to the shortest line. 2: to the line that finishes it first. 3: to "
                              "one line until that has the mean load. 4, 5: as 1 and 2, but at its best position.");
}

Parameter mu_parameter() {
    return Parameter::real("mu", default_mu, 0, 1, "HPF's weight on lost time; the rest is on the job's finish.");
}

Lineup build_by_factors(Construction& construction, const Settings& settings) {
    static const std::vector<std::string> names = rule_parameter().words;
    return construction.build(static_cast<Rule>(std::ranges::find(names, settings.text("rule")) - names.begin()),
                              static_cast<Allocation>(settings.integer("allocation")));
}

Solution as_solution(const Lineup& plan) { return {plan.encoding(), plan.cost(), 1}; }

Solution solve_constructive(const Factory& factory, const Settings& settings, Run& run) {
    Construction construction{factory, settings.real("mu"), run};
    return as_solution(build_by_factors(construction, settings));
}

Solution solve_rcp0(const Factory& factory, const Settings& /*settings*/, Run& run) {
    return as_solution(Construction{factory, default_mu, run}.rcp0());
}

Solution solve_combined(const Factory& factory, const Settings& settings, Run& run) {
    return as_solution(Construction{factory, settings.real("mu"), run}.combined());
}

/// Builds the starts of one thread.
class BiasedStarts {
public:
    BiasedStarts(const Factory& factory, const Settings& settings, Run& run)
        : factory_{factory},
          settings_{settings},
          sampler_{Bias::from(settings), factory.shop().jobs.size()},
          construction_{factory, settings.real("mu"), run} {}

    Solution build(std::int64_t number, Random& random) {
        if (number > 0) {
            sampler_.begin_start(random);
            construction_.draw_with(sampler_, random);
        }
        const std::string& heuristic = settings_.text("heuristic");
        if (heuristic == "constructive") return as_solution(build_by_factors(construction_, settings_));
        return as_solution(heuristic == "rcp0" ? construction_.rcp0() : construction_.combined());
    }

private:
    const Factory& factory_;
    const Settings& settings_;
    BiasedSampler sampler_;
    Construction construction_;
};

Solution solve_biased(const Factory& factory, const Settings& settings, Run& run) {
    if (Random unused{0}; Bias::from(settings).is_greedy())
        return BiasedStarts{factory, settings, run}.build(0, unused);
    return multi_start(run, [&]() -> StartBuilder {
        return [starts = std::make_shared<BiasedStarts>(factory, settings, run)](std::int64_t number, Random& random) {
            return starts->build(number, random);
        };
    });
}

}  // namespace

Algorithm constructive_algorithm() {
    return {.name = "constructive",
            .help = "The 35 heuristics of Ribas and Companys (2021) that pair a sequencing rule with an allocation.",
            .kind = Algorithm::Kind::constructive,
            .parameters = {rule_parameter(), allocation_parameter(), mu_parameter().only_with("rule", "hpf")},
            .solve = solver(solve_constructive)};
}

Algorithm rcp0_algorithm() {
    return {.name = "rcp0",
            .help = "Ribas and Companys (2021): the line that is free first takes the job that loses it least time.",
            .kind = Algorithm::Kind::constructive,
            .solve = solver(solve_rcp0)};
}

Algorithm combined_algorithm() {
    return {.name = "combined",
            .help = "Ribas and Companys (2021): the better of RCP0 and HPF3.",
            .kind = Algorithm::Kind::constructive,
            .parameters = {mu_parameter()},
            .solve = solver(solve_combined)};
}

Algorithm br_constructive_algorithm() {
    Parameters parameters{
        Parameter::choice("heuristic", {"combined", "rcp0", "constructive"}, "The algorithm that each start follows."),
        rule_parameter().only_with("heuristic", "constructive"),
        allocation_parameter().only_with("heuristic", "constructive"), mu_parameter()};
    for (Parameter& parameter : Bias::parameters("0.9")) parameters.push_back(std::move(parameter));
    return {.name = "br-constructive",
            .help =
                "Many starts of a constructive heuristic, which draw each job with a bias towards the rule's choice. "
                "Start 0 is the plain heuristic.",
            .parameters = std::move(parameters),
            .solve = solver(solve_biased),
            .ignores_seed = [](const Settings& settings) { return Bias::from(settings).is_greedy(); }};
}

}  // namespace shoplab::blocking_flowshop
