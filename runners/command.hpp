#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "io/node.hpp"
#include "render/table.hpp"

namespace shoplab::cli {

namespace exit_status {
inline constexpr int done = 0;
inline constexpr int check_failed = 1;
inline constexpr int bad_input = 2;
inline constexpr int no_schedule = 3;
}  // namespace exit_status

struct Flag {
    std::string name;
    std::string value;  ///< Its value's name in the help. Empty for a switch. Flags that take `K=V` may be repeated.
    std::string help;
};

/// A parsed command line. Values are nodes, so errors name their flag.
class Arguments {
public:
    std::vector<std::string> operands;
    std::map<std::string, std::vector<Node>> flags;
    std::vector<std::string> passed_on;  ///< The words after `--`.

    bool has(const std::string& flag) const { return flags.contains(flag); }
    /// Throws InputError if the flag is missing.
    const Node& at(const std::string& flag) const;
    /// The `K=V` values of a flag, as a mapping.
    Node pairs(const std::string& flag) const;
    /// A number above 0.
    double positive(const std::string& flag) const;
    std::optional<std::filesystem::path> path(const std::string& flag) const;
    /// `--threads`, or else all that this process may use.
    int threads() const;
    std::uint64_t seed() const;
    double budget_scale() const;
};

struct Command {
    std::string name;
    std::vector<std::string> operands;  ///< Optional ones are in brackets. The last may repeat, as `DIR...`.
    std::string summary;
    std::vector<Flag> flags;
    std::string example;
    int (*run)(const Arguments&);
    std::string passed_on;  ///< The name of the words after `--`, if they are for another program.

    /// Throws InputError. With `--help`, the operands are not checked.
    Arguments parse(const std::vector<std::string>& words) const;
    std::string help() const;
};

/// The first rows of a report's table, with where in `folder` the rest is. Nothing if it has none.
std::string excerpt(const Table& table, std::size_t most, const std::filesystem::path& folder);

/// Refuses a file whose ending names a format other than those that the command writes.
void require_ending(const Node& path, const std::vector<std::string>& written);

/// Refuses, before any run, a folder in which the report would replace an input.
void require_room_for_report(const std::filesystem::path& folder);

/// Writes to standard output, and throws if that fails.
void print(const std::string& text);

Command init_command();
Command run_command();
Command tune_command();
Command solve_command();
Command evaluate_command();
Command verify_command();
Command generate_command();
Command stream_command();
Command list_command();
Command status_command();
Command report_command();
Command analyze_command();
Command submit_command();
Command merge_command();
Command compare_command();
Command trend_command();
Command claims_command();

}  // namespace shoplab::cli
