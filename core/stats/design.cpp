#include "stats/design.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "base/text.hpp"

namespace shoplab::stats {

void Factor::add(const std::string* level) {
    if (level == nullptr) return codes.push_back(absent);
    const auto [known, is_new] = known_.try_emplace(*level, size());
    if (is_new) levels.push_back(*level);
    codes.push_back(known->second);
}

bool Factor::is_conditional() const { return std::ranges::find(codes, absent) != codes.end(); }

bool Factor::determines(const Factor& other) const {
    std::vector<std::optional<int>> implied(levels.size() + 1);
    for (std::size_t row = 0; row < codes.size(); ++row) {
        std::optional<int>& code = implied[codes[row] + 1];
        if (code.value_or(other.codes[row]) != other.codes[row]) return false;
        code = other.codes[row];
    }
    return true;
}

void Factor::sort_numbers() {
    std::vector<std::pair<double, int>> order;
    for (const std::string& level : levels) {
        const auto number = parse_real(level);
        if (!number) return;
        order.emplace_back(*number, order.size());
    }
    std::sort(order.begin(), order.end());
    std::vector<int> new_code(levels.size());
    const std::vector<std::string> old_levels = std::exchange(levels, {});
    for (const auto& [number, code] : order) {
        new_code[code] = size();
        levels.push_back(old_levels[code]);
    }
    for (int& code : codes) code = code == absent ? absent : new_code[code];
}

Factor cross(const std::vector<const Factor*>& factors, std::string name) {
    Factor crossed{std::move(name)};
    std::map<std::vector<int>, int> known;
    std::vector<int> key(factors.size());
    for (std::size_t row = 0; row < factors.front()->codes.size(); ++row) {
        for (std::size_t index = 0; index < factors.size(); ++index) key[index] = factors[index]->codes[row];
        const auto [found, is_new] = known.try_emplace(key, crossed.size());
        crossed.codes.push_back(found->second);
        if (!is_new) continue;
        std::vector<std::string> parts;
        for (const Factor* factor : factors) {
            if (factor->codes[row] != Factor::absent)
                parts.push_back((factors.size() > 1 ? factor->name + "=" : "") + factor->levels[factor->codes[row]]);
        }
        crossed.levels.push_back(join(parts, " "));
    }
    return crossed;
}

}  // namespace shoplab::stats
