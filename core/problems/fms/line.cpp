#include "problems/fms/line.hpp"

#include <algorithm>

namespace shoplab::fms {

void SheetType::skip(int step) {
    skipped |= std::uint64_t{1} << static_cast<unsigned>(step);
    processing[step] = 0;
    for (int from = 0; from < std::ssize(travel); ++from) {
        if (visits(from) && step_after(from) < std::ssize(processing)) continue;
        travel[from] = 0;
        deadline[from] = never;
    }
}

bool Line::is_duplex() const {
    return pass_count() <= 2 && std::ranges::all_of(types, [](const SheetType& type) { return type.skipped == 0; });
}

bool Line::is_regular() const {
    return std::ranges::all_of(types, [&](const SheetType& type) {
        const auto visits = [&](int step) { return type.visits(step); };
        return !has_loop() || (visits(last_pass()) && std::ranges::is_sorted(passes, {}, visits));
    });
}

std::vector<Time> Line::longest_stays() const {
    Time longest_setup = default_setup;
    for (const auto& [unlike, pairs] : changeovers) {
        longest_setup = std::max(longest_setup, unlike.value_or(0));
        for (const auto& [pair, time] : pairs) longest_setup = std::max(longest_setup, time);
    }
    std::vector<Time> stays;
    for (const SheetType& type : types) {
        Time& stay = stays.emplace_back(steps() * longest_setup);
        for (const Time time : type.processing) stay += time;
        for (const Time time : type.travel) stay += time;
    }
    return stays;
}

}  // namespace shoplab::fms
