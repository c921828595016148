#include "model/instance.hpp"

#include <fmt/format.h>

#include <unordered_set>

#include "base/hash.hpp"
#include "io/document.hpp"

namespace shoplab {

std::string Instance::digest() const { return hash_text(to_json(to_node())); }

void require_permutation(const Encoding& encoding, std::size_t size) {
    std::vector<bool> seen(size);
    std::size_t distinct = 0;
    for (const std::size_t value : encoding) {
        if (value >= size || seen[value]) continue;
        seen[value] = true;
        ++distinct;
    }
    if (distinct != size || encoding.size() != size) throw std::invalid_argument{"the solution is not a permutation"};
}

std::vector<std::string> read_names(const Node& entries, const std::string& prefix, const std::string& noun) {
    if (entries.items().empty()) entries.fail(fmt::format("there must be at least one {}", noun));
    const std::string plural = noun.ends_with('y') ? noun.substr(0, noun.size() - 1) + "ies" : noun + "s";
    std::vector<std::string> names;
    std::unordered_set<std::string> seen;
    for (const Node& entry : entries.items()) {
        const Node* name = entry.is_map() ? entry.find("name") : &entry;
        names.push_back(name != nullptr ? name->as_name() : prefix + std::to_string(names.size() + 1));
        if (!seen.insert(names.back()).second) entry.fail(fmt::format("two {} are named '{}'", plural, names.back()));
    }
    return names;
}

std::vector<std::string> numbered_names(const std::string& prefix, int count) {
    std::vector<std::string> names;
    for (int number = 1; number <= count; ++number) names.push_back(prefix + std::to_string(number));
    return names;
}

std::vector<Time> to_ticks(const std::vector<Decimal>& times, TimeScale& scale, const Place& place) {
    for (const Decimal time : times) scale.admit(time);
    std::vector<Time> ticks;
    Time total = 0;
    for (const Decimal time : times) {
        total += ticks.emplace_back(scale.ticks(time));
        if (total > most_work)
            throw InputError{place, "the times add up to more than 2^53 of their last decimal place"};
    }
    return ticks;
}

}  // namespace shoplab
