#include "extension/adapter.hpp"

#include <fmt/format.h>

#include <numeric>

#include "base/random.hpp"
#include "base/text.hpp"
#include "external/program.hpp"
#include "io/document.hpp"
#include "search/run.hpp"

namespace shoplab {
namespace {

class RunAsSearch final : public api::Search {
public:
    RunAsSearch(const Instance& instance, const Settings& settings, Run& run)
        : instance_{instance}, settings_{settings}, run_{run}, random_{run.seed()} {}

    int jobs() const override { return instance_.job_count(); }
    std::string instance_json() const override { return to_json(instance_.to_node()); }
    Time lower_bound() const override { return shop().objective.is_makespan() ? cost_lower_bound() : 0; }
    std::int64_t cost_lower_bound() const override { return run_.lower_bound().ticks(); }
    std::string objective() const override { return shop().objective.name(); }
    Time release(int job) const override { return shop().dates.release(checked(job)); }
    std::int64_t weight(int job) const override { return shop().dates.weight(checked(job)); }
    std::optional<Time> due(int job) const override {
        const Time date = shop().dates.due(checked(job));
        return date == never ? std::nullopt : std::optional{date};
    }
    std::uint64_t seed() const override { return run_.seed(); }
    double number(const std::string& name) const override { return Node::bare(text(name)).as_real(); }
    const std::string& text(const std::string& name) const override { return settings_.text(name); }

    int random_below(int count) override {
        if (count < 1) throw std::invalid_argument{"random_below needs a count of at least 1"};
        return random_.below(count);
    }

    std::span<const Time> times(int job) override {
        if (times_.empty()) read_times();
        return times_.at(job);
    }

    Time evaluate(std::span<const int> order) override { return makespan_of(try_order(order)); }
    std::int64_t cost(std::span<const int> order) override { return shop().cost_of(try_order(order)).ticks(); }

    bool next_iteration() override {
        const bool goes_on = run_.should_continue(best_.iterations, best_.cost);
        best_.iterations += goes_on ? 1 : 0;
        return goes_on;
    }

    Solution result() {
        if (best_.cost == Cost::none()) throw NoSchedule{"the algorithm evaluated no order"};
        return std::move(best_);
    }

private:
    const Shop& shop() const { return instance_.shop(); }

    int checked(int job) const {
        if (job < 0 || job >= jobs()) throw std::out_of_range{fmt::format("there is no job {}", job)};
        return job;
    }

    Schedule try_order(std::span<const int> order) {
        const std::vector<int> jobs{order.begin(), order.end()};
        require_permutation(jobs, instance_.job_count());
        Encoding encoding = instance_.encode_order(jobs);
        Schedule schedule = instance_.decode(encoding);
        const Cost found = shop().cost_of(schedule);
        if (found < best_.cost) best_ = {std::move(encoding), found, best_.iterations};
        run_.found(found);
        return schedule;
    }

    /// From any schedule, which every problem can give.
    void read_times() {
        std::vector<int> order(jobs());
        std::iota(order.begin(), order.end(), 0);
        times_.resize(order.size());
        for (const Operation& operation : instance_.decode(instance_.encode_order(order))) {
            std::vector<Time>& own = times_[operation.job];
            own.resize(std::max<std::size_t>(own.size(), operation.step + 1));
            own[operation.step] = operation.end - operation.start;
        }
    }

    const Instance& instance_;
    const Settings& settings_;
    Run& run_;
    Random random_;
    std::vector<std::vector<Time>> times_;
    Solution best_;
};

Parameter adapt_parameter(const api::Parameter& own, const Place& place) {
    const auto kind = !own.choices.empty() ? Parameter::Kind::choice
                      : own.whole          ? Parameter::Kind::integer
                                           : Parameter::Kind::real;
    if (!is_placeholder_name(own.name))
        throw InputError{place, fmt::format("'{}' is no name for a parameter", own.name)};
    Parameter parameter{own.name, kind, "", own.least, own.most, own.choices, own.help};
    parameter.fallback = parameter.canonical(Node::string(own.default_value, place));
    if (!own.former_value.empty()) parameter.former = parameter.canonical(Node::string(own.former_value, place));
    return parameter;
}

}  // namespace

void add_algorithm(Catalog& catalog, const api::Algorithm& own) {
    const Place place = Place::in("the declaration of '" + own.name + "'");
    Problem& problem = *find_named(catalog, find_problem(catalog, Node::string(own.problem, place)).name);
    if (!is_placeholder_name(own.name) || own.name == external_name || !own.solve)
        throw InputError{
            place, "an algorithm needs a function, and a name of letters, digits, '_' and '-' other than external"};
    Algorithm algorithm{.name = own.name,
                        .help = own.help,
                        .kind = own.deterministic ? Algorithm::Kind::deterministic : Algorithm::Kind::randomized};
    for (const api::Parameter& parameter : own.parameters)
        algorithm.parameters.push_back(adapt_parameter(parameter, place));
    algorithm.solve = [solve = own.solve](const Instance& instance, const Settings& settings, Run& run) {
        RunAsSearch search{instance, settings, run};
        solve(search);
        return search.result();
    };
    // A later release may add an algorithm of this name, and the user's program must then go on working.
    std::erase_if(problem.algorithms, [&](const Algorithm& other) { return other.name == own.name; });
    problem.algorithms.push_back(std::move(algorithm));
}

}  // namespace shoplab
