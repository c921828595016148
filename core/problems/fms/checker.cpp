#include "problems/fms/checker.hpp"

#include <fmt/format.h>

#include <set>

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

SheetChecker::SheetChecker(const Line& line, const std::vector<Constraint>& constraints, Job most_ahead)
    : line_{line}, most_ahead_{most_ahead}, latest_(line.machines.size()), previous_(line.route.size()) {
    for (const auto& [kind, from, to, time] : constraints) {
        if (kind == Constraint::Kind::setup) own_setups_[{from, to}] = time;
    }
    std::set<std::uint64_t> seen;
    for (const SheetType& type : line.types) {
        if (seen.insert(type.skipped).second) routes_.push_back(&type);
    }
}

void SheetChecker::add(int type, std::span<const Time> starts, std::span<const std::optional<Time>> setups) {
    const SheetType& sheet = line_.types[type];
    const Job job = count_++;
    std::optional<Visit> before;
    for (int step = 0; step < line_.steps(); ++step) {
        if (!sheet.visits(step)) continue;
        const Slot slot{{job, step}, type, starts[step], setups.empty() ? std::nullopt : setups[step]};
        if (line_.is_pass(step)) {
            if (const auto previous = std::exchange(previous_[step], slot)) require_order(*previous, slot);
            passes_.push(slot);
        } else {
            previous_[step] = slot;
            occupy(slot);
        }
        if (const auto from = std::exchange(before, slot.visit)) {
            const Time end = starts[from->step] + sheet.processing[from->step];
            if (const Time travel = sheet.travel[from->step]; slot.start < end + travel)
                faults_.push_back(too_early(slot.visit, slot.start, *from, end, "travel", travel, line_.scale));
            if (const Time distance = slot.start - starts[from->step]; distance > sheet.deadline[from->step])
                faults_.push_back(too_late(slot.visit, *from, distance, sheet.deadline[from->step], line_.scale));
        }
    }
    for (const Time safe = earliest_later_pass();
         !passes_.empty() && (passes_.top().start <= safe || passes_.top().visit.job + most_ahead_ < job);
         passes_.pop())
        occupy(passes_.top());
}

void SheetChecker::finish() {
    for (; !passes_.empty(); passes_.pop()) occupy(passes_.top());
}

Time SheetChecker::earliest_later_pass() const {
    Time earliest = never;
    for (const SheetType* type : routes_) {
        Time arrival = -1;
        for (int step = 0; step < line_.steps(); ++step) {
            if (!type->visits(step)) continue;
            if (const auto& previous = previous_[step]) arrival = std::max(arrival, previous->start);
            if (line_.is_pass(step)) earliest = std::min(earliest, arrival);
        }
    }
    return earliest;
}

void SheetChecker::require_order(const Slot& before, const Slot& after) {
    if (after.start >= before.start) return;
    faults_.push_back(fmt::format("{} overtakes {} on {}", name_of(after.visit), name_of(before.visit),
                                  line_.machines[line_.route[after.visit.step]]));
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
        require_order(*before, slot);
    } else if (slot.start < end) {
        faults_.push_back(
            fmt::format("{} overlaps {} on {}", name_of(slot.visit), name_of(before->visit), line_.machines[machine]));
    } else if (slot.start < end + setup) {
        faults_.push_back(too_early(slot.visit, slot.start, before->visit, end, "set-up", setup, line_.scale));
    }
}

std::vector<std::string> Request::check(const Schedule& schedule) const {
    // An Inspection wants every step, so those that are skipped get stand-ins.
    Schedule padded;
    for (int job = 0; job < job_count(); ++job) {
        for (int step = 0; step < line_.steps(); ++step) {
            if (!type_of(job).visits(step)) padded.push_back({job, step, line_.route[step]});
        }
    }
    for (const Operation& operation : schedule) {
        const SheetType& type = type_of(operation.job);
        if (operation.step >= 0 && operation.step < line_.steps() && !type.visits(operation.step)) {
            return {fmt::format("{} does not exist: the type '{}' skips it", name_of({operation.job, operation.step}),
                                type.name)};
        }
    }
    if (!padded.empty()) padded.insert(padded.end(), schedule.begin(), schedule.end());
    Inspection inspection{shop(), padded.empty() ? schedule : padded, std::vector<int>(types_.size(), line_.steps())};
    if (!inspection.passed()) return inspection.faults();

    SheetChecker checker{line_, constraints_, job_count()};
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
