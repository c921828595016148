#include <fmt/format.h>

#include <csignal>
#include <cstdlib>

#include "base/hash.hpp"
#include "base/host.hpp"
#include "base/text.hpp"
#include "command.hpp"
#include "extension/adapter.hpp"
#include "io/file.hpp"
#include "io/own_program.hpp"
#include "problems/catalog.hpp"
#include "spec/faults.hpp"

namespace shoplab::cli {

/// Generated at each build.
const char* commit_name();

namespace {

/// A line on where the shipped specs are, if this is an installed program.
std::string installed_files() {
    std::error_code ignored;
    const auto folder = own_program().parent_path().parent_path() / "share/shoplab";
    return exists(folder, ignored) ? "The manual, the papers' specs and the examples are in " + folder.string() + ".\n"
                                   : "";
}

std::string overview(const std::vector<Command>& commands) {
    std::string out =
        "shoplab runs and analyses experiments in shop scheduling.\n\nUsage: shoplab COMMAND [ARGUMENTS]\n\n";
    for (const Command& command : commands)
        out += fmt::format("  {:<10}{}\n", command.name, command.summary.substr(0, command.summary.find(". ")));
    return replace_all(out, ".\n  ", "\n  ") +
           "\nshoplab COMMAND --help has the flags and an example. shoplab --version names the build.\n" +
           installed_files();
}

int dispatch(std::vector<std::string> words) {
    const std::vector<Command> commands{init_command(),     run_command(),    tune_command(),     submit_command(),
                                        merge_command(),    status_command(), report_command(),   compare_command(),
                                        trend_command(),    claims_command(), analyze_command(),  solve_command(),
                                        evaluate_command(), verify_command(), generate_command(), stream_command(),
                                        list_command()};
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
        return print(fmt::format("shoplab {} (commit {}, {}, {})\n", build_name(), commit_name(), compiler_name(),
                                 vector_target_name())),
               exit_status::done;

    const Command* command = find_named(commands, words[0]);
    if (command == nullptr)
        throw InputError{fmt::format("there is no command '{}'{}", words[0], suggest(words[0], names_of(commands)))};
    const Arguments arguments = command->parse({words.begin() + 1, words.end()});
    if (!arguments.has("help")) return command->run(arguments);
    print(command->help());
    return exit_status::done;
}

/// The program's own file then names the build, so that runs from before a change to it are reported.
void add_own(const std::vector<api::Algorithm>& algorithms) {
    for (const api::Algorithm& algorithm : algorithms) add_algorithm(editable_catalog(), algorithm);
    if (!algorithms.empty())
        extend_build_name("own-" + hash_text(read_bytes("/proc/self/exe", SIZE_MAX)).substr(0, 12));
}

int fail(const std::exception& error, int status) noexcept {
    std::fputs(("shoplab: " + one_line(error.what()) + "\n").c_str(), stderr);
    return status;
}

}  // namespace
}  // namespace shoplab::cli

int shoplab::api::run_program(int argc, char** argv, const std::vector<Algorithm>& algorithms) {
    // A file size limit must be an error that we can report, like a full disk.
    std::signal(SIGXFSZ, SIG_IGN);
    try {
        notice_bundle();
        protect_inputs();
        cli::add_own(algorithms);
        return cli::dispatch({argv + 1, argv + argc});
    } catch (const InputErrors& errors) {
        for (const std::string& line : split(errors.what(), '\n'))
            cli::fail(InputError{line}, cli::exit_status::bad_input);
        return cli::exit_status::bad_input;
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
