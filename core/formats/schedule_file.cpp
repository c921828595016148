#include "formats/schedule_file.hpp"

#include <fmt/format.h>

#include <cmath>
#include <unordered_map>

#include "base/notices.hpp"
#include "base/text.hpp"
#include "io/csv.hpp"
#include "io/document.hpp"
#include "io/file.hpp"
#include "io/table_file.hpp"

namespace shoplab {
namespace {

const std::vector<std::string> operation_keys{"job", "step", "machine", "unit", "start", "end", "setup", "leave"};

void note_unknown_keys(const Node& mapping, const std::vector<std::string>& known) {
    for (const Node& key : mapping.keys()) {
        if (std::ranges::count(known, key.as_text()) > 0) continue;
        const std::string hint = suggest(key.as_text(), known);
        notice(key.place(),
               fmt::format("'{}' is passed over{}", shorten(key.as_text(), 40), hint.ends_with('?') ? hint : ""));
    }
}

class OperationReader {
public:
    OperationReader(const Shop& shop, std::vector<std::string>& faults) : shop_{shop}, faults_{faults} {
        for (const std::string& name : shop.jobs) jobs_.emplace(name, jobs_.size());
        for (const Machine& machine : shop.machines) machines_.emplace(machine.name, machines_.size());
        // A table's cells come without their outer spaces, and with plain ones for no-break spaces.
        for (Names* names : {&jobs_, &machines_}) {
            for (const auto& [name, number] : Names{*names})
                names->emplace(trim(replace_all(name, "\u00A0", " ")), number);
        }
    }

    Operation read(const Node& entry) {
        note_unknown_keys(entry, operation_keys);
        const auto number = [](const Node& node) {
            return static_cast<int>(node.as_integer(-1'000'000'000, 1'000'000'000)) - 1;
        };
        const Node* unit = entry.find("unit");
        Operation operation{
            index(jobs_, entry, "job"),          number(entry.at("step")), index(machines_, entry, "machine"),
            unit != nullptr ? number(*unit) : 0, time(entry.at("start")),  time(entry.at("end"))};
        if (const Node* setup = entry.find("setup"); setup != nullptr && !setup->is_null())
            operation.setup = time(*setup);
        if (const Node* leave = entry.find("leave"); leave != nullptr && !leave->is_null())
            operation.leave = time(*leave);
        return operation;
    }

    /// Programs that compute in floating point write 0.30000000000000004 for 0.3, so that much noise is forgiven.
    Time time(const Node& node) const {
        const std::string& text = node.as_text();
        const double tick = shop_.scale.units(1);
        const double ticks = node.as_real() / tick;
        if (std::abs(ticks) > 2 * static_cast<double>(most_work))
            node.fail(fmt::format("the time {} is too large", text));

        // Exact where the text allows: a double may miss the last digit of a long time.
        const std::size_t point = std::min(text.find('.'), text.size());
        std::string decimals = text.substr(std::min(point + 1, text.size()));
        if (std::ssize(decimals) <= shop_.scale.decimals && text.find_first_of("eE") == std::string::npos) {
            decimals.resize(shop_.scale.decimals, '0');
            if (const auto exact = parse_integer(text.substr(0, point) + decimals)) return *exact;
        }
        if (std::abs(ticks - std::round(ticks)) > std::min(1e-3, 1e-12 * std::max(1.0, std::abs(ticks)))) {
            node.fail(fmt::format("the time {} is no multiple of {}, as all the instance's times are", text,
                                  shop_.scale.format(1)));
        }
        return std::llround(ticks);
    }

private:
    using Names = std::unordered_map<std::string, int>;

    int index(const Names& names, const Node& entry, const char* key) {
        const Node& name = entry.at(key);
        if (const auto found = names.find(name.as_text()); found != names.end()) return found->second;
        faults_.push_back(name.place().describe(fmt::format("the instance has no {} '{}'", key, name.as_text())));
        return 0;
    }

