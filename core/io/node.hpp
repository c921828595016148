#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "base/error.hpp"
#include "base/time.hpp"

namespace shoplab {

/// A YAML or JSON value that knows where it was written. Scalars keep their text, so nothing is converted until a
/// reader says what it expects. Each accessor throws an InputError with the place if the node is something else.
class Node {
public:
    enum class Kind { null, bare, string, list, map };

    Node() = default;
    Node(Kind kind, std::string text, Place place = {});

    static Node string(std::string text, Place place = {}) { return {Kind::string, std::move(text), std::move(place)}; }
    /// A number or a truth value, written as given.
    static Node bare(std::string text) { return {Kind::bare, std::move(text)}; }
    /// Bare if `text` is a JSON number or truth value, else a string.
    static Node value(std::string text);
    static Node integer(std::int64_t value) { return bare(std::to_string(value)); }
    /// Null if `value` is not finite.
    static Node real(double value);
    static Node flag(bool value) { return bare(value ? "true" : "false"); }
    static Node time(Time value, TimeScale scale) { return bare(scale.format(value)); }
    static Node list(std::vector<Node> items = {});
    static Node strings(const std::vector<std::string>& texts);
    static Node map(std::initializer_list<std::pair<const char*, Node>> entries = {});

    void push(Node item);
    /// Appends an entry. The key must be new.
    void add(Node key, Node value);
    void add(std::string key, Node value) { add(string(std::move(key)), std::move(value)); }

    Kind kind() const { return kind_; }
    bool is_null() const { return kind_ == Kind::null; }
    bool is_scalar() const { return kind_ == Kind::bare || kind_ == Kind::string; }
    bool is_list() const { return kind_ == Kind::list; }
    bool is_map() const { return kind_ == Kind::map; }
    const Place& place() const { return place_; }

    const std::string& as_text() const;
    /// Text that is not empty and has no control characters.
    const std::string& as_name() const;
    std::int64_t as_integer(std::int64_t least = INT64_MIN, std::int64_t most = INT64_MAX) const;
    double as_real() const;
    bool as_flag() const;
    /// A time that is not negative.
    Decimal as_time() const { return Decimal::parse(as_text(), place_); }
    /// The position of the text among `choices`.
    int as_choice(const std::vector<std::string>& choices) const;

    const std::vector<Node>& items() const;
    /// The items of a list as times. It is far quicker than items() for a packed list.
    std::vector<Decimal> as_times() const;
    /// Keeps a list of plain numbers as one text, in a twentieth of the memory. Its items then have the list's own
    /// place. items() unpacks it again, so threads must not share such a node.
    void pack();
    /// The items of a list that may not be empty, or else this node alone.
    std::vector<Node> one_or_more() const;

    /// A mapping's keys and values, in the order written. Null counts as an empty mapping.
    const std::vector<Node>& keys() const;
    const std::vector<Node>& values() const;
    const Node* find(std::string_view key) const;
    const Node& at(std::string_view key) const;
    /// Refuses any other key, and suggests the nearest.
    void allow_keys(const std::vector<std::string>& allowed) const;

    [[noreturn]] void fail(std::string_view message) const;

private:
    [[noreturn]] void expected(std::string_view what) const;

    Kind kind_ = Kind::null;
    mutable std::string text_;  ///< Of a list: its items between commas, if it is packed.
    std::vector<Node> keys_;
    mutable std::vector<Node> items_;
    Place place_;
};

}  // namespace shoplab
