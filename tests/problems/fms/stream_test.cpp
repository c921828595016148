#include "problems/fms/stream.hpp"

#include <ranges>

#include "base/text.hpp"
#include "io/document.hpp"
#include "problems/fms/algorithms.hpp"
#include "problems/fms/requests.hpp"

namespace shoplab::fms {
namespace {

struct Streamed {
    Schedule schedule;
    Job most_waiting = 0;  ///< After a sheet was added.
};

Streamed stream_through(const Request& request, const Heuristic& heuristic, Job lookahead, Job flush_every = never,
                        double decision_seconds = INFINITY) {
    const Line& line = request.line();
    Streamed streamed;
    Job released = 0;
    const auto receive = [&](Job job, int type, std::span<const Time> starts) {
        REQUIRE(job == released++);
        REQUIRE(type == request.types()[job]);
        for (int step = 0; step < line.steps(); ++step) {
            if (!request.type_of(job).visits(step)) continue;
            streamed.schedule.push_back({static_cast<int>(job), step, line.route[step], 0, starts[step],
                                         starts[step] + request.processing({job, step})});
        }
    };
    auto strategy = heuristic.strategy(Settings{heuristic.parameters});
    strategy->limit = DecisionLimit{decision_seconds};
    Stream stream{line, std::move(strategy), lookahead, receive};
    for (Job job = 0; job < request.job_count(); ++job) {
        stream.add(request.types()[job]);
        streamed.most_waiting = std::max(streamed.most_waiting, job + 1 - released);
        if ((job + 1) % flush_every != 0) continue;
        stream.flush();
        REQUIRE(released == job + 1);
    }
    stream.flush();
    return streamed;
}

/// A request without constraints, each of whose types can pass alone.
RequestPointer streamable(int jobs, int trial, Random& random) {
    for (;;) {
        auto request = random_request(jobs, 0, random, static_cast<Shape>(trial % 3));
        const auto passes_alone = [&](int type) {
            const Request alone{request->line(), {type}};
            return solution_of(alone, alone.encode_order({0})).cost.ticks() != never;
        };
        if (std::ranges::all_of(std::views::iota(0, static_cast<int>(request->line().types.size())), passes_alone))
            return request;
    }
}

bool can_stream(const Heuristic& heuristic, const Request& request) {
    return heuristic.online && heuristic.refuses(request.line()).empty();
}

Schedule solved_times(const Request& request, const Heuristic& heuristic) {
    Schedule whole = request.decode(solve(request, heuristic.name).solution.encoding);
    for (Operation& operation : whole) operation.setup.reset();
    return whole;
}

TEST_CASE("a stream is feasible as a whole and keeps to its look-ahead, also with flushes and a time limit") {
    Random random{6};
    for (int trial = 0; trial < 300; ++trial) {
        const auto request = streamable(random.between(1, 100), trial, random);
        const Job lookahead = random.between(1, trial % 2 == 0 ? 6 : 40);
        const Job flush_every = trial % 5 == 0 ? random.between(1, 30) : never;
        CAPTURE(to_yaml(request->to_node()));
        CAPTURE(lookahead);
        for (const Heuristic& heuristic : heuristics()) {
            if (!can_stream(heuristic, *request)) continue;
            const Streamed streamed =
                stream_through(*request, heuristic, lookahead, flush_every, trial % 7 == 0 ? 1e-9 : INFINITY);
            REQUIRE(request->check(streamed.schedule).empty());
            REQUIRE(streamed.most_waiting < lookahead);
        }
    }
}

TEST_CASE("on random machines, a stream that never reaches its look-ahead gives the times of solve") {
    Random random{8};
    for (int trial = 0; trial < 300; ++trial) {
        const auto request =
            trial == 0 ? printer_case("stream-differs.yaml") : streamable(random.between(1, 60), trial, random);
        CAPTURE(to_yaml(request->to_node()));
        for (const Heuristic& heuristic : heuristics()) {
            if (!can_stream(heuristic, *request)) continue;
            CAPTURE(heuristic.name);
            REQUIRE(stream_through(*request, heuristic, 100).schedule == solved_times(*request, heuristic));
        }
    }
    CHECK(solve(*printer_case("stream-differs.yaml"), "bhcs").solution.cost.ticks() == 68);
}

TEST_CASE("the default of a stream ends no later than bhcs on booklets that repeat") {
    const Line line = read_line(read_document(testing::source_path("instances/examples/booklets.yaml")));
    for (const int pages : {2, 5, 10, 17, 31}) {
        std::vector<int> types(400);
        for (int job = 0; job < 400; ++job) types[job] = job % pages == 0 ? 0 : 1;
        const auto makespan = [&](const std::string& name) {
            return makespan_of(stream_through({line, types}, *find_named(heuristics(), name), 100).schedule);
        };
        CHECK(makespan("beam") <= makespan("bhcs"));
    }
}

TEST_CASE("a line without a loop writes each sheet at once") {
    const auto request =
        request_of("route: [a, b]\ntypes: [{name: t, processing: [1, 2]}]\njobs: [{type: t, count: 20}]");
    for (const Heuristic& heuristic : heuristics()) {
        if (heuristic.online) CHECK(stream_through(*request, heuristic, 100).most_waiting == 0);
    }
}

TEST_CASE("with enough look-ahead a stream gives the schedule of the whole request") {
    for (const char* category : {"H", "RA", "RB", "BA", "BB"}) {
        const auto request = generated(category, "300", 7);
        for (const Heuristic& heuristic : heuristics()) {
            if (!heuristic.online) continue;
            const Streamed streamed = stream_through(*request, heuristic, 1000);
            CHECK(streamed.schedule == solved_times(*request, heuristic));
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
