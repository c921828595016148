#include <fmt/format.h>

#include "model/line_checking.hpp"
#include "problems/blocking_flowshop/instance.hpp"

namespace shoplab::blocking_flowshop {
namespace {

void require_route(const Factory& factory, int job, Inspection& inspection) {
    for (int step = 0; step < factory.machines(); ++step) {
        const Operation& operation = inspection.operation(job, step);
        inspection.require(operation, step, factory.times(job)[step]);
        require_same_line(operation, inspection);
        const Time leave = operation.leave.value_or(operation.end);
        if (leave < operation.end) inspection.fault(operation, "leaves before it ends");
        if (step + 1 == factory.machines() && leave > operation.end)
            inspection.fault(operation, "leaves after it ends, but nothing blocks the last machine");
    }
}

/// Follows the jobs through one line. An operation without `leave` leaves as early as it can.
void require_line(const Factory& factory, const Sequence& jobs, Inspection& inspection) {
    const Shop& shop = factory.shop();
    std::vector<Time> vacated(factory.machines() + 1);
    int previous = factory.no_job();
    for (const int job : jobs) {
        for (int step = 0; step < factory.machines(); ++step) {
            const Operation& operation = inspection.operation(job, step);
            const Time setup = factory.setup(previous, job, step);
            require_setup(shop, operation, setup, vacated[step], inspection);
            if (operation.start < vacated[step]) {
                inspection.fault(operation, fmt::format("starts while {} holds the machine, until {}",
                                                        shop.jobs[previous], shop.scale.format(vacated[step])));
            }
            if (step > 0 && operation.start < vacated[step - 1])
                inspection.fault(operation, fmt::format("starts before the job leaves step {}", step));

            const bool waits = factory.transfer() == Transfer::after_setup && step + 1 < factory.machines();
            const Time ready = vacated[step + 1] + (waits ? factory.setup(previous, job, step + 1) : 0);
            vacated[step] = operation.leave.value_or(std::max(operation.end, ready));
            if (vacated[step] < vacated[step + 1]) {
                inspection.fault(
                    operation, fmt::format("leaves at {}, but {} blocks it until {}", shop.scale.format(vacated[step]),
                                           shop.jobs[previous], shop.scale.format(vacated[step + 1])));
            } else if (vacated[step] < ready) {
                inspection.fault(operation, fmt::format("leaves at {}, but the next machine is not set up until {}",
                                                        shop.scale.format(vacated[step]), shop.scale.format(ready)));
            }
        }
        previous = job;
    }
}

}  // namespace

std::vector<std::string> Factory::check(const Schedule& schedule) const {
    Inspection inspection{shop(), schedule, std::vector<int>(job_count(), machines())};
    if (!inspection.passed()) return inspection.faults();
    for (int job = 0; job < job_count(); ++job) require_route(*this, job, inspection);
    if (!inspection.passed()) return inspection.faults();

    require_each_line(shop(), machines(), inspection,
                      [this](const Sequence& line, Inspection& own) { require_line(*this, line, own); });
    return inspection.faults();
}

}  // namespace shoplab::blocking_flowshop
