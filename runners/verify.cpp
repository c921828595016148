#include "base/notices.hpp"
#include "base/text.hpp"
#include "formats/schedule_file.hpp"
#include "instance_argument.hpp"

namespace shoplab::cli {
namespace {

int verify(const Arguments& arguments) {
    constexpr std::size_t most_shown = 50;
    const InstanceArgument subject{arguments};
    const std::string& path = arguments.operands[1];
    const Notices notices;
    const Verdict verdict = verify_schedule(*subject.instance, *subject.problem, read_schedule_file(path));
    notices.log();
    if (verdict.faults.empty()) {
        const Shop& shop = subject.instance->shop();
        const std::string cost =
            verdict.objective.noun() + " " + verdict.objective.scale(shop).format(verdict.cost) + ", ";
        print("valid: " + (verdict.objective.is_makespan() ? "" : cost) + "makespan " +
              shop.scale.format(verdict.makespan) + "\n");
        return exit_status::done;
    }
    print("invalid: " + count_of(verdict.faults.size(), "fault") + "\n");
    for (std::size_t index = 0; index < std::min(verdict.faults.size(), most_shown); ++index)
        print("  " + one_line(verdict.faults[index]) + "\n");
    return exit_status::check_failed;
}

}  // namespace

Command verify_command() {
    return {"verify",
            {"INSTANCE", "SCHEDULE"},
            "Checks a schedule, in JSON or as a table, against an instance. Exits with 1 if it is infeasible or states "
            "another makespan or cost than it has.",
            InstanceArgument::flags(),
            "shoplab solve ta001 --output ta001.json && shoplab verify ta001 ta001.json",
            verify};
}

}  // namespace shoplab::cli
