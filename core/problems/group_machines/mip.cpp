#include <fmt/format.h>

#include <mutex>

#include "problems/group_machines/algorithms.hpp"
#include "problems/group_machines/mip_model.hpp"
#include "search/cbc.hpp"

namespace shoplab::group_machines {
namespace {

std::string refuse_if_large(const Instance& instance) {
    constexpr std::int64_t most = 1'000'000;
    const std::int64_t jobs = instance.job_count();
    const std::int64_t size = jobs * jobs * std::min(instance.machine_count(), instance.job_count());
    if (size <= most) return "";
    return fmt::format("the model would be too large: jobs * jobs * mills is {}, and the limit is {}; use auto", size,
                       most);
}

Solution solve_mip(const MillInstance& instance, const Settings& settings, Run& run) {
    const Sequences start = greedy_sequences(instance.jobs(), instance.useful_mills(), [] { return false; });
    Solution solution = solution_of(instance, start, 0);
    run.found(solution.cost);

    // Writing and reading a model take longer than building it, so one that takes half the budget would never be
    // solved. But whoever asks for the file gets all of it.
    const double half = run.seconds_left() / 2;
    const auto too_late = [&] { return run.out_of_time() || run.seconds_left() < half; };
    const std::string& file = settings.text("lp_file");
    const Stop stop = [&] { return file == "none" ? too_late() : run.interrupted(); };
    const MipModel mip{instance, settings.text("formulation") == "blocks" ? Formulation::blocks : Formulation::sequence,
                       solution.cost.ticks(), stop};
    if (file != "none" && !stop()) {
        static std::mutex one_writer;  // The runs of a campaign would all name the same file.
        const std::lock_guard lock{one_writer};
        mip.model().write_lp(file, stop);
    }

    const CbcResult result = too_late() ? CbcResult{} : solve_with_cbc(mip.model(), run);
    if (result.infeasible) throw std::runtime_error{"cbc calls the model infeasible, although it has a solution"};
    if (!result.values.empty()) {
        Solution found = solution_of(instance, mip.sequences(result.values), 0);
        if (found.cost <= solution.cost) solution = std::move(found);
    }
    solution.iterations = result.nodes;
    solution.lower_bound = Cost{mip.makespan_bound(result.bound)};
    solution.measures = {instance.shop().scale.units(solution.lower_bound.ticks()),
                         solution.lower_bound == solution.cost ? 1.0 : 0.0, result.values.empty() ? 0.0 : 1.0};
    return solution;
}

}  // namespace

Algorithm mip_algorithm() {
    return {
        .name = "mip",
        .help =
            "A mixed-integer model, solved by the program cbc. An iteration is a node of its tree. If cbc finds "
            "no schedule in time, the result is that of greedy.",
        .kind = Algorithm::Kind::deterministic,
        .parameters = {Parameter::choice("formulation", {"sequence", "blocks"},
                                         "sequence: the model of Yuan, Wang and Li, repaired. blocks: a smaller one "
                                         "that assigns pairs and single jobs to mills."),
                       Parameter::text("lp_file", "none", "Also write the model to this file, in the LP format.")},
        .solve = solver(solve_mip),
        .require = [](const Settings&) { require_cbc(); },
        .measures = {"mip_bound", "mip_proof", "mip_solution"},
        .refuses = refuse_if_large};
}

}  // namespace shoplab::group_machines
