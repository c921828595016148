#include "instance_argument.hpp"

#include <fmt/format.h>

#include "base/log.hpp"
#include "base/notices.hpp"
#include "base/text.hpp"
#include "formats/origin.hpp"
#include "formats/schedule_file.hpp"
#include "problems/catalog.hpp"
#include "render/timetable.hpp"

namespace shoplab::cli {

InstanceArgument::InstanceArgument(const Arguments& arguments) {
    if (arguments.has("problem")) problem = &find_problem(catalog(), arguments.at("problem"));
    const Notices notices;
    NamedOrigin named = find_origin(catalog(), arguments.operands.front());
    const ParsedOrigin parsed{catalog(), std::move(named.origin)};
    if (problem == nullptr) problem = parsed.named_problem() != nullptr ? parsed.named_problem() : &catalog().front();
    std::string layout;
    instance = parsed.load(*problem, problem->read_options(arguments.pairs("option")), &layout);
    if (!layout.empty()) reading = describe_reading(layout, *instance);
    notices.log();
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
    if (arguments.has("dispatch")) {
        require_ending(arguments.at("dispatch"), {".csv"});
        if (arguments.path("dispatch") == arguments.path("output"))
            arguments.at("dispatch").fail("--output names this file too");
        dispatch_.emplace(arguments.at("dispatch").as_name());
    }
    if (!arguments.has("gantt")) return;
    require_ending(arguments.at("gantt"), {".svg", ".pdf"});
    pdf_ = lower_case(arguments.at("gantt").as_name()).ends_with(".pdf");
    if (pdf_) canvases_to_pdf({{100, 100}});  // A gnuplot that cannot do it shows now.
    gantt_.emplace(arguments.at("gantt").as_name());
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
    if (dispatch_) {
        dispatch_->write(Timetable::of(report.instance, report.schedule).dispatch_list());
        dispatch_->commit();
    }
    if (gantt_) {
        gantt_->write(pdf_ ? canvases_to_pdf(report.to_gantt()) : canvases_to_svg(report.to_gantt(), "gantt"));
        gantt_->commit();
    }
    if (json_ && !report.reading.empty()) log_info("read " + report.reading);
    if (cost_)
        return print(fmt::format("{} {:.6f}\n", report.instance.shop().cost_scale().format(outcome.solution.cost),
                                 outcome.cpu_seconds));
    print(json_ ? report.to_json() : report.to_text());
}

std::vector<Flag> ScheduleOutputs::flags(std::vector<Flag> more) {
    more.insert(more.end(),
                {{"json", "", "Print the schedule as JSON."},
                 {"cost", "", "Print only the cost and the CPU seconds, as irace wants them."},
                 {"output", "FILE", "Write the schedule to FILE.json or FILE.csv."},
                 {"gantt", "FILE", "Draw the schedule as a Gantt chart, in FILE.svg or FILE.pdf."},
                 {"dispatch", "FILE.csv", "Write a dispatch list: the jobs of each machine, in their order."}});
    return more;
}

}  // namespace shoplab::cli
