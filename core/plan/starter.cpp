#include "plan/starter.hpp"

#include <fmt/format.h>

#include <cmath>

#include "base/text.hpp"
#include "io/document.hpp"
#include "plan/campaign.hpp"

namespace shoplab {
namespace {

/// A value as YAML reads it back.
std::string yaml_word(const std::string& text) {
    const auto plain = [](unsigned char letter) {
        return std::isalnum(letter) != 0 || std::string_view{"_-./"}.find(letter) != std::string_view::npos;
    };
    const bool is_bare = !text.empty() && text != "-" && lower_case(text) != "null" && std::ranges::all_of(text, plain);
    return is_bare ? text : to_json(Node::string(text));
}

/// Half its default, the default and twice that, as far as they are allowed; or nothing if it is no number to vary.
std::vector<std::string> levels_around_default(const Parameter& parameter) {
    const double fallback = parse_real(parameter.fallback).value_or(0);
    const bool is_number = parameter.kind == Parameter::Kind::integer || parameter.kind == Parameter::Kind::real ||
                           parameter.kind == Parameter::Kind::range;
    if (!is_number || fallback <= 0) return {};
    std::vector<std::string> levels;
    for (double value : {fallback / 2, fallback, fallback * 2}) {
        if (parameter.kind == Parameter::Kind::integer) value = std::round(value);
        const std::string level = format_real(std::clamp(value, parameter.least, parameter.most));
        if (levels.empty() || levels.back() != level) levels.push_back(level);
    }
    return levels.size() > 1 ? levels : std::vector<std::string>{};
}

class Starter {
public:
    Starter(const Catalog& catalog, const StarterWishes& wishes) : wishes_{wishes}, problem_{wishes.problem} {
        const Notices unheard;  // The spec's validation gives them.
        std::vector<ParsedOrigin> origins;
        for (const std::string& file : wishes.files) {
            for (NamedOrigin& named : origins_in_file(catalog, file))
                origins.emplace_back(catalog, std::move(named.origin));
        }
        if (problem_ == nullptr && !origins.empty()) problem_ = origins.front().named_problem();
        if (problem_ == nullptr) problem_ = &catalog.front();
        options_ = problem_->read_options(wishes.options);
        if (origins.empty()) {
            choose_generator_settings();
            const Origin origin = generated_origin(Settings{problem_->generator, generator_}, 1);
            origins.assign(generated_count, ParsedOrigin{catalog, origin});
        }
        for (const ParsedOrigin& origin : origins) instances_.push_back(origin.load(*problem_, options_));
    }

    std::string text() {
        const std::string file = one_line(wishes_.path.filename().string());
        out_ = fmt::format(
            "# A first campaign. Check it with `shoplab run {0} --dry-run`, and run it with `shoplab run {0}`.\n"
            "# The manual's page specs.md explains every key.\n"
            "name: {1}  # The results go to results/NAME.\nproblem: {2}\n",
            file, yaml_word(name()), problem_->name);
        add_instances();
        add_options();
        const int configurations = add_algorithms();
        out_ += fmt::format(
            "\n# The runs of each configuration on each instance, each with another seed.\nreplications: {}\n"
            "\n# The limit of one run, here for n jobs on m machines. Raise it for results that you want to publish.\n"
            "budget: {{cpu_seconds: n * m * {}}}\n",
            replications(), seconds_per_operation(configurations));
        return out_;
    }

private:
    static constexpr int generated_count = 8;

    std::string name() const {
        if (wishes_.files.size() != 1) return wishes_.files.empty() ? problem_->name : "first-campaign";
        return one_line(std::filesystem::path{wishes_.files.front()}.stem().string());
    }

    /// On a single instance, the tests compare seed by seed, so they need more of those.
    int replications() const { return instances_.size() == 1 ? 10 : 3; }

    void choose_generator_settings() {
        const std::string* objective = options_.find("objective");
        const bool needs_dates = objective != nullptr && std::ranges::any_of(Objective::all(), [&](Objective item) {
                                     return item.name() == *objective && item.needs_due_dates();
                                 });
        for (const Parameter& parameter : problem_->generator) {
            if (parameter.name == "jobs" || parameter.name == "machines")
                generator_.add(parameter.name, Node::value(parameter.fallback));
            if (parameter.name == "tardiness_factor" && needs_dates) generator_.add(parameter.name, Node::real(0.4));
        }
    }

