#include "render/timetable.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "render/table.hpp"

namespace shoplab {

Timetable Timetable::of(const Instance& instance, const Schedule& schedule) {
    return {instance.shop(), schedule, instance.job_families(),
            instance.order_lines() > 1 && instance.shop().machines.size() > 1};
}

std::string Timetable::server_name(int machine, int unit) const {
    const std::string& name = shop.machines[machine].name;
    if (shop.machines[machine].units == 1) return name;
    return has_lines ? fmt::format("line {}: {}", unit + 1, name) : fmt::format("{} #{}", name, unit + 1);
}

std::vector<int> Timetable::late_jobs() const {
    std::vector<int> jobs;
    for (int job = 0; job < std::ssize(shop.jobs); ++job) {
        if (lateness(job) > 0) jobs.push_back(job);
    }
    std::ranges::stable_sort(jobs, std::greater{}, [&](int job) { return lateness(job); });
    return jobs;
}

std::string Timetable::dispatch_list() const {
    Schedule sorted = schedule;
    std::ranges::stable_sort(sorted, {}, [&](const Operation& operation) {
        return std::tuple{has_lines ? operation.unit : 0, operation.machine, operation.unit, operation.start,
                          operation.end};
    });
    Table table{.header = {"machine", "unit", "position", "job", "family", "step", "setup_start", "start", "end",
                           "leave", "release", "due", "job_end", "late_by"}};
    const auto time = [&](bool exists, Time value) { return exists ? Cell::number(shop.scale.format(value)) : Cell{}; };
    std::size_t position = 0;
    for (const Operation& operation : sorted) {
        const Operation* before = &operation == sorted.data() ? nullptr : &operation - 1;
        if (before == nullptr || before->machine != operation.machine || before->unit != operation.unit) position = 0;
        const int job = operation.job;
        const Time setup = operation.setup.value_or(0);
        table.rows.push_back(
            {shop.machines[operation.machine].name, Cell::count(operation.unit + 1), Cell::count(++position),
             shop.jobs[job], families.empty() ? "" : families[job], Cell::count(operation.step + 1),
             time(setup > 0, operation.start - setup), time(true, operation.start), time(true, operation.end),
             time(operation.leave.has_value(), operation.leave.value_or(0)),
             time(!shop.dates.releases.empty(), shop.dates.release(job)), time(has_due_date(job), shop.dates.due(job)),
             time(true, completions[job]), time(has_due_date(job), lateness(job))});
    }
    return table.to_csv();
}

}  // namespace shoplab
