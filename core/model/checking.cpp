#include "model/checking.hpp"

#include <fmt/format.h>

#include <tuple>

namespace shoplab {

Inspection::Inspection(const Shop& shop, const Schedule& schedule, const std::vector<int>& steps) : shop_{shop} {
    first_.push_back(0);
    for (const int count : steps) first_.push_back(first_.back() + count);
    operations_.resize(first_.back());

    for (const Operation& operation : schedule) {
        if (operation.step < 0 || operation.step >= steps[operation.job]) {
            fault(operation, fmt::format("does not exist: the route has {} steps", steps[operation.job]));
            continue;
        }
        const Operation*& slot = operations_[first_[operation.job] + operation.step];
        if (slot != nullptr) fault(operation, "is scheduled twice");
        slot = &operation;
        const Machine& machine = shop.machines[operation.machine];
        if (operation.unit < 0 || operation.unit >= machine.units) {
            fault(operation,
                  fmt::format("is on unit {} of {}, which has {}", operation.unit + 1, machine.name, machine.units));
        }
        const Time release = shop.dates.release(operation.job);
        if (operation.start < release)
            fault(operation,
                  release == 0 ? "starts before time 0" : "starts before its release at " + shop.scale.format(release));
    }
    for (int job = 0; job < static_cast<int>(steps.size()); ++job) {
        for (int step = 0; step < steps[job]; ++step) {
            if (operations_[first_[job] + step] == nullptr) fault({.job = job, .step = step}, "is missing");
        }
    }
}

void Inspection::require(const Operation& operation, int machine, Time duration) {
    if (operation.machine != machine) {
        fault(operation, fmt::format("is on {}, but belongs on {}", shop_.machines[operation.machine].name,
                                     shop_.machines[machine].name));
    }
    if (operation.end - operation.start != duration) {
        fault(operation,
              fmt::format("lasts {}, but its processing time is {}",
                          shop_.scale.format(operation.end - operation.start), shop_.scale.format(duration)));
    }
}

void Inspection::require_no_blocking() {
    for (const Operation* operation : operations_) {
        if (operation->leave.value_or(operation->end) != operation->end)
            fault(*operation, "does not leave its machine when it ends");
    }
}

void Inspection::require_no_setups() {
    for (const Operation* operation : operations_) {
        if (operation->setup.value_or(0) != 0)
            fault(*operation,
                  fmt::format("has a set-up of {}, but this instance has none", shop_.scale.format(*operation->setup)));
    }
}

void Inspection::require_no_overlap() {
    std::vector<const Operation*> sorted = operations_;
    std::sort(sorted.begin(), sorted.end(), [](const Operation* a, const Operation* b) {
        return std::tie(a->machine, a->unit, a->start, a->end) < std::tie(b->machine, b->unit, b->start, b->end);
    });
    const Operation* latest = nullptr;  // Of those before it on the unit, the one that ends last.
    for (const Operation* next : sorted) {
        const bool same_unit = latest != nullptr && latest->machine == next->machine && latest->unit == next->unit;
        if (same_unit && next->start < latest->end) {
            fault(*next, fmt::format("overlaps {} on unit {} of {} at time {}", name(*latest), next->unit + 1,
                                     shop_.machines[next->machine].name, shop_.scale.format(next->start)));
        }
        if (!same_unit || next->end > latest->end) latest = next;
    }
}

void Inspection::fault(const Operation& operation, const std::string& complaint) {
    fault(name(operation) + " " + complaint);
}

void Inspection::fault(std::string sentence) { faults_.push_back(std::move(sentence)); }

std::string Inspection::name(const Operation& operation) const {
    return fmt::format("{} step {}", shop_.jobs[operation.job], operation.step + 1);
}

}  // namespace shoplab