    void add_instances() {
        if (!wishes_.files.empty()) {
            out_ +=
                "\n# Paths are relative to this file. A pattern such as plant/*.csv names many files.\ninstances:\n";
            const std::filesystem::path folder = absolute(wishes_.path).parent_path();
            for (const std::filesystem::path file : wishes_.files) {
                const auto path =
                    file.is_absolute() ? file : proximate(absolute(file).parent_path(), folder) / file.filename();
                out_ += "  - files: " + yaml_word(path.lexically_normal().string()) + "\n";
            }
            return;
        }
        std::vector<std::string> settings;
        for (const Node& key : generator_.keys())
            settings.push_back(key.as_text() + ": " + generator_.at(key.as_text()).as_text());
        out_ += fmt::format(
            "\n# Random instances; `shoplab list {}` has the generator's settings. A list such as [20, 50] gives each "
            "size.\n"
            "instances:\n  - generate: {{{}}}\n    count: {}\n  # - files: plant/*.yaml\n",
            problem_->name, join(settings), generated_count);
    }

    void add_options() {
        out_ +=
            fmt::format("\n# Options change the problem; `shoplab list {}` has them all.\noptions:\n", problem_->name);
        for (const Node& key : wishes_.options.keys())
            out_ += fmt::format("  {}: {}\n", key.as_text(), yaml_word(options_.text(key.as_text())));
        const Shop& shop = instances_.front()->shop();
        if (wishes_.options.find("objective") != nullptr || shop.dates.dues.empty() || shop.objective != Objective{})
            return;
        out_ +=
            "  # The jobs have due dates. To minimise their tardiness, take the # off the next line.\n  # objective: "
            "tardiness\n";
    }

    bool can_run(const Algorithm& algorithm) const {
        return !algorithm.require && (!algorithm.refuses || std::ranges::all_of(instances_, [&](const auto& instance) {
            return algorithm.refuses(*instance).empty();
        }));
    }

    /// Returns the number of configurations that take a budget.
    int add_algorithms() {
        const Algorithm* baseline = nullptr;
        const Algorithm* varied = nullptr;
        const auto can_vary = [](const Parameter& parameter) { return !levels_around_default(parameter).empty(); };
        for (const Algorithm& algorithm : problem_->algorithms) {
            if (algorithm.name == "auto" || !can_run(algorithm)) continue;
            if (algorithm.kind == Algorithm::Kind::constructive && baseline == nullptr) {
                baseline = &algorithm;
            } else if (std::ranges::any_of(algorithm.parameters, can_vary) &&
                       (varied == nullptr || algorithm.name == "ig")) {
                varied = &algorithm;
            }
        }
        out_ += fmt::format("\n# `shoplab list {} ALGORITHM` explains an algorithm's parameters.\nalgorithms:\n",
                            problem_->name);
        if (baseline != nullptr) out_ += fmt::format("  - name: {}  # A quick baseline.\n", baseline->name);
        out_ += "  - name: auto  # The best method for this problem.\n";
        if (varied == nullptr) return 1;
        const Parameter& factor = *std::ranges::find_if(varied->parameters, can_vary);
        const std::vector<std::string> levels = levels_around_default(factor);
        out_ += fmt::format(
            "  - name: {}\n    parameters:  # Each value of a list is run, and several lists are crossed.\n"
            "      {}: [{}]\n",
            varied->name, factor.name, join(levels));
        for (const Parameter& parameter : varied->parameters) {
            if (&parameter != &factor)
                out_ += fmt::format("      # {}: {}\n", parameter.name, yaml_word(parameter.fallback));
        }
        return 1 + static_cast<int>(levels.size());
    }

    /// A round figure that comes to at most ten seconds in all, but leaves a run time for some search.
    std::string seconds_per_operation(int configurations) const {
        double operations = 0;
        for (const InstancePointer& instance : instances_)
            operations += static_cast<double>(instance->job_count()) * instance->machine_count();
        const double exact = std::clamp(10 / (operations * configurations * replications()), 1e-5, 1e-3);
        const auto decimals = static_cast<int>(-std::floor(std::log10(exact) + 1e-9));
        return format_ticks(static_cast<std::int64_t>((exact * std::pow(10, decimals)) + 1e-9), decimals);
    }

    const StarterWishes& wishes_;
    const Problem* problem_;
    Settings options_;
    Node generator_ = Node::map();
    std::vector<InstancePointer> instances_;
    std::string out_;
};

}  // namespace

std::string starter_spec(const Catalog& catalog, const StarterWishes& wishes) {
    std::string text = Starter{catalog, wishes}.text();
    for (const std::string& warning : parse_campaign(catalog, text, wishes.path).warnings) notice({}, warning);
    return text;
}

}  // namespace shoplab
