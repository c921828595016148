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

std::vector<std::string> arguments_for(const Budget& budget) {
    std::vector<std::string> arguments{"model.lp"};
    if (budget.iterations) {
        arguments.emplace_back("-maxNodes");
        arguments.push_back(std::to_string(std::min<std::int64_t>(*budget.iterations, INT32_MAX)));
    }
    arguments.insert(arguments.end(), {"-solve", "-solution", "solution.txt"});
    return arguments;
}

struct Ending {
    std::optional<int> status;  ///< None if cbc was still at work when the budget ended.
    bool told_to_stop = false;
};

/// SIGINT makes cbc stop at its next node and write what it has, for which some of the budget is kept back. That serves
/// both kinds of time limit and an interruption alike, so cbc gets no time limit of its own.
Ending supervise(ChildProcess& child, Run& run) {
    const double reserve = std::min(0.1 * run.seconds_left(), 2.0);
    Ending ending;
    double charged = 0;
    const auto wait = [&](double seconds, bool tell_to_stop) {
        if (tell_to_stop && !std::exchange(ending.told_to_stop, true)) child.send_signal(SIGINT);
        ending.status = child.wait_for(seconds);
        const double used = std::max(charged, child.cpu_seconds());
        run.charge(used - std::exchange(charged, used));
    };
    while (!ending.status && !run.out_of_time()) wait(0.001, run.seconds_left() < reserve);
    if (!ending.status && run.interrupted()) wait(0.3, true);
    return ending;
}

/// The number that follows the last `label` in `text`.
std::optional<double> number_after(std::string_view text, std::string_view label) {
    const std::size_t at = text.rfind(label);
    if (at == std::string_view::npos) return std::nullopt;
    const auto words = words_of(text.substr(at + label.size(), 80));
    return words.empty() ? std::nullopt : parse_real(words.front());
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
    ChildProcess child{{.program = cbc_program(),
                        .arguments = arguments_for(run.budget()),
                        .folder = folder.path(),
                        .output = folder.path() / "log.txt"}};
    const auto [status, told_to_stop] = supervise(child, run);
    if (!status || (told_to_stop && *status != 0)) return {};
    const std::string log = read_text(folder.path() / "log.txt");
    if (*status != 0 || !exists(folder.path() / "solution.txt")) {
        const std::string_view last_words =
            std::string_view{log}.substr(log.size() - std::min<std::size_t>(log.size(), 300));
        throw std::runtime_error{fmt::format("cbc failed with status {}: {}", *status, one_line(trim(last_words)))};
    }
    CbcResult result = read_result(model, read_text(folder.path() / "solution.txt"), log);
    // A step that the signal cut short must not pass for a search that found nothing.
    if (told_to_stop && (result.optimal || result.infeasible))
        return {.values = std::move(result.values), .nodes = result.nodes};
    return result;
}

}  // namespace shoplab
