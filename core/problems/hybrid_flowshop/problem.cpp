#include "problems/hybrid_flowshop/problem.hpp"

#include "formats/job_dates.hpp"
#include "formats/reading_options.hpp"
#include "problems/hybrid_flowshop/annealing.hpp"
#include "problems/hybrid_flowshop/completions.hpp"
#include "problems/hybrid_flowshop/generator.hpp"
#include "problems/hybrid_flowshop/heuristics.hpp"
#include "problems/hybrid_flowshop/reader.hpp"
#include "search/orders/insertion.hpp"

namespace shoplab::hybrid_flowshop {

Problem problem() {
    std::vector<Algorithm> algorithms = published_algorithms();
    algorithms.push_back(sequencing::edd_algorithm(space_of));
    algorithms.push_back(sequencing::neh_edd_algorithm(space_of));
    algorithms.push_back(auto_algorithm());
    return {
        .name = problem_name,
        .help = "A flow shop with product routes, batch machines, priorities and family set-ups.",
        .options =
            with_reading_options({kept_beside(Parameter::choice(
                                      "dispatch", {"priority", "fifo"},
                                      "How a machine chooses. priority: the highest priority, then the family that it "
                                      "is set up for, then the earliest arrival. fifo: the earliest arrival.")),
                                  objective_option()},
                                 false),
        .generator = with_date_parameters(
            {Parameter::integer("jobs", 200, 1, 100'000, "The number of jobs."),
             Parameter::choice("bottleneck", {"drawn", "shared"},
                               "drawn: wherever the drawn times put it. shared: on M1, which all families "
                               "visit, as every other machine takes half as long.")
                 .added_later()}),
        .algorithms = std::move(algorithms),
        .read = [](const Node& document, const Settings& options) -> InstancePointer {
            return read_plant(document, options.text("dispatch") == "fifo" ? Dispatch::fifo : Dispatch::priority,
                              options);
        },
        .generate =
            [](const Settings& settings, std::uint64_t seed) {
                const Bottleneck bottleneck =
                    settings.text("bottleneck") == "shared" ? Bottleneck::shared : Bottleneck::drawn;
                const Node document = generate_plant(static_cast<int>(settings.integer("jobs")), seed, bottleneck);
                return with_generated_dates(document, settings, seed,
                                            plant_span(*read_plant(document, Dispatch::priority)));
            },
        .read_table = read_plant_table,
    };
}

}  // namespace shoplab::hybrid_flowshop
