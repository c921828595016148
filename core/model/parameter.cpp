#include "model/parameter.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "base/text.hpp"

namespace shoplab {
namespace {

/// A single number is an interval too.
std::optional<Settings::Range> parse_range(std::string_view text) {
    const std::size_t dots = text.find("..");
    const auto low = parse_real(trim(text.substr(0, dots)));
    const auto high = dots == std::string_view::npos ? low : parse_real(trim(text.substr(dots + 2)));
    if (!low || !high || *low > *high) return std::nullopt;
    return Settings::Range{*low, *high};
}

}  // namespace

Parameter Parameter::integer(std::string name, std::int64_t fallback, double least, double most, std::string help) {
    return {std::move(name), Kind::integer, std::to_string(fallback), least, most, {}, std::move(help)};
}

Parameter Parameter::real(std::string name, double fallback, double least, double most, std::string help) {
    return {std::move(name), Kind::real, format_real(fallback), least, most, {}, std::move(help)};
}

Parameter Parameter::range(std::string name, std::string fallback, double least, double most, std::string help) {
    return {std::move(name), Kind::range, std::move(fallback), least, most, {}, std::move(help)};
}

Parameter Parameter::choice(std::string name, std::vector<std::string> choices, std::string help) {
    return {std::move(name), Kind::choice, choices.front(), 0, 0, std::move(choices), std::move(help)};
}

Parameter Parameter::flag(std::string name, bool fallback, std::string help) {
    return {std::move(name), Kind::flag, fallback ? "true" : "false", 0, 0, {"true", "false"}, std::move(help)};
}

Parameter Parameter::text(std::string name, std::string fallback, std::string help) {
    return {std::move(name), Kind::text, std::move(fallback), 0, 0, {}, std::move(help)};
}

Parameter Parameter::or_word(const std::string& word, bool as_default) const {
    Parameter changed = *this;
    changed.words.push_back(word);
    if (as_default) changed.fallback = word;
    return changed;
}

Parameter Parameter::only_with(std::string other, std::string value) const {
    Parameter changed = *this;
    changed.needs_name = std::move(other);
    changed.needs_value = std::move(value);
    return changed;
}

Parameter Parameter::added_later(const std::optional<std::string>& value) const {
    Parameter changed = *this;
    changed.former = value ? canonical(Node::string(*value)) : fallback;
    return changed;
}

std::string Parameter::domain() const {
    if (kind == Kind::text) return "text";
    if (kind == Kind::choice || kind == Kind::flag) return join(words, " or ");
    const char* what = kind == Kind::integer ? "a whole number"
                       : kind == Kind::real  ? "a number"
                                             : "a number or a range a..b";
    std::string text = fmt::format("{} from {} to {}", what, format_real(least), format_real(most));
    for (const std::string& word : words) text += ", or " + word;
    return text;
}

std::string Parameter::canonical(const Node& value) const {
    if (kind == Kind::text) return std::ranges::count(words, value.as_text()) > 0 ? value.as_text() : value.as_name();
    std::string text = kind == Kind::flag ? lower_case(value.as_text()) : value.as_text();
    if (std::ranges::find(words, text) != words.end()) return text;
    if (kind == Kind::choice) value.fail(fmt::format("{} cannot be '{}'{}", name, text, suggest(text, words)));

    const auto range = parse_range(text);
    const bool valid = kind != Kind::flag && range && range->low >= least && range->high <= most &&
                       (kind == Kind::range || range->low == range->high) &&
                       (kind != Kind::integer || range->low == std::floor(range->low));
    if (!valid) value.fail(fmt::format("{} must be {}, not '{}'", name, domain(), text));
    return format_real(range->low) + (range->low == range->high ? "" : ".." + format_real(range->high));
}

const Parameter& find_parameter(const Parameters& declared, const Node& key, std::string_view owner,
                                std::string_view noun) {
    const std::string& name = key.as_text();
    const Parameter* found = find_named(declared, name);
    if (found == nullptr) {
        key.fail(fmt::format("{} has no {} '{}'{}", owner, noun, name,
                             declared.empty() ? "; it takes none" : suggest(name, names_of(declared))));
    }
    return *found;
}

Settings::Settings(const Parameters& declared, const Node& given, std::string_view owner, std::string_view noun) {
    for (const Parameter& parameter : declared) entries_.push_back({parameter.name, parameter.fallback});
    for (const Node& key : given.keys()) {
        const Parameter& parameter = find_parameter(declared, key, owner, noun);
        set(parameter.name, parameter.canonical(given.at(parameter.name)));
    }
}

Settings Settings::from_node(const Node& node) {
    Settings settings;
    for (const Node& key : node.keys()) settings.set(key.as_text(), node.at(key.as_text()).as_text());
    return settings;
}

void Settings::set(const std::string& name, std::string value) {
    if (Entry* entry = find_named(entries_, name)) {
        entry->value = std::move(value);
    } else {
        entries_.push_back({name, std::move(value)});
    }
}

const std::string* Settings::find(std::string_view name) const {
    const Entry* entry = find_named(entries_, name);
    return entry == nullptr ? nullptr : &entry->value;
}

const std::string& Settings::text(std::string_view name) const {
    const std::string* value = find(name);
    if (value == nullptr) throw std::logic_error{fmt::format("the parameter '{}' was never declared", name)};
    return *value;
}

std::int64_t Settings::integer(std::string_view name) const { return std::llround(real(name)); }

double Settings::real(std::string_view name) const { return parse_real(text(name)).value(); }

Settings::Range Settings::range(std::string_view name) const { return parse_range(text(name)).value(); }

std::string Settings::describe() const {
    std::vector<std::string> parts;
    for (const Entry& entry : entries_) parts.push_back(entry.name + "=" + entry.value);
    return join(parts, " ");
}

Node Settings::to_node() const {
    Node node = Node::map();
    for (const Entry& entry : entries_) node.add(entry.name, Node::value(entry.value));
    return node;
}

}  // namespace shoplab
