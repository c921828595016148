#include <unistd.h>

#include <csignal>

#include "analysis/results.hpp"
#include "base/random.hpp"
#include "base/text.hpp"
#include "end_to_end/program.hpp"

namespace shoplab::testing {
namespace {

using Words = std::vector<std::string>;

std::string query(const Workspace& space, const std::string& folder, const std::string& sql) {
    return std::string{trim(space.run({"sqlite3", folder + "/runs.sqlite", sql}).out)};
}

Words on_node(const std::string& name) {
    return {"env", "LD_PRELOAD=" SHOPLAB_LONE_NODE, "NODE_NAME=" + name, "PATH="};
}

/// Under this, file permissions hold even for root.
Words without_privileges() {
    return geteuid() == 0 ? Words{"setpriv", "--bounding-set=-all", "--inh-caps=-all"} : Words{};
}

TEST_CASE("a store of any format gives the same runs.csv, before and after a command writes to it") {
    if (!has_program("sqlite3")) return;
    for (const std::string fixture : {"store-1", "store-1-race", "store-2"}) {
        INFO(fixture);
        const Workspace space;
        copy(source_path("tests/fixtures/" + fixture), space / "o");
        const std::string bytes = read_bytes(space / "o/runs.sqlite");
        space.succeed({"report", "o"}, {"env", "PATH="});
        CHECK(has_released_columns(space.csv("o/runs.csv"), space.csv("o/expected.csv")));
        CHECK(read_bytes(space / "o/runs.sqlite") == bytes);

        const std::string runs = query(space, "o", "SELECT count(*) FROM runs");
        space.succeed({fixture.ends_with("race") ? "tune" : "run", "o/spec.yaml", "--out", "o", "--threads", "1"});
        CHECK(query(space, "o", "PRAGMA user_version") == "2");
        CHECK(query(space, "o", "SELECT count(*) FROM runs WHERE cost IS NOT NULL") == runs);
        CHECK(has_released_columns(space.csv("o/runs.csv"), space.csv("o/expected.csv")));
    }
}

TEST_CASE("a migration that is killed at any moment loses nothing") {
    if (!has_program("sqlite3")) return;
    const Workspace space;
    copy(source_path("tests/fixtures/store-1"), space / "large");
    for (int doubling = 0; doubling < 13; ++doubling) {
        query(space, "large",
              "INSERT INTO runs SELECT NULL, instance, configuration, budget, seed, build, status, message, makespan, "
              "lower_bound, iterations, cpu_seconds, wall_seconds, time_to_best, measures, trace, solution FROM runs");
    }
    Random random{1};
    for (int trial = 0; trial < 6; ++trial) {
        const std::string folder = "o" + std::to_string(trial);
        copy(space / "large", space / folder);
        const auto child = space.start({"run", folder + "/spec.yaml", "--out", folder, "--no-report"});
        while (!exists(space / folder / "runs.sqlite-journal") && !child->wait_for(0.0005)) {
        }
        if (!child->wait_for(0.1 * random.unit())) child->send_signal(SIGKILL);
        child->wait();
        space.succeed({"report", folder}, {"env", "PATH="});
        CHECK(has_released_columns(space.csv(folder + "/runs.csv"), space.csv(folder + "/expected.csv")));
        CHECK_CONTAINS(space.succeed({"run", folder + "/spec.yaml", "--out", folder, "--no-report"}).err, "0 to do");
        CHECK(query(space, folder, "SELECT count(cost) FROM runs") == std::to_string(18 << 13));
    }
}

TEST_CASE("shards of both formats merge, and stay as they are") {
    if (!has_program("sqlite3")) return;
    const Workspace space;
    copy(source_path("tests/fixtures/store-1"), space / "old");
    query(space, "old", "DELETE FROM runs WHERE id > 9");
    space.succeed({"run", "old/spec.yaml", "--out", "new", "--skip", "old", "--shard", "1/1"});
    CHECK_CONTAINS(space.succeed({"merge", "--out", "all", "old", "new", "--no-report"}).out, "18 of 18 runs done");
    CHECK(column(space.csv("all/runs.csv"), "makespan") == column(space.csv("old/expected.csv"), "makespan"));
    CHECK(query(space, "old", "PRAGMA user_version") == "1");
}

TEST_CASE("where locks hold only within a node, readers harm no running campaign and a second writer is refused") {
    if (!has_program("sqlite3")) return;
    const Workspace space;
    space.write("s.yaml",
                "instances: [{taillard: 51}]\nalgorithms: [br-neh]\nreplications: 1000000\nbudget: {iterations: 40}\n");
    const Words run{"run", "s.yaml", "--out", "o", "--no-report", "--threads", "1"};
    const auto writer = space.start(run, on_node("first"));
    const auto done = [&] {
        const Words words = words_of(space.shoplab({"status", "o"}, on_node("login")).out);
        return words.size() > 3 ? parse_integer(words[3]).value() : 0;
    };
    wait_until([&] { return done() > 0; });
    const Ended second = space.shoplab(run, on_node("second"));
    CHECK(second.status == 2);
    CHECK_CONTAINS(second.err, "on first");
    std::int64_t seen = 0;
    for (int call = 0; call < 40; ++call) {
        if (call % 10 == 0) space.succeed({"report", "o"}, on_node("login"));
        const std::int64_t now = done();
        CHECK(now >= std::exchange(seen, now));
    }

    writer->send_signal(SIGKILL);
    writer->wait();
    CHECK(query(space, "o", "PRAGMA integrity_check") == "ok");
    CHECK(parse_integer(query(space, "o", "SELECT count(DISTINCT seed) FROM runs")) >= seen);
    // Another node cannot see that the writer is dead, and goes by its silence.
    space.run({"touch", "--date=-28 seconds", "o/runs.writer"});
    space.write("s.yaml", replace_all(space.read("s.yaml"), "1000000", "1"));
    CHECK_CONTAINS(space.succeed(run, on_node("second")).err, "1 stored, 0 to do");
}

TEST_CASE("a user without write access reads a store that crashed in a commit, and changes nothing") {
    if (!has_program("sqlite3") || !has_program("setpriv")) return;
    const Workspace space;
    copy(source_path("tests/fixtures/store-1"), space / "o");
    // The tiny cache sends the changes to the file before the shell kills SQLite.
    space.run({"sqlite3", "o/runs.sqlite",
               "PRAGMA cache_size = 1; BEGIN; UPDATE runs SET status = 'error', trace = zeroblob(99999)",
               ".system kill -9 $PPID"});
    const std::string crashed = read_bytes(space / "o/runs.sqlite") + read_bytes(space / "o/runs.sqlite-journal");
    space.run({"chmod", "-R", "a-w", "o"});
    CHECK_CONTAINS(space.succeed({"status", "o"}, without_privileges()).out, "18 of 18 runs done");
    space.run({"chmod", "-R", "u+w", "o"});
    CHECK_CONTAINS(space.succeed({"status", "o"}).out, "18 of 18 runs done");
    CHECK(read_bytes(space / "o/runs.sqlite") + read_bytes(space / "o/runs.sqlite-journal") == crashed);
    CHECK_CONTAINS(space.succeed({"run", "o/spec.yaml", "--out", "o", "--no-report"}).err, "18 stored, 0 to do");
}

}  // namespace
}  // namespace shoplab::testing
