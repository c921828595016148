#include "problems/blocking_flowshop/reader.hpp"

#include <fmt/format.h>

#include "base/random.hpp"
#include "base/text.hpp"
#include "formats/job_dates.hpp"
#include "formats/reading_options.hpp"
#include "formats/setup_tables.hpp"
#include "problems/blocking_flowshop/instance.hpp"

namespace shoplab::blocking_flowshop {
namespace {

constexpr int most_jobs = 10'000;
constexpr std::size_t most_operations = 500'000;

void require_size(std::size_t jobs, std::size_t machines, const Place& place) {
    if (jobs > most_jobs || machines > most_blocking_machines || jobs * machines > most_operations) {
        throw InputError{
            place, fmt::format("{} on {} are too many; the limits are {} jobs, {} machines and {} operations",
                               count_of(jobs, "job"), count_of(machines, "machine"), most_jobs, most_blocking_machines,
                               most_operations)};
    }
}

Shop make_shop(std::vector<std::string> jobs, const std::vector<std::string>& machines, std::int64_t own_lines,
               const Settings& options) {
    const std::int64_t lines = options.text("lines") == "instance" ? own_lines : options.integer("lines");
    Shop shop{std::move(jobs)};
    for (const std::string& name : machines) shop.machines.push_back({name, static_cast<int>(lines)});
    return shop;
}

int longest_setup_at(const std::string& level) {
    return level == "low" ? 20 : level == "medium" ? 50 : level == "high" ? 120 : 0;
}

/// Applies the options `setups` and `transfer`.
InstancePointer assemble(Shop shop, std::vector<Time> times, std::vector<Time> setups, const DatesDraft& dates,
                         const Settings& options, const Place& place) {
    if (const std::string& level = options.text("setups"); level != "instance") {
        if (level != "none") setup_count(shop, place);
        std::uint64_t seed = 0;
        for (const Time time : times) seed = scramble(seed + static_cast<std::uint64_t>(time) + 1);
        const Time unit = power_of_ten(shop.scale.decimals);
        Random random{seed};
        setups = draw_setups(shop, longest_setup_at(level), unit, true, random);
    }
    dates.apply(shop, longest_span(times, setups, shop.jobs.size()));
    const Transfer transfer = options.text("transfer") == "after-setup" ? Transfer::after_setup : Transfer::after_leave;
    return std::make_shared<Factory>(std::move(shop), std::move(times), std::move(setups), transfer);
}

InstancePointer finish(Shop shop, const std::vector<Decimal>& processing, const std::vector<Decimal>& setups,
                       const DatesDraft& dates, const Settings& options, const Place& place) {
    dates.admit(shop.scale);
    FlowTimes times = to_ticks(processing, setups, shop.scale, place);
    return assemble(std::move(shop), std::move(times.processing), std::move(times.setups), dates, options, place);
}

}  // namespace

Parameters option_parameters() {
    return with_reading_options(
        {Parameter::integer("lines", 1, 1, most_lines,
                            "The number of lines. instance: as many as the instance says, or one if it does not.")
             .or_word("instance", true),
         kept_beside(
             Parameter::choice("transfer", {"after-leave", "after-setup"},
                               "When a job may move on. after-leave: once the job before has left the next machine. "
                               "after-setup: once that machine is set up for it too.")
                 .added_later()),
         Parameter::choice("setups", {"instance", "none", "low", "medium", "high"},
                           "Replaces the set-ups by times from 1 to 20, 50 or 120, drawn with the processing times "
                           "as the seed. It lets scenarios solve the same jobs at each level.")
             .added_later(),
         objective_option()});
}

InstancePointer read_native(const Node& document, const Settings& options) {
    document.allow_keys({"problem", "objective", "lines", "machines", "jobs", "setups"});
    const Node& jobs = document.at("jobs");
    const Node& machines = document.at("machines");
    require_size(jobs.items().size(), machines.items().size(), jobs.place());
    for (const Node& machine : machines.items()) {
        if (machine.is_map()) machine.allow_keys({"name"});
    }
    const Node* lines = document.find("lines");
    Shop shop = make_shop(read_names(jobs, "J", "job"), read_names(machines, "M", "machine"),
                          lines != nullptr ? lines->as_integer(1, most_lines) : 1, options);

    std::vector<Decimal> processing;
    for (const Node& job : jobs.items()) {
        job.allow_keys({"name", "processing", "release", "due", "weight"});
        const std::vector<Decimal> times = job.at("processing").as_times();
        if (times.size() != shop.machines.size())
            job.at("processing")
                .fail(fmt::format("expected one time for each machine, {} in all, but found {}", shop.machines.size(),
                                  times.size()));
        processing.insert(processing.end(), times.begin(), times.end());
    }
    const std::vector<Decimal> setups = read_setups(document.find("setups"), shop, options);
    return finish(std::move(shop), processing, setups, DatesDraft{document, options}, options, document.place());
}

InstancePointer read_matrix(const Matrix& matrix, const Settings& options, const Place& place) {
    require_size(matrix.jobs, matrix.machines, place);
    if (matrix.lines > most_lines)
        throw InputError{place, fmt::format("this file has {} lines; the limit is {}", *matrix.lines, most_lines)};
    if (std::ranges::any_of(matrix.servers, [](int servers) { return servers > 1; }))
        throw InputError{place, "this file has several servers to a stage, which only --problem flowshop can use"};
    Shop shop = make_shop(numbered_names("J", matrix.jobs), numbered_names("M", matrix.machines),
                          matrix.lines.value_or(1), options);
    const std::vector<Decimal> setups = setups_of(matrix, shop, place);
    return finish(std::move(shop), matrix.times, setups, DatesDraft{matrix, options, place}, options, place);
}

Parameters generator_parameters() {
    return with_date_parameters(
        {Parameter::integer("jobs", 25, 1, most_jobs, "The number of jobs."),
         Parameter::integer("machines", 5, 1, most_blocking_machines, "The number of machines in a line."),
         Parameter::integer("lines", 2, 1, most_lines, "The number of lines, unless the option sets it."),
         Parameter::choice("setups", {"low", "medium", "high", "none"},
                           "Set-up times run from 1 to 20, 50 or 120. Processing times run from 1 to 99.")});
}

InstancePointer make_factory(const Settings& settings, std::uint64_t seed, const Settings& options) {
    const auto jobs = static_cast<int>(settings.integer("jobs"));
    const auto machines = static_cast<int>(settings.integer("machines"));
    const int longest_setup = options.text("setups") == "instance" ? longest_setup_at(settings.text("setups")) : 0;
    require_size(jobs, machines, {});

    Random random{seed};
    std::vector<Time> times(static_cast<std::size_t>(jobs) * machines);
    for (Time& time : times) time = random.between(1, 99);
    Shop shop = make_shop(numbered_names("J", jobs), numbered_names("M", machines), settings.integer("lines"), options);
    std::vector<Time> setups = draw_setups(shop, longest_setup, 1, true, random);
    const int own_setup = longest_setup_at(settings.text("setups"));
    const double span = flow_span(times, machines, static_cast<int>(settings.integer("lines")), own_setup / 2.0);
    const DatesDraft dates{settings, seed, jobs, span, options};
    return assemble(std::move(shop), std::move(times), std::move(setups), dates, options, {});
}

}  // namespace shoplab::blocking_flowshop
