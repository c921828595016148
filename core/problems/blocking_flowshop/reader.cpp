#include "problems/blocking_flowshop/reader.hpp"

#include <fmt/format.h>

#include "base/random.hpp"
#include "base/text.hpp"
#include "formats/reading_options.hpp"
#include "problems/blocking_flowshop/instance.hpp"

namespace shoplab::blocking_flowshop {
namespace {

constexpr int most_jobs = 10'000;
constexpr std::size_t most_operations = 500'000;
constexpr std::size_t most_setups = 20'000'000;

void require_size(std::size_t jobs, std::size_t machines, bool with_setups, const Place& place) {
    if (jobs > most_jobs || machines > most_machines || jobs * machines > most_operations) {
        throw InputError{place,
                         fmt::format("{} on {} are too many; the limits are {} jobs, {} machines and {} operations",
                                     count_of(jobs, "job"), count_of(machines, "machine"), most_jobs, most_machines,
                                     most_operations)};
    }
    if (with_setups && jobs * jobs * machines > most_setups) {
        throw InputError{place, fmt::format("{} jobs on {} have {} set-up times between them; the limit is {}", jobs,
                                            count_of(machines, "machine"), jobs * jobs * machines, most_setups)};
    }
}

Shop make_shop(std::vector<std::string> jobs, const std::vector<std::string>& machines, std::int64_t own_lines,
               const Settings& options) {
    const std::int64_t lines = options.text("lines") == "instance" ? own_lines : options.integer("lines");
    Shop shop{std::move(jobs)};
    for (const std::string& name : machines) shop.machines.push_back({name, static_cast<int>(lines)});
    return shop;
}

const std::vector<Node>& one_for_each(const Node& list, std::size_t count, const char* item, const char* owner) {
    if (list.items().size() != count) {
        list.fail(fmt::format("expected one {} for each {}, {} in all, but found {}", item, owner, count,
                              list.items().size()));
    }
    return list.items();
}

/// In the layout that Factory takes.
std::size_t setup_index(std::size_t jobs, std::size_t machines, std::size_t previous, std::size_t job,
                        std::size_t machine) {
    return (((previous * (jobs + 1)) + job) * machines) + machine;
}

/// Machines that are left out, and lists that are, have no set-ups.
std::vector<Decimal> read_setups(const Node& node, const Shop& shop) {
    const std::size_t jobs = shop.jobs.size();
    const std::size_t machines = shop.machines.size();
    node.allow_keys(names_of(shop.machines));
    if (node.keys().empty()) return {};
    require_size(jobs, machines, true, node.place());

    std::vector<Decimal> setups((jobs + 1) * (jobs + 1) * machines);
    for (std::size_t machine = 0; machine < machines; ++machine) {
        const Node* own = node.find(shop.machines[machine].name);
        if (own == nullptr) continue;
        own->allow_keys({"initial", "between"});
        const auto read_row = [&](const Node& row, std::size_t previous) {
            const std::vector<Node>& entries = one_for_each(row, jobs, "set-up time", "job");
            for (std::size_t job = 0; job < jobs; ++job) {
                const Decimal time = entries[job].as_time();
                if (job == previous && time.millionths != 0) {
                    entries[job].fail(
                        "no job follows itself, so the diagonal must be 0; a line's first set-up goes in 'initial'");
                }
                setups[setup_index(jobs, machines, previous, job, machine)] = time;
            }
        };
        if (const Node* initial = own->find("initial")) read_row(*initial, jobs);
        if (const Node* between = own->find("between")) {
            const std::vector<Node>& rows = one_for_each(*between, jobs, "row", "job");
            for (std::size_t previous = 0; previous < jobs; ++previous) read_row(rows[previous], previous);
        }
    }
    return setups;
}

int longest_setup_at(const std::string& level) {
    return level == "low" ? 20 : level == "medium" ? 50 : level == "high" ? 120 : 0;
}

/// From 1 to `longest` times `unit`, in the layout that Factory takes. None if `longest` is 0.
std::vector<Time> draw_setups(const Shop& shop, int longest, Time unit, Random& random) {
    const std::size_t jobs = shop.jobs.size();
    const std::size_t machines = shop.machines.size();
    std::vector<Time> setups(longest > 0 ? (jobs + 1) * (jobs + 1) * machines : 0);
    for (std::size_t previous = 0; previous <= jobs && longest > 0; ++previous) {
        for (std::size_t job = 0; job < jobs; ++job) {
            if (job == previous) continue;
            Time* row = &setups[setup_index(jobs, machines, previous, job, 0)];
            for (std::size_t machine = 0; machine < machines; ++machine)
                row[machine] = unit * random.between(1, longest);
        }
    }
    return setups;
}

/// Applies the options `setups` and `transfer`.
InstancePointer assemble(Shop shop, std::vector<Time> times, std::vector<Time> setups, const Settings& options,
                         const Place& place) {
    if (const std::string& level = options.text("setups"); level != "instance") {
        require_size(shop.jobs.size(), shop.machines.size(), level != "none", place);
        std::uint64_t seed = 0;
        for (const Time time : times) seed = scramble(seed + static_cast<std::uint64_t>(time) + 1);
        Time unit = 1;
        for (int decimal = 0; decimal < shop.scale.decimals; ++decimal) unit *= 10;
        Random random{seed};
        setups = draw_setups(shop, longest_setup_at(level), unit, random);
    }
    const Transfer transfer = options.text("transfer") == "after-setup" ? Transfer::after_setup : Transfer::after_leave;
    return std::make_shared<Factory>(std::move(shop), std::move(times), std::move(setups), transfer);
}

/// `all` has the processing times and then the set-ups, which share a scale.
InstancePointer finish(Shop shop, const std::vector<Decimal>& all, const Settings& options, const Place& place) {
    std::vector<Time> setups = to_ticks(all, shop.scale, place);
    const auto first_setup = setups.begin() + (shop.jobs.size() * shop.machines.size());
    std::vector<Time> times(setups.begin(), first_setup);
    setups.erase(setups.begin(), first_setup);
    return assemble(std::move(shop), std::move(times), std::move(setups), options, place);
}

}  // namespace

Parameters option_parameters() {
    return with_reading_options(
        {Parameter::integer("lines", 1, 1, most_lines,
                            "The number of lines. instance: as many as the instance says, or one if it does not.")
             .or_word("instance", true),
         Parameter::choice("transfer", {"after-leave", "after-setup"},
                           "When a job may move on. after-leave: once the job before has left the next machine. "
                           "after-setup: once that machine is set up for it too.")
             .added_later(),
         Parameter::choice("setups", {"instance", "none", "low", "medium", "high"},
                           "Replaces the set-ups by times from 1 to 20, 50 or 120, drawn with the processing times "
                           "as the seed. It lets scenarios solve the same jobs at each level.")
             .added_later()});
}

InstancePointer read_native(const Node& document, const Settings& options) {
    document.allow_keys({"problem", "lines", "machines", "jobs", "setups"});
    const Node& jobs = document.at("jobs");
    const Node& machines = document.at("machines");
    require_size(jobs.items().size(), machines.items().size(), false, jobs.place());
    for (const Node& machine : machines.items()) {
        if (machine.is_map()) machine.allow_keys({"name"});
    }
    const Node* lines = document.find("lines");
    Shop shop = make_shop(read_names(jobs, "J", "job"), read_names(machines, "M", "machine"),
                          lines != nullptr ? lines->as_integer(1, most_lines) : 1, options);

    std::vector<Decimal> all;
    for (const Node& job : jobs.items()) {
        job.allow_keys({"name", "processing"});
        for (const Node& time : one_for_each(job.at("processing"), shop.machines.size(), "time", "machine"))
            all.push_back(time.as_time());
    }
    if (const Node* node = document.find("setups")) {
        const std::vector<Decimal> setups = read_setups(*node, shop);
        all.insert(all.end(), setups.begin(), setups.end());
    }
    return finish(std::move(shop), all, options, document.place());
}

InstancePointer read_matrix(const Matrix& matrix, const Settings& options, const Place& place) {
    require_size(matrix.jobs, matrix.machines, !matrix.setups.empty(), place);
    if (matrix.lines > most_lines)
        throw InputError{place, fmt::format("this file has {} lines; the limit is {}", *matrix.lines, most_lines)};
    const std::size_t jobs = matrix.jobs;
    const std::size_t machines = matrix.machines;
    std::vector<Decimal> all = matrix.times;
    if (!matrix.setups.empty()) all.resize(all.size() + ((jobs + 1) * (jobs + 1) * machines));
    for (std::size_t at = 0; at < matrix.setups.size(); ++at) {
        const std::size_t machine = at / (jobs * jobs);
        all[matrix.times.size() + setup_index(jobs, machines, at / jobs % jobs, at % jobs, machine)] =
            matrix.setups[at];
    }
    return finish(make_shop(numbered_names("J", matrix.jobs), numbered_names("M", matrix.machines),
                            matrix.lines.value_or(1), options),
                  all, options, place);
}

Parameters generator_parameters() {
    return {Parameter::integer("jobs", 25, 1, most_jobs, "The number of jobs."),
            Parameter::integer("machines", 5, 1, most_machines, "The number of machines in a line."),
            Parameter::integer("lines", 2, 1, most_lines, "The number of lines, unless the option sets it."),
            Parameter::choice("setups", {"low", "medium", "high", "none"},
                              "Set-up times run from 1 to 20, 50 or 120. Processing times run from 1 to 99.")};
}

InstancePointer make_factory(const Settings& settings, std::uint64_t seed, const Settings& options) {
    const auto jobs = static_cast<int>(settings.integer("jobs"));
    const auto machines = static_cast<int>(settings.integer("machines"));
    const int longest_setup = options.text("setups") == "instance" ? longest_setup_at(settings.text("setups")) : 0;
    require_size(jobs, machines, longest_setup > 0, {});

    Random random{seed};
    std::vector<Time> times(static_cast<std::size_t>(jobs) * machines);
    for (Time& time : times) time = random.between(1, 99);
    Shop shop = make_shop(numbered_names("J", jobs), numbered_names("M", machines), settings.integer("lines"), options);
    std::vector<Time> setups = draw_setups(shop, longest_setup, 1, random);
    return assemble(std::move(shop), std::move(times), std::move(setups), options, {});
}

}  // namespace shoplab::blocking_flowshop
