#include "problems/fms/request.hpp"

#include <algorithm>
#include <numeric>

#include "model/algorithm.hpp"
#include "problems/fms/graph.hpp"
#include "problems/fms/interleaving.hpp"

namespace shoplab::fms {
namespace {

Shop shop_of(const Line& line, std::size_t jobs) {
    Shop shop{numbered_names("J", static_cast<int>(jobs)), {}, line.scale};
    for (const std::string& name : line.machines) shop.machines.push_back({name});
    return shop;
}

Node times_node(const std::vector<Time>& times, TimeScale scale) {
    Node list = Node::list();
    for (const Time time : times) list.push(time == never ? Node{} : Node::time(time, scale));
    return list;
}

Node type_node(const SheetType& type, TimeScale scale) {
    Node node = Node::map({{"name", Node::string(type.name)},
                           {"processing", times_node(type.processing, scale)},
                           {"travel", times_node(type.travel, scale)},
                           {"deadline", times_node(type.deadline, scale)}});
    Node skip = Node::list();
    for (int step = 0; step < std::ssize(type.processing); ++step) {
        if (!type.visits(step)) skip.push(Node::integer(step + 1));
    }
    if (type.skipped != 0) node.add("skip", std::move(skip));
    return node;
}

Node changeovers_node(const Line& line) {
    Node machines = Node::map();
    for (std::size_t machine = 0; machine < line.machines.size(); ++machine) {
        const auto& [unlike, pairs] = line.changeovers[machine];
        if (unlike) machines.add(line.machines[machine], Node::time(*unlike, line.scale));
        if (pairs.empty()) continue;
        std::map<int, Node> rows;
        for (const auto& [pair, time] : pairs) {
            rows.try_emplace(pair.first, Node::map())
                .first->second.add(line.types[pair.second].name, Node::time(time, line.scale));
        }
        Node table = Node::map();
        for (auto& [from, row] : rows) table.add(line.types[from].name, std::move(row));
        machines.add(line.machines[machine], std::move(table));
    }
    return machines;
}

Node jobs_node(const Line& line, const std::vector<int>& types) {
    Node jobs = Node::list();
    for (auto begin = types.begin(); begin != types.end();) {
        const auto end = std::find_if(begin, types.end(), [&](int type) { return type != *begin; });
        const Node name = Node::string(line.types[*begin].name);
        jobs.push(end - begin == 1 ? name : Node::map({{"type", name}, {"count", Node::integer(end - begin)}}));
        begin = end;
    }
    return jobs;
}

Node visit_node(Visit visit) { return Node::list({Node::string(job_name(visit.job)), Node::integer(visit.step + 1)}); }

}  // namespace

Request::Request(Line line, std::vector<int> types, std::vector<Constraint> constraints)
    : Instance{shop_of(line, types.size())},
      line_{std::move(line)},
      types_{std::move(types)},
      constraints_{std::move(constraints)} {
    for (const auto& [kind, from, to, time] : constraints_) {
        if (kind == Constraint::Kind::setup) {
            setups_[key(from, to)] = time;
            continue;
        }
        const Link link =
            kind == Constraint::Kind::travel ? Link{from, to, processing(from) + time} : Link{to, from, -time};
        links_.resize(types_.size());
        links_[from.job].push_back(link);
        if (to.job != from.job) links_[to.job].push_back(link);
        link_span_ = std::max(link_span_, std::abs(to.job - from.job));
    }
}

std::int64_t Request::key(Visit from, Visit to) const {
    const auto number = [&](Visit visit) { return (visit.job * line_.steps()) + visit.step; };
    return (number(from) << 32U) + number(to);
}

Time Request::setup(Visit from, Visit to) const {
    if (has_own_setups()) {
        if (const auto found = setups_.find(key(from, to)); found != setups_.end()) return found->second;
    }
    return line_.setup(to.step, types_[from.job], types_[to.job]);
}

const std::string& Request::conflict() const {
    std::call_once(conflict_once_, [this] { conflict_ = time_without_interleaving(*this).conflict; });
    return conflict_;
}

Schedule Request::decode(const Encoding& encoding) const {
    const Timing timing = time_interleaving(*this, encoding);
    if (!timing.conflict.empty()) throw NoSchedule{timing.conflict};
    Schedule schedule;
    schedule.reserve(timing.starts.size());
    for (int job = 0; job < job_count(); ++job) {
        for (int step = 0; step < line_.steps(); ++step) {
            const Time start = timing.starts[schedule.size()];
            schedule.push_back({job, step, line_.route[step], 0, start, start + processing({job, step}), 0});
        }
    }
    const auto at = [&](Visit visit) -> Operation& { return schedule[(visit.job * line_.steps()) + visit.step]; };
    std::vector<std::optional<Visit>> latest(line_.machines.size());
    for (const Visit visit : visiting_order(*this, encoding)) {
        if (const auto before = std::exchange(latest[line_.route[visit.step]], visit))
            at(visit).setup = setup(*before, visit);
    }
    std::erase_if(schedule, [&](const Operation& operation) { return !type_of(operation.job).visits(operation.step); });
    return schedule;
}

Encoding Request::encode_order(const std::vector<int>& order) const {
    if (!std::ranges::is_sorted(order)) throw InputError{"the jobs of fms keep their order: J1, J2 and so on"};
    return one_by_one(*this);
}

JobOrder Request::order_of(const Encoding& /*encoding*/) const {
    std::vector<int> order(job_count());
    std::iota(order.begin(), order.end(), 0);
    return {order};
}

Node Request::to_node() const {
    const TimeScale scale = line_.scale;
    Node route = Node::list();
    for (const int machine : line_.route) route.push(Node::string(line_.machines[machine]));
    Node types = Node::list();
    for (const SheetType& type : line_.types) types.push(type_node(type, scale));
    Node document = Node::map({{"problem", Node::string("fms")}, {"route", route}, {"types", types}});
    if (Node changeovers = changeovers_node(line_); !changeovers.keys().empty())
        document.add("changeover", std::move(changeovers));
    if (line_.default_setup != 0) document.add("default_setup", Node::time(line_.default_setup, scale));
    document.add("jobs", jobs_node(line_, types_));
    if (constraints_.empty()) return document;

    Node constraints = Node::list();
    for (const auto& [kind, from, to, time] : constraints_) {
        constraints.push(Node::map({{"from", visit_node(from)},
                                    {"to", visit_node(to)},
                                    {constraint_kinds[static_cast<int>(kind)].c_str(), Node::time(time, scale)}}));
    }
    document.add("constraints", std::move(constraints));
    return document;
}

std::vector<std::string> Request::job_families() const {
    std::vector<std::string> names;
    for (const int type : types_) names.push_back(line_.types[type].name);
    return names;
}

}  // namespace shoplab::fms
