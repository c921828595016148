#include "search/cbc.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <csignal>
#include <unordered_map>
#include <utility>

#include "base/text.hpp"
#include "io/file.hpp"
#include "io/process.hpp"

namespace shoplab {
namespace {

std::filesystem::path cbc_program() {
    if (const auto program = find_program("cbc")) return *program;
    throw InputError{"the program cbc is not on PATH; on Debian it is in the package coinor-cbc"};
}

/// `seconds` may be infinite.
std::vector<std::string> arguments_for(const Budget& budget, double seconds) {
    std::vector<std::string> arguments{"model.lp"};
    if (std::isfinite(seconds)) {
        const bool by_wall = budget.seconds && *budget.seconds <= budget.cpu_seconds.value_or(INFINITY);
        arguments.insert(arguments.end(),
                         {"-timeMode", by_wall ? "elapsed" : "cpu", "-seconds", fmt::format("{:.4f}", seconds)});
    }
    if (budget.iterations) {
        arguments.emplace_back("-maxNodes");
        arguments.push_back(std::to_string(std::min<std::int64_t>(*budget.iterations, INT32_MAX)));
    }
    arguments.insert(arguments.end(), {"-solve", "-solution", "solution.txt"});
    return arguments;
}

/// Its log comes in blocks, so a solution may not show yet. The messages of the search tell that it may have one.
bool is_searching(const std::string& log) { return log.find("\nCbc00") != std::string::npos; }

/// Waits for cbc within the run's budget, and charges its CPU time. cbc looks at its own limit only between steps. If
/// it is late and may have a solution, it gets `grace` seconds more to write that. Returns no status if it had to be
/// killed.
std::optional<int> supervise(ChildProcess& child, const std::filesystem::path& log, double grace, Run& run) {
    std::optional<int> status;
    double charged = 0;
    const auto wait = [&](double seconds) {
        status = child.wait_for(seconds);
        const double used = std::max(charged, child.cpu_seconds());
        run.charge(used - std::exchange(charged, used));
    };
    while (!status && !run.out_of_time()) wait(std::clamp(run.seconds_left(), 0.001, 0.05));
    if (!status && run.interrupted()) {
        child.send_signal(SIGINT);
        wait(0.3);
    } else if (!status && exists(log) && is_searching(read_bytes(log))) {
        const double last_cpu = charged + grace;
        const double last_wall = run.wall_seconds() + (10 * grace);
        while (!status && charged < last_cpu && run.wall_seconds() < last_wall && !run.interrupted()) wait(0.01);
    }
    child.end();
    run.charge(std::max(child.cpu_seconds() - charged, 0.0));
    return status;
}

/// The number that follows the last `label` in `text`.
std::optional<double> number_after(std::string_view text, std::string_view label) {
    const std::size_t at = text.rfind(label);
    if (at == std::string_view::npos) return std::nullopt;
    const auto words = words_of(text.substr(at + label.size(), 80));
    return words.empty() ? std::nullopt : parse_real(words.front().substr(0, words.front().find(')')));
}

/// The best bound among cbc's messages, less what their six digits may have rounded up.
double logged_bound(const std::string& log) {
    double bound = -LinearModel::infinity;
    for (const char* label : {"Continuous objective value is", "best possible"}) {
        const std::optional<double> value = number_after(log.substr(0, log.rfind('\n')), label);
        if (value && std::abs(*value) < 1e30) bound = std::max(bound, *value - (1e-5 * std::abs(*value)));
    }
    return bound;
}

/// After its first line, the file has a line `[**] number name value cost` for each variable that is not zero.
std::vector<double> read_values(const LinearModel& model, const std::vector<std::string>& lines) {
    std::unordered_map<std::string_view, std::size_t> numbers;
    for (const auto& variable : model.variables()) numbers.emplace(variable.name, numbers.size());
    std::vector<double> values(numbers.size());
    for (std::size_t line = 1; line < lines.size(); ++line) {
        const auto words = words_of(lines[line]);
        if (words.empty()) continue;
        const auto number = words.size() < 4 ? numbers.end() : numbers.find(words[words.size() - 3]);
        const auto value = number == numbers.end() ? std::nullopt : parse_real(words[words.size() - 2]);
        if (!value) throw std::runtime_error{"cbc's solution has the unknown line " + lines[line]};
        values[number->second] = *value;
    }
    return values;
}

CbcResult read_result(const LinearModel& model, const std::string& solution, const std::string& log) {
    const std::vector<std::string> lines = split(solution, '\n');
    const std::string& verdict = lines.at(0);
    CbcResult result;
    result.optimal = verdict.starts_with("Optimal");
    result.infeasible = verdict.starts_with("Infeasible") || verdict.starts_with("Integer infeasible");
    const bool stopped = verdict.starts_with("Stopped");
    if (!result.optimal && !result.infeasible && !stopped) throw std::runtime_error{"cbc ended with: " + verdict};
    result.nodes = std::llround(number_after(log, "Enumerated nodes:").value_or(0));
    if (result.infeasible) return result;

    result.bound = (result.optimal ? number_after(verdict, "objective value") : number_after(log, "Lower bound:"))
                       .value_or(result.bound);
    // Without a solution, cbc writes that of the relaxation.
    if (result.optimal || log.find("\nObjective value:") != std::string::npos)
        result.values = read_values(model, lines);
    return result;
}

}  // namespace

void require_cbc() { cbc_program(); }

CbcResult solve_with_cbc(const LinearModel& model, Run& run) {
    const TemporaryFolder folder;
    if (!model.write_lp(folder.path() / "model.lp", [&] { return run.out_of_time(); })) return {};
    // cbc stops itself, as an interrupt can lose its solution. The reserve is for the end of its step and for its
    // output.
    const double left = run.seconds_left();
    const double limit = std::max(left - std::min(0.15 * left, 2.0), 0.001);
    const double started = run.wall_seconds();
    const std::filesystem::path log_file = folder.path() / "log.txt";
    ChildProcess child{{.program = cbc_program(),
                        .arguments = arguments_for(run.budget(), limit),
                        .folder = folder.path(),
                        .output = log_file,
                        .whole_tree = true}};
    const std::optional<int> status = supervise(child, log_file, std::clamp(0.25 * left, 1.0, 30.0), run);
    const std::string log = exists(log_file) ? read_text(log_file) : "";
    const bool by_wall = run.budget().seconds.has_value();
    const bool told_to_stop =
        run.interrupted() || (by_wall ? run.wall_seconds() - started : child.cpu_seconds()) >= limit;
    if (!status || (told_to_stop && *status != 0)) return {.bound = logged_bound(log)};
    if (*status != 0 || !exists(folder.path() / "solution.txt")) {
        const std::string_view last_words =
            std::string_view{log}.substr(log.size() - std::min<std::size_t>(log.size(), 300));
        throw std::runtime_error{fmt::format("cbc failed with status {}: {}", *status, one_line(trim(last_words)))};
    }
    CbcResult result = read_result(model, read_text(folder.path() / "solution.txt"), log);
    // A step that was cut short must not pass for a search that found nothing.
    if (told_to_stop && (result.optimal || result.infeasible)) {
        const std::string root = log.substr(0, log.find("best possible"));
        return {.values = std::move(result.values), .bound = logged_bound(root), .nodes = result.nodes};
    }
    return result;
}

}  // namespace shoplab
