#include "problems/flowshop/reader.hpp"

#include <fmt/format.h>

#include <numeric>

#include "base/random.hpp"
#include "base/text.hpp"
#include "formats/reading_options.hpp"
#include "problems/flowshop/instance.hpp"

namespace shoplab::flowshop {
namespace {

constexpr int most_jobs = 100'000;
constexpr int most_steps = 1'000;
constexpr int most_servers = 1'000;
constexpr std::size_t most_operations = 5'000'000;

/// An instance before its options are applied.
struct Draft {
    Shop shop;
    std::vector<int> route;
    std::vector<Decimal> times;  ///< By job and step.
};

void require_size(std::size_t jobs, std::size_t steps, const Place& place) {
    if (jobs <= most_jobs && steps <= most_steps && jobs * steps <= most_operations) return;
    throw InputError{
        place,
        fmt::format("{} jobs with {} steps each are too many; the limits are {} jobs, {} steps and {} operations", jobs,
                    steps, most_jobs, most_steps, most_operations)};
}

std::vector<int> each_once(std::size_t machines) {
    std::vector<int> route(machines);
    std::iota(route.begin(), route.end(), 0);
    return route;
}

/// The scenarios of Juan et al.
void apply_options(Draft& draft, const Settings& options, const Place& place) {
    if (options.integer("servers") == 1 && !options.flag("loop")) return;
    std::vector<Machine>& machines = draft.shop.machines;
    const int count = static_cast<int>(machines.size());
    if (draft.route != each_once(count) || std::ranges::max(machines, {}, &Machine::units).units > 1) {
        throw InputError{place,
                         "the options servers and loop do not apply to an instance with servers or a route of its own"};
    }
    if (count < 3)
        throw InputError{place, "the options servers and loop change machine m-2, so they need at least 3 machines"};

    machines[count - 3].units = static_cast<int>(options.integer("servers"));
    if (!options.flag("loop")) return;
    draft.route.insert(draft.route.end() - 1, {count - 3, count - 2});
    std::vector<Decimal> times;
    for (std::size_t job = 0; job < draft.shop.jobs.size(); ++job) {
        for (const int machine : draft.route) times.push_back(draft.times[(job * count) + machine]);
    }
    draft.times = std::move(times);
}

InstancePointer finish(Draft draft, const Settings& options, const Place& place) {
    apply_options(draft, options, place);
    std::vector<Time> ticks = to_ticks(draft.times, draft.shop.scale, place);
    return std::make_shared<FlowShop>(std::move(draft.shop), std::move(draft.route), std::move(ticks));
}

std::vector<Machine> read_machines(const Node& entries) {
    std::vector<Machine> machines;
    for (std::string& name : read_names(entries, "M", "machine")) {
        const Node& entry = entries.items()[machines.size()];
        Machine& machine = machines.emplace_back(Machine{std::move(name)});
        if (!entry.is_map()) continue;
        entry.allow_keys({"name", "servers"});
        if (const Node* servers = entry.find("servers"))
            machine.units = static_cast<int>(servers->as_integer(1, most_servers));
    }
    return machines;
}

std::vector<int> read_route(const Node* entries, const std::vector<Machine>& machines) {
    if (entries == nullptr) return each_once(machines.size());
    const std::vector<std::string> names = names_of(machines);
    std::vector<int> route;
    for (const Node& entry : entries->items()) route.push_back(entry.as_choice(names));
    for (int machine = 0; machine < std::ssize(names); ++machine) {
        if (std::ranges::find(route, machine) != route.end()) continue;
        entries->fail(fmt::format("the route never visits the machine '{}'", names[machine]));
    }
    return route;
}

void read_processing(const Node& processing, const std::vector<int>& visits, Draft& draft) {
    const std::vector<Node>& entries = processing.items();
    if (entries.size() != visits.size()) {
        processing.fail(fmt::format("expected one time for each of the {}, but found {}",
                                    count_of(visits.size(), "machine"), entries.size()));
    }
    std::vector<int> seen(visits.size());
    for (const int machine : draft.route) {
        const Node& entry = entries[machine];
        if (entry.is_list() && std::ssize(entry.items()) != visits[machine]) {
            entry.fail(fmt::format("the route has {} to {}, but this list has {}", count_of(visits[machine], "visit"),
                                   draft.shop.machines[machine].name, count_of(entry.items().size(), "time")));
        }
        draft.times.push_back((entry.is_list() ? entry.items()[seen[machine]++] : entry).as_time());
    }
}

}  // namespace

Parameters option_parameters() {
    return with_reading_options(
        {Parameter::integer("servers", 1, 1, most_servers, "The servers of machine m-2."),
         Parameter::flag("loop", false, "Whether jobs visit machines m-2 and m-1 twice, with the same times.")});
}

InstancePointer read_native(const Node& document, const Settings& options) {
    document.allow_keys({"problem", "machines", "route", "jobs"});
    const Node& jobs = document.at("jobs");
    require_size(jobs.items().size(), document.at("machines").items().size(), jobs.place());
    Draft draft;
    draft.shop.machines = read_machines(document.at("machines"));
    draft.route = read_route(document.find("route"), draft.shop.machines);
    require_size(jobs.items().size(), draft.route.size(), jobs.place());
    draft.shop.jobs = read_names(jobs, "J", "job");

    std::vector<int> visits(draft.shop.machines.size());
    for (const int machine : draft.route) ++visits[machine];
    for (const Node& job : jobs.items()) {
        job.allow_keys({"name", "processing"});
        read_processing(job.at("processing"), visits, draft);
    }
    return finish(std::move(draft), options, document.place());
}

InstancePointer read_matrix(const Matrix& matrix, const Settings& options, const Place& place) {
    require_size(matrix.jobs, matrix.machines, place);
    if (matrix.lines > 1 || !matrix.setups.empty()) {
        throw InputError{place,
                         fmt::format("this file has {}, which flowshop cannot use; --problem blocking-flowshop can",
                                     matrix.lines > 1 ? count_of(*matrix.lines, "line") : "set-up times")};
    }
    Draft draft{{numbered_names("J", matrix.jobs)}, each_once(matrix.machines), matrix.times};
    for (std::string& name : numbered_names("M", matrix.machines)) draft.shop.machines.push_back({std::move(name)});
    return finish(std::move(draft), options, place);
}

Parameters generator_parameters() {
    return {Parameter::integer("jobs", 20, 1, most_jobs, "The number of jobs."),
            Parameter::integer("machines", 5, 1, most_steps, "The number of machines."),
            Parameter::integer("min_time", 1, 0, 1e9, "The least processing time."),
            Parameter::integer("max_time", 99, 0, 1e9, "The greatest processing time.")};
}

Node generate(const Settings& settings, std::uint64_t seed) {
    const auto number = [&](const char* name) { return static_cast<int>(settings.integer(name)); };
    const int least = number("min_time");
    const int most = number("max_time");
    if (least > most) throw InputError{"min_time is above max_time"};
    require_size(number("jobs"), number("machines"), {});

    Matrix matrix{number("jobs"), number("machines")};
    Random random{seed};
    matrix.times.resize(static_cast<std::size_t>(matrix.jobs) * matrix.machines);
    for (Decimal& time : matrix.times) time = Decimal::whole(random.between(least, most));
    return read_matrix(matrix, Settings{option_parameters()}, {})->to_node();
}

}  // namespace shoplab::flowshop
