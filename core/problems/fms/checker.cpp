#include "problems/fms/checker.hpp"

#include <fmt/format.h>

#include "model/checking.hpp"
#include "problems/fms/request.hpp"

namespace shoplab::fms {
namespace {

std::string name_of(Visit visit) { return fmt::format("{} step {}", job_name(visit.job), visit.step + 1); }

std::string too_early(Visit to, Time start, Visit from, Time end, const char* rule, Time time, TimeScale scale) {
    return fmt::format("{} starts at {}, but {} ends at {} and the {} takes {}", name_of(to), scale.format(start),
                       name_of(from), scale.format(end), rule, scale.format(time));
}

std::string too_late(Visit to, Visit from, Time distance, Time deadline, TimeScale scale) {
    return fmt::format("{} starts {} after {}, but the deadline is {}", name_of(to), scale.format(distance),
                       name_of(from), scale.format(deadline));
}

}  // namespace

SheetChecker::SheetChecker(const Line& line, const std::vector<Constraint>& constraints)
    : line_{line}, latest_(line.machines.size()) {
    for (const auto& [kind, from, to, time] : constraints) {
        if (kind == Constraint::Kind::setup) own_setups_[{from, to}] = time;
    }
}

void SheetChecker::add(int type, std::span<const Time> starts, std::span<const std::optional<Time>> setups) {
    const SheetType& sheet = line_.types[type];
    const Job job = count_++;
    for (int step = 0; step < line_.steps(); ++step) {
        const Slot slot{{job, step}, type, starts[step], setups.empty() ? std::nullopt : setups[step]};
        if (line_.has_loop() && step == line_.second_pass) {
            returning_.push_back(slot);
        } else {
            for (; step == line_.first_pass && !returning_.empty() && returning_.front().start < slot.start;
                 returning_.pop_front())
                occupy(returning_.front());
            occupy(slot);
        }
        if (step == 0) continue;

        const Visit before{job, step - 1};
        const Time end = starts[step - 1] + sheet.processing[step - 1];
        if (slot.start < end + sheet.travel[step - 1]) {
            faults_.push_back(
                too_early(slot.visit, slot.start, before, end, "travel", sheet.travel[step - 1], line_.scale));
        }
        if (const Time distance = slot.start - starts[step - 1]; distance > sheet.deadline[step - 1])
            faults_.push_back(too_late(slot.visit, before, distance, sheet.deadline[step - 1], line_.scale));
    }
}

void SheetChecker::finish() {
    for (; !returning_.empty(); returning_.pop_front()) occupy(returning_.front());
}

Time SheetChecker::required_setup(const Slot& before, const Slot& after) const {
    if (const auto own = own_setups_.find({before.visit, after.visit}); own != own_setups_.end()) return own->second;
    const Changeover& changeover = line_.changeovers[line_.route[after.visit.step]];
    if (const auto pair = changeover.pairs.find({before.type, after.type}); pair != changeover.pairs.end())
        return pair->second;
    return changeover.unlike && before.type != after.type ? *changeover.unlike : line_.default_setup;
}

void SheetChecker::occupy(const Slot& slot) {
    const int machine = line_.route[slot.visit.step];
    const std::optional<Slot> before = std::exchange(latest_[machine], slot);
    const Time setup = before ? required_setup(*before, slot) : 0;
    if (slot.stated_setup.value_or(setup) != setup) {
        faults_.push_back(fmt::format("{} states a set-up of {}, but it takes {}", name_of(slot.visit),
                                      line_.scale.format(*slot.stated_setup), line_.scale.format(setup)));
    }
    if (!before) return;
    const Time end = before->start + line_.types[before->type].processing[before->visit.step];
    if (slot.start < before->start) {
        faults_.push_back(
            fmt::format("{} overtakes {} on {}", name_of(slot.visit), name_of(before->visit), line_.machines[machine]));
    } else if (slot.start < end) {
        faults_.push_back(
            fmt::format("{} overlaps {} on {}", name_of(slot.visit), name_of(before->visit), line_.machines[machine]));
    } else if (slot.start < end + setup) {
        faults_.push_back(too_early(slot.visit, slot.start, before->visit, end, "set-up", setup, line_.scale));
    }
}

std::vector<std::string> Request::check(const Schedule& schedule) const {
    Inspection inspection{shop(), schedule, std::vector<int>(types_.size(), line_.steps())};
    if (!inspection.passed()) return inspection.faults();

    SheetChecker checker{line_, constraints_};
    std::vector<Time> starts(line_.steps());
    std::vector<std::optional<Time>> setups(line_.steps());
    for (int job = 0; job < job_count(); ++job) {
        for (int step = 0; step < line_.steps(); ++step) {
            const Operation& operation = inspection.operation(job, step);
            inspection.require(operation, line_.route[step], line_.types[types_[job]].processing[step]);
            starts[step] = operation.start;
            setups[step] = operation.setup;
        }
        checker.add(types_[job], starts, setups);
    }
    checker.finish();
    for (const std::string& fault : checker.faults()) inspection.fault(fault);

    for (const auto& [kind, from, to, time] : constraints_) {
        const Operation& earlier = inspection.operation(static_cast<int>(from.job), from.step);
        const Operation& later = inspection.operation(static_cast<int>(to.job), to.step);
        if (kind == Constraint::Kind::travel && later.start < earlier.end + time)
            inspection.fault(too_early(to, later.start, from, earlier.end, "travel", time, line_.scale));
        if (kind == Constraint::Kind::deadline && later.start - earlier.start > time)
            inspection.fault(too_late(to, from, later.start - earlier.start, time, line_.scale));
    }
    return inspection.faults();
}

}  // namespace shoplab::fms
