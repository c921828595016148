#pragma once

#include "base/random.hpp"
#include "problems/fms/problem.hpp"
#include "problems/fms/reader.hpp"
#include "support/support.hpp"

namespace shoplab::fms {

using RequestPointer = std::shared_ptr<const Request>;

inline RequestPointer request_of(const std::string& text) { return read_request(testing::yaml(text)); }

inline RequestPointer generated(const std::string& category, const std::string& jobs, std::uint64_t seed) {
    Settings settings;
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

/// A line of one of six routes, with tight, loose and missing deadlines and with all kinds of set-ups.
inline Line random_line(Random& random) {
    const std::vector<std::vector<int>> routes{{0, 1, 1, 2},    {0, 1, 1, 2}, {0, 0},
                                               {0, 1, 2, 1, 3}, {0, 1, 2, 2}, {0, 1}};
    Line line{.route = routes[random.below(routes.size())]};
    line.machines = numbered_names("M", std::ranges::max(line.route) + 1);
    for (int step = 0; step < line.steps(); ++step) {
        const auto first = static_cast<int>(std::ranges::find(line.route, line.route[step]) - line.route.begin());
        if (first < step) std::tie(line.first_pass, line.second_pass) = std::pair{first, step};
    }
    for (const std::string& name : numbered_names("T", random.between(1, 3))) {
        SheetType& type = line.types.emplace_back(SheetType{name});
        for (int step = 0; step < line.steps(); ++step) {
            type.processing.push_back(random.between(line.is_pass(step) ? 1 : 0, 9));
            if (step + 1 == line.steps()) break;
            const bool in_loop = step >= line.first_pass && step < line.second_pass;
            type.travel.push_back(in_loop ? random.between(10, 40) : random.between(0, 5));
            const Time slack = random.between(0, in_loop ? 15 : 4);
            type.deadline.push_back(random.below(5) == 0 ? never : type.processing[step] + type.travel[step] + slack);
        }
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
inline RequestPointer random_request(int jobs, int constraints, Random& random) {
    const Line line = random_line(random);
    std::vector<int> types(jobs);
    for (int& type : types) type = random.below(line.types.size());
    std::map<std::pair<Visit, Visit>, Constraint> drawn;
    for (int count = 0; count < constraints; ++count) {
        const auto kind = static_cast<Constraint::Kind>(random.below(3));
        Visit from{random.below(jobs), random.below(line.steps())};
        Visit to{std::clamp<Job>(from.job + random.between(-1, 2), 0, jobs - 1), random.below(line.steps())};
        if (kind == Constraint::Kind::setup) {
            for (Visit* visit : {&from, &to}) visit->step = random.below(2) == 0 ? line.first_pass : line.second_pass;
        }
        const Time time = random.between(0, kind == Constraint::Kind::deadline ? 90 : 50);
        if (from != to) drawn[{from, to}] = {kind, from, to, time};
    }
    std::vector<Constraint> list;
    for (const auto& [visits, constraint] : drawn) list.push_back(constraint);
    return std::make_shared<Request>(line, types, list);
}

/// Bellman and Ford's longest paths over Definition 3.2, from the raw data. Never if there is a positive cycle.
inline Time plain_makespan(const Request& request, const Encoding& interleaving) {
    const Line& line = request.line();
    const Job jobs = request.job_count();
    std::vector<Link> edges;
    std::vector<std::vector<Visit>> sequences(line.machines.size());
    Job entered = 0;
    for (Job job = 0; job < jobs; ++job) {
        const SheetType& type = request.type_of(job);
        for (; line.has_loop() && entered <= job + interleaving[job]; ++entered)
            sequences[line.route[line.first_pass]].push_back({entered, line.first_pass});
        for (int step = 0; step < line.steps(); ++step) {
            if (!line.has_loop() || step != line.first_pass) sequences[line.route[step]].push_back({job, step});
            if (step == 0) continue;
            edges.push_back({{job, step - 1}, {job, step}, type.processing[step - 1] + type.travel[step - 1]});
            edges.push_back({{job, step}, {job, step - 1}, -type.deadline[step - 1]});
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
        if (!changed) return starts.back() + request.type_of(jobs - 1).processing.back();
    }
    return never;
}

inline void for_all_interleavings(const Request& request, const std::function<void(const Encoding&)>& action) {
    Encoding interleaving;
    const std::function<void()> extend = [&] {
        const int left = request.job_count() - static_cast<int>(interleaving.size());
        if (left == 0) return action(interleaving);
        const int least = interleaving.empty() ? 0 : std::max(0, interleaving.back() - 1);
        for (int ahead = least; ahead < (request.line().has_loop() ? left : 1); ++ahead) {
            interleaving.push_back(ahead);
            extend();
            interleaving.pop_back();
        }
    };
    extend();
}

inline Time enumerated_optimum(const Request& request) {
    Time best = never;
    for_all_interleavings(request,
                          [&](const Encoding& order) { best = std::min(best, plain_makespan(request, order)); });
    return best;
}

}  // namespace shoplab::fms
