#include "spec/grid.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "base/text.hpp"
#include "spec/faults.hpp"

namespace shoplab {
namespace {

constexpr double most_combinations = 200'000;

/// Some values of one parameter.
struct Levels {
    std::string name;
    std::vector<std::string> values;
};

/// Holds where each of its parameters has one of the listed values.
using Condition = std::vector<Levels>;

struct Axis {
    std::string name;
    std::vector<std::string> values;
    Condition when;
    Place place;
    std::size_t leader = 0;  ///< The first axis of its pairing, or itself.
};

class Expander {
public:
    Expander(const Parameters& declared, const Node& values, const Node& entry, const std::string& owner)
        : declared_{declared}, owner_{owner}, place_{entry.place()} {
        Faults faults;
        for (const Node& key : values.keys())
            faults.attempt(key.place(), [&] { read_axis(key, values.at(key.as_text())); });
        faults.throw_if_any();  // The rest refers to the axes.
        for (Axis& axis : axes_) {
            if (const Node& value = values.at(axis.name);
                value.is_map() && (!is_range(axis.name) || value.find("when") != nullptr))
                faults.attempt(axis.place, [&] { axis.when = read_condition(value.at("when")); });
        }
        faults.attempt(place_, [&] {
            for (const Axis& axis : axes_) require_no_cycle(axis, 0);
        });
        const Node* paired = entry.find("paired");
        const bool is_paired = paired == nullptr || faults.attempt(paired->place(), [&] {
            const bool one_group = !paired->items().empty() && paired->items().front().is_scalar();
            for (const Node& group : one_group ? std::vector{*paired} : paired->items()) pair_axes(group);
        });
        for (const Axis& axis : axes_) {
            if (is_paired) faults.attempt(axis.place, [&] { require_distinct_levels(axis); });
        }
        if (const Node* exclude = entry.find("exclude"); exclude != nullptr && !exclude->is_null()) {
            faults.attempt(exclude->place(), [&] {
                for (const Node& item : exclude->items())
                    faults.attempt(item.place(), [&] { exclusions_.push_back(read_condition(item)); });
            });
        }
        faults.throw_if_any();
    }

    Grid expand() const {
        Grid grid{.ranges = ranges_};
        double combinations = 1;
        for (const Axis& axis : axes_) {
            if (axis.values.size() > 1 || is_range(axis.name)) grid.factors.push_back(axis.name);
            if (&axes_[axis.leader] == &axis) combinations *= static_cast<double>(axis.values.size());
        }
        if (combinations > most_combinations) {
            throw InputError{place_, fmt::format("these lists make {:.0f} combinations; the limit is {:.0f}",
                                                 combinations, most_combinations)};
        }

        std::set<std::string> seen;
        std::vector<std::size_t> levels(axes_.size());
        do {
            Grid::Point point = point_at(levels);
            const bool excluded =
                std::ranges::any_of(exclusions_, [&](const Condition& exclusion) { return holds(exclusion, levels); });
            if (!excluded && seen.insert(point.given.describe()).second) grid.points.push_back(std::move(point));
        } while (advance(levels));
        if (grid.points.empty()) throw InputError{place_, "exclude leaves no combination"};
        return grid;
    }

private:
    Levels read_levels(const Node& key, const Node& values) const {
        const Parameter& parameter = find_parameter(declared_, key, owner_);
        Levels levels{parameter.name};
        Faults faults;
        for (const Node& value : values.one_or_more())
            faults.attempt(value.place(), [&] { levels.values.push_back(parameter.canonical(value)); });
        faults.throw_if_any();
        return levels;
    }

    bool is_range(const std::string& name) const { return find_named(ranges_, name) != nullptr; }

    Levels read_range(const Node& key, const Node& value) {
        const bool whole = value.find("integer") != nullptr;
        value.allow_keys({whole ? "integer" : "real", "log", "when"});
        const Node& ends = value.at(whole ? "integer" : "real");
        if (!ends.is_list() || ends.items().size() != 2) ends.fail("a range is its two ends, such as [1, 10]");
        const auto end = [&](const Node& node) {
            return whole ? static_cast<double>(node.as_integer()) : node.as_real();
        };
        const Node* log = value.find("log");
        Levels levels = read_levels(key, ends);
        const Grid::Range& range =
            ranges_.emplace_back(Grid::Range{levels.name, end(ends.items()[0]), end(ends.items()[1]), whole,
                                             log != nullptr && log->as_flag(), value.place()});
        if (range.low >= range.high) ends.fail("a range's first end must be below its second");
        if (range.logarithmic && range.low <= 0) ends.fail("a range on a log scale must begin above 0");
        const Parameter::Kind kind = find_named(declared_, range.name)->kind;
        if (kind == Parameter::Kind::choice) ends.fail(range.name + " takes no range; list its values");
        if (kind == Parameter::Kind::integer && !whole)
            ends.fail(range.name + " is a whole number; write 'integer' for 'real'");
        levels.values.pop_back();
        return levels;
    }

