// The SPInstance format of the scheduler of TU Eindhoven, turned into a native document. Values keep their text and
// their line, so the native reader's messages point into the XML file.
#include <fmt/format.h>

#include <algorithm>
#include <pugixml.hpp>
#include <set>

#include "base/text.hpp"
#include "problems/fms/reader.hpp"

namespace shoplab::fms {
namespace {

using Element = pugi::xml_node;

class XmlReader {
public:
    XmlReader(const std::string& text, Place place) : place_{std::move(place)} {
        for (std::size_t at = text.find('\n'); at != std::string::npos; at = text.find('\n', at + 1))
            line_ends_.push_back(static_cast<std::ptrdiff_t>(at));
        const pugi::xml_parse_result result =
            xml_.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
        if (!result) throw InputError{at(result.offset), "not valid XML: " + lower_case(result.description())};
    }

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
        read_processing(required(root, "processingTimes"));
        for (const Element sheet : children(root.child("jobPlexity"), {"t"})) {
            if (value(sheet, "Type").as_text() != "D") fail(sheet, "this sheet is not duplex, but all share one route");
        }

        Node document{Node::Kind::map, "", place_};
        document.add("problem", Node::string("fms"));
        document.add("route", route);
        const Element setups = root.child("setupTimes");
        const bool has_default = is_given(setups, "default") && value(setups, "default").as_time().millionths != 0;
        if (has_default) document.add("default_setup", value(setups, "default"));
        read_travel(root.child("setupTimesIndependent"));
        read_setups(setups, root.child("setupTimesIndependent").empty(), has_default);
        read_deadlines(root.child("relativeDueDates"));
        add_types_and_jobs(document);
        document.add("constraints", std::move(constraints_));
        return document;
    }

private:
    Place at(std::ptrdiff_t offset) const {
        return place_.at(1 + static_cast<int>(std::ranges::lower_bound(line_ends_, offset) - line_ends_.begin()));
    }
    [[noreturn]] void fail(Element element, std::string_view message) const {
        throw InputError{at(element.offset_debug()), message};
    }

    static bool is_given(Element element, const char* name) { return !element.attribute(name).empty(); }

    Node value(Element element, const char* name) const {
        if (!is_given(element, name)) fail(element, fmt::format("<{}> needs the attribute '{}'", element.name(), name));
        for (auto other = element.attribute(name).next_attribute(); !other.empty(); other = other.next_attribute()) {
            if (std::string_view{other.name()} == name) fail(element, fmt::format("a second attribute '{}'", name));
        }
        return {Node::Kind::bare, std::string{trim(element.attribute(name).value())}, at(element.offset_debug())};
    }

    Element required(Element parent, const char* name) const {
        if (parent.child(name).empty()) fail(parent, fmt::format("<{}> needs a <{}>", parent.name(), name));
        return parent.child(name);
    }

    /// An element that we do not know may hold a constraint, so it is refused and not skipped.
    std::vector<Element> children(Element parent, const std::vector<std::string>& allowed) const {
        std::vector<Element> elements;
        for (const Element child : parent.children()) {
            if (child.type() != pugi::node_element) continue;
            if (std::ranges::count(allowed, child.name()) == 0) {
                fail(child, fmt::format("<{}> is not supported in <{}>{}", child.name(), parent.name(),
                                        suggest(child.name(), allowed)));
            }
            elements.push_back(child);
        }
        return elements;
    }

