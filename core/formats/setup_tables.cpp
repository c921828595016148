#include "formats/setup_tables.hpp"

#include <fmt/format.h>

#include <numeric>

#include "base/text.hpp"
#include "formats/reading_options.hpp"
#include "model/instance.hpp"

namespace shoplab {

std::size_t setup_count(const Shop& shop, const Place& place) {
    const std::size_t jobs = shop.jobs.size();
    const std::size_t machines = shop.machines.size();
    if (jobs * jobs * machines > most_setups) {
        throw InputError{place, fmt::format("{} jobs on {} have {} set-up times between them; the limit is {}", jobs,
                                            count_of(machines, "machine"), jobs * jobs * machines, most_setups)};
    }
    return (jobs + 1) * (jobs + 1) * machines;
}

std::vector<Decimal> read_setups(const Node* node, const Shop& shop, const Settings& options) {
    if (node == nullptr || node->keys().empty()) return {};
    node->allow_keys(names_of(shop.machines));
    const std::size_t jobs = shop.jobs.size();
    const std::string diagonal = reading_option(options, "diagonal");
    std::vector<Decimal> setups(setup_count(shop, node->place()));
    const auto require_each = [&](const Node& list, std::size_t count, const char* item) {
        if (count != jobs)
            list.fail(fmt::format("expected one {} for each job, {} in all, but found {}", item, jobs, count));
    };
    for (std::size_t machine = 0; machine < shop.machines.size(); ++machine) {
        const Node* own = node->find(shop.machines[machine].name);
        if (own == nullptr) continue;
        own->allow_keys({"initial", "between"});
        const Node* initial = own->find("initial");
        const auto read_row = [&](const Node& row, std::size_t previous) {
            const std::vector<Decimal> times = row.as_times();
            require_each(row, times.size(), "set-up time");
            for (std::size_t job = 0; job < jobs; ++job) {
                if (job == previous && (times[job].millionths == 0 || diagonal == "ignore")) continue;
                if (job == previous && diagonal.empty()) row.items()[job].fail(diagonal_complaint);
                if (job == previous && initial != nullptr)
                    row.fail("with diagonal=initial, the key 'initial' must be left out");
                setups[setup_index(shop, job == previous ? jobs : previous, job, machine)] = times[job];
            }
        };
        if (initial != nullptr) read_row(*initial, jobs);
        if (const Node* between = own->find("between")) {
            require_each(*between, between->items().size(), "row");
            for (std::size_t previous = 0; previous < jobs; ++previous) read_row(between->items()[previous], previous);
        }
    }
    return setups;
}

std::vector<Decimal> setups_of(const Matrix& matrix, const Shop& shop, const Place& place) {
    if (matrix.setups.empty()) return {};
    const std::size_t jobs = shop.jobs.size();
    std::vector<Decimal> setups(setup_count(shop, place));
    auto time = matrix.setups.begin();
    for (std::size_t machine = 0; machine < shop.machines.size(); ++machine) {
        for (std::size_t previous = 0; previous < jobs; ++previous) {
            for (std::size_t job = 0; job < jobs; ++job)
                setups[setup_index(shop, job == previous ? jobs : previous, job, machine)] = *time++;
        }
    }
    return setups;
}

Node setups_to_node(const Shop& shop, const std::function<Time(int, int, int)>& setup) {
    const auto jobs = static_cast<int>(shop.jobs.size());
    Node all = Node::map();
    for (int machine = 0; machine < std::ssize(shop.machines); ++machine) {
        const auto after = [&](int previous) {
            Node row = Node::list();
            for (int job = 0; job < jobs; ++job) row.push(Node::time(setup(previous, job, machine), shop.scale));
            return row;
        };
        Node between = Node::list();
        for (int previous = 0; previous < jobs; ++previous) between.push(after(previous));
        Node own = Node::map({{"initial", after(jobs)}});
        own.add("between", std::move(between));
        all.add(shop.machines[machine].name, std::move(own));
    }
    return all;
}

Shop numbered_shop(const Matrix& matrix) {
    Shop shop{numbered_names("J", matrix.jobs)};
    for (std::string& name : numbered_names("M", matrix.machines))
        shop.machines.push_back({std::move(name), matrix.servers.empty() ? 1 : matrix.servers[shop.machines.size()]});
    return shop;
}

Time longest_span(const std::vector<Time>& processing, const std::vector<Time>& setups, std::size_t jobs) {
    std::vector<Time> longest(processing.size());
    const std::size_t table = processing.size() + (processing.size() / jobs);
    for (std::size_t first = 0; first < setups.size(); first += table) {
        for (std::size_t at = 0; at < longest.size(); ++at) longest[at] = std::max(longest[at], setups[first + at]);
    }
    return std::reduce(processing.begin(), processing.end()) + std::reduce(longest.begin(), longest.end());
}

std::vector<Time> draw_setups(const Shop& shop, int longest, Time unit, bool initial, Random& random) {
    const std::size_t jobs = shop.jobs.size();
    std::vector<Time> setups(longest > 0 ? setup_count(shop, {}) : 0);
    for (std::size_t previous = 0; previous < jobs + (initial ? 1 : 0) && longest > 0; ++previous) {
        for (std::size_t job = 0; job < jobs; ++job) {
            if (job == previous) continue;
            Time* row = &setups[setup_index(shop, previous, job, 0)];
            for (std::size_t machine = 0; machine < shop.machines.size(); ++machine)
                row[machine] = unit * random.between(1, longest);
        }
    }
    return setups;
}

FlowTimes to_ticks(const std::vector<Decimal>& processing, const std::vector<Decimal>& setups, TimeScale& scale,
                   const Place& place) {
    for (const Decimal time : setups) scale.admit(time);
    FlowTimes times{to_ticks(processing, scale, place)};
    times.setups = to_ticks(setups, scale, place, std::reduce(times.processing.begin(), times.processing.end()));
    return times;
}

}  // namespace shoplab
