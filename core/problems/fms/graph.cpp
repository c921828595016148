#include "problems/fms/graph.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <deque>

#include "base/text.hpp"
#include "problems/fms/interleaving.hpp"

namespace shoplab::fms {
namespace {

/// Grows by one operation at a time and keeps the longest paths. A new positive cycle must pass through the newest
/// operation, and shows when that is delayed by its own edges.
class Graph {
public:
    Graph(const Request& request, bool interleaved)
        : request_{request},
          line_{request.line()},
          interleaved_{interleaved},
          nodes_(request.types().size() * line_.steps()),
          latest_(line_.steps()) {
        edges_.reserve(3 * nodes_.size());
    }

    Timing time(const std::vector<Visit>& order) {
        for (const Visit visit : order) {
            add_edges(visit);
            if (!propagate(number(visit))) return {.conflict = describe_cycle(number(visit))};
        }
        Timing timing;
        timing.starts.reserve(nodes_.size());
        for (const Vertex& node : nodes_) timing.starts.push_back(node.start);
        timing.makespan = 0;
        for (const std::optional<Visit>& last : latest_) {
            if (last)
                timing.makespan = std::max(timing.makespan, timing.starts[number(*last)] + request_.processing(*last));
        }
        return timing;
    }

private:
    enum class Cause { travel, machine, deadline };
    struct Edge {
        int from;
        int to;
        int next;  ///< Of those that leave `from`.
        Cause cause;
        Time lag;
    };
    struct Vertex {
        Time start = 0;
        int edges = -1;
        int critical = -1;  ///< The edge that decides `start`.
        bool present = false;
        bool queued = false;
    };

    int number(Visit visit) const { return static_cast<int>((visit.job * line_.steps()) + visit.step); }
    Visit visit_of(int node) const { return {node / line_.steps(), node % line_.steps()}; }

    void add_edges(Visit visit) {
        const auto [job, step] = visit;
        nodes_[number(visit)].present = true;
        const auto add = [&](Visit from, Visit to, Cause cause, Time lag) {
            Vertex& source = nodes_[number(from)];
            if (!source.present || !nodes_[number(to)].present) return;
            edges_.push_back({number(from), number(to), source.edges, cause, lag});
            source.edges = static_cast<int>(edges_.size()) - 1;
            if (to == visit) relax(source.edges);
        };
        const SheetType& type = request_.type_of(job);
        if (const int from = type.step_before(step); from >= 0) {
            add({job, from}, visit, Cause::travel, type.processing[from] + type.travel[from]);
            if (type.deadline[from] != never) add(visit, {job, from}, Cause::deadline, -type.deadline[from]);
        }
        const bool open = line_.is_pass(step) && !interleaved_;
        const bool shared = line_.is_pass(step) && interleaved_;
        if (const auto before = std::exchange(latest_[shared ? line_.first_pass() : step], visit)) {
            add(*before, visit, Cause::machine,
                request_.processing(*before) + (open ? 0 : request_.setup(*before, visit)));
        }
        for (const auto& [from, to, lag] : request_.links(job)) {
            if (from == visit || to == visit) add(from, to, lag > 0 ? Cause::travel : Cause::deadline, lag);
        }
    }

    bool relax(int index) {
        const Edge& edge = edges_[index];
        const Time start = nodes_[edge.from].start + edge.lag;
        if (start <= nodes_[edge.to].start) return false;
        nodes_[edge.to].start = start;
        nodes_[edge.to].critical = index;
        return true;
    }

    bool propagate(int newest) {
        for (queue_.push_back(newest); !queue_.empty(); queue_.pop_front()) {
            Vertex& node = nodes_[queue_.front()];
            node.queued = false;
            for (int index = node.edges; index >= 0; index = edges_[index].next) {
                if (!relax(index)) continue;
                const int to = edges_[index].to;
                if (to == newest) return false;
                if (!std::exchange(nodes_[to].queued, true)) queue_.push_back(to);
            }
        }
        return true;
    }

    std::string describe(const Edge& edge) const {
        const auto name = [&](int node) {
            const auto [job, step] = visit_of(node);
            return fmt::format("{} step {}", job_name(job), step + 1);
        };
        const Visit from = visit_of(edge.from);
        if (edge.cause == Cause::deadline) {
            return fmt::format("{} must start at most {} after {} (deadline)", name(edge.from),
                               line_.scale.format(-edge.lag), name(edge.to));
        }
        const Time processing = request_.processing(from);
        return fmt::format("{} must start at least {} after {} (processing {} and {} {})", name(edge.to),
                           line_.scale.format(edge.lag), name(edge.from), line_.scale.format(processing),
                           edge.cause == Cause::travel ? "travel" : "set-up",
                           line_.scale.format(edge.lag - processing));
    }

    std::string describe_cycle(int newest) const {
        std::vector<std::string> rules;
        Time excess = 0;
        for (int node = newest; rules.empty() || node != newest; node = edges_[nodes_[node].critical].from) {
            rules.push_back(describe(edges_[nodes_[node].critical]));
            excess += edges_[nodes_[node].critical].lag;
        }
        std::ranges::reverse(rules);
        constexpr std::size_t most = 12;
        const std::size_t count = rules.size();
        rules.resize(std::min(count, most));
        if (count > most) rules.push_back(fmt::format("and {} more", count - most));
        return fmt::format("these constraints are in conflict by {}: {}", line_.scale.format(excess),
                           join(rules, "; "));
    }

    const Request& request_;
    const Line& line_;
    bool interleaved_;
    std::vector<Vertex> nodes_;
    std::vector<Edge> edges_;
    std::vector<std::optional<Visit>> latest_;  ///< By step. Interleaved passes share the first's.
    std::deque<int> queue_;
};

}  // namespace

Timing time_interleaving(const Request& request, const Encoding& interleaving) {
    return Graph{request, true}.time(visiting_order(request, interleaving));
}

Timing time_without_interleaving(const Request& request) {
    return Graph{request, false}.time(visiting_order(request, one_by_one(request)));
}

}  // namespace shoplab::fms