    void read_axis(const Node& key, const Node& value) {
        const bool ranged = value.is_map() && (value.find("integer") != nullptr || value.find("real") != nullptr);
        if (value.is_map() && !ranged) value.allow_keys({"values", "when", "integer", "real", "from", "to", "step"});
        Levels levels = ranged ? read_range(key, value) : read_levels(key, value.is_map() ? value.at("values") : value);
        axes_.push_back({std::move(levels.name), std::move(levels.values), {}, value.place(), axes_.size()});
    }

    /// A value that never occurs is most likely a slip, and would silently change the design.
    Condition read_condition(const Node& node) const {
        if (node.keys().empty()) node.fail("expected at least one parameter with its value");
        Condition condition;
        for (const Node& key : node.keys()) {
            const Levels& levels = condition.emplace_back(read_levels(key, node.at(key.as_text())));
            if (is_range(levels.name)) key.fail(levels.name + " is a range, so it cannot be in a condition");
            const Axis* axis = find_named(axes_, levels.name);
            const std::vector<std::string> taken =
                axis != nullptr ? axis->values : std::vector{find_named(declared_, levels.name)->fallback};
            for (const std::string& value : levels.values) {
                if (std::ranges::find(taken, value) != taken.end()) continue;
                key.fail(fmt::format("{} is never {} here; it takes {}", levels.name, value, join(taken)));
            }
        }
        return condition;
    }

    void require_no_cycle(const Axis& axis, std::size_t depth) const {
        if (depth > axes_.size())
            throw InputError{axis.place, fmt::format("the condition of {} depends on itself", axis.name)};
        for (const Levels& levels : axis.when) {
            if (const Axis* other = find_named(axes_, levels.name)) require_no_cycle(*other, depth + 1);
        }
    }

    void pair_axes(const Node& group) {
        if (group.items().size() < 2) group.fail("a pairing needs at least two parameters");
        std::vector<std::size_t> members;
        for (const Node& name : group.items()) {
            members.push_back(name.as_choice(names_of(axes_)));
            if (is_range(name.as_text())) name.fail(name.as_text() + " is a range, so it cannot be paired");
            if (!paired_.insert(members.back()).second) name.fail(fmt::format("{} is paired twice", name.as_text()));
        }
        const std::size_t leader = std::ranges::min(members);
        for (const std::size_t member : members) {
            axes_[member].leader = leader;
            if (axes_[member].values.size() == axes_[leader].values.size()) continue;
            group.fail(fmt::format("paired lists must be equally long, but {} has {} and {} has {}", axes_[leader].name,
                                   axes_[leader].values.size(), axes_[member].name, axes_[member].values.size()));
        }
    }

    void require_distinct_levels(const Axis& leader) const {
        if (&axes_[leader.leader] != &leader) return;
        std::set<std::string> seen;
        for (std::size_t level = 0; level < leader.values.size(); ++level) {
            std::vector<std::string> parts;
            for (const Axis& axis : axes_) {
                if (axis.leader == leader.leader) parts.push_back(axis.name + "=" + axis.values[level]);
            }
            if (!seen.insert(join(parts, " ")).second)
                throw InputError{leader.place, join(parts, " ") + " is listed twice"};
        }
    }

    bool holds(const Condition& condition, const std::vector<std::size_t>& levels) const {
        return std::ranges::all_of(condition, [&](const Levels& wanted) {
            const Axis* axis = find_named(axes_, wanted.name);
            if (axis == nullptr) return true;  // It keeps its default, which read_condition() has matched.
            return holds(axis->when, levels) &&
                   std::ranges::count(wanted.values, axis->values[levels[axis->leader]]) > 0;
        });
    }

    Grid::Point point_at(const std::vector<std::size_t>& levels) const {
        Grid::Point point{Settings{declared_}};
        for (const Axis& axis : axes_) {
            if (!holds(axis.when, levels)) continue;
            point.settings.set(axis.name, axis.values[levels[axis.leader]]);
            point.given.set(axis.name, axis.values[levels[axis.leader]]);
        }
        return point;
    }

    bool advance(std::vector<std::size_t>& levels) const {
        for (std::size_t index = axes_.size(); index-- > 0;) {
            if (axes_[index].leader != index) continue;
            if (++levels[index] < axes_[index].values.size()) return true;
            levels[index] = 0;
        }
        return false;
    }

    const Parameters& declared_;
    const std::string& owner_;
    Place place_;
    std::vector<Axis> axes_;
    std::vector<Grid::Range> ranges_;
    std::set<std::size_t> paired_;
    std::vector<Condition> exclusions_;
};

}  // namespace

Grid expand_grid(const Parameters& declared, const Node& values, const Node& entry, const std::string& owner) {
    return Expander{declared, values, entry, owner}.expand();
}

}  // namespace shoplab
