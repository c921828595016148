#include "report/catalog_text.hpp"

#include <fmt/format.h>

#include "base/text.hpp"
#include "render/escape.hpp"

namespace shoplab {
namespace {

std::string help_of(const Parameter& parameter) {
    return parameter.help + (parameter.needs_name.empty()
                                 ? ""
                                 : fmt::format(" Only with {}={}.", parameter.needs_name, parameter.needs_value));
}

std::string help_of(const Algorithm& algorithm) {
    std::string help = algorithm.help;
    if (algorithm.kind == Algorithm::Kind::constructive) help += " Needs no seed and no budget.";
    if (algorithm.kind == Algorithm::Kind::deterministic) help += " Needs no seed.";
    return algorithm.measures.empty() ? help : help + " Also records " + join(algorithm.measures) + ".";
}

std::string describe_parameters(const std::string& heading, const Parameters& parameters) {
    std::string out = parameters.empty() ? "" : "\n" + heading + ":\n";
    for (const Parameter& parameter : parameters) {
        out += wrap(fmt::format("{}: {} (default {})", parameter.name, parameter.domain(),
                                parameter.fallback.empty() ? "none" : parameter.fallback),
                    2) +
               wrap(help_of(parameter), 6);
    }
    return out;
}

std::string parameter_table(const std::string& heading, const Parameters& parameters) {
    std::string out =
        parameters.empty() ? "" : fmt::format("\n| {} | Values | Default | Meaning |\n|---|---|---|---|\n", heading);
    for (const Parameter& parameter : parameters) {
        out += fmt::format("| `{}` | {} | {} | {} |\n", parameter.name, escape_markdown(parameter.domain()),
                           escape_markdown(parameter.fallback), escape_markdown(help_of(parameter)));
    }
    return out;
}

}  // namespace

std::string describe_catalog(const Catalog& catalog) {
    std::string out;
    for (const Problem& problem : catalog)
        out +=
            problem.name + "\n" + wrap(problem.help, 4) + wrap("Algorithms: " + join(names_of(problem.algorithms)), 4);
    return out + "\nA spec of any problem can also name the algorithm external, which runs a program of yours.\n";
}

std::string describe_problem(const Problem& problem) {
    std::string out = problem.name + "\n" + wrap(problem.help, 4) + "\nAlgorithms (--algorithm):\n";
    for (const Algorithm& algorithm : problem.algorithms) {
        out += "  " + algorithm.name + "\n" + wrap(algorithm.help, 6);
        if (!algorithm.parameters.empty()) out += wrap("Parameters: " + join(names_of(algorithm.parameters)), 6);
    }
    return out + describe_parameters("Options (--option, or a scenario)", problem.options) +
           describe_parameters("Generator (generate --set)", problem.generator);
}

std::string describe_algorithm(const Algorithm& algorithm) {
    return algorithm.name + "\n" + wrap(help_of(algorithm), 4) +
           describe_parameters("Parameters (--set)", algorithm.parameters);
}

std::string reference_page(const Catalog& catalog) {
    std::string out =
        "# Options and parameters\n\nMade from the declarations by `shoplab list --markdown > docs/parameters.md`.\n";
    for (const Problem& problem : catalog) {
        out += fmt::format("\n## {}\n\n{}\n", problem.name, escape_markdown(problem.help));
        out += parameter_table("Option", problem.options) + parameter_table("Generator setting", problem.generator);
        for (const Algorithm& algorithm : problem.algorithms) {
            out += fmt::format("\n### {}\n\n{}\n{}", algorithm.name, escape_markdown(help_of(algorithm)),
                               parameter_table("Parameter", algorithm.parameters));
        }
    }
    return out;
}

}  // namespace shoplab
