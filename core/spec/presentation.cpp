#include "spec/presentation.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/notices.hpp"
#include "base/text.hpp"
#include "formats/value_table.hpp"
#include "io/csv.hpp"
#include "io/table_file.hpp"
#include "model/objective.hpp"

namespace shoplab {
namespace {

const std::vector<std::string> reference_names{"best_known", "campaign_best", "lower_bound"};

/// shoplab's own columns and parameters are in lower case, but those of an external program may not be.
std::string key_of_column(const std::string& heading) {
    static const std::vector<std::string> own{"instance", "name", "scenario", "problem",   "algorithm", "configuration",
                                              "source",   "n",    "m",        "objective", "lines"};
    return std::ranges::count(own, lower_case(heading)) > 0 ? lower_case(heading) : heading;
}

PublishedValues read_table(const std::filesystem::path& path, const std::string& value_column) {
    Csv table = read_csv(path);
    const std::vector<std::string> headings = table.header;
    if (value_column == "best_known") name_best_known_columns(table);
    const std::size_t values = table.column(value_column);
    const std::string heading = replace_all(replace_all(lower_case(headings[values]), " ", ""), "_", "");
    const bool names_default_objective =
        value_column == "best_known" && (heading.ends_with("makespan") || heading == "cmax");
    PublishedValues published;
    for (const Csv::Row& row : table.rows) {
        PublishedValue& item = published.emplace_back(
            PublishedValue{{}, parse_real(table.number(row, values)).value(), table.place.at(row.line)});
        for (std::size_t column = 0; column < table.header.size(); ++column) {
            if (column != values && !row.cells[column].empty() && !table.header[column].empty())
                item.keys.set(key_of_column(table.header[column]), table.value(row, column));
        }
        if (names_default_objective) item.keys.set("objective", Objective{}.name());
    }
    return published;
}

/// A CSV file, a list of rows, or a mapping from `key_column` to values.
PublishedValues read_values(const Node* node, const std::filesystem::path& folder, const std::string& key_column,
                            const std::string& value_column) {
    if (node == nullptr) return {};
    if (node->is_scalar()) return read_table((folder / node->as_name()).lexically_normal(), value_column);
    PublishedValues published;
    if (node->is_list()) {
        for (const Node& row : node->items()) {
            PublishedValue& item =
                published.emplace_back(PublishedValue{{}, row.at(value_column).as_real(), row.place()});
            for (const Node& key : row.keys()) {
                if (key.as_text() != value_column) item.keys.set(key.as_text(), row.at(key.as_text()).as_text());
            }
        }
        return published;
    }
    for (const Node& key : node->keys()) {
        published.push_back({{}, node->at(key.as_text()).as_real(), key.place()});
        published.back().keys.set(key_column, key.as_text());
    }
    return published;
}

Node values_to_node(const PublishedValues& published, const std::string& value_column) {
    Node rows = Node::list();
    for (const PublishedValue& item : published) {
        Node row = item.keys.to_node();
        row.add(value_column, Node::real(item.value));
        rows.push(std::move(row));
    }
    return rows;
}

std::vector<std::string> read_columns(const Node& node) {
    std::vector<std::string> columns;
    for (const Node& item : node.is_list() ? node.items() : std::vector{node}) {
        if (std::ranges::count(columns, item.as_name()) > 0)
            item.fail(fmt::format("'{}' is listed twice", item.as_name()));
        columns.push_back(item.as_name());
    }
    return columns;
}

void read_analysis(const Node& analysis, Presentation& presentation) {
    analysis.allow_keys({"interactions", "features", "means", "alpha", "measure"});
    if (const Node* node = analysis.find("measure"))
        presentation.measure =
            node->as_choice({"rpd", "rdi"}) == 0 ? Presentation::Measure::rpd : Presentation::Measure::rdi;
    if (const Node* node = analysis.find("interactions")) presentation.interactions = node->as_flag();
    if (const Node* node = analysis.find("means"))
        presentation.configuration_means = node->as_choice({"runs", "configuration"}) == 1;
    if (const Node* node = analysis.find("features")) {
        presentation.features = read_columns(*node);
        if (presentation.configuration_means && !presentation.features.empty()) {
            node->fail("a mean per configuration averages over the instances, so their features cannot be factors");
        }
    }
    if (const Node* node = analysis.find("alpha")) presentation.alpha = read_alpha(*node);
}

void read_report(const Node& report, Presentation& presentation) {
    report.allow_keys({"group_by", "target", "versus"});
    if (const Node* group_by = report.find("group_by")) {
        for (const Node& grouping : group_by->one_or_more()) {
            if (presentation.groupings.emplace_back(read_columns(grouping)).empty())
                grouping.fail("this grouping is empty");
        }
    }
    if (const Node* target = report.find("target")) presentation.target = target->as_real();
    if (const Node* versus = report.find("versus")) {
        presentation.versus = read_columns(*versus);
        if (presentation.versus.size() != 2)
            versus->fail("expected two algorithms or configurations, such as [ig, auto]");
    }
}

void read_reference(const Node& reference, Presentation& presentation) {
    if (!reference.is_map()) {
        presentation.reference = static_cast<Presentation::Reference>(reference.as_choice(reference_names));
        return;
    }
    reference.allow_keys({"algorithm"});
    presentation.reference_algorithm = reference.at("algorithm").as_name();
    presentation.reference = Presentation::Reference::algorithm;
}

PublishedValues read_best_known(const Node& node, const std::filesystem::path& folder) {
    PublishedValues values = read_values(&node, folder, "instance", "best_known");
    for (PublishedValue& value : values) {
        if (value.keys.find("instance") != nullptr) continue;
        if (value.keys.find("name") == nullptr) throw InputError{value.place, "a best-known value needs an 'instance'"};
        value.keys.set("instance", value.keys.text("name"));
    }
    return values;
}

/// `options` are the spec's.
void read_published(const Node& published, const Node* options, const std::filesystem::path& folder,
                    Presentation& presentation) {
    published.allow_keys({"source", "makespans", "costs", "arpd", "f"});
    if (const Node* source = published.find("source")) presentation.source = one_line(source->as_text());
    presentation.costs = read_values(published.find("makespans"), folder, "instance", "makespan");
    const Node* objective = options != nullptr && options->is_map() ? options->find("objective") : nullptr;
    for (PublishedValue& value : read_values(published.find("costs"), folder, "instance", "cost")) {
        if (value.keys.find("objective") == nullptr && objective == nullptr)
            throw InputError{value.place, "a published cost needs an 'objective', in its row or in the spec's options"};
        if (value.keys.find("objective") == nullptr) value.keys.set("objective", objective->as_text());
        presentation.costs.push_back(std::move(value));
    }
    for (const PublishedValue& value : presentation.costs) {
        if (value.keys.find("instance") == nullptr)
            throw InputError{value.place, "a published value needs an 'instance'"};
    }
    presentation.arpd = read_values(published.find("arpd"), folder, "configuration", "arpd");
    presentation.f = read_values(published.find("f"), folder, "source", "f");
}

}  // namespace

double read_alpha(const Node& node) {
    const double alpha = node.as_real();
    if (alpha < 1e-4 || alpha > 0.5) node.fail("alpha must be from 0.0001 to 0.5");
    return alpha;
}

Presentation Presentation::read(const Node& spec, const std::filesystem::path& folder) {
    Faults faults;
    Presentation presentation = read(spec, folder, faults);
    faults.throw_if_any();
    return presentation;
}

Presentation Presentation::read(const Node& spec, const std::filesystem::path& folder, Faults& faults) {
    Presentation presentation;
    if (const Node* node = spec.find("reference"))
        faults.attempt(node->place(), [&] { read_reference(*node, presentation); });
    if (const Node* node = spec.find("best_known"))
        faults.attempt(node->place(), [&] { presentation.best_known = read_best_known(*node, folder); });
    const auto read_section = [&](const char* key, const std::function<void(const Node&, Presentation&)>& read_into) {
        if (spec.find(key) == nullptr) return;
        const auto try_out = [&](const Node& part) {
            const Notices unheard;
            Presentation trial;
            read_into(part, trial);
        };
        read_into(faults.sound_part(spec.at(key), try_out), presentation);
    };
    read_section("analysis", read_analysis);
    read_section("report", read_report);
    read_section("published", [&](const Node& node, Presentation& into) {
        read_published(node, spec.find("options"), folder, into);
    });
    return presentation;
}

Node Presentation::to_node() const {
    Node group_by = Node::list();
    for (const auto& grouping : groupings) group_by.push(Node::strings(grouping));
    Node analysis = Node::map({{"interactions", Node::flag(interactions)},
                               {"features", Node::strings(features)},
                               {"means", Node::string(configuration_means ? "configuration" : "runs")},
                               {"alpha", Node::real(alpha)}});
    if (measure != Measure::by_objective)
        analysis.add("measure", Node::string(measure == Measure::rpd ? "rpd" : "rdi"));
    Node report = groupings.empty() ? Node::map() : Node::map({{"group_by", group_by}});
    if (target) report.add("target", Node::real(*target));
    if (!versus.empty()) report.add("versus", Node::strings(versus));
    Node node = Node::map(
        {{"reference", reference == Reference::algorithm ? Node::map({{"algorithm", Node::string(reference_algorithm)}})
                                                         : Node::string(reference_names[static_cast<int>(reference)])},
         {"analysis", analysis},
         {"report", report},
         {"published", Node::map({{"source", Node::string(source)},
                                  {"makespans", values_to_node(costs, "makespan")},
                                  {"arpd", values_to_node(arpd, "arpd")},
                                  {"f", values_to_node(f, "f")}})}});
    if (!best_known.empty()) node.add("best_known", values_to_node(best_known, "best_known"));
    return node;
}

}  // namespace shoplab
