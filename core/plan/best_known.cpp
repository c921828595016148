#include "plan/best_known.hpp"

#include <fmt/format.h>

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

BestKnownTable::BestKnownTable(const PublishedValues& values, std::string problem) : problem_{std::move(problem)} {
    for (const PublishedValue& value : values) by_instance_.emplace(value.keys.text("instance"), &value);
}

std::optional<Cost> BestKnownTable::find(const Case& item, const Instance& instance, bool has_options) const {
    // The files of the VRF benchmark have this ending, which its tables leave out.
    std::string name = item.instance;
    if (!by_instance_.contains(name) && name.ends_with("_Gap")) name.resize(name.size() - 4);
    const PublishedValue* found = nullptr;
    for (auto [entry, end] = by_instance_.equal_range(name); entry != end; ++entry) {
        const PublishedValue& row = *entry->second;
        const std::string* scenario = row.keys.find("scenario");
        const std::string* problem = row.keys.find("problem");
        if ((scenario != nullptr ? *scenario != item.scenario : has_options) ||
            (problem != nullptr && *problem != problem_))
            continue;
        if (found != nullptr && found->value != row.value)
            throw InputError{row.place, fmt::format("{} has another best-known value above", item.instance)};
        found = &row;
    }
    return found != nullptr ? std::optional{best_known_cost(*found, item, instance)} : std::nullopt;
}

}  // namespace shoplab