    Element choose(const std::string& part) const {
        const Element root = xml_.document_element();
        if (std::string_view{root.name()} != "SPInstance")
            fail(root, fmt::format("expected <SPInstance>, but found <{}>", root.name()));
        std::vector<Element> lines{root};
        if (lower_case(root.attribute("type").value()) == "modular") {
            lines.assign(root.children("SPInstance").begin(), root.children("SPInstance").end());
            if (part.empty()) {
                fail(root, fmt::format("the type Modular chains {}, and fms schedules one; choose it, as in {}#1",
                                       count_of(lines.size(), "line"), *place_.source));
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
        steps_ = static_cast<int>(value(required(jobs, "operations"), "count").as_integer(1, most_steps));
        for (const Element operations : children(jobs, {"operations"})) {
            if (value(operations, "count").as_integer() != steps_) fail(operations, "all jobs must share one route");
        }
        jobs_ = value(jobs, "count").as_integer(1, most_jobs / steps_);
        processing_.resize(jobs_ * steps_);
        travel_.resize(jobs_ * steps_);
        deadline_.resize(jobs_ * steps_);
    }

    Node read_flow(Element flow) {
        std::vector<Node> names(steps_);
        route_.assign(steps_, -1);
        std::set<std::pair<Job, std::int64_t>> named;
        std::vector<bool> for_all(steps_);
        for (const Element component : children(flow, {"component"})) {
            const std::int64_t step = value(component, "index").as_integer(0, steps_ - 1);
            const Node machine = value(component, "value");
            if (route_[step] >= 0 && route_[step] != machine.as_integer(0))
                fail(component, "this job has another machine than the one before, but all must share one route");
            route_[step] = machine.as_integer(0, most_jobs);
            names[step] = Node::string(fmt::format("M{}", route_[step] + 1), machine.place());
            if (is_given(component, "job")) {
                named.emplace(value(component, "job").as_integer(0, jobs_ - 1), step);
            } else {
                for_all[step] = true;
            }
        }
        for (int step = 0; step < steps_; ++step) {
            for (Job job = 0; job < jobs_ && !for_all[step]; ++job) {
                if (!named.contains({job, step})) {
                    fail(flow,
                         fmt::format("job {} has no machine for index {}, but all must share one route", job, step));
                }
            }
        }
        return Node::list(std::move(names));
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
        for (Node& time : processing_) {
            if (time.is_null()) time = value(times, "default");
        }
    }

    void add_constraint(Visit from, Visit to, const char* kind, Element entry) {
        const auto node_of = [](Visit visit) {
            return Node::list({Node::string(job_name(visit.job)), Node::integer(visit.step + 1)});
        };
        Node constraint{Node::Kind::map, "", at(entry.offset_debug())};
        constraint.add("from", node_of(from));
        constraint.add("to", node_of(to));
        constraint.add(kind, value(entry, "value"));
        constraints_.push(std::move(constraint));
    }

    /// What holds from a step to the next of the same job belongs to the job's type.
    void add_lag(std::vector<Node>& table, Visit from, Visit to, const char* kind, Element entry) {
        to == Visit{from.job, from.step + 1} ? put(table, from, entry) : add_constraint(from, to, kind, entry);
    }

    void read_travel(Element section) {
        if (is_given(section, "default") && value(section, "default").as_time().millionths != 0)
            fail(section, "a default other than 0 is not supported here");
        for (const Element entry : children(section, {"s"}))
            add_lag(travel_, visit(entry, "j1", "op1"), visit(entry, "j2", "op2"), "travel", entry);
    }

    void read_setups(Element section, bool holds_travel, bool has_default) {
        for (const Element entry : children(section, {"s"})) {
            const Visit from = visit(entry, "j1", "op1");
            const Visit to = visit(entry, "j2", "op2");
            const bool is_zero = value(entry, "value").as_time().millionths == 0;
            const bool is_travel = holds_travel && from.job == to.job && from.step < to.step;
            if (is_travel) add_lag(travel_, from, to, "travel", entry);
            if (route_[from.step] != route_[to.step] || (!has_default && (is_travel || is_zero))) continue;
            // Files list many pairs that the order of the jobs keeps apart.
            const bool can_follow = from.step == to.step  ? to.job == from.job + 1
                                    : from.step < to.step ? to.job <= from.job
                                                          : to.job > from.job;
            if (can_follow) add_constraint(from, to, "setup", entry);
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
        Node jobs{Node::Kind::list, "", place_};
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
            const auto [found, is_new] = numbers.emplace(times, numbers.size());
            if (is_new) types.push(std::move(type));
            jobs.push(Node::string(fmt::format("T{}", found->second + 1)));
        }
        document.add("types", std::move(types));
        document.add("jobs", std::move(jobs));
    }

    Place place_;
    std::vector<std::ptrdiff_t> line_ends_;
    pugi::xml_document xml_;
    Job jobs_ = 0;
    int steps_ = 0;
    std::vector<std::int64_t> route_;
    std::vector<Node> processing_;  ///< By job, then step; null where the file has no entry. So are the next two.
    std::vector<Node> travel_;
    std::vector<Node> deadline_;
    Node constraints_ = Node::list();
};

}  // namespace

std::optional<Node> convert_xml(const std::string& text, const std::string& part, const Place& place) {
    if (!trim(text).starts_with('<')) return std::nullopt;
    return XmlReader{text, place}.convert(part);
}

}  // namespace shoplab::fms
