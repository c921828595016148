#include "problems/fms/line.hpp"

#include <algorithm>

namespace shoplab::fms {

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
