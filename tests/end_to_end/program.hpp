#pragma once

#include "io/csv.hpp"
#include "io/file.hpp"
#include "io/process.hpp"
#include "io/table_file.hpp"
#include "support/support.hpp"

namespace shoplab::testing {

struct Ended {
    int status = 0;
    std::string out;
    std::string err;

    Node json() const;
};

/// A temporary folder in which the real program runs.
class Workspace {
public:
    std::filesystem::path operator/(const std::string& name) const { return folder_.path() / name; }
    void write(const std::string& name, const std::string& text) const { write_file(*this / name, text); }
    std::string read(const std::string& name) const { return read_text(*this / name); }
    Csv csv(const std::string& name) const { return read_csv(*this / name); }

    /// Runs shoplab to its end. `before` is a command that it runs under, such as {"env", "PATH="}.
    Ended shoplab(const std::vector<std::string>& arguments, const std::vector<std::string>& before = {}) const;
    /// As above, and requires status 0.
    Ended succeed(const std::vector<std::string>& arguments, const std::vector<std::string>& before = {}) const;
    /// Starts shoplab. Its output goes to the files `started.out` and `started.err`.
    std::unique_ptr<ChildProcess> start(const std::vector<std::string>& arguments,
                                        std::vector<std::string> before = {}) const;
    /// Runs another program, found on PATH.
    Ended run(std::vector<std::string> command) const;

private:
    TemporaryFolder folder_;
};

/// A column of a CSV file.
std::vector<std::string> column(const Csv& csv, const std::string& name);

/// Whether each row of `now` begins with the cells that a release wrote, under the same headings. Only `cost` may have
/// been filled in since.
bool has_released_columns(const Csv& now, const Csv& released);

/// The stored solutions of an output folder, in plan order.
std::vector<Encoding> solutions_in(const std::filesystem::path& folder);

/// Requires that `condition` holds within a minute.
void wait_until(const std::function<bool()>& condition);

/// Reports a skip unless the program is on PATH.
bool has_program(const std::string& name);

}  // namespace shoplab::testing
