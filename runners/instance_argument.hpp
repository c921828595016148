#pragma once

#include <optional>

#include "command.hpp"
#include "io/file.hpp"
#include "report/solution_text.hpp"

namespace shoplab::cli {

/// The first operand, read as `--problem` and `--option` say.
struct InstanceArgument {
    const Problem* problem = nullptr;
    InstancePointer instance;
    std::string name;
    std::string reading;  ///< What was read, if it came from a file.

    explicit InstanceArgument(const Arguments& arguments);

    /// Those two flags, and then `more`.
    static std::vector<Flag> flags(const std::vector<Flag>& more = {});
};

/// Where `--json`, `--output`, `--dispatch` and `--gantt` send a schedule. The files are opened at once, so that a bad
/// path shows before the search and not after it.
class ScheduleOutputs {
public:
    explicit ScheduleOutputs(const Arguments& arguments);

    /// Checks the report's solution and writes it. Throws if the run failed.
    void write(SolutionReport report);

    /// `more`, and then those flags.
    static std::vector<Flag> flags(std::vector<Flag> more);

private:
    bool json_;
    bool cost_;
    bool csv_file_ = false;
    bool pdf_ = false;
    std::optional<FileWriter> file_;
    std::optional<FileWriter> dispatch_;
    std::optional<FileWriter> gantt_;
};

}  // namespace shoplab::cli
