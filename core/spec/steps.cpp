#include "spec/steps.hpp"

#include <fmt/format.h>

#include <cmath>

#include "base/text.hpp"

namespace shoplab {
namespace {

bool is_steps(const Node& node) {
    return node.is_map() &&
           (node.find("from") != nullptr || node.find("to") != nullptr || node.find("step") != nullptr);
}

void add_steps(const Node& range, Node& list) {
    constexpr double most_steps = 10'000;
    const double from = range.at("from").as_real();
    const double to = range.at("to").as_real();
    if (range.find("step") == nullptr && (from != std::floor(from) || to != std::floor(to)))
        range.fail("only a range of whole numbers may leave out its 'step'");
    const double step = range.find("step") != nullptr ? range.at("step").as_real() : 1;
    if (step <= 0) range.at("step").fail("the step must be above 0");
    if (to < from) range.at("to").fail("a range ascends, so 'to' cannot be below 'from'");
    // Neither the count nor the values may show that a tenth is inexact in binary.
    const double steps = std::floor(((to - from) / step) + 1e-7);
    if (steps >= most_steps)
        range.fail(fmt::format("this range has more than {} values; choose a larger step", most_steps));
    for (int index = 0; index <= static_cast<int>(steps); ++index) {
        const double exact = from + (index * step);
        const double value = std::abs(exact) < 1e-9 * step ? 0 : parse_real(fmt::format("{:.13g}", exact)).value();
        list.push({Node::Kind::bare, format_real(value), range.place()});
    }
}

}  // namespace

Node with_steps_listed(const Node& value) {
    Node listed{value.kind(), "", value.place()};
    if (value.is_list()) {
        for (const Node& item : value.items()) {
            if (is_steps(item)) item.allow_keys({"from", "to", "step"});
            is_steps(item) ? add_steps(item, listed) : listed.push(item);
        }
    } else if (is_steps(value)) {
        value.allow_keys({"from", "to", "step", "when"});
        Node list{Node::Kind::list, "", value.place()};
        add_steps(value, list);
        if (value.find("when") == nullptr) return list;
        listed.add("values", std::move(list));
        listed.add("when", value.at("when"));
    } else if (value.is_map()) {
        for (const Node& key : value.keys()) {
            const Node& item = value.at(key.as_text());
            listed.add(key, key.as_text() == "values" ? with_steps_listed(item) : item);
        }
    } else {
        return value;
    }
    return listed;
}

Node with_steps_listed(const Node& parameters, Faults& faults) {
    Node listed{Node::Kind::map, "", parameters.place()};
    for (const Node& key : parameters.keys())
        faults.attempt(key.place(), [&] { listed.add(key, with_steps_listed(parameters.at(key.as_text()))); });
    return listed;
}

}  // namespace shoplab
