#pragma once

#include <algorithm>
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
    std::vector<Time> travel;    ///< The least time from the end of each step to the start of the next one visited.
    std::vector<Time> deadline;  ///< The most time from the start of each step to the start of that one, or `never`.
    std::uint64_t skipped = 0;   ///< A bit for each step that the sheet leaves out.

    bool visits(int step) const { return ((skipped >> static_cast<unsigned>(step)) & 1U) == 0; }
    /// Leaves out a step, and clears the times that are of no use then.
    void skip(int step);
    /// The nearest step that the sheet visits before `step`, or -1; and after it, or the length of the route.
    int step_before(int step) const {
        for (--step; step >= 0 && !visits(step);) --step;
        return step;
    }
    int step_after(int step) const {
        for (++step; step < std::ssize(processing) && !visits(step);) ++step;
        return step;
    }
};

/// The set-ups of one machine, by sheet type.
struct Changeover {
    std::optional<Time> unlike;
    std::map<std::pair<int, int>, Time> pairs;
};

/// The machines and the sheets that they can take: all that a stream knows beforehand.
struct Line {
    std::vector<std::string> machines;
    std::vector<int> route;   ///< The machine of each step.
    std::vector<int> passes;  ///< The steps on the re-entrant machine: none, or two or more.
    std::vector<SheetType> types;
    std::vector<Changeover> changeovers;  ///< By machine.
    Time default_setup = 0;
    TimeScale scale;

    int steps() const { return static_cast<int>(route.size()); }
    bool has_loop() const { return !passes.empty(); }
    int pass_count() const { return static_cast<int>(passes.size()); }
    /// Steps, both 0 on a line without a loop.
    int first_pass() const { return has_loop() ? passes.front() : 0; }
    int last_pass() const { return has_loop() ? passes.back() : 0; }
    bool is_pass(int step) const { return has_loop() && route[step] == route[passes.front()]; }
    /// The position in `passes` of a step that is a pass.
    int pass_of(int step) const { return static_cast<int>(std::ranges::find(passes, step) - passes.begin()); }

    /// Two passes at most, and no type skips a step.
    bool is_duplex() const;
    /// A type that takes a pass takes all later ones, and every type takes the last, as simplex sheets do. No pass can
    /// then precede an earlier pass of an earlier sheet.
    bool is_regular() const;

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
