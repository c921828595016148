#include "end_to_end/program.hpp"

#include <thread>

#include "analysis/results.hpp"
#include "base/text.hpp"
#include "io/document.hpp"

namespace shoplab::testing {

Node Ended::json() const { return parse_json(out, Place::in("standard output")); }

Ended Workspace::shoplab(const std::vector<std::string>& arguments, const std::vector<std::string>& before) const {
    std::vector<std::string> command = before;
    command.emplace_back(SHOPLAB_PROGRAM);
    command.insert(command.end(), arguments.begin(), arguments.end());
    return run(command);
}

Ended Workspace::succeed(const std::vector<std::string>& arguments, const std::vector<std::string>& before) const {
    Ended ended = shoplab(arguments, before);
    REQUIRE_MESSAGE(ended.status == 0, ended.out, ended.err);
    return ended;
}

std::unique_ptr<ChildProcess> Workspace::start(const std::vector<std::string>& arguments,
                                               std::vector<std::string> before) const {
    before.emplace_back(SHOPLAB_PROGRAM);
    before.insert(before.end(), arguments.begin(), arguments.end());
    const std::filesystem::path program =
        before.size() > arguments.size() + 1 ? find_program(before[0]).value() : SHOPLAB_PROGRAM;
    return std::make_unique<ChildProcess>(ChildProcess::Setup{
        program, {before.begin() + 1, before.end()}, folder_.path(), *this / "started.out", *this / "started.err"});
}

Ended Workspace::run(std::vector<std::string> command) const {
    const std::filesystem::path program = command.front().starts_with('/') ? std::filesystem::path{command.front()}
                                                                           : find_program(command.front()).value();
    command.erase(command.begin());
    const TemporaryFolder streams;
    const int status =
        ChildProcess{{program, command, folder_.path(), streams.path() / "out", streams.path() / "err"}}.wait();
    return {status, read_text(streams.path() / "out"), read_text(streams.path() / "err")};
}

std::vector<std::string> column(const Csv& csv, const std::string& name) {
    std::vector<std::string> cells;
    for (const Csv::Row& row : csv.rows) cells.push_back(row.cells[csv.column(name)]);
    return cells;
}

bool has_released_columns(const Csv& now, const Csv& released) {
    if (now.rows.size() != released.rows.size() || !join(now.header, ",").starts_with(join(released.header, ",") + ","))
        return false;
    for (std::size_t row = 0; row < now.rows.size(); ++row) {
        for (std::size_t at = 0; at < released.header.size(); ++at) {
            const std::string& cell = released.rows[row].cells[at];
            if (now.rows[row].cells[at] != cell && (released.header[at] != "cost" || !cell.empty())) return false;
        }
    }
    return true;
}

std::vector<Encoding> solutions_in(const std::filesystem::path& folder) {
    const StoreReader store{folder};
    const Results results{store};
    std::vector<Encoding> solutions;
    for (const RunResult& run : results.runs) solutions.push_back(store.solution(run.row));
    return solutions;
}

void wait_until(const std::function<bool()>& condition) {
    for (int turn = 0; turn < 3'000 && !condition(); ++turn) std::this_thread::sleep_for(std::chrono::milliseconds{20});
    REQUIRE(condition());
}

bool has_program(const std::string& name) {
    if (!find_program(name)) skip(name + " is not installed");
    return find_program(name).has_value();
}

}  // namespace shoplab::testing
