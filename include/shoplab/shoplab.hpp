#pragma once

// All of shoplab's public C++ interface: a program that is shoplab with algorithms of your own. What is declared here
// keeps working in later releases. Structs may gain members at their end, so name the ones that you set.

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace shoplab::api {

/// A whole number of ticks, the instance's last decimal place.
using Time = std::int64_t;

/// One run, as an algorithm sees it. Jobs count from 0. Use it only on the thread that called the algorithm: the run's
/// CPU time is that thread's.
class Search {
public:
    virtual int jobs() const = 0;
    /// A job's processing times, along its route.
    virtual std::span<const Time> times(int job) = 0;
    /// The whole instance, as its problem's native JSON document, with times in its own units.
    virtual std::string instance_json() const = 0;
    /// No schedule has a shorter makespan.
    virtual Time lower_bound() const = 0;

    virtual std::uint64_t seed() const = 0;
    /// Uniform on 0 to count - 1. It follows from the seed, and is the same on every platform.
    virtual int random_below(int count) = 0;
    /// The value of a declared parameter.
    virtual double number(const std::string& name) const = 0;
    virtual const std::string& text(const std::string& name) const = 0;

    /// The makespan when the jobs enter in `order`, a permutation of them all. Of the orders that were evaluated, the
    /// one with the least cost is the run's result.
    virtual Time evaluate(std::span<const int> order) = 0;
    /// Counts an iteration and returns true, unless the budget is spent, the lower bound is met or the run is
    /// interrupted. Call it at least every few milliseconds, and return once it is false.
    virtual bool next_iteration() = 0;

    /// What the run minimises, as the option `objective` names it.
    virtual std::string objective() const { return "makespan"; }
    /// As evaluate(), but it returns the objective's value. That is in ticks, times the unit of weight() if the
    /// objective is weighted; for tardy-jobs it is a count.
    virtual std::int64_t cost(std::span<const int> order) { return evaluate(order); }
    virtual std::int64_t cost_lower_bound() const { return lower_bound(); }
    virtual Time release(int /*job*/) const { return 0; }
    virtual std::optional<Time> due(int /*job*/) const { return std::nullopt; }
    /// In units of the last decimal place that any job's weight has.
    virtual std::int64_t weight(int /*job*/) const { return 1; }

protected:
    ~Search() = default;
};

/// A number from `least` to `most`, or else one of `choices`.
struct Parameter {
    std::string name;
    std::string help;
    std::string default_value;
    double least = 0;
    double most = 0;
    bool whole = false;
    std::vector<std::string> choices;
    /// For a parameter that you add to an algorithm that has stored runs: the value that stands for its behaviour
    /// before. Those runs then count as runs with this value, and are not done again.
    std::string former_value;
};

struct Algorithm {
    std::string problem;
    std::string name;
    std::string help;
    std::vector<Parameter> parameters;
    /// Runs come on many threads at once. An exception makes that run a failed one.
    std::function<void(Search&)> solve;
    /// If so, a campaign runs it once per instance.
    bool deterministic = false;
};

/// The program shoplab, with all its commands and algorithms, and these too. Return its value from main().
int run_program(int argc, char** argv, const std::vector<Algorithm>& algorithms = {});

}  // namespace shoplab::api
