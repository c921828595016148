#include <fmt/format.h>

#include "problems/fms/algorithms.hpp"
#include "problems/fms/mip_model.hpp"

namespace shoplab::fms {
namespace {

constexpr std::int64_t most_binaries = 100'000;

std::string refuse_large_model(const Instance& instance) {
    const auto& request = dynamic_cast<const Request&>(instance);
    const std::vector<Job> reach = reaches(request);
    std::int64_t size = 0;
    for (Job job = 0; job < std::ssize(reach); ++job) size += reach[job] - job;
    if (const Line& line = request.line(); !line.is_duplex())
        size *= std::max(1, line.pass_count() * line.pass_count());
    if (size <= most_binaries) return "";
    return fmt::format("the model would be too large: it has {} insertion points, and the limit is {}; use auto", size,
                       most_binaries);
}

Solution solve_mip(const Request& request, const Settings& settings, Run& run) {
    const auto interrupted = [&] { return run.interrupted(); };
    Solution solution = construct(
        request, request.line().pass_count() > 2 ? beam_strategy({.escorted = true}) : bhcs_strategy({}), interrupted);
    run.found(solution.cost);
    const auto mip = (request.line().is_duplex() ? duplex_model : ordering_model)(request, solution.cost.ticks());
    if (const std::string& file = settings.text("lp_file"); file != "none") {
        static std::mutex one_writer;  // The runs of a campaign would all name the same file.
        const std::lock_guard lock{one_writer};
        mip->model().write_lp(file, interrupted);
    }

    const CbcResult result = solve_with_cbc(mip->model(), run);
    if (result.infeasible && solution.cost != Cost::none())
        throw std::runtime_error{"cbc calls the model infeasible, although it has a solution"};
    Solution found = result.values.empty() ? Solution{} : solution_of(request, mip->interleaving(result.values));
    const bool solved = found.cost != Cost::none();
    if (found.cost <= solution.cost) solution = std::move(found);
    if (solution.cost == Cost::none()) give_up(request, result.infeasible);
    solution.iterations = result.nodes;
    solution.lower_bound = Cost{mip->makespan_bound(result)};
    solution.measures = {request.line().scale.units(solution.lower_bound.ticks()),
                         solution.lower_bound == solution.cost ? 1.0 : 0.0, solved ? 1.0 : 0.0};
    return solution;
}

}  // namespace

Algorithm mip_algorithm() {
    return {
        .name = "mip",
        .help =
            "A mixed-integer model of the interleaving, solved by the program cbc. An iteration is a node of "
            "its tree. If cbc finds no schedule in time, the result is that of bhcs, or with three passes of a beam.",
        .kind = Algorithm::Kind::deterministic,
        .parameters = {Parameter::text("lp_file", "none", "Also write the model to this file, in the LP format.")},
        .solve = solver(solve_mip),
        .require = [](const Settings&) { require_cbc(); },
        .measures = {"mip_bound", "mip_proof", "mip_solution"},
        .refuses = refuse_large_model};
}

}  // namespace shoplab::fms
