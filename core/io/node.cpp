#include "io/node.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/text.hpp"

namespace shoplab {

Node::Node(Kind kind, std::string text, Place place) : kind_{kind}, text_{std::move(text)}, place_{std::move(place)} {}

Node Node::value(std::string text) {
    const auto number = parse_real(text);
    const bool plain = text == "true" || text == "false" || (number && format_real(*number) == text);
    return {plain ? Kind::bare : Kind::string, std::move(text)};
}

Node Node::real(double value) { return std::isfinite(value) ? bare(format_real(value)) : Node{}; }

Node Node::list(std::vector<Node> items) {
    Node node{Kind::list, ""};
    node.items_ = std::move(items);
    return node;
}

Node Node::strings(const std::vector<std::string>& texts) {
    Node node = list();
    for (const std::string& text : texts) node.push(string(text));
    return node;
}

Node Node::map(std::initializer_list<std::pair<const char*, Node>> entries) {
    Node node{Kind::map, ""};
    for (const auto& [key, value] : entries) node.add(key, value);
    return node;
}

void Node::push(Node item) { items_.push_back(std::move(item)); }

void Node::add(Node key, Node value) {
    if (const Node* first = find(key.as_text())) {
        const int line = first->place_.line;
        key.fail(
            fmt::format("'{}' is given twice{}", key.text_, line > 0 ? fmt::format(", first on line {}", line) : ""));
    }
    keys_.push_back(std::move(key));
    items_.push_back(std::move(value));
}

const std::string& Node::as_text() const {
    if (!is_scalar()) expected("a single value");
    return text_;
}

const std::string& Node::as_name() const {
    if (!is_scalar() || trim(text_).empty()) expected("a name");
    if (one_line(text_) != text_) fail("a name cannot hold tabs, line breaks or other control characters");
    return text_;
}

std::int64_t Node::as_integer(std::int64_t least, std::int64_t most) const {
    auto value = parse_integer(text_);
    const auto real = parse_real(text_);
    if (!value && real && std::abs(*real) < 1e15 && *real == std::floor(*real)) value = std::llround(*real);
    if (!value) expected("a whole number");
    if (*value < least) expected(fmt::format("at least {}", least));
    if (*value > most) expected(fmt::format("at most {}", most));
    return *value;
}

double Node::as_real() const {
    const auto value = parse_real(text_);
    if (!value) expected("a number");
    return *value;
}

bool Node::as_flag() const {
    const std::string word = lower_case(text_);
    if (word != "true" && word != "false") expected("true or false");
    return word == "true";
}

int Node::as_choice(const std::vector<std::string>& choices) const {
    const auto found = std::find(choices.begin(), choices.end(), as_text());
    if (found == choices.end()) fail(fmt::format("'{}' is not known here{}", text_, suggest(text_, choices)));
    return static_cast<int>(found - choices.begin());
}

const std::vector<Node>& Node::items() const {
    if (!is_list()) expected("a list");
    return items_;
}

std::vector<Node> Node::one_or_more() const {
    if (!is_list()) return {*this};
    if (items_.empty()) fail("this list is empty; give at least one value");
    return items_;
}

const std::vector<Node>& Node::keys() const {
    if (!is_map() && !is_null()) expected("a mapping of keys to values");
    return keys_;
}

const std::vector<Node>& Node::values() const {
    keys();
    return items_;
}

const Node* Node::find(std::string_view key) const {
    for (std::size_t i = 0; i < keys().size(); ++i) {
        if (keys_[i].text_ == key) return &items_[i];
    }
    return nullptr;
}

const Node& Node::at(std::string_view key) const {
    const Node* found = find(key);
    if (found == nullptr) fail(fmt::format("the key '{}' is missing", key));
    return *found;
}

void Node::allow_keys(const std::vector<std::string>& allowed) const {
    for (const Node& key : keys()) {
        if (std::find(allowed.begin(), allowed.end(), key.text_) == allowed.end()) {
            key.fail(fmt::format("unknown key '{}'{}", key.text_, suggest(key.text_, allowed)));
        }
    }
}

void Node::fail(std::string_view message) const { throw InputError{place_, message}; }

void Node::expected(std::string_view what) const {
    std::string found = "'" + shorten(text_, 40) + "'";
    if (!is_scalar()) found = is_null() ? "nothing" : is_list() ? "a list" : "a mapping";
    fail(fmt::format("expected {}, but found {}", what, found));
}

}  // namespace shoplab
