#pragma once

#include <optional>
#include <vector>

#include <algorithm>
#include "io/node.hpp"

namespace shoplab {

/// Assembles a Node from a parser's events.
class TreeBuilder {
public:
    /// A list may come with all its items, `packed` as by Node::pack().
    void open(Node::Kind kind, const Place& place, std::string packed = "") {
        values_ += packed.empty() ? 0 : 1 + std::ranges::count(packed, ',');
        if (open_.size() >= deepest) throw InputError{place, "lists and mappings are nested too deeply"};
        open_.push_back({Node{kind, std::move(packed), place}, std::nullopt});
    }

    /// Returns the finished list or mapping, for the caller to add().
    Node close() {
        Node node = std::move(open_.back().node);
        open_.pop_back();
        if (is_large()) node.pack();
        return node;
    }

    /// The next item, key or value.
    void add(Node node) {
        if (++values_ > most_values) node.fail("this document has more than 25,000,000 values");
        if (open_.empty()) {
            root_ = std::move(node);
            return;
        }
        Open& parent = open_.back();
        if (parent.node.is_list()) {
            parent.node.push(std::move(node));
        } else if (parent.key) {
            parent.node.add(std::move(*parent.key), std::move(node));
            parent.key.reset();
        } else {
            if (parent.node.keys().size() >= most_keys) node.fail("this mapping has more than 10,000 keys");
            parent.key = std::move(node);
        }
    }

    /// The key that still waits for its value, if there is one.
    const Node* pending_key() const { return open_.empty() || !open_.back().key ? nullptr : &*open_.back().key; }

    bool is_large() const { return values_ > most_unpacked; }
    Node take_root() { return std::move(root_); }

private:
    static constexpr std::size_t deepest = 64;
    static constexpr std::size_t most_unpacked = 200'000;
    static constexpr std::size_t most_keys = 10'000;
    static constexpr std::size_t most_values = 25'000'000;

    struct Open {
        Node node;
        std::optional<Node> key;
    };
    std::vector<Open> open_;
    Node root_;
    std::size_t values_ = 0;
};

}  // namespace shoplab
