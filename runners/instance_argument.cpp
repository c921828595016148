#include "instance_argument.hpp"

#include <fmt/format.h>

#include "base/text.hpp"
#include "formats/origin.hpp"
#include "formats/schedule_file.hpp"
#include "problems/catalog.hpp"

namespace shoplab::cli {

InstanceArgument::InstanceArgument(const Arguments& arguments) {
    if (arguments.has("problem")) problem = &find_problem(catalog(), arguments.at("problem"));
    NamedOrigin named = find_origin(catalog(), arguments.operands.front());
    const ParsedOrigin parsed{catalog(), std::move(named.origin)};
    if (problem == nullptr) problem = parsed.named_problem() != nullptr ? parsed.named_problem() : &catalog().front();
    instance = parsed.load(*problem, problem->read_options(arguments.pairs("option")));
    name = std::move(named.name);
}

std::vector<Flag> InstanceArgument::flags(const std::vector<Flag>& more) {
    std::vector<Flag> all{{"problem", "P", "The problem, if the file names none. Default: flowshop."},
                          {"option", "K=V", "An option of the problem; see shoplab list P. May be repeated."}};
    all.insert(all.end(), more.begin(), more.end());
    return all;
}

ScheduleOutputs::ScheduleOutputs(const Arguments& arguments)
    : json_{arguments.has("json")}, cost_{arguments.has("cost")} {
    if (json_ && cost_) throw InputError{"--json and --cost cannot go together"};
    if (arguments.has("output")) {
        const std::string& path = arguments.at("output").as_name();
        csv_file_ = lower_case(path).ends_with(".csv");
        if (!csv_file_ && !lower_case(path).ends_with(".json"))
            arguments.at("output").fail("the file's name must end in .json or .csv");
        file_.emplace(path);
    }
    if (arguments.has("gantt")) gantt_.emplace(arguments.at("gantt").as_name());
}

void ScheduleOutputs::write(SolutionReport report) {
    report.schedule = check_outcome(report.instance, report.outcome);
    const Outcome& outcome = report.outcome;
    if (outcome.status == status::no_schedule) throw NoSchedule{"no feasible schedule: " + outcome.message};
    if (!outcome.ok())
        throw std::runtime_error{"the run ended with the status " + outcome.status + ": " + outcome.message};
    if (file_) {
        file_->write(csv_file_ ? operations_to_csv(report.instance.shop(), report.schedule) : report.to_json());
        file_->commit();
    }
    if (gantt_) {
        gantt_->write(report.to_svg());
        gantt_->commit();
    }
    if (cost_)
        return print(fmt::format("{} {:.6f}\n", report.instance.shop().cost_scale().format(outcome.solution.cost),
                                 outcome.cpu_seconds));
    print(json_ ? report.to_json() : report.to_text());
}

std::vector<Flag> ScheduleOutputs::flags(std::vector<Flag> more) {
    more.insert(more.end(), {{"json", "", "Print the schedule as JSON."},
                             {"cost", "", "Print only the makespan and the CPU seconds, as irace wants them."},
                             {"output", "FILE", "Write the schedule to FILE.json or FILE.csv."},
                             {"gantt", "FILE.svg", "Draw the schedule."}});
    return more;
}

}  // namespace shoplab::cli
