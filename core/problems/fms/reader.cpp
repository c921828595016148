#include "problems/fms/reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <tuple>

#include "base/text.hpp"

namespace shoplab::fms {
namespace {

/// Holds times back until all are known, since the scale depends on all of them. Each place that it is given must
/// stay where it is until then.
class TimeReader {
public:
    void read(const Node& node, Time& place) {
        times_.push_back(node.as_time());
        places_.push_back(&place);
    }

    TimeScale finish(const Place& place) {
        TimeScale scale;
        const std::vector<Time> ticks = to_ticks(times_, scale, place);
        for (std::size_t index = 0; index < ticks.size(); ++index) *places_[index] = ticks[index];
        return scale;
    }

private:
    std::vector<Decimal> times_;
    std::vector<Time*> places_;
};

/// The value of an optional key, unless it is null.
const Node* given(const Node& mapping, const char* key) {
    const Node* value = mapping.find(key);
    return value != nullptr && !value->is_null() ? value : nullptr;
}

void read_route(const Node& route, Line& line) {
    if (route.items().empty() || route.items().size() > most_steps)
        route.fail(fmt::format("a route has 1 to {} steps, but this has {}", most_steps, route.items().size()));
    for (const Node& item : route.items()) {
        const std::string& name = item.as_name();
        const auto machine = static_cast<int>(std::ranges::find(line.machines, name) - line.machines.begin());
        if (machine == std::ssize(line.machines)) {
            line.machines.push_back(name);
        } else if (!line.has_loop()) {
            line.passes = {static_cast<int>(std::ranges::find(line.route, machine) - line.route.begin()), line.steps()};
        } else if (machine == line.route[line.first_pass()]) {
            line.passes.push_back(line.steps());
        } else {
            item.fail(fmt::format("'{}' is a second re-entrant machine beside '{}'; only one may be visited again",
                                  name, line.machines[line.route[line.first_pass()]]));
        }
        line.route.push_back(machine);
    }
}

/// If the list is `optional`, it may be left out and an item may be null. So may one that `is_used` rejects.
template <class Condition>
void read_step_times(const Node& entry, const char* key, bool optional, Condition is_used, std::vector<Time>& times,
                     TimeReader& reader) {
    if (optional && given(entry, key) == nullptr) return;
    const Node& list = entry.at(key);
    if (list.items().size() != times.size()) {
        list.fail(fmt::format("{} needs {}, one for each step of the route{}, but has {}", key,
                              count_of(times.size(), "time"), optional ? " but the last" : "", list.items().size()));
    }
    for (int step = 0; step < std::ssize(times); ++step) {
        const Node& item = list.items()[step];
        if (is_used(step) && (!optional || !item.is_null())) reader.read(item, times[step]);
        if (!is_used(step) && !item.is_null()) item.as_time();
    }
}

void read_skip(const Node& list, int steps, SheetType& type) {
    if (!list.is_list()) list.fail("skip needs a list of steps, such as [2]");
    for (const Node& item : list.items()) {
        const int step = static_cast<int>(item.as_integer(1, steps)) - 1;
        if (!type.visits(step)) item.fail(fmt::format("step {} is skipped twice", step + 1));
        type.skip(step);
    }
    if (std::ssize(list.items()) == steps) list.fail("a sheet must take at least one step");
}

void read_types(const Node& entries, Line& line, TimeReader& reader) {
    const std::vector<std::string> names = read_names(entries, "T", "type");
    const int steps = line.steps();
    line.types.resize(names.size());
    for (std::size_t index = 0; index < names.size(); ++index) {
        const Node& entry = entries.items()[index];
        entry.allow_keys({"name", "processing", "travel", "deadline", "skip"});
        SheetType& type = line.types[index];
        type = {names[index], std::vector<Time>(steps), std::vector<Time>(steps - 1),
                std::vector<Time>(steps - 1, never)};
        if (const Node* skip = given(entry, "skip")) read_skip(*skip, steps, type);
        const auto is_visited = [&](int step) { return type.visits(step); };
        const auto leads_on = [&](int step) { return type.visits(step) && type.step_after(step) < steps; };
        read_step_times(entry, "processing", false, is_visited, type.processing, reader);
        read_step_times(entry, "travel", true, leads_on, type.travel, reader);
        read_step_times(entry, "deadline", true, leads_on, type.deadline, reader);
        for (const int step : line.passes) {
            // Otherwise the times of a schedule would not say which pass follows which.
            const Node& time = entry.at("processing").items()[step];
            if (type.visits(step) && time.as_time().millionths == 0) {
                time.fail(fmt::format("a pass on the re-entrant machine '{}' must take more than 0, or be skipped",
                                      line.machines[line.route[step]]));
            }
        }
    }
}

void read_changeovers(const Node& machines, Line& line, TimeReader& reader) {
    const BatchReader types{line};
    machines.allow_keys(line.machines);
    for (std::size_t machine = 0; machine < line.machines.size(); ++machine) {
        const Node* table = given(machines, line.machines[machine].c_str());
        if (table == nullptr) continue;
        Changeover& changeover = line.changeovers[machine];
        if (table->is_scalar()) {
            reader.read(*table, changeover.unlike.emplace());
            continue;
        }
        for (std::size_t from = 0; from < table->keys().size(); ++from) {
            const int type = types.type(table->keys()[from]);
            const Node& row = table->values()[from];
            for (std::size_t to = 0; to < row.keys().size(); ++to)
                reader.read(row.values()[to], changeover.pairs[{type, types.type(row.keys()[to])}]);
        }
    }
}

void read_line_keys(const Node& document, Line& line, TimeReader& reader) {
    document.allow_keys({"problem", "route", "types", "changeover", "default_setup", "jobs", "constraints"});
    read_route(document.at("route"), line);
    read_types(document.at("types"), line, reader);
    line.changeovers.resize(line.machines.size());
    if (const Node* changeovers = given(document, "changeover")) read_changeovers(*changeovers, line, reader);
    if (const Node* setup = given(document, "default_setup")) reader.read(*setup, line.default_setup);
}

std::vector<int> read_jobs(const Node& entries, const Line& line) {
    if (entries.items().empty()) entries.fail("there must be at least one job");
    const std::int64_t most = std::min<std::int64_t>(most_jobs, most_operations / line.steps());
    const BatchReader reader{line};
    std::vector<int> types;
    for (const Node& entry : entries.items()) {
        const Batch batch = reader.read(entry, most_jobs);
        if (std::ssize(types) + batch.count > most)
            entry.fail(fmt::format("this makes more than {} jobs; shoplab stream takes any number", most));
        types.insert(types.end(), batch.count, batch.type);
    }
    return types;
}

Visit read_visit(const Node& node, const Line& line, const std::vector<int>& types) {
    const Job jobs = std::ssize(types);
    if (!node.is_list() || node.items().size() != 2) node.fail("expected a job and a step, such as [J3, 2]");
    const std::string& name = node.items()[0].as_name();
    const Job number = name.starts_with('J') ? parse_integer(name.substr(1)).value_or(0) : 0;
    if (number < 1 || number > jobs) node.fail(fmt::format("there is no job '{}'; the jobs are J1 to J{}", name, jobs));
    const int step = static_cast<int>(node.items()[1].as_integer(1, line.steps())) - 1;
    if (const SheetType& type = line.types[types[number - 1]]; !type.visits(step))
        node.fail(fmt::format("{} has no step {}, which its type '{}' skips", name, step + 1, type.name));
    return {number - 1, step};
}

void read_constraints(const Node& entries, const Line& line, const std::vector<int>& types,
                      std::vector<Constraint>& constraints, TimeReader& reader) {
    constraints.reserve(entries.items().size() * constraint_kinds.size());
    std::set<std::tuple<Visit, Visit, std::size_t>> seen;
    for (const Node& entry : entries.items()) {
        entry.allow_keys({"from", "to", "setup", "travel", "deadline"});
        const Visit from = read_visit(entry.at("from"), line, types);
        const Visit to = read_visit(entry.at("to"), line, types);
        if (from == to) entry.fail("a constraint needs two different operations");
        if (entry.keys().size() == 2) entry.fail("a constraint needs a setup, a travel or a deadline");
        if (entry.find("setup") != nullptr && line.route[from.step] != line.route[to.step])
            entry.fail("a setup needs two operations on one machine; between machines, use travel");
        for (std::size_t kind = 0; kind < constraint_kinds.size(); ++kind) {
            const Node* time = entry.find(constraint_kinds[kind]);
            if (time == nullptr) continue;
            if (!seen.emplace(from, to, kind).second)
                entry.fail(fmt::format("these two operations have a {} already", constraint_kinds[kind]));
            constraints.push_back({static_cast<Constraint::Kind>(kind), from, to});
            reader.read(*time, constraints.back().time);
        }
    }
}

/// The times of the file fit, but each job repeats some of them.
void require_room(const Line& line, const std::vector<int>& types, const Node& jobs) {
    const std::vector<Time> stays = line.longest_stays();
    Time total = 0;
    for (const int type : types) {
        total += stays[type];
        if (total > most_work)
            jobs.fail("the times of these jobs add up to more than 2^53 of their last decimal place");
    }
}

}  // namespace

BatchReader::BatchReader(const Line& line) : line_{line} {
    for (const SheetType& type : line.types) numbers_.emplace(type.name, numbers_.size());
}

int BatchReader::type(const Node& name) const {
    const auto found = numbers_.find(name.as_name());
    if (found != numbers_.end()) return found->second;
    name.fail(fmt::format("there is no type '{}'{}", shorten(name.as_name(), 60),
                          suggest(name.as_name(), names_of(line_.types))));
}

Batch BatchReader::read(const Node& entry, std::int64_t most) const {
    if (!entry.is_map()) return {type(entry)};
    entry.allow_keys({"type", "count"});
    const Node* count = entry.find("count");
    return {type(entry.at("type")), count != nullptr ? count->as_integer(1, most) : 1};
}

Node read_sheet_table(JobTable& table, const Node& document) {
    if (document.find("types") == nullptr)
        document.fail(
            "a table has no route and types; write those in a YAML instance, with 'jobs: FILE' for the table");
    const std::size_t types = table.require("type");
    const std::optional<std::size_t> counts = table.take("count");
    table.take_names();  // They only label the rows, each of which may be many sheets.
    table.require_all_used({"type", "count"});
    Node jobs = table.new_list();
    for (const Csv::Row& row : table.rows()) {
        Node job = table.job(row, std::nullopt);
        job.add("type", table.text(row, types));
        if (counts && !row.cells[*counts].empty()) job.add("count", table.number(row, *counts));
        jobs.push(std::move(job));
    }
    return with_key(document, "jobs", std::move(jobs));
}

Line read_line(const Node& document) {
    if (const Node* problem = document.find("problem"); problem != nullptr && problem->as_text() != "fms")
        problem->fail(fmt::format("this is an instance of {}, not of fms", problem->as_text()));
    Line line;
    TimeReader reader;
    read_line_keys(document, line, reader);
    if (const Node* constraints = given(document, "constraints");
        constraints != nullptr && !constraints->items().empty())
        constraints->fail("these constraints name particular jobs, which a stream does not know beforehand");
    line.scale = reader.finish(document.place());
    return line;
}

std::shared_ptr<const Request> read_request(const Node& document) {
    Line line;
    TimeReader reader;
    read_line_keys(document, line, reader);
    std::vector<int> types = read_jobs(document.at("jobs"), line);
    std::vector<Constraint> constraints;
    if (const Node* entries = given(document, "constraints"))
        read_constraints(*entries, line, types, constraints, reader);
    line.scale = reader.finish(document.place());
    require_room(line, types, document.at("jobs"));
    return std::make_shared<Request>(std::move(line), std::move(types), std::move(constraints));
}

}  // namespace shoplab::fms
