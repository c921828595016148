// The SPInstance format of the scheduler of TU Eindhoven, turned into a native document. Values keep their text and
// their line, so the native reader's messages point into the XML file.
#include <fmt/format.h>

#include <algorithm>
#include <tuple>

#include "base/log.hpp"
#include "base/text.hpp"
#include "problems/fms/reader.hpp"
#include "problems/fms/xml_file.hpp"

namespace shoplab::fms {
namespace {

class XmlReader : XmlFile {
public:
    using XmlFile::XmlFile;

    Node convert(const std::string& part) {
        const Element root = choose(part);
        const std::vector<Element> sections =
            children(root, {"jobs", "flowVector", "processingTimes", "setupTimesIndependent", "setupTimes",
                            "relativeDueDates", "jobPlexity", "sizes", "modules"});
        for (const Element section : sections) {
            if (root.child(section.name()) != section) fail(section, fmt::format("a second <{}>", section.name()));
        }
        read_sizes(required(root, "jobs"));
        const Node route = read_flow(required(root, "flowVector"));
        read_plexity(root.child("jobPlexity"));
        read_processing(required(root, "processingTimes"));

        Node document{Node::Kind::map, "", place()};
        document.add("problem", Node::string("fms"));
        document.add("route", route);
        const Element setups = root.child("setupTimes");
        const std::int64_t by_default = is_given(setups, "default") ? value(setups, "default").as_time().millionths : 0;
        if (by_default != 0) document.add("default_setup", value(setups, "default"));
        read_travel(root.child("setupTimesIndependent"));
        read_setups(setups, root.child("setupTimesIndependent").empty(), by_default);
        read_deadlines(root.child("relativeDueDates"));
        lead_on();
        add_types_and_jobs(document);
        document.add("constraints", Node::list(std::move(constraints_)));
        return document;
    }

private:
    Element choose(const std::string& part) const {
        const Element root = XmlFile::root();
        if (std::string_view{root.name()} != "SPInstance")
            fail(root, fmt::format("expected <SPInstance>, but found <{}>", root.name()));
        std::vector<Element> lines{root};
        if (lower_case(root.attribute("type").value()) == "modular") {
            lines.assign(root.children("SPInstance").begin(), root.children("SPInstance").end());
            if (part.empty()) {
                fail(root, fmt::format("the type Modular chains {}, and fms schedules one; choose it, as in {}#1",
                                       count_of(lines.size(), "line"), *place().source));
            }
        }
        const std::int64_t number = part.empty() ? 1 : parse_integer(part).value_or(0);
        if (number < 1 || number > std::ssize(lines))
            fail(root, fmt::format("this file has {} and none is '#{}'", count_of(lines.size(), "line"), part));
        const Element line = lines[number - 1];
        if (is_given(line, "type") && lower_case(value(line, "type").as_text()) != "forpfsspsd")
            fail(line, fmt::format("the type {} is not supported, only FORPFSSPSD", value(line, "type").as_text()));
        return line;
    }

    void read_sizes(Element jobs) {
        required(jobs, "operations");
        for (const Element operations : children(jobs, {"operations"}))
            steps_ = std::max(steps_, static_cast<int>(value(operations, "count").as_integer(1, most_steps)));
        jobs_ = value(jobs, "count").as_integer(1, most_jobs / steps_);
        processing_.resize(jobs_ * steps_);
        travel_.resize(jobs_ * steps_);
        deadline_.resize(jobs_ * steps_);
        skipped_.assign(jobs_ * steps_, true);
    }

    Node read_flow(Element flow) {
        std::vector<Node> names(steps_);
        route_.assign(steps_, -1);
        for (const Element component : children(flow, {"component"})) {
            const std::int64_t step = value(component, "index").as_integer(0, steps_ - 1);
            const Node machine = value(component, "value");
            if (route_[step] >= 0 && route_[step] != machine.as_integer(0))
                fail(component, "this job has another machine than the one before, but all must share one route");
            route_[step] = machine.as_integer(0, most_jobs);
            names[step] = Node::string(fmt::format("M{}", route_[step] + 1), machine.place());
            if (is_given(component, "job")) {
                skipped_[(value(component, "job").as_integer(0, jobs_ - 1) * steps_) + step] = false;
            } else {
                for (Job job = 0; job < jobs_; ++job) skipped_[(job * steps_) + step] = false;
            }
        }
        if (const auto unnamed = std::ranges::find(route_, -1); unnamed != route_.end())
            fail(flow, fmt::format("no job has a machine for index {}", unnamed - route_.begin()));
        for (Job job = 0; job < jobs_; ++job) {
            if (next_step({job, -1}) == steps_) fail(flow, fmt::format("job {} has no component", job));
        }
        return Node::list(std::move(names));
    }

