#include "model/schedule_packing.hpp"

namespace shoplab {
namespace {

/// A time takes two numbers. An optional one is 0 if absent, and else one more than its value.
constexpr Time time_base = Time{1} << 30;
constexpr std::size_t numbers_per_operation = 12;

}  // namespace

Encoding flatten_schedule(const Schedule& schedule) {
    Encoding numbers;
    for (const Operation& operation : schedule) {
        numbers.insert(numbers.end(), {operation.job, operation.step, operation.machine, operation.unit});
        for (const Time time :
             {operation.start, operation.end, operation.setup.value_or(-1) + 1, operation.leave.value_or(-1) + 1})
            numbers.insert(numbers.end(), {static_cast<int>(time / time_base), static_cast<int>(time % time_base)});
    }
    return numbers;
}

Schedule unflatten_schedule(const Encoding& numbers) {
    Schedule schedule;
    for (std::size_t at = 0; at + numbers_per_operation <= numbers.size(); at += numbers_per_operation) {
        const auto time = [&](std::size_t field) {
            return (numbers[at + field] * time_base) + numbers[at + field + 1];
        };
        const auto optional = [&](std::size_t field) {
            return time(field) > 0 ? std::optional{time(field) - 1} : std::nullopt;
        };
        schedule.push_back({numbers[at], numbers[at + 1], numbers[at + 2], numbers[at + 3], time(4), time(6),
                            optional(8), optional(10)});
    }
    return schedule;
}

}  // namespace shoplab
