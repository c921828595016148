#include "problems/group_machines/problem.hpp"

#include <array>

#include "base/random.hpp"
#include "formats/job_dates.hpp"
#include "formats/job_table.hpp"
#include "formats/reading_options.hpp"
#include "problems/group_machines/algorithms.hpp"

namespace shoplab::group_machines {
namespace {

/// The paper's section 5.1.
Node generate(const Settings& settings, std::uint64_t seed) {
    constexpr std::array<std::pair<int, int>, 3> waits{{{5, 25}, {5, 50}, {50, 75}}};
    const auto [least_wait, most_wait] = waits.at(settings.integer("pattern") - 1);
    const auto count = static_cast<int>(settings.integer("jobs"));
    Random random{seed};
    Jobs jobs(count);
    for (Job& job : jobs) {
        job.first = random.between(5, 50);
        job.wait = random.between(least_wait, most_wait);
        job.second = random.between(5, 50);
    }
    return MillInstance{numbered_names("J", count), jobs, static_cast<int>(settings.integer("machines"))}.to_node();
}

InstancePointer read_with_options(const Node& document, const Settings& options) {
    refuse_dates("group-machines", document, options);
    const std::string* mills = options.find("machines");
    if (mills != nullptr && *mills != "instance")
        return read_instance(with_key(document, "machines", Node::bare(*mills)));
    if (document.find("machines") == nullptr && document.find("jobs") != nullptr)
        document.fail(
            "the number of mills is missing; give --option machines=N, or 'machines' in a scenario or a YAML instance");
    return read_instance(document);
}

Node read_slab_table(JobTable& table, const Node& document) {
    const std::vector<std::string> keys{"first", "wait", "second"};
    std::vector<std::size_t> columns;
    for (const std::string& key : keys) columns.push_back(table.require(key));
    const std::optional<std::size_t> names = table.take_names();
    table.settle_rest(keys);
    Node jobs = table.new_list();
    for (const Csv::Row& row : table.rows()) {
        Node job = table.job(row, names);
        for (std::size_t index = 0; index < keys.size(); ++index)
            job.add(keys[index], table.number(row, columns[index]));
        jobs.push(std::move(job));
    }
    return with_key(document, "jobs", std::move(jobs));
}

/// Adds the measure `matching_gap` in front of the algorithm's own: the percentage by which the makespan exceeds the
/// instance's bound. A run's `lower_bound` does not give it, since an algorithm may have proved a better one.
Algorithm with_gap(Algorithm algorithm) {
    algorithm.measures.insert(algorithm.measures.begin(), "matching_gap");
    algorithm.solve = [solve = algorithm.solve](const Instance& instance, const Settings& settings, Run& run) {
        Solution solution = solve(instance, settings, run);
        solution.measures.insert(solution.measures.begin(), percent_above(solution.cost, run.lower_bound()));
        return solution;
    };
    return algorithm;
}

}  // namespace

Problem problem() {
    Problem problem{
        .name = "group-machines",
        .help =
            "Parallel mills. A job takes two passes with an exact wait between them, and two jobs may be rolled as a "
            "pair.",
        .options =
            with_reading_options({Parameter::integer("machines", 1, 1, most_mills,
                                                     "The number of mills. instance: as many as the instance says.")
                                      .or_word("instance", true),
                                  objective_option()},
                                 false),
        .generator = {Parameter::integer("jobs", 20, 1, most_jobs, "The number of jobs. Each pass takes 5 to 50."),
                      Parameter::integer("machines", 2, 1, most_mills, "The number of mills."),
                      Parameter::integer("pattern", 2, 1, 3,
                                         "The paper's W. The waits are 5 to 25 under 1, 5 to 50 under 2, and 50 to 75 "
                                         "under 3.")},
        .read = read_with_options,
        .generate = generate,
        .read_table = read_slab_table};
    for (const auto declare : {auto_algorithm, greedy_algorithm, iga_algorithm, iga_o_algorithm, gvns_algorithm,
                               hbrga_algorithm, mip_algorithm}) {
        problem.algorithms.push_back(with_gap(declare()));
    }
    return problem;
}

}  // namespace shoplab::group_machines
