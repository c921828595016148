#include <fmt/format.h>

#include <tuple>

#include "model/checking.hpp"
#include "problems/blocking_flowshop/instance.hpp"

namespace shoplab::blocking_flowshop {
namespace {

void require_route(const Factory& factory, int job, Inspection& inspection) {
    const int line = inspection.operation(job, 0).unit;
    for (int step = 0; step < factory.machines(); ++step) {
        const Operation& operation = inspection.operation(job, step);
        inspection.require(operation, step, factory.times(job)[step]);
        if (operation.unit != line) {
            inspection.fault(operation,
                             fmt::format("is on line {}, but the job began on line {}", operation.unit + 1, line + 1));
        }
        const Time leave = operation.leave.value_or(operation.end);
        if (leave < operation.end) inspection.fault(operation, "leaves before it ends");
        if (step + 1 == factory.machines() && leave > operation.end)
            inspection.fault(operation, "leaves after it ends, but nothing blocks the last machine");
    }
}

/// In a feasible schedule a job starts everywhere after its predecessor ends, so any time in which two jobs differ
/// orders them. Jobs of no length that differ in none count in the order in which they are listed.
bool runs_before(const Inspection& inspection, int steps, int a, int b) {
    for (int step = 0; step < steps; ++step) {
        const Operation& left = inspection.operation(a, step);
        const Operation& right = inspection.operation(b, step);
        if (std::tie(left.start, left.end) != std::tie(right.start, right.end))
            return std::tie(left.start, left.end) < std::tie(right.start, right.end);
    }
    return &inspection.operation(a, 0) < &inspection.operation(b, 0);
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
            if (operation.setup.value_or(setup) != setup) {
                inspection.fault(operation, fmt::format("has a set-up of {}, but needs one of {}",
                                                        shop.scale.format(*operation.setup), shop.scale.format(setup)));
            }
            if (operation.start < vacated[step]) {
                inspection.fault(operation, fmt::format("starts while {} holds the machine, until {}",
                                                        shop.jobs[previous], shop.scale.format(vacated[step])));
            } else if (operation.start < vacated[step] + setup) {
                inspection.fault(operation, fmt::format("starts before its set-up can end, at {}",
                                                        shop.scale.format(vacated[step] + setup)));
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

    std::vector<Sequence> by_line(lines());
    for (int job = 0; job < job_count(); ++job) by_line[inspection.operation(job, 0).unit].push_back(job);
    for (Sequence& jobs : by_line) {
        std::sort(jobs.begin(), jobs.end(), [&](int a, int b) { return runs_before(inspection, machines(), a, b); });
        require_line(*this, jobs, inspection);
    }
    return inspection.faults();
}

}  // namespace shoplab::blocking_flowshop