    /// A simplex sheet skips its first pass, unless the flow has left out one of its passes already.
    void read_plexity(Element section) {
        std::vector<int> passes;
        for (int step = 0; step < steps_; ++step) {
            if (std::ranges::count(route_, route_[step]) > 1) passes.push_back(step);
        }
        for (const Element sheet : children(section, {"t"})) {
            const Job job = value(sheet, "j").as_integer(0, jobs_ - 1);
            const bool is_simplex = value(sheet, "Type").as_choice({"D", "S"}) == 1;
            const auto taken = std::ranges::count_if(passes, [&](int step) { return !skips({job, step}); });
            if (is_simplex && taken == std::ssize(passes) && taken > 0)
                skipped_[(job * steps_) + passes.front()] = true;
            // With a second re-entrant machine, which is refused by name later, the entries are for several loops.
            if (!is_simplex && taken == 1 && passes.size() == 2)
                fail(sheet,
                     fmt::format("job {} is duplex here, but has only one pass in <flowVector> or an entry S", job));
        }
    }

    bool skips(Visit visit) const { return skipped_[(visit.job * steps_) + visit.step]; }
    int next_step(Visit visit) const {
        for (++visit.step; visit.step < steps_ && skips(visit);) ++visit.step;
        return visit.step;
    }

    Visit visit(Element entry, const char* job, const char* step) const {
        return {value(entry, job).as_integer(0, jobs_ - 1),
                static_cast<int>(value(entry, step).as_integer(0, steps_ - 1))};
    }

    void put(std::vector<Node>& table, Visit visit, Element entry) const {
        Node& slot = table[(visit.job * steps_) + visit.step];
        if (!slot.is_null()) fail(entry, fmt::format("this repeats the entry of line {}", slot.place().line));
        slot = value(entry, "value");
    }

    void read_processing(Element times) {
        for (const Element entry : children(times, {"p"})) put(processing_, visit(entry, "j", "op"), entry);
        for (std::size_t index = 0; index < processing_.size(); ++index) {
            if (skipped_[index]) processing_[index] = {};
            if (!skipped_[index] && processing_[index].is_null()) processing_[index] = value(times, "default");
        }
    }

    void add_constraint(Visit from, Visit to, const char* kind, Element entry) {
        const auto node_of = [](Visit visit) {
            return Node::list({Node::string(job_name(visit.job)), Node::integer(visit.step + 1)});
        };
        Node constraint{Node::Kind::map, "", at(entry)};
        constraint.add("from", node_of(from));
        constraint.add("to", node_of(to));
        constraint.add(kind, value(entry, "value"));
        constraints_.push_back(std::move(constraint));
    }

    /// What holds from a step to the next of the same job belongs to the job's type. If both sections of set-ups have a
    /// travel time between the same operations, the greater holds.
    void add_lag(std::vector<Node>& table, Visit from, Visit to, const char* kind, Element entry) {
        if (to.job == from.job && to.step == from.step + 1 && !skips(from) && skips(to)) {
            leads_on_.push_back({&table, from, entry});
            return;
        }
        if (skips(from) || skips(to)) return pass_over(from, to, entry);
        const auto [found, is_new] = lags_.try_emplace({&table, from, to}, entry, constraints_.size());
        auto& [earlier, position] = found->second;
        if (!is_new && earlier.parent() == entry.parent())
            fail(entry, fmt::format("this repeats the entry of line {}", at(earlier).line));
        const Element rival = std::exchange(earlier, entry);
        if (!is_new && millionths(rival) >= millionths(entry)) return;
        if (to == Visit{from.job, next_step(from)}) {
            table[(from.job * steps_) + from.step] = value(entry, "value");
            return;
        }
        add_constraint(from, to, kind, entry);
        if (is_new) return;
        constraints_[position] = std::move(constraints_.back());
        constraints_.pop_back();
    }

    std::int64_t millionths(Element entry) const { return value(entry, "value").as_time().millionths; }

    /// The entries of a step that a sheet skips are not used. One that ties it to another job deserves a word.
    void pass_over(Visit from, Visit to, Element entry) {
        if (from.job == to.job || std::exchange(has_warned_, true)) return;
        const Visit missing = skips(from) ? from : to;
        log_warning(fmt::format("{}:{}: job {} has no operation {}, so this entry and others like it are not used",
                                *place().source, at(entry).line, missing.job, missing.step));
    }

    /// As in a native file, an entry into a step that is skipped leads on to the next, unless that has its own.
    void lead_on() {
        for (const auto& [table, from, entry] : leads_on_) {
            Node& slot = (*table)[(from.job * steps_) + from.step];
            const bool has_own = lags_.contains({table, from, {from.job, next_step(from)}});
            if (!has_own && (slot.is_null() || slot.as_time().millionths < millionths(entry)))
                slot = value(entry, "value");
        }
    }

