#include <fmt/format.h>

#include <numeric>

#include "model/line_checking.hpp"
#include "problems/flowshop/instance.hpp"

namespace shoplab::flowshop {
namespace {

void require_route(const FlowShop& shop, int job, Inspection& inspection) {
    for (int step = 0; step < shop.steps(); ++step) {
        const Operation& operation = inspection.operation(job, step);
        const int machine = shop.route()[step];
        inspection.require(operation, machine, shop.time(job, step));
        if (step > 0 && operation.start < inspection.operation(job, step - 1).end) {
            inspection.fault(operation, fmt::format("starts before step {} ends", step));
        }
        if (shop.no_wait() && step > 0 && operation.start > inspection.operation(job, step - 1).end)
            inspection.fault(operation, fmt::format("waits after step {} ends, but no job may wait", step));
        if (shop.lines() > 1) require_same_line(operation, inspection);
        const int first_server = inspection.operation(job, shop.visits(machine).front()).unit;
        if (operation.unit != first_server) {
            inspection.fault(operation, fmt::format("does not return to server {} of {}", first_server + 1,
                                                    shop.shop().machines[machine].name));
        }
    }
}

void require_one_order(const FlowShop& shop, const std::vector<int>& jobs, Inspection& inspection) {
    int previous = shop.job_count();
    for (const int job : jobs) {
        for (int step = 0; step < shop.steps(); ++step) {
            const Operation& operation = inspection.operation(job, step);
            const Time free = previous < shop.job_count() ? inspection.operation(previous, step).end : 0;
            if (shop.has_setups())
                require_setup(shop.shop(), operation, shop.setup(previous, job, step), free, inspection);
            if (operation.start >= free) continue;
            inspection.fault(operation, fmt::format("overtakes {}, but all machines must keep one job order",
                                                    shop.shop().jobs[previous]));
            break;
        }
        previous = job;
    }
}

}  // namespace

std::vector<std::string> FlowShop::check(const Schedule& schedule) const {
    Inspection inspection{shop(), schedule, std::vector<int>(job_count(), steps())};
    if (!inspection.passed()) return inspection.faults();
    for (int job = 0; job < job_count(); ++job) require_route(*this, job, inspection);
    inspection.require_no_blocking();
    if (!has_setups()) inspection.require_no_setups();
    inspection.require_no_overlap();
    if (!is_serial() || !inspection.passed()) return inspection.faults();
    require_each_line(shop(), steps(), inspection,
                      [this](const Sequence& line, Inspection& own) { require_one_order(*this, line, own); });
    return inspection.faults();
}

}  // namespace shoplab::flowshop
