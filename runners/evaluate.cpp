#include "formats/job_order.hpp"
#include "instance_argument.hpp"

namespace shoplab::cli {
namespace {

int evaluate(const Arguments& arguments) {
    const InstanceArgument subject{arguments};
    const Instance& instance = *subject.instance;
    Outcome outcome;
    outcome.solution.encoding = instance.encode_order(read_job_order(instance.shop(), arguments.at("order")));
    outcome.solution.cost = instance.shop().cost_of(instance.decode(outcome.solution.encoding));
    outcome.solution.lower_bound = instance.lower_bound();
    ScheduleOutputs{arguments}.write({*subject.problem, instance, subject.name, nullptr, {}, 0, std::move(outcome)});
    return exit_status::done;
}

}  // namespace

Command evaluate_command() {
    return {"evaluate",
            {"INSTANCE"},
            "Builds the schedule of a job order.",
            InstanceArgument::flags(ScheduleOutputs::flags(
                {{"order", "J3,J1,J2", "Every job once. Put a name that has a comma in double quotes."}})),
            "shoplab evaluate instances/examples/oven.yaml --order J3,J1,J2,J4",
            evaluate};
}

}  // namespace shoplab::cli
