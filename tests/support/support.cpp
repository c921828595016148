#include "support/support.hpp"

#include <tbb/global_control.h>
#include <tbb/task_arena.h>

#include "io/document.hpp"

namespace shoplab::testing {
namespace {

bool skipped = false;

}  // namespace

std::filesystem::path source_path(const std::string& relative) {
    return std::filesystem::path{SHOPLAB_SOURCE} / relative;
}

std::optional<std::filesystem::path> shared_data(const std::string& relative) {
    auto path = source_path("../shared/data/" + relative);
    if (exists(path)) return path;
    skip("there is no " + path.string());
    return std::nullopt;
}

void skip(const std::string& reason) {
    MESSAGE("skipped: ", reason);
    skipped = true;
}

bool anything_skipped() { return skipped; }

Node yaml(const std::string& text) { return parse_yaml(text, Place::in("test.yaml")); }

std::string input_error(const std::function<void()>& action) {
    try {
        action();
    } catch (const InputError& error) {
        return error.what();
    }
    return "no error";
}

Outcome solve(const Problem& problem, const Instance& instance, const std::string& algorithm, const RunSetup& setup,
              const std::string& settings) {
    const Algorithm& chosen = problem.algorithm(Node::string(algorithm));
    const tbb::global_control limit{tbb::global_control::max_allowed_parallelism,
                                    static_cast<std::size_t>(setup.threads)};
    Outcome outcome = tbb::task_arena{setup.threads}.execute(
        [&] { return run_algorithm(instance, chosen, Settings{chosen.parameters, yaml(settings), algorithm}, setup); });
    check_outcome(instance, outcome);
    REQUIRE_MESSAGE(outcome.ok(), algorithm, ": ", outcome.message);
    return outcome;
}

}  // namespace shoplab::testing
