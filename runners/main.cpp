#include <fmt/core.h>

#include <csignal>
#include <cstdlib>

#include "base/host.hpp"
#include "base/text.hpp"
#include "command.hpp"
#include "model/algorithm.hpp"

namespace shoplab::cli {
namespace {

std::string overview(const std::vector<Command>& commands) {
    std::string out =
        "shoplab runs and analyses experiments in shop scheduling.\n\nUsage: shoplab COMMAND [ARGUMENTS]\n\n";
    for (const Command& command : commands)
        out += fmt::format("  {:<10}{}\n", command.name, command.summary.substr(0, command.summary.find(". ")));
    return replace_all(out, ".\n  ", "\n  ") +
           "\nshoplab COMMAND --help has the flags and an example. shoplab --version names the build.\n";
}

int dispatch(std::vector<std::string> words) {
    const std::vector<Command> commands{run_command(),      tune_command(),   submit_command(),   merge_command(),
                                        status_command(),   report_command(), compare_command(),  trend_command(),
                                        analyze_command(),  solve_command(),  evaluate_command(), verify_command(),
                                        generate_command(), stream_command(), list_command()};
    if (words.empty()) {
        std::fputs(overview(commands).c_str(), stderr);
        return exit_status::bad_input;
    }
    if (words.size() == 2 && words[0] == "help") words = {words[1], "--help"};
    if (words[0] == "--help" || words[0] == "-h" || words[0] == "help")
        return print(overview(commands)), exit_status::done;
    if (const char* target = std::getenv("SHOPLAB_VECTOR_TARGET"); target != nullptr && *target != '\0')
        use_vector_target(target);
    if (words[0] == "--version")
        return print(fmt::format("shoplab {} ({}, {})\n", build_name(), compiler_name(), vector_target_name())),
               exit_status::done;

    const Command* command = find_named(commands, words[0]);
    if (command == nullptr)
        throw InputError{fmt::format("there is no command '{}'{}", words[0], suggest(words[0], names_of(commands)))};
    const Arguments arguments = command->parse({words.begin() + 1, words.end()});
    if (!arguments.has("help")) return command->run(arguments);
    print(command->help());
    return exit_status::done;
}

int fail(const std::exception& error, int status) noexcept {
    std::fputs(("shoplab: " + one_line(error.what()) + "\n").c_str(), stderr);
    return status;
}

}  // namespace
}  // namespace shoplab::cli

int main(int count, char** words) {
    using namespace shoplab;
    // A file size limit must be an error that we can report, like a full disk.
    std::signal(SIGXFSZ, SIG_IGN);
    try {
        return cli::dispatch({words + 1, words + count});
    } catch (const InputError& error) {
        return cli::fail(error, cli::exit_status::bad_input);
    } catch (const NoSchedule& error) {
        return cli::fail(error, cli::exit_status::no_schedule);
    } catch (const std::bad_alloc&) {
        return cli::fail(std::runtime_error{"there is not enough memory"}, cli::exit_status::check_failed);
    } catch (const std::exception& error) {
        return cli::fail(error, cli::exit_status::check_failed);
    }
}
