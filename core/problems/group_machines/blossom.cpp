#include "problems/group_machines/blossom.hpp"

#include <lemon/matching.h>
#include <lemon/smart_graph.h>

#include <algorithm>

namespace shoplab::group_machines {
namespace {

using Graph = lemon::SmartGraph;

struct GivenUp {};

/// LEMON cannot be told to stop, but it reads weights all the time and cleans up after an exception.
struct Weights {
    using Key = Graph::Edge;
    using Value = std::int64_t;

    Value operator[](const Key& edge) const {
        if (++reads % reads_per_call == 0 && give_up()) throw GivenUp{};
        return edges[Graph::id(edge)].weight;
    }

    const std::vector<Edge>& edges;
    const std::function<bool()>& give_up;
    mutable std::uint64_t reads = 0;
};

using Matcher = lemon::MaxWeightedMatching<Graph, Weights>;
static_assert(Matcher::dualScale == price_scale);

Prices prices_of(const Matcher& matcher, int nodes) {
    Prices prices;
    std::vector<int> position(nodes, -1);
    const auto place = [&](int node) {
        if (position[node] >= 0) return;
        position[node] = static_cast<int>(prices.order.size());
        prices.order.push_back(node);
    };
    // LEMON lists a blossom after those that it holds, and the nodes of each of those side by side.
    for (int index = matcher.blossomNum() - 1; index >= 0; --index) {
        const int first = Graph::id(Graph::Node{Matcher::BlossomIt{matcher, index}});
        if (position[first] < 0) {
            for (Matcher::BlossomIt node{matcher, index}; node != lemon::INVALID; ++node)
                place(Graph::id(Graph::Node{node}));
        }
        if (matcher.blossomValue(index) == 0) continue;
        prices.blossoms.push_back(
            {position[first], position[first] + matcher.blossomSize(index), matcher.blossomValue(index)});
    }
    std::sort(prices.blossoms.begin(), prices.blossoms.end(), [](const auto& one, const auto& other) {
        return std::pair{one.begin, other.end} < std::pair{other.begin, one.end};
    });
    for (int node = 0; node < nodes; ++node) {
        place(node);
        prices.nodes.push_back(matcher.nodeValue(Graph::nodeFromId(node)));
    }
    return prices;
}

}  // namespace

std::int64_t Prices::total() const {
    std::int64_t sum = 0;
    for (const std::int64_t price : nodes) sum += price;
    for (const Blossom& blossom : blossoms) sum += blossom.price * ((blossom.end - blossom.begin) / 2);
    return sum;
}

std::optional<PricedMatching> heaviest_matching(int nodes, const std::vector<Edge>& edges,
                                                const std::function<bool()>& give_up) {
    Graph graph;
    graph.reserveNode(nodes);
    graph.reserveEdge(static_cast<int>(edges.size()));
    for (int node = 0; node < nodes; ++node) graph.addNode();
    for (const Edge& edge : edges) graph.addEdge(Graph::nodeFromId(edge.one), Graph::nodeFromId(edge.other));
    const Weights weights{edges, give_up};
    Matcher matcher{graph, weights};
    try {
        matcher.run();
    } catch (const GivenUp&) {
        return std::nullopt;
    }
    PricedMatching result{{}, 0, prices_of(matcher, nodes)};
    for (int node = 0; node < nodes; ++node) {
        const Graph::Arc arc = matcher.matching(Graph::nodeFromId(node));
        result.mates.push_back(arc == lemon::INVALID ? -1 : Graph::id(graph.target(arc)));
        if (result.mates.back() > node) result.weight += edges[Graph::id(Graph::Edge{arc})].weight;
    }
    return result;
}

}  // namespace shoplab::group_machines
