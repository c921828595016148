#pragma once

#include <string>

#include <memory>
#include "model/algorithm.hpp"
#include "model/uncertainty.hpp"
#include "search/run.hpp"

namespace shoplab {

/// The values of a run's `status`.
namespace status {
inline constexpr std::string_view ok = "ok";
inline constexpr std::string_view no_schedule = "no_schedule";  ///< The algorithm found no feasible schedule.
inline constexpr std::string_view invalid = "invalid";          ///< Its result did not pass the checks.
inline constexpr std::string_view error = "error";              ///< It threw an exception.
// For external programs:
inline constexpr std::string_view crashed = "crashed";  ///< A signal, or an exit status other than 0.
inline constexpr std::string_view timeout = "timeout";
inline constexpr std::string_view bad_output = "bad_output";
}  // namespace status

/// How a run ended.
struct Outcome {
    /// What the solution's encoding holds: the problem's own form, a flattened schedule, or nothing.
    enum class Form { encoding, schedule, cost };

    std::string status{status::ok};
    std::string message;  ///< The cause of a failure.
    Solution solution;    ///< Its bound is the better of the instance's and the algorithm's.
    double cpu_seconds = 0;
    double wall_seconds = 0;
    double time_to_best = 0;  ///< In CPU seconds.
    Trace trace;
    bool interrupted = false;
    Form form = Form::encoding;
    double pace = 0;  ///< The machine's, as in search/pace.hpp. 0 if it is unknown.

    bool has_own_cost = false;  ///< Its cost is that of Objective::foreign(), and not the instance's.
    Time makespan = 0;          ///< The last end of its schedule, once that is checked.

    std::shared_ptr<const Measurement> measurement;  ///< Under random times, once it is measured.

    bool ok() const { return status == status::ok; }
};

/// The failure for the exception that is being handled, whatever its type.
Outcome failure_from_exception();

/// Runs an algorithm and measures it. Its exceptions become failures. The outcome is not checked yet.
Outcome run_algorithm(const Instance& instance, const Algorithm& algorithm, const Settings& settings,
                      const RunSetup& setup);

/// Decodes the solution and gives the schedule to the instance's checker. Turns `outcome` into a failure if the
/// schedule is infeasible, has another cost than claimed, or beats the lower bound. Only the last applies to a bare
/// cost.
Schedule check_outcome(const Instance& instance, Outcome& outcome);

/// Under random times, replaces the cost of a checked outcome by the measured one, for which it has no bound.
void measure_outcome(const Instance& instance, Outcome& outcome);

}  // namespace shoplab