    void read_travel(Element section) {
        if (is_given(section, "default") && value(section, "default").as_time().millionths != 0)
            fail(section, "a default other than 0 is not supported here");
        for (const Element entry : children(section, {"s"}))
            add_lag(travel_, visit(entry, "j1", "op1"), visit(entry, "j2", "op2"), "travel", entry);
    }

    /// Files list many pairs that the order of the jobs keeps apart.
    bool can_follow(Visit from, Visit to) const {
        if (skips(from) || skips(to)) return false;
        if (from.step == to.step) {
            Visit next{from.job + 1, from.step};
            while (next.job < to.job && skips(next)) ++next.job;
            return next == to;
        }
        if (from.step > to.step) return to.job > from.job || (skips({to.job, from.step}) && skips({from.job, to.step}));
        return to.job <= from.job || skips({from.job, to.step});
    }

    void read_setups(Element section, bool holds_travel, std::int64_t by_default) {
        for (const Element entry : children(section, {"s"})) {
            const Visit from = visit(entry, "j1", "op1");
            const Visit to = visit(entry, "j2", "op2");
            const std::int64_t time = millionths(entry);
            const bool on_one_machine = route_[from.step] == route_[to.step];
            if (from.job != to.job && on_one_machine) {
                if ((time != 0 || by_default != 0) && can_follow(from, to)) add_constraint(from, to, "setup", entry);
                continue;
            }
            const bool is_onward = from.job == to.job && from.step < to.step;
            const bool is_idle = time == 0 && (from == to || (is_onward && !holds_travel && to.step > next_step(from)));
            if (!is_idle) add_lag(travel_, from, to, "travel", entry);
            // This adds nothing to the travel time, but is part of the digests of such files.
            if (is_onward && holds_travel && on_one_machine && by_default != 0 && time >= by_default &&
                can_follow(from, to))
                add_constraint(from, to, "setup", entry);
        }
    }

    void read_deadlines(Element section) {
        if (is_given(section, "default") && value(section, "default").as_text() != "inf")
            fail(section, "a default other than inf is not supported here");
        for (const Element entry : children(section, {"d"})) {
            if (value(entry, "value").as_text() != "inf")
                add_lag(deadline_, visit(entry, "j2", "op2"), visit(entry, "j1", "op1"), "deadline", entry);
        }
    }

    /// Jobs with the same times share a type.
    void add_types_and_jobs(Node& document) const {
        Node types = Node::list();
        Node jobs{Node::Kind::list, "", place()};
        std::map<std::vector<std::int64_t>, std::size_t> numbers;
        for (Job job = 0; job < jobs_; ++job) {
            std::vector<std::int64_t> times;
            const auto row = [&](const std::vector<Node>& table, int count, std::int64_t absent) {
                std::vector<Node> items{table.begin() + (job * steps_), table.begin() + (job * steps_) + count};
                for (const Node& item : items) times.push_back(item.is_null() ? absent : item.as_time().millionths);
                return Node::list(std::move(items));
            };
            Node type = Node::map({{"processing", row(processing_, steps_, 0)},
                                   {"travel", row(travel_, steps_ - 1, 0)},
                                   {"deadline", row(deadline_, steps_ - 1, -1)}});
            Node skip = Node::list();
            for (int step = 0; step < steps_; ++step) {
                if (!skips({job, step})) continue;
                skip.push(Node::integer(step + 1));
                times.push_back(step);
            }
            type.add("skip", std::move(skip));
            const auto [found, is_new] = numbers.emplace(times, numbers.size());
            if (is_new) types.push(std::move(type));
            jobs.push(Node::string(fmt::format("T{}", found->second + 1)));
        }
        document.add("types", std::move(types));
        document.add("jobs", std::move(jobs));
    }

    Job jobs_ = 0;
    int steps_ = 0;
    std::vector<std::int64_t> route_;
    std::vector<Node> processing_;  ///< By job, then step; null where the file has no entry. So are the next two.
    std::vector<Node> travel_;
    std::vector<Node> deadline_;
    std::vector<bool> skipped_;
    std::vector<Node> constraints_;
    /// The latest entry of each lag, and where in constraints_ it stands if it is there.
    std::map<std::tuple<std::vector<Node>*, Visit, Visit>, std::pair<Element, std::size_t>> lags_;
    std::vector<std::tuple<std::vector<Node>*, Visit, Element>> leads_on_;
    bool has_warned_ = false;
};

}  // namespace

std::optional<Node> convert_xml(const std::string& text, const std::string& part, const Place& place) {
    if (!trim(text).starts_with('<')) return std::nullopt;
    return XmlReader{text, place}.convert(part);
}

}  // namespace shoplab::fms
