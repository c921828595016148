#include "report/study_text.hpp"

#include <fmt/format.h>

#include "base/text.hpp"
#include "render/table.hpp"

namespace shoplab {
namespace {

std::string basis_of(const Study& study, const Plan& plan) {
    if (study.by_means) {
        return fmt::format("one mean for each of {}, over the {} that all have",
                           count_of(study.observations, "configuration"), count_of(study.cases, "instance"));
    }
    return count_of(study.observations, "run") + (plan.cases.size() < 2 ? ""
                                                  : plan.scenarios.keys().size() > 1
                                                      ? ", with each instance in each scenario as a block"
                                                      : ", with the instances as blocks");
}

}  // namespace

std::string title_of(const Study& study, const Plan& plan) {
    if (!study.entry) return "Algorithms";
    return "Factors of " + plan.entries[*study.entry].label + (study.unchecked ? " (unchecked)" : "");
}

std::string suffix_of(const Study& study, const Plan& plan) {
    return "-" + (study.entry ? slug(plan.entries[*study.entry].label) : "algorithms");
}

std::string introduction_to(const Study& study, const Plan& plan) {
    if (study.observations < 2) return "There are too few results to analyse.";
    std::string text = study.best_only
                           ? "Each algorithm enters with its best configuration, which flatters those that have many. "
                           : "";
    text = study.analysis ? text + "The analysis has " + basis_of(study, plan) + "."
                          : fmt::format("There is no ANOVA: {}.", study.refusal);
    if (study.by_means || plan.replications == 1) return text;
    if (plan.cases.size() > 1) {
        text +=
            " Its F tests count every run, so they speak of these instances; the rank tests and the recommendation "
            "count instances.";
    }
    return text + (study.has_unseeded ? " A deterministic configuration counts once per instance." : "");
}

std::string case_noun(const Plan& plan) { return plan.scenarios.keys().size() > 1 ? "case" : "instance"; }

std::string case_name(const Plan& plan, std::size_t in_case) {
    const Case& item = plan.cases[in_case];
    return item.instance + (plan.scenarios.keys().empty() ? "" : " (" + item.scenario + ")");
}

std::string mean_deviation_heading(const Results& results) { return "A" + results.deviation_name() + " (%)"; }

std::string explain_rdi(const Results& results) {
    if (!results.by_rdi) return "";
    const Plan& plan = results.plan;
    const std::string why = plan.presentation.measure == Presentation::Measure::rdi
                                ? "As the spec asks,"
                                : fmt::format("The best {} can be 0{}, and no percentage of that means anything, so",
                                              plan.cost_noun(), plan.cases.front().has_bound() ? "" : " or less");
    return why +
           " runs are compared by their relative deviation index (RDI). It is 0% for the best run on an instance and "
           "100% for the worst.";
}

std::string describe_reference(const Plan& plan) {
    using Reference = Presentation::Reference;
    const Presentation& presentation = plan.presentation;
    const std::string noun = plan.cost_noun();
    if (presentation.reference == Reference::lower_bound) return "the best lower bound";
    if (presentation.reference == Reference::algorithm)
        return fmt::format("the best {} of {}", noun, presentation.reference_algorithm);
    const auto known = std::ranges::count_if(plan.cases, [](const Case& item) { return item.best_known.has_value(); });
    if (presentation.reference == Reference::campaign_best || known == 0) return "the campaign's best " + noun;
    return "the best-known " + noun +
           (known == std::ssize(plan.cases) ? "" : " where there is one, else the campaign's best");
}

}  // namespace shoplab
