#include "problems/flowshop/reader.hpp"

#include <fmt/format.h>

#include <numeric>

#include "base/random.hpp"
#include "base/text.hpp"
#include "formats/job_dates.hpp"
#include "formats/reading_options.hpp"
#include "formats/setup_tables.hpp"
#include "problems/flowshop/instance.hpp"

namespace shoplab::flowshop {
namespace {

constexpr int most_jobs = 100'000;
constexpr int most_line_jobs = 10'000;
constexpr int most_no_wait_jobs = 2'000;
constexpr int most_steps = 1'000;
constexpr int most_servers = 1'000;
constexpr std::size_t most_operations = 5'000'000;

/// An instance before its options are applied.
struct Draft {
    Shop shop;
    std::vector<int> route;
    std::vector<Decimal> times;  ///< By job and step.
    LineRules rules;
    std::vector<Decimal> setups;  ///< By machine, as formats/setup_tables.hpp has them. They become those of `rules`.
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

/// Lines, set-ups and no-wait are for permutation flow shops.
void require_serial(const Draft& draft, const Place& place) {
    const LineRules& rules = draft.rules;
    const char* variant = rules.lines > 1         ? "lines"
                          : rules.no_wait         ? "no_wait"
                          : !rules.setups.empty() ? "setups"
                                                  : nullptr;
    if (variant == nullptr) return;
    const bool has_loop = draft.route.size() > draft.shop.machines.size();
    if (has_loop || std::ranges::max(draft.shop.machines, {}, &Machine::units).units > 1) {
        throw InputError{
            place,
            fmt::format(
                "'{}' does not combine with {}; it needs single servers and a route that visits each machine once",
                variant, has_loop ? "a loop" : "servers")};
    }
    const int most = rules.no_wait ? most_no_wait_jobs : most_line_jobs;
    if (std::ssize(draft.shop.jobs) > most)
        throw InputError{place, fmt::format("{} jobs are too many; with '{}' the limit is {}", draft.shop.jobs.size(),
                                            rules.no_wait ? "no_wait" : variant, most)};
}

void order_setups_by_step(Draft& draft) {
    std::vector<Time> row(draft.route.size());
    for (auto first = draft.rules.setups.begin(); first != draft.rules.setups.end(); first += std::ssize(row)) {
        std::ranges::transform(draft.route, row.begin(), [&](int machine) { return first[machine]; });
        std::ranges::copy(row, first);
    }
}

InstancePointer finish(Draft draft, const DatesDraft& dates, const Settings& options, const Place& place) {
    apply_options(draft, options, place);
    LineRules& rules = draft.rules;
    if (options.text("lines") != "instance") rules.lines = static_cast<int>(options.integer("lines"));
    if (options.text("no_wait") != "instance") rules.no_wait = options.flag("no_wait");
    dates.admit(draft.shop.scale);
    FlowTimes times = to_ticks(draft.times, std::exchange(draft.setups, {}), draft.shop.scale, place);
    if (!times.setups.empty()) rules.setups = std::move(times.setups);
    require_serial(draft, place);
    order_setups_by_step(draft);
    for (Machine& machine : draft.shop.machines) machine.units *= rules.lines;
    dates.apply(draft.shop, longest_span(times.processing, rules.setups, draft.shop.jobs.size()));
    return std::make_shared<FlowShop>(std::move(draft.shop), std::move(draft.route), std::move(times.processing),
                                      std::move(rules));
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
         Parameter::flag("loop", false, "Whether jobs visit machines m-2 and m-1 twice, with the same times."),
         Parameter::integer(
             "lines", 1, 1, sequencing::most_lines,
             "The number of identical lines. instance: as many as the instance says, or one if it does not.")
             .or_word("instance", true)
             .added_later(),
         Parameter::flag(
             "no_wait", false,
             "Whether each step must start when the one before ends. instance: as the instance says, or else false.")
             .or_word("instance", true)
             .added_later(),
         objective_option()});
}

InstancePointer read_native(const Node& document, const Settings& options) {
    document.allow_keys({"problem", "objective", "lines", "no_wait", "machines", "route", "jobs", "setups"});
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
        job.allow_keys({"name", "processing", "release", "due", "weight"});
        read_processing(job.at("processing"), visits, draft);
    }
    if (const Node* lines = document.find("lines"))
        draft.rules.lines = static_cast<int>(lines->as_integer(1, sequencing::most_lines));
    if (const Node* no_wait = document.find("no_wait")) draft.rules.no_wait = no_wait->as_flag();
    draft.setups = read_setups(document.find("setups"), draft.shop, options);
    return finish(std::move(draft), DatesDraft{document, options}, options, document.place());
}

InstancePointer read_matrix(const Matrix& matrix, const Settings& options, const Place& place) {
    require_size(matrix.jobs, matrix.machines, place);
    if (matrix.lines > sequencing::most_lines)
        throw InputError{place,
                         fmt::format("this file has {} lines; the limit is {}", *matrix.lines, sequencing::most_lines)};
    Draft draft{numbered_shop(matrix), each_once(matrix.machines), matrix.times, {matrix.lines.value_or(1)}};
    draft.setups = setups_of(matrix, draft.shop, place);
    return finish(std::move(draft), DatesDraft{matrix, options, place}, options, place);
}

Parameters generator_parameters() {
    return with_date_parameters(
        {Parameter::integer("jobs", 20, 1, most_jobs, "The number of jobs."),
         Parameter::integer("machines", 5, 1, most_steps, "The number of machines."),
         Parameter::integer("min_time", 1, 0, 1e9, "The least processing time."),
         Parameter::integer("max_time", 99, 0, 1e9, "The greatest processing time."),
         Parameter::integer("lines", 1, 1, sequencing::most_lines, "The number of lines, unless the option sets it.")
             .added_later(),
         Parameter::choice(
             "setups", {"none", "ssd10", "ssd50", "ssd100", "ssd125"},
             "Ruiz's levels: set-ups between jobs run from 1 to 9, 49, 99 or 124. A line's first job has none.")
             .added_later()});
}

InstancePointer make_shop(const Settings& settings, std::uint64_t seed, const Settings& options) {
    const auto number = [&](const char* name) { return static_cast<int>(settings.integer(name)); };
    const int least = number("min_time");
    const int most = number("max_time");
    if (least > most) throw InputError{"min_time is above max_time"};
    require_size(number("jobs"), number("machines"), {});

    Matrix matrix{number("jobs"), number("machines")};
    Random random{seed};
    matrix.times.resize(static_cast<std::size_t>(matrix.jobs) * matrix.machines);
    std::vector<Time> times;
    for (Decimal& time : matrix.times) time = Decimal::whole(times.emplace_back(random.between(least, most)));
    Draft draft{numbered_shop(matrix), each_once(matrix.machines), matrix.times, {number("lines")}};
    const std::string& level = settings.text("setups");
    const int longest_setup = level == "none" ? 0 : std::stoi(level.substr(3)) - 1;
    draft.rules.setups = draw_setups(draft.shop, longest_setup, 1, false, random);
    const double span = flow_span(times, matrix.machines, number("lines"), longest_setup / 2.0);
    return finish(std::move(draft), DatesDraft{settings, seed, matrix.jobs, span, options}, options, {});
}

}  // namespace shoplab::flowshop
