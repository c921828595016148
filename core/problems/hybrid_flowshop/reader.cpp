#include "problems/hybrid_flowshop/reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>

#include <numeric>
#include "base/text.hpp"
#include "formats/job_dates.hpp"

namespace shoplab::hybrid_flowshop {
namespace {

constexpr int largest_batch = 1'000'000;
constexpr int highest_priority = 1'000'000;

/// The names of a list of machines or families, and their positions.
class Names {
public:
    Names(const Node& entries, const std::string& prefix, const std::string& noun)
        : names_{read_names(entries, prefix, noun)}, noun_{noun} {
        for (const std::string& name : names_) positions_.emplace(name, static_cast<int>(positions_.size()));
    }

    const std::string& operator[](std::size_t position) const { return names_[position]; }

    int position(const Node& name) const {
        const auto found = positions_.find(name.as_name());
        if (found != positions_.end()) return found->second;
        name.fail(fmt::format("there is no {} '{}'{}", noun_, name.as_text(), suggest(name.as_text(), names_)));
    }

private:
    std::vector<std::string> names_;
    std::string noun_;
    std::unordered_map<std::string, int> positions_;
};

int read_batch_size(const Node& machine) {
    if (!machine.is_map()) return 1;
    machine.allow_keys({"name", "batch"});
    const Node* batch = machine.find("batch");
    return batch == nullptr ? 1 : static_cast<int>(batch->as_integer(1, largest_batch));
}

Family read_family(const Node& entry, const std::string& name, const Names& machines) {
    entry.allow_keys({"name", "route", "priority"});
    Family family{name};
    for (const Node& stop : entry.at("route").items()) {
        const int machine = machines.position(stop);
        if (std::ranges::binary_search(family.route, machine)) {
            stop.fail(fmt::format("the route of {} visits {} twice", name, machines[machine]));
        }
        if (!family.route.empty() && machine < family.route.back()) {
            stop.fail(fmt::format("the route of {} goes back from {} to {}; routes must follow the order of 'machines'",
                                  name, machines[family.route.back()], machines[machine]));
        }
        family.route.push_back(machine);
    }
    if (family.route.empty()) entry.at("route").fail(fmt::format("the route of {} is empty", name));
    if (const Node* priority = entry.find("priority")) {
        family.priority = static_cast<int>(priority->as_integer(-highest_priority, highest_priority));
    }
    return family;
}

/// The values of a mapping from machines to times, along the route; null where it has none.
std::vector<const Node*> along_route(const Node* times, const Family& family, const Names& machines) {
    std::vector<const Node*> values(family.route.size());
    for (std::size_t i = 0; times != nullptr && i < times->keys().size(); ++i) {
        const Node& key = times->keys()[i];
        const int machine = machines.position(key);
        const auto stop = std::ranges::lower_bound(family.route, machine);
        if (stop == family.route.end() || *stop != machine) {
            key.fail(fmt::format("{} is not on the route of family {}", machines[machine], family.name));
        }
        values[stop - family.route.begin()] = &times->values()[i];
    }
    return values;
}

/// Appends the processing time and the set-up of each step.
void read_times(const Node& job, const std::string& name, const Family& family, const Names& machines,
                const std::vector<int>& batch_sizes, std::vector<Decimal>& times) {
    const auto processing = along_route(&job.at("processing"), family, machines);
    const auto setups = along_route(job.find("setup"), family, machines);
    for (std::size_t step = 0; step < family.route.size(); ++step) {
        const int machine = family.route[step];
        if (processing[step] == nullptr) {
            job.at("processing")
                .fail(fmt::format("{} has no processing time for {}, which is on the route of family {}", name,
                                  machines[machine], family.name));
        }
        times.push_back(processing[step]->as_time());
        times.push_back(setups[step] == nullptr ? Decimal{} : setups[step]->as_time());
        if (batch_sizes[machine] > 1 && times.back().millionths > 0) {
            setups[step]->fail(fmt::format("{} is a batch machine, and those have no set-ups", machines[machine]));
        }
    }
}

}  // namespace

Node read_plant_table(JobTable& table, const Node& document) {
    if (document.find("families") == nullptr)
        document.fail(
            "a table has no machines and families; write those in a YAML instance, with 'jobs: FILE' for the table");
    const std::vector<std::string> machines = read_names(document.at("machines"), "M", "machine");
    std::vector<std::string> known{"family"};
    const std::size_t families = table.require("family");
    using Columns = std::vector<std::optional<std::size_t>>;
    Columns processing;
    Columns setups;
    for (const std::string& machine : machines) {
        processing.push_back(table.take(known.emplace_back(machine)));
        setups.push_back(table.take(known.emplace_back("setup " + machine)));
    }
    const std::optional<std::size_t> names = table.take_names();
    table.take_dates(document);
    table.settle_rest(known);

    Node jobs = table.new_list();
    for (const Csv::Row& row : table.rows()) {
        Node job = table.job(row, names);
        const auto times_in = [&](const Columns& columns) {
            Node times{Node::Kind::map, "", job.place()};
            for (std::size_t machine = 0; machine < machines.size(); ++machine) {
                const std::optional<std::size_t> column = columns[machine];
                if (column && !row.cells[*column].empty())
                    times.add(Node::string(machines[machine], job.place()), table.number(row, *column));
            }
            return times;
        };
        job.add("family", table.text(row, families));
        job.add("processing", times_in(processing));
        job.add("setup", times_in(setups));
        jobs.push(std::move(job));
    }
    return with_key(document, "jobs", std::move(jobs));
}

std::shared_ptr<const Plant> read_plant(const Node& document, Dispatch dispatch, const Settings& options) {
    document.allow_keys({"problem", "objective", "machines", "families", "jobs"});
    Shop shop;

    const Names machines{document.at("machines"), "M", "machine"};
    std::vector<int> batch_sizes;
    for (const Node& entry : document.at("machines").items()) {
        shop.machines.push_back({machines[batch_sizes.size()]});
        batch_sizes.push_back(read_batch_size(entry));
    }

    const Names family_names{document.at("families"), "F", "family"};
    std::vector<Family> families;
    for (const Node& entry : document.at("families").items()) {
        families.push_back(read_family(entry, family_names[families.size()], machines));
    }

    shop.jobs = read_names(document.at("jobs"), "J", "job");
    std::vector<Job> jobs;
    std::vector<Decimal> times;
    for (const Node& entry : document.at("jobs").items()) {
        entry.allow_keys({"name", "family", "processing", "setup", "release", "due", "weight"});
        const int family = family_names.position(entry.at("family"));
        read_times(entry, shop.jobs[jobs.size()], families[family], machines, batch_sizes, times);
        jobs.push_back({family, std::vector<Step>(families[family].route.size())});
    }

    const DatesDraft dates{document, options};
    dates.admit(shop.scale);
    const std::vector<Time> ticks = to_ticks(times, shop.scale, document.at("jobs").place());
    dates.apply(shop, std::reduce(ticks.begin(), ticks.end()));
    auto tick = ticks.begin();
    for (Job& job : jobs) {
        for (Step& step : job.steps) {
            step.processing = *tick++;
            step.setup = *tick++;
        }
    }
    return std::make_shared<const Plant>(std::move(shop), std::move(batch_sizes), std::move(families), std::move(jobs),
                                         dispatch);
}

}  // namespace shoplab::hybrid_flowshop
