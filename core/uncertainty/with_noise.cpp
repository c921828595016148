#include "uncertainty/with_noise.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/notices.hpp"
#include "base/text.hpp"
#include "formats/reading_options.hpp"
#include "uncertainty/sampled_auto.hpp"
#include "uncertainty/simheuristic.hpp"

namespace shoplab::uncertainty {
namespace {

using OwnCvs = std::vector<const Node*>;

Parameter cv_option() {
    return Parameter::real("cv", 0.2, 0, most_cv,
                           "A time's standard deviation over its mean. A machine may have its own.");
}

void add_noise_options(Problem& problem) {
    for (const Parameter& option :
         {Parameter::choice("noise", {"none", "lognormal", "gamma", "uniform"},
                            "The distribution of each processing time, which has the instance's time as its mean."),
          cv_option(),
          Parameter::text("statistic", "mean",
                          "What is minimised under noise: the objective's mean, or a percentile such as p90.")})
        problem.options.push_back(kept_beside(option.added_later()));
}

std::optional<double> read_percentile(const std::string& statistic) {
    if (statistic == "mean") return std::nullopt;
    const double number = statistic.starts_with('p') ? parse_real(statistic.substr(1)).value_or(0) : 0;
    if (number >= 1 && number <= 99) return number;
    throw InputError{fmt::format(
        "the option statistic cannot be '{}'; write mean, or a percentile from p1 to p99 such as p90", statistic)};
}

double checked_cv(const Node& cv, Distribution distribution) {
    const double value = parse_real(cv_option().canonical(cv)).value();
    if (distribution == Distribution::uniform && value > most_uniform_cv)
        cv.fail(
            fmt::format("a uniform time with a cv of {} could be negative; its cv is at most 0.577, so use a smaller "
                        "one, or lognormal or gamma",
                        cv.as_text()));
    return value;
}

/// By machine; empty if none has one.
OwnCvs own_cvs_in(const Node& document) {
    const Node* machines = document.is_map() ? document.find("machines") : nullptr;
    OwnCvs cvs;
    if (machines == nullptr || !machines->is_list()) return cvs;
    for (const Node& machine : machines->items()) cvs.push_back(machine.is_map() ? machine.find("cv") : nullptr);
    return std::ranges::count(cvs, nullptr) < std::ssize(cvs) ? cvs : OwnCvs{};
}

/// A copy of a mapping in which `key` has the value `other`, or else is left out.
Node with_key_changed(const Node& mapping, const char* key, const Node* other) {
    Node copy{Node::Kind::map, "", mapping.place()};
    for (const Node& own : mapping.keys()) {
        const Node* value = own.as_text() == key ? other : mapping.find(own.as_text());
        if (value != nullptr) copy.add(own, *value);
    }
    return copy;
}

Node without_cvs(const Node& document) {
    Node machines{Node::Kind::list, "", document.at("machines").place()};
    for (const Node& machine : document.at("machines").items())
        machines.push(machine.is_map() ? with_key_changed(machine, "cv", nullptr) : machine);
    return with_key_changed(document, "machines", &machines);
}

/// Gives instances that were just read their noise.
struct NoiseReader {
    Operations (*operations_of)(const Instance&);

    InstancePointer operator()(InstancePointer instance, const Settings& options, const Place& place,
                               const OwnCvs& own = {}) const {
        if (options.find("noise") == nullptr) return instance;
        NoiseSettings settings{.percentile = read_percentile(options.text("statistic"))};
        const bool is_off = options.text("noise") == "none";
        if (!is_off)
            settings.distribution =
                static_cast<Distribution>(Node::string(options.text("noise")).as_choice(distribution_names()));
        for (const Node* cv : own)
            settings.own_cvs.push_back(cv != nullptr ? std::optional{checked_cv(*cv, settings.distribution)}
                                                     : std::nullopt);
        settings.cv = checked_cv(Node::string(options.text("cv"), Place::in("the option cv")), settings.distribution);
        if (is_off) {
            if (!own.empty() || settings.percentile || options.text("cv") != cv_option().fallback)
                notice({}, "cv and statistic have no effect without the option noise, such as noise=lognormal");
            return instance;
        }
        // Nobody else has the instance yet.
        std::const_pointer_cast<Instance>(instance)->set_uncertainty(
            std::make_shared<const Noise>(*instance, operations_of(*instance), std::move(settings), place));
        return instance;
    }
};

/// Passes every new instance of the problem through `finish`.
template <class Finish>
void finish_instances(Problem& problem, const Finish& finish) {
    problem.read = [finish, read = problem.read](const Node& document, const Settings& options) {
        const OwnCvs own = own_cvs_in(document);
        return finish(own.empty() ? read(document, options) : read(without_cvs(document), options), options,
                      document.place(), own);
    };
    if (problem.read_matrix) {
        problem.read_matrix = [finish, read = problem.read_matrix](const Matrix& matrix, const Settings& options,
                                                                   const Place& place) {
            return finish(read(matrix, options, place), options, place, {});
        };
    }
    if (problem.make) {
        problem.make = [finish, make = problem.make](const Settings& settings, std::uint64_t seed,
                                                     const Settings& options) {
            return finish(make(settings, seed, options), options, {}, {});
        };
    }
}

}  // namespace

Problem with_noise(Problem problem, Operations (*operations_of)(const Instance&), sequencing::SpaceOf space_of) {
    add_noise_options(problem);
    finish_instances(problem, NoiseReader{operations_of});
    if (problem.best_known) {
        problem.best_known = [known = problem.best_known](const Instance& instance) {
            return noise_of(instance) == nullptr ? known(instance) : std::nullopt;
        };
    }
    Algorithm& best = *find_named(problem.algorithms, "auto");
    best = on_samples(std::move(best));
    problem.algorithms.push_back(simheuristic_algorithm(space_of));
    return problem;
}

Problem refusing_noise(Problem problem) {
    add_noise_options(problem);
    finish_instances(problem, [name = problem.name](InstancePointer instance, const Settings& options,
                                                    const Place& place, const OwnCvs& own) {
        const auto is_changed = [&](const char* option, const char* fallback) {
            return options.find(option) != nullptr && options.text(option) != fallback;
        };
        if (own.empty() && !is_changed("noise", "none") && !is_changed("cv", "0.2") && !is_changed("statistic", "mean"))
            return instance;
        throw InputError{place, name +
                                    " has fixed times, so it takes no noise, cv or statistic; flowshop, "
                                    "blocking-flowshop and hybrid-flowshop do"};
    });
    return problem;
}

}  // namespace shoplab::uncertainty
