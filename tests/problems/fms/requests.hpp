#pragma once

#include "base/random.hpp"
#include "io/document.hpp"
#include "io/file.hpp"
#include "problems/fms/problem.hpp"
#include "problems/fms/reader.hpp"
#include "support/support.hpp"

namespace shoplab::fms {

using RequestPointer = std::shared_ptr<const Request>;

inline RequestPointer request_of(const std::string& text) { return read_request(testing::yaml(text)); }

inline RequestPointer generated(const std::string& category, const std::string& jobs, std::uint64_t seed,
                                const std::string& more = "{}") {
    Settings settings{problem().generator, testing::yaml(more)};
    settings.set("category", category);
    settings.set("jobs", jobs);
    return read_request(problem().generate(settings, seed));
}

inline const Problem& printer() {
    static const Problem printer = problem();
    return printer;
}

inline Outcome solve(const Request& request, const std::string& algorithm, const std::string& settings = "{}",
                     std::int64_t iterations = 100'000) {
    return testing::solve(printer(), request, algorithm, {.budget = {.iterations = iterations}}, settings);
}

/// As solve(), but the run may fail.
inline Outcome attempt(const Request& request, const std::string& name, std::int64_t iterations = 100'000) {
    const Algorithm& algorithm = printer().algorithm(Node::string(name));
    Outcome outcome =
        run_algorithm(request, algorithm, Settings{algorithm.parameters}, {.budget = {.iterations = iterations}});
    check_outcome(request, outcome);
    return outcome;
}

/// duplex: two passes at most, and no step is skipped. any: up to four passes, with sheets that skip their first passes
/// or any steps at all.
enum class Shape { duplex, simplex, any };

inline void skip_some_steps(const Line& line, Shape shape, Random& random, SheetType& type) {
    const int kind = random.below(shape == Shape::any ? 4 : 2);
    if (kind == 1 && line.has_loop()) {
        for (int pass = random.below(line.pass_count() - 1); pass >= 0; --pass) type.skip(line.passes[pass]);
    }
    const int kept = random.below(line.steps());
    for (int step = 0; kind == 2 && step < line.steps(); ++step) {
        if (step != kept && random.below(3) == 0) type.skip(step);
    }
}

/// A line with tight, loose and missing deadlines and with all kinds of set-ups.
inline Line random_line(Random& random, Shape shape = Shape::duplex) {
    std::vector<std::vector<int>> routes{{0, 1, 1, 2}, {0, 1, 1, 2}, {0, 0}, {0, 1, 2, 1, 3}, {0, 1, 2, 2}, {0, 1}};
    if (shape == Shape::any)
        routes.insert(routes.end(),
                      {{0, 1, 1, 1, 2}, {0, 1, 1, 1, 2}, {0, 0, 0}, {0, 1, 0, 2, 0}, {0, 1, 1, 1}, {0, 0, 0, 0, 1}});
    Line line{.route = routes[random.below(routes.size())]};
    line.machines = numbered_names("M", std::ranges::max(line.route) + 1);
    for (int step = 0; step < line.steps(); ++step) {
        if (std::ranges::count(line.route, line.route[step]) > 1) line.passes.push_back(step);
    }
    for (const std::string& name : numbered_names("T", random.between(1, 3))) {
        SheetType& type = line.types.emplace_back(SheetType{name});
        for (int step = 0; step < line.steps(); ++step) {
            type.processing.push_back(random.between(line.is_pass(step) ? 1 : 0, 9));
            if (step + 1 == line.steps()) break;
            const bool in_loop = step >= line.first_pass() && step < line.last_pass();
            type.travel.push_back(in_loop ? random.between(10, 40) : random.between(0, 5));
            const Time slack = random.between(0, in_loop ? 15 : 4);
            type.deadline.push_back(random.below(5) == 0 ? never : type.processing[step] + type.travel[step] + slack);
        }
        if (shape != Shape::duplex) skip_some_steps(line, shape, random, type);
    }
    line.changeovers.resize(line.machines.size());
    for (Changeover& changeover : line.changeovers) {
        const int kind = random.below(3);
        if (kind == 0) changeover.unlike = random.between(0, 10);
        for (int from = 0; kind == 1 && from < std::ssize(line.types); ++from) {
            for (int to = 0; to < std::ssize(line.types); ++to) {
                if (random.below(2) == 0) changeover.pairs[{from, to}] = random.between(0, from == to ? 10 : 25);
            }
        }
    }
    line.default_setup = random.below(3) == 0 ? random.between(1, 6) : 0;
    return line;
}

/// With `constraints`, it may have no schedule.
inline RequestPointer random_request(int jobs, int constraints, Random& random, Shape shape = Shape::duplex) {
    const Line line = random_line(random, shape);
    std::vector<int> types(jobs);
    for (int& type : types) type = random.below(line.types.size());
    std::map<std::pair<Visit, Visit>, Constraint> drawn;
    for (int count = 0; count < constraints; ++count) {
        const auto kind = static_cast<Constraint::Kind>(random.below(3));
        Visit from{random.below(jobs), random.below(line.steps())};
        Visit to{std::clamp<Job>(from.job + random.between(-1, 2), 0, jobs - 1), random.below(line.steps())};
        if (kind == Constraint::Kind::setup) {
            for (Visit* visit : {&from, &to})
                visit->step = line.has_loop() ? line.passes[random.below(line.pass_count())] : 0;
        }
        const Time time = random.between(0, kind == Constraint::Kind::deadline ? 90 : 50);
        const auto exists = [&](Visit visit) { return line.types[types[visit.job]].visits(visit.step); };
        if (from != to && exists(from) && exists(to)) drawn[{from, to}] = {kind, from, to, time};
    }
    std::vector<Constraint> list;
    for (const auto& [visits, constraint] : drawn) list.push_back(constraint);
    return std::make_shared<Request>(line, types, list);
}

/// The operations of the re-entrant machine, in order.
using PassOrder = std::vector<Visit>;

/// Bellman and Ford's longest paths over Definition 3.2, from the raw data. Never if there is a positive cycle.
inline Time plain_makespan(const Request& request, const PassOrder& passes) {
    const Line& line = request.line();
    const Job jobs = request.job_count();
    std::vector<Link> edges;
    std::vector<std::vector<Visit>> sequences(line.machines.size());
    sequences.push_back(passes);
    for (Job job = 0; job < jobs; ++job) {
        const SheetType& type = request.type_of(job);
        for (int step = 0, before = -1; step < line.steps(); ++step) {
            if (!type.visits(step)) continue;
            if (!line.is_pass(step)) sequences[line.route[step]].push_back({job, step});
            if (before >= 0) {
                edges.push_back({{job, before}, {job, step}, type.processing[before] + type.travel[before]});
                edges.push_back({{job, step}, {job, before}, -type.deadline[before]});
            }
            before = step;
        }
    }
    for (const std::vector<Visit>& sequence : sequences) {
        for (std::size_t at = 1; at < sequence.size(); ++at) {
            const Visit before = sequence[at - 1];
            edges.push_back({before, sequence[at], request.processing(before) + request.setup(before, sequence[at])});
        }
    }
    for (const auto& [kind, from, to, time] : request.constraints()) {
        if (kind == Constraint::Kind::travel) edges.push_back({from, to, request.processing(from) + time});
        if (kind == Constraint::Kind::deadline) edges.push_back({to, from, -time});
    }
    std::vector<Time> starts(jobs * line.steps());
    for (std::size_t round = 0; round <= starts.size(); ++round) {
        bool changed = false;
        for (const auto& [from, to, lag] : edges) {
            const Time earliest = starts[(from.job * line.steps()) + from.step] + lag;
            Time& start = starts[(to.job * line.steps()) + to.step];
            changed |= earliest > start;
            start = std::max(start, earliest);
        }
        if (changed) continue;
        Time makespan = 0;
        for (Job index = 0; index < std::ssize(starts); ++index) {
            const Visit visit{index / line.steps(), static_cast<int>(index % line.steps())};
            makespan = std::max(makespan, starts[index] + request.processing(visit));
        }
        return makespan;
    }
    return never;
}

/// Every order of the passes that keeps the order of the sheets in each step, and of the steps in each sheet.
inline void for_all_interleavings(const Request& request, const std::function<void(const PassOrder&)>& action) {
    std::vector<Visit> open;
    for (Job job = 0; job < request.job_count(); ++job) {
        for (const int step : request.line().passes) {
            if (request.type_of(job).visits(step)) open.push_back({job, step});
        }
    }
    PassOrder order;
    const std::function<void()> extend = [&] {
        if (open.empty()) return action(order);
        for (std::ptrdiff_t at = 0; at < std::ssize(open); ++at) {
            const Visit visit = open[at];
            const auto blocks = [&](Visit other) { return other.job == visit.job || other.step == visit.step; };
            if (std::any_of(open.begin(), open.begin() + at, blocks)) continue;
            open.erase(open.begin() + at);
            order.push_back(visit);
            extend();
            order.pop_back();
            open.insert(open.begin() + at, visit);
        }
    };
    extend();
}

inline Time enumerated_optimum(const Request& request) {
    Time best = never;
    for_all_interleavings(request,
                          [&](const PassOrder& order) { best = std::min(best, plain_makespan(request, order)); });
    return best;
}

/// As random_request(), but with few enough passes to enumerate their orders.
inline RequestPointer small_request(int constraints, Random& random) {
    for (;;) {
        auto request = random_request(random.between(1, 6), constraints, random, Shape::any);
        if (request->job_count() * request->line().pass_count() <= 12) return request;
    }
}

/// A file of tests/fixtures/printer.
inline RequestPointer printer_case(const std::string& name) {
    const std::filesystem::path path = testing::source_path("tests/fixtures/printer/" + name);
    const std::optional<Node> converted = convert_xml(read_text(path), "", Place::in(name));
    return read_request(converted ? *converted : read_document(path));
}

inline bool is_refused(const Request& request, const std::string& algorithm) {
    const auto& refuses = printer().algorithm(Node::string(algorithm)).refuses;
    return refuses && !refuses(request).empty();
}

}  // namespace shoplab::fms
