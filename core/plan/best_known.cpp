#include "plan/best_known.hpp"

#include <fmt/format.h>

#include "base/notices.hpp"
#include "base/text.hpp"

namespace shoplab {
namespace {

Cost best_known_cost(const PublishedValue& row, const Case& item, const Instance& instance) {
    for (const char* size : {"n", "m"}) {
        const std::string* given = row.keys.find(size);
        if (given == nullptr || same_value(*given, *item.find(size))) continue;
        throw InputError{row.place, fmt::format("this best-known value is for {} = {}, but {} has {}", size, *given,
                                                item.instance, *item.find(size))};
    }
    const std::optional<Cost> value = item.cost_scale.exactly(row.value);
    if (!value)
        throw InputError{row.place,
                         fmt::format("this best-known value has more decimals than the times of {}", item.instance)};
    if (*value < instance.lower_bound()) {
        throw InputError{row.place, fmt::format("no schedule of {} costs less than {}, so this best-known value is for "
                                                "another instance or problem",
                                                item.instance, item.cost_scale.format(instance.lower_bound()))};
    }
    return *value;
}

}  // namespace

BestKnownTable::BestKnownTable(const PublishedValues& values, const Problem& problem, Settings shared_options)
    : problem_{problem}, shared_options_{std::move(shared_options)} {
    for (const PublishedValue& value : values) {
        const std::string& name = value.keys.text("instance");
        by_instance_.emplace(name, &value);
        // An instance is named by its file's stem, and a table may have the path.
        const std::string stem = std::filesystem::path{replace_all(name, "\\", "/")}.stem().string();
        if (stem != name) by_stem_.emplace(stem, &value);
    }
}

std::optional<Settings> BestKnownTable::options_of(const PublishedValue& row, const Settings& options) const {
    Settings found = row.keys.find("scenario") != nullptr ? options : shared_options_;
    for (const Parameter& option : problem_.options) {
        const bool is_objective = option.name == "objective";
        const std::string* cell = row.keys.find(option.name);
        if (option.only_reads && !is_objective) {
            found.set(option.name, options.text(option.name));
            continue;
        }
        // A number under "objective" is the objective's value.
        if (cell == nullptr || (is_objective && parse_real(*cell))) continue;
        try {
            found.set(option.name, option.canonical(Node::string(*cell)));
        } catch (const InputError& error) {
            notice(row.place,
                   fmt::format("this best-known value is passed over: {}; rename the column '{}' if it is a note",
                               error.what(), option.name),
                   option.name);
            return std::nullopt;
        }
    }
    return found;
}

bool BestKnownTable::is_same_instance(const Instance& instance, const Settings& options, const ParsedOrigin& origin,
                                      const Settings& others) const try {
    if (others == options) return true;
    for (const Parameter& option : problem_.options) {
        const std::string& value = options.text(option.name);
        if (option.only_reads || value == others.text(option.name)) continue;
        // Only an option that is left to the instance's file can come to the same as another value.
        if (value != option.fallback || option.beside_document) return false;
    }
    const Notices unheard;
    return origin.load(problem_, others)->digest() == instance.digest();
} catch (const InputError&) {
    return false;  // There is no such instance.
}

std::optional<Cost> BestKnownTable::find(const Case& item, const Instance& instance, const ParsedOrigin& origin,
                                         const Settings& options) const {
    if (!item.has_bound()) return std::nullopt;
    // The files of the VRF benchmark have this ending, which its tables leave out.
    std::string name = item.instance;
    if (!by_instance_.contains(name) && !by_stem_.contains(name) && name.ends_with("_Gap"))
        name.resize(name.size() - 4);
    const auto& rows = by_instance_.contains(name) ? by_instance_ : by_stem_;
    const PublishedValue* found = nullptr;
    for (auto [entry, end] = rows.equal_range(name); entry != end; ++entry) {
        const PublishedValue& row = *entry->second;
        const std::string* scenario = row.keys.find("scenario");
        const std::string* problem = row.keys.find("problem");
        if ((scenario != nullptr && *scenario != item.scenario) || (problem != nullptr && *problem != problem_.name))
            continue;
        const std::optional<Settings> meant = options_of(row, options);
        if (!meant || !is_same_instance(instance, options, origin, *meant)) continue;
        const std::string* objective = row.keys.find("objective");
        if (objective != nullptr && !parse_real(*objective) && *objective != item.objective.name()) continue;
        if (found != nullptr && found->value != row.value)
            throw InputError{row.place, fmt::format("{} has another best-known value above", item.instance)};
        found = &row;
    }
    return found != nullptr ? std::optional{best_known_cost(*found, item, instance)} : std::nullopt;
}

}  // namespace shoplab
