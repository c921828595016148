#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "base/time.hpp"

namespace shoplab::fms {

/// A sheet's position in its request or stream, from 0.
using Job = std::int64_t;

inline constexpr int most_steps = 64;

struct SheetType {
    std::string name;
    std::vector<Time> processing;
    std::vector<Time> travel;    ///< The least time from the end of each step to the start of the next.
    std::vector<Time> deadline;  ///< The most time from the start of each step to the start of the next, or `never`.
};

/// The set-ups of one machine, by sheet type.
struct Changeover {
    std::optional<Time> unlike;
    std::map<std::pair<int, int>, Time> pairs;
};

/// The machines and the sheets that they can take: all that a stream knows beforehand.
struct Line {
    std::vector<std::string> machines;
    std::vector<int> route;  ///< The machine of each step.
    int first_pass = 0;      ///< The two steps on the re-entrant machine. Both are 0 if there is none.
    int second_pass = 0;
    std::vector<SheetType> types;
    std::vector<Changeover> changeovers;  ///< By machine.
    Time default_setup = 0;
    TimeScale scale;

    int steps() const { return static_cast<int>(route.size()); }
    bool has_loop() const { return first_pass != second_pass; }
    bool is_pass(int step) const { return has_loop() && (step == first_pass || step == second_pass); }

    /// By type: the most that a sheet can add to a makespan, which is all its times and the longest set-ups.
    std::vector<Time> longest_stays() const;

    /// The set-up when a sheet of type `to` directly follows one of type `from` on the machine of `step`.
    Time setup(int step, int from, int to) const {
        const Changeover& changeover = changeovers[route[step]];
        if (changeover.pairs.empty()) return from != to ? changeover.unlike.value_or(default_setup) : default_setup;
        const auto found = changeover.pairs.find({from, to});
        return found != changeover.pairs.end() ? found->second : default_setup;
    }
};

/// One step of one sheet.
struct Visit {
    Job job = 0;
    int step = 0;

    auto operator<=>(const Visit&) const = default;
};

/// A rule between two particular operations, which types cannot express: the paper's SS, S and D.
struct Constraint {
    enum class Kind {
        setup,     ///< Replaces the set-up if `to` directly follows `from` on their machine.
        travel,    ///< The least time from the end of `from` to the start of `to`.
        deadline,  ///< The most time from the start of `from` to the start of `to`.
    };

    Kind kind = Kind::setup;
    Visit from;
    Visit to;
    Time time = 0;
};

/// The keys of the kinds in files.
inline const std::vector<std::string> constraint_kinds{"setup", "travel", "deadline"};

}  // namespace shoplab::fms
