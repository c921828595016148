#include <fmt/format.h>

#include <numeric>

#include "model/checking.hpp"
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
        const int first_server = inspection.operation(job, shop.visits(machine).front()).unit;
        if (operation.unit != first_server) {
            inspection.fault(operation, fmt::format("does not return to server {} of {}", first_server + 1,
                                                    shop.shop().machines[machine].name));
        }
    }
}

void require_one_order(const FlowShop& shop, Inspection& inspection) {
    // Operations of no length can tie on a machine, so the first machine on which two jobs differ orders them.
    std::vector<int> order(shop.job_count());
    std::iota(order.begin(), order.end(), 0);
    std::sort(order.begin(), order.end(), [&](int a, int b) {
        for (int step = 0; step < shop.steps(); ++step) {
            const Operation& left = inspection.operation(a, step);
            const Operation& right = inspection.operation(b, step);
            if (left.start != right.start) return left.start < right.start;
            if (left.end != right.end) return left.end < right.end;
        }
        return a < b;
    });
    for (std::size_t position = 1; position < order.size(); ++position) {
        for (int step = 0; step < shop.steps(); ++step) {
            const Operation& operation = inspection.operation(order[position], step);
            if (operation.start >= inspection.operation(order[position - 1], step).end) continue;
            inspection.fault(operation, fmt::format("overtakes {}, but all machines must keep one job order",
                                                    shop.shop().jobs[order[position - 1]]));
            break;
        }
    }
}

}  // namespace

std::vector<std::string> FlowShop::check(const Schedule& schedule) const {
    Inspection inspection{shop(), schedule, std::vector<int>(job_count(), steps())};
    if (!inspection.passed()) return inspection.faults();
    for (int job = 0; job < job_count(); ++job) require_route(*this, job, inspection);
    inspection.require_no_overlap();
    if (is_plain() && inspection.passed()) require_one_order(*this, inspection);
    return inspection.faults();
}

}  // namespace shoplab::flowshop
