#include "problems/fms/stream.hpp"

#include "io/document.hpp"
#include "problems/fms/algorithms.hpp"
#include "problems/fms/requests.hpp"

namespace shoplab::fms {
namespace {

struct Streamed {
    Schedule schedule;
    Job most_waiting = 0;  ///< After a sheet was added.
};

Streamed stream_through(const Request& request, const Heuristic& heuristic, Job lookahead) {
    const Line& line = request.line();
    Streamed streamed;
    Job released = 0;
    const auto receive = [&](Job job, int type, std::span<const Time> starts) {
        REQUIRE(job == released++);
        REQUIRE(type == request.types()[job]);
        for (int step = 0; step < line.steps(); ++step) {
            streamed.schedule.push_back({static_cast<int>(job), step, line.route[step], 0, starts[step],
                                         starts[step] + request.processing({job, step})});
        }
    };
    Stream stream{line, heuristic.strategy(Settings{heuristic.parameters}), lookahead, receive};
    for (Job job = 0; job < request.job_count(); ++job) {
        stream.add(request.types()[job]);
        streamed.most_waiting = std::max(streamed.most_waiting, job + 1 - released);
    }
    stream.finish();
    return streamed;
}

TEST_CASE("a stream is feasible as a whole and keeps to its look-ahead") {
    Random random{6};
    for (int trial = 0; trial < 200; ++trial) {
        const auto request = random_request(random.between(1, 120), 0, random);
        const Job lookahead = random.between(1, trial % 2 == 0 ? 6 : 40);
        CAPTURE(to_yaml(request->to_node()));
        for (const Heuristic& heuristic : heuristics()) {
            if (!heuristic.online) continue;
            const Streamed streamed = stream_through(*request, heuristic, lookahead);
            REQUIRE(request->check(streamed.schedule).empty());
            REQUIRE(streamed.most_waiting < lookahead);
        }
    }
}

TEST_CASE("with enough look-ahead a stream gives the schedule of the whole request") {
    for (const char* category : {"H", "RA", "RB", "BA", "BB"}) {
        const auto request = generated(category, "300", 7);
        for (const Heuristic& heuristic : heuristics()) {
            if (!heuristic.online) continue;
            Schedule whole = request->decode(solve(*request, heuristic.name).solution.encoding);
            for (Operation& operation : whole) operation.setup.reset();
            const Streamed streamed = stream_through(*request, heuristic, 1000);
            CHECK(streamed.schedule == whole);
            // The feeder takes at least 0.314 s for a sheet, and a sheet stays in the loop for 15.7 s at most.
            if (heuristic.name == "bhcs") CHECK(streamed.most_waiting <= 52);
        }
    }
}

TEST_CASE("a stream refuses a type that cannot pass its line") {
    const auto request = request_of(R"(
route: [print, print]
types: [{name: thin, processing: [1, 1]}, {name: thick, processing: [2, 2], deadline: [4]}]
changeover: {print: {thick: {thick: 3}}}
jobs: [thin])");
    CHECK_THROWS_WITH_AS(stream_through(*request, heuristics().front(), 10),
                         doctest::Contains("type 'thick' cannot pass alone: these constraints are in conflict by 1"),
                         NoSchedule);
}

}  // namespace
}  // namespace shoplab::fms
