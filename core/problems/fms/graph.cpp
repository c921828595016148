#include "problems/fms/graph.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <deque>

#include "base/text.hpp"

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
          latest_(line_.steps()) {}

    Timing time(const std::vector<Visit>& order) {
        for (const Visit visit : order) {
            add_edges(visit);
            if (!propagate(number(visit))) return {.conflict = describe_cycle(number(visit))};
        }
        Timing timing;
        timing.starts.reserve(nodes_.size());
        for (const Vertex& node : nodes_) timing.starts.push_back(node.start);
        timing.makespan = timing.starts.back() + request_.processing(order.back());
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
        if (step > 0) {
            const SheetType& type = request_.type_of(job);
            add({job, step - 1}, visit, Cause::travel, type.processing[step - 1] + type.travel[step - 1]);
            if (type.deadline[step - 1] != never)
                add(visit, {job, step - 1}, Cause::deadline, -type.deadline[step - 1]);
        }
        const bool open = line_.is_pass(step) && !interleaved_;
        const bool shared = interleaved_ && step == line_.second_pass;
        if (const auto before = std::exchange(latest_[shared ? line_.first_pass : step], visit)) {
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

std::vector<Visit> visiting_order(const Line& line, const Encoding& interleaving) {
    std::vector<Visit> order;
    order.reserve(interleaving.size() * line.steps());
    Job entered = 0;
    for (Job job = 0; job < std::ssize(interleaving); ++job) {
        const Job passed = job + 1 + interleaving[job];
        if (passed <= job || passed < entered || passed > (line.has_loop() ? std::ssize(interleaving) : job + 1))
            throw std::invalid_argument{"the solution is not an interleaving"};
        for (; entered < passed; ++entered) {
            for (int step = 0; step < line.second_pass; ++step) order.push_back({entered, step});
        }
        for (int step = line.second_pass; step < line.steps(); ++step) order.push_back({job, step});
    }
    return order;
}

Timing time_interleaving(const Request& request, const Encoding& interleaving) {
    if (interleaving.size() != request.types().size())
        throw std::invalid_argument{"the solution has another number of sheets"};
    return Graph{request, true}.time(visiting_order(request.line(), interleaving));
}

Timing time_without_interleaving(const Request& request) {
    return Graph{request, false}.time(visiting_order(request.line(), Encoding(request.types().size(), 0)));
}

}  // namespace shoplab::fms