    const Shop& shop_;
    std::vector<std::string>& faults_;
    Names jobs_;
    Names machines_;
};

void check_cost(const Shop& shop, const Node& document, Verdict& verdict) {
    const Node* named = document.find("objective");
    const Objective objective = named != nullptr ? Objective::named(*named) : shop.objective;
    // No schedule gives a program's own cost.
    verdict.objective = objective == Objective::foreign() ? shop.objective : objective;
    verdict.cost = verdict.objective.cost_of(shop, verdict.schedule);
    const Node* claimed = document.find("cost");
    const CostScale scale = objective.scale(shop);
    if (claimed == nullptr || objective == Objective::foreign() || claimed->as_text() == scale.format(verdict.cost) ||
        scale.exactly(claimed->as_real()) == verdict.cost)
        return;
    verdict.faults.push_back(fmt::format("the cost is given as {}, but the schedule's {} is {}", claimed->as_text(),
                                         objective.noun(), scale.format(verdict.cost)));
}

}  // namespace

Node operations_to_node(const Shop& shop, const Schedule& schedule) {
    Node list = Node::list();
    for (const Operation& operation : schedule) {
        Node entry = Node::map({{"job", Node::string(shop.jobs[operation.job])},
                                {"step", Node::integer(operation.step + 1)},
                                {"machine", Node::string(shop.machines[operation.machine].name)},
                                {"unit", Node::integer(operation.unit + 1)},
                                {"start", Node::time(operation.start, shop.scale)},
                                {"end", Node::time(operation.end, shop.scale)}});
        if (operation.setup) entry.add("setup", Node::time(*operation.setup, shop.scale));
        if (operation.leave) entry.add("leave", Node::time(*operation.leave, shop.scale));
        list.push(std::move(entry));
    }
    return list;
}

std::string operations_to_csv(const Shop& shop, const Schedule& schedule) {
    const bool setups =
        std::ranges::any_of(schedule, [](const Operation& operation) { return operation.setup.has_value(); });
    const bool leaves =
        std::ranges::any_of(schedule, [](const Operation& operation) { return operation.leave.has_value(); });
    std::string text =
        fmt::format("job,step,machine,unit,start,end{}{}\n", setups ? ",setup" : "", leaves ? ",leave" : "");
    for (const Operation& operation : schedule) {
        std::vector<std::string> cells{shop.jobs[operation.job],
                                       std::to_string(operation.step + 1),
                                       shop.machines[operation.machine].name,
                                       std::to_string(operation.unit + 1),
                                       shop.scale.format(operation.start),
                                       shop.scale.format(operation.end)};
        if (setups) cells.push_back(shop.scale.format(operation.setup.value_or(0)));
        if (leaves) cells.push_back(shop.scale.format(operation.leave.value_or(operation.end)));
        text += csv_line(cells);
    }
    return text;
}

Node read_schedule_file(const std::filesystem::path& path) {
    const Place place = Place::in(path.string());
    const std::string text = text_of_file(read_input(path), {}, place, largest_file);
    if (trim(text).starts_with('{')) return parse_json(text, place);
    const Csv table = parse_csv(text, place);
    for (const char* key : {"job", "step", "machine", "start", "end"}) table.column(key);
    Node operations{Node::Kind::list, "", place};
    for (const Csv::Row& row : table.rows) {
        Node entry{Node::Kind::map, "", place.at(row.line)};
        for (std::size_t column = 0; column < table.header.size(); ++column) {
            const std::string key = lower_case(table.header[column]);
            if (row.cells[column].empty() || key.empty()) continue;
            const bool is_number = key != "job" && key != "machine" && std::ranges::count(operation_keys, key) > 0;
            entry.add(Node::string(key, place.at(table.header_line)),
                      Node::string(is_number ? table.number(row, column) : row.cells[column], entry.place()));
        }
        operations.push(std::move(entry));
    }
    Node document{Node::Kind::map, "", place};
    document.add("operations", std::move(operations));
    return document;
}

Verdict verify_schedule(const Instance& instance, const Problem& problem, const Node& document) {
    std::vector<std::string> known = words_of(
        "format problem instance algorithm parameters seed makespan lower_bound optimal iterations cpu_seconds "
        "wall_seconds time_to_best order operations objective cost cost_error costs late_jobs");
    for (const Algorithm& algorithm : problem.algorithms)
        known.insert(known.end(), algorithm.measures.begin(), algorithm.measures.end());
    note_unknown_keys(document, known);
    if (const Node* format = document.find("format"); format != nullptr && format->as_integer(1) > schedule_format) {
        format->fail(fmt::format("this schedule has format {}, but this shoplab reads up to {}", format->as_text(),
                                 schedule_format));
    }
    if (const Node* named = document.find("problem"); named != nullptr && named->as_text() != problem.name) {
        named->fail(fmt::format("this is a schedule for {}, but the instance was read as {}; see --problem",
                                named->as_text(), problem.name));
    }

    Verdict verdict;
    OperationReader reader{instance.shop(), verdict.faults};
    Schedule& schedule = verdict.schedule;
    for (const Node& entry : document.at("operations").items()) schedule.push_back(reader.read(entry));
    verdict.makespan = makespan_of(schedule);
    if (verdict.faults.empty()) verdict.faults = instance.check(schedule);
    if (verdict.faults.empty()) check_cost(instance.shop(), document, verdict);
    if (const Node* claimed = document.find("makespan");
        claimed != nullptr && reader.time(*claimed) != verdict.makespan) {
        verdict.faults.push_back(fmt::format("the makespan is given as {}, but the schedule ends at {}",
                                             claimed->as_text(), instance.shop().scale.format(verdict.makespan)));
    }
    return verdict;
}

}  // namespace shoplab
