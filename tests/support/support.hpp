#pragma once

#include <doctest/doctest.h>

#include <filesystem>
#include <functional>
#include <optional>
#include <ostream>
#include <string>

#include "model/problem.hpp"
#include "search/checked_run.hpp"

namespace shoplab::testing {

/// A file of the project.
std::filesystem::path source_path(const std::string& relative);

/// A file of the public benchmark data that may lie beside the checkout. Reports a skip if it is absent.
std::optional<std::filesystem::path> shared_data(const std::string& relative);

/// Says why a test case cannot run here.
void skip(const std::string& reason);
bool anything_skipped();

/// Builds with assertions or sanitizers are many times slower. They look for faults in the code, which a part of the
/// trials shows as well, and leave the simulations of error rates to the optimised build.
#ifdef NDEBUG
inline constexpr bool is_slow_build = false;
#else
inline constexpr bool is_slow_build = true;
#endif
constexpr int trials(int count) { return is_slow_build ? count / 5 : count; }

inline Cost cost(std::int64_t ticks) { return Cost{ticks}; }

/// YAML text as if from a file `test.yaml`.
Node yaml(const std::string& text);

/// The message of the InputError that `action` throws, or "no error".
std::string input_error(const std::function<void()>& action);

/// Runs an algorithm with the parameters in the YAML mapping `settings`, and requires a checked schedule.
Outcome solve(const Problem& problem, const Instance& instance, const std::string& algorithm, const RunSetup& setup,
              const std::string& settings = "{}");

}  // namespace shoplab::testing

#define CHECK_CONTAINS(text, part) \
    CHECK(doctest::String{std::string{text}.c_str()} == doctest::Contains(std::string{part}.c_str()))
