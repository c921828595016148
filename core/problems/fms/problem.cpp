#include "problems/fms/problem.hpp"

#include "formats/job_dates.hpp"
#include "formats/reading_options.hpp"
#include "problems/fms/algorithms.hpp"
#include "problems/fms/generator.hpp"
#include "problems/fms/reader.hpp"

namespace shoplab::fms {
namespace {

/// The searches rely on constraints that can be met as long as the passes do not get in each other's way.
Algorithm unless_in_conflict(Algorithm algorithm) {
    algorithm.solve = [solve = algorithm.solve](const Instance& instance, const Settings& settings, Run& run) {
        const std::string& conflict = dynamic_cast<const Request&>(instance).conflict();
        if (!conflict.empty()) throw NoSchedule{conflict};
        return solve(instance, settings, run);
    };
    return algorithm;
}

}  // namespace

Problem problem() {
    Problem problem{.name = "fms",
                    .help =
                        "A line on which sheets pass one machine twice or more, such as a duplex printer. They keep "
                        "their order, and "
                        "have hard deadlines between their steps.",
                    .options = with_reading_options({objective_option()}, false),
                    .generator = generator_parameters(),
                    .algorithms = {auto_algorithm()},
                    .read =
                        [](const Node& document, const Settings& options) {
                            refuse_dates("fms", document, options);
                            return read_request(document);
                        },
                    .generate = [](const Settings& settings,
                                   std::uint64_t seed) { return generate_request(settings, seed)->to_node(); },
                    .convert = convert_xml,
                    .read_table = read_sheet_table};
    for (const Heuristic& heuristic : heuristics()) problem.algorithms.push_back(heuristic.algorithm());
    problem.algorithms.push_back(mip_algorithm());
    for (Algorithm& algorithm : problem.algorithms) algorithm = unless_in_conflict(std::move(algorithm));
    return problem;
}

}  // namespace shoplab::fms
