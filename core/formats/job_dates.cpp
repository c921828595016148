#include "formats/job_dates.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include <fmt/ranges.h>
#include <numeric>
#include "base/text.hpp"
#include "formats/job_table.hpp"

namespace shoplab {
namespace {

const Node* given_key(const Node& job, const char* key) {
    const Node* value = job.is_map() ? job.find(key) : nullptr;
    return value != nullptr && !value->is_null() ? value : nullptr;
}

Decimal not_negative(const Node& value, const char* what) {
    if (value.as_real() < 0)
        value.fail(fmt::format("the {} {} is negative; it must be 0 or more", what, value.as_text()));
    return value.as_time();
}

std::vector<std::string> objective_names() {
    std::vector<std::string> names;
    for (const Objective& objective : Objective::all()) names.push_back(objective.name());
    return names;
}

}  // namespace

Parameter objective_option() {
    std::vector<std::string> names = objective_names();
    names.insert(names.begin(), "instance");
    Parameter option = Parameter::choice("objective", names,
                                         "What is minimised. instance: what the instance says, or else the makespan.");
    option.only_reads = true;  // The instance's digest has it.
    return option;
}

void DatesDraft::choose_objective(const Node* key, const Settings& options) {
    if (key != nullptr) objective_ = Objective::all()[key->as_choice(objective_names())];
    if (const std::string* name = options.find("objective"); name != nullptr && *name != "instance")
        objective_ = Objective::named(Node::string(*name));
}

DatesDraft::DatesDraft(const Settings& generator, std::uint64_t seed, int jobs, double span, const Settings& options)
    : DatesDraft{with_generated_dates(Node::map({{"jobs", Node::list(std::vector<Node>(jobs, Node::map()))}}),
                                      generator, seed, span),
                 options} {}

DatesDraft::DatesDraft(const Matrix& matrix, const Settings& options, const Place& place)
    : place_{place}, dues_{matrix.due.begin(), matrix.due.end()} {
    choose_objective(nullptr, options);
}

DatesDraft::DatesDraft(const Node& document, const Settings& options) : place_{document.at("jobs").place()} {
    choose_objective(given_key(document, "objective"), options);
    const std::vector<Node>& jobs = document.at("jobs").items();
    for (std::size_t job = 0; job < jobs.size(); ++job) {
        if (const Node* release = given_key(jobs[job], "release")) {
            releases_.resize(jobs.size());
            releases_[job] = not_negative(*release, "release date");
        }
        if (const Node* due = given_key(jobs[job], "due")) {
            dues_.resize(jobs.size());
            dues_[job] = Decimal::parse(due->as_text(), due->place(), true);
        }
        if (const Node* weight = given_key(jobs[job], "weight")) {
            weights_.resize(jobs.size(), Decimal::whole(1));
            weights_[job] = not_negative(*weight, "weight");
        }
    }
}

void DatesDraft::admit(TimeScale& scale) const {
    for (const Decimal release : releases_) scale.admit(release);
    for (const std::optional<Decimal>& due : dues_) scale.admit(due.value_or(Decimal{}));
}

void DatesDraft::apply(Shop& shop, Time span) const {
    JobDates& dates = shop.dates = {};
    shop.objective = objective_;
    const auto differs_from = [](std::int64_t units) {
        return [units](Decimal value) { return value.millionths != Decimal::whole(units).millionths; };
    };
    if (std::ranges::any_of(releases_, differs_from(0))) {
        for (const Decimal release : releases_) dates.releases.push_back(shop.scale.ticks(release));
    }
    for (const std::optional<Decimal>& due : dues_) dates.dues.push_back(due ? shop.scale.ticks(*due) : never);
    if (std::ranges::any_of(weights_, differs_from(1))) {
        TimeScale scale;
        for (const Decimal weight : weights_) scale.admit(weight);
        for (const Decimal weight : weights_) dates.weights.push_back(scale.ticks(weight));
        dates.weight_decimals = scale.decimals;
    }
    if (objective_.needs_due_dates() && dates.dues.empty()) {
        throw InputError{
            place_,
            fmt::format("the objective {} needs due dates, but no job has one; give the jobs the key or the column "
                        "'due', or a generator the setting tardiness_factor",
                        objective_.name())};
    }

    const Time horizon = span + (dates.releases.empty() ? 0 : std::ranges::max(dates.releases));
    double worst = 0;
    for (int job = 0; job < std::ssize(shop.jobs); ++job) {
        if (dates.due(job) != never && std::abs(dates.due(job)) > most_work)
            throw InputError{place_, fmt::format("the due date of {} is beyond 2^53 of the times' last decimal place",
                                                 shop.jobs[job])};
        const auto weight = static_cast<double>(objective_.is_weighted() ? dates.weight(job) : 1);
        worst += weight * static_cast<double>(horizon - std::min<Time>(dates.due(job), 0));
    }
    if (horizon > most_work && !dates.releases.empty())
        throw InputError{place_, "the last release and the times add up to more than 2^53 of their last decimal place"};
    if (objective_.is_sum() && objective_.term() != Objective::Term::is_tardy &&
        worst > static_cast<double>(most_cost)) {
        throw InputError{
            place_, fmt::format("the {} could pass 2^60 of its last decimal place and overflow; round the times or the "
                                "weights, or use a larger unit",
                                objective_.noun())};
    }
}

void add_dates(const Shop& shop, int job, Node& entry) {
    const JobDates& dates = shop.dates;
    if (dates.release(job) != 0) entry.add("release", Node::time(dates.release(job), shop.scale));
    if (dates.due(job) != never) entry.add("due", Node::time(dates.due(job), shop.scale));
    if (!dates.weights.empty()) entry.add("weight", Node::bare(format_ticks(dates.weight(job), dates.weight_decimals)));
}

void add_objective(const Shop& shop, Node& document) {
    if (!shop.objective.is_makespan()) document.add("objective", Node::string(shop.objective.name()));
}

std::string describe_dates(const Shop& shop) {
    const JobDates& dates = shop.dates;
    std::string text = shop.objective.is_makespan() ? "" : "\n" + shop.objective.name();
    if (!dates.releases.empty()) text += fmt::format("\nreleases {}", fmt::join(dates.releases, " "));
    if (!dates.dues.empty()) text += fmt::format("\ndues {}", fmt::join(dates.dues, " "));
    if (!dates.weights.empty())
        text += fmt::format("\nweights {} e-{}", fmt::join(dates.weights, " "), dates.weight_decimals);
    return text;
}

void refuse_dates(const std::string& problem, const Node& document, const Settings& options) {
    const std::string others = "flowshop, blocking-flowshop and hybrid-flowshop have";
    const std::string* option = options.find("objective");
    const Node* key = given_key(document, "objective");
    const std::string name = option != nullptr && *option != "instance" ? *option
                             : key != nullptr                           ? key->as_text()
                                                                        : "makespan";
    if (name != "makespan")
        throw InputError{
            key != nullptr ? key->place() : Place{},
            fmt::format("{} has the makespan alone, and not the objective {}; {} that", problem, name, others)};
    const Node* jobs = given_key(document, "jobs");
    if (jobs == nullptr || !jobs->is_list()) return;
    for (const Node& job : jobs->items()) {
        for (const char* date : {"release", "due", "weight"}) {
            if (const Node* value = given_key(job, date))
                value->fail(fmt::format("the jobs of {} have no '{}'; those of {} one", problem, date, others));
        }
    }
}

Parameters with_date_parameters(Parameters own) {
    own.insert(
        own.end(),
        {Parameter::real("tardiness_factor", 0, 0, 1,
                         "How tight the due dates are: their mean is (1 - this) times a bound on the makespan. none: "
                         "there are no due dates.")
             .or_word("none", true)
             .added_later(),
         Parameter::real("due_range", 0.6, 0, 2, "The width of the range of due dates, as a share of that bound.")
             .added_later(),
         Parameter::real("release_range", 0, 0, 2, "Release dates run from 0 to this share of that bound.")
             .added_later(),
         Parameter::integer("max_weight", 1, 1, 1e6, "Weights run from 1 to this.").added_later()});
    return own;
}

double flow_span(std::span<const Time> times, int machines, int lines, double setup) {
    std::vector<Time> heads(machines, never);
    std::vector<Time> tails(machines, never);
    std::vector<double> loads(machines);
    Time longest = 0;
    for (auto job = times.begin(); job != times.end(); job += machines) {
        const Time work = std::reduce(job, job + machines);
        longest = std::max(longest, work);
        Time head = 0;
        for (int machine = 0; machine < machines; head += job[machine++]) {
            heads[machine] = std::min(heads[machine], head);
            tails[machine] = std::min(tails[machine], work - head - job[machine]);
            loads[machine] += static_cast<double>(job[machine]) + setup;
        }
    }
    auto span = static_cast<double>(longest);
    for (int machine = 0; machine < machines; ++machine)
        span = std::max(span, static_cast<double>(heads[machine] + tails[machine]) + (loads[machine] / lines));
    return span;
}

Node with_generated_dates(const Node& document, const Settings& settings, std::uint64_t seed, double span) {
    // A stream for each, so that one setting changes neither the times nor the others' draws.
    Random dues{seed, 101};
    Random releases{seed, 102};
    Random weights{seed, 103};
    Node jobs = Node::list();
    for (Node job : document.at("jobs").items()) {
        if (settings.real("release_range") > 0)
            job.add("release", Node::integer(std::llround(span * settings.real("release_range") * releases.unit())));
        if (settings.text("tardiness_factor") != "none") {
            const double share =
                1 - settings.real("tardiness_factor") + (settings.real("due_range") * (dues.unit() - 0.5));
            job.add("due", Node::integer(std::llround(span * std::max(share, 0.0))));
        }
        if (settings.integer("max_weight") > 1)
            job.add("weight", Node::integer(weights.between(1, static_cast<int>(settings.integer("max_weight")))));
        jobs.push(std::move(job));
    }
    return with_key(document, "jobs", std::move(jobs));
}

}  // namespace shoplab
