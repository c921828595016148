#include "spec/presentation.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.hpp"
#include "io/csv.hpp"

namespace shoplab {
namespace {

const std::vector<std::string> reference_names{"best_known", "campaign_best", "lower_bound"};

/// shoplab's own columns and parameters are in lower case, but those of an external program may not be.
std::string key_of_column(const std::string& heading) {
    static const std::vector<std::string> own{"instance",      "name",   "scenario", "problem", "algorithm",
                                              "configuration", "source", "n",        "m"};
    return std::ranges::count(own, lower_case(heading)) > 0 ? lower_case(heading) : heading;
}

PublishedValues read_table(const std::filesystem::path& path, const std::string& value_column) {
    const Csv table = read_csv(path);
    const std::size_t values = table.column(value_column);
    PublishedValues published;
    for (const Csv::Row& row : table.rows) {
        PublishedValue& item = published.emplace_back(
            PublishedValue{{}, parse_real(table.number(row, values)).value(), table.place.at(row.line)});
        for (std::size_t column = 0; column < table.header.size(); ++column) {
            if (column != values && !row.cells[column].empty())
                item.keys.set(key_of_column(table.header[column]), table.value(row, column));
        }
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
    analysis.allow_keys({"interactions", "features", "means", "alpha"});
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

}  // namespace

double read_alpha(const Node& node) {
    const double alpha = node.as_real();
    if (alpha < 1e-4 || alpha > 0.5) node.fail("alpha must be from 0.0001 to 0.5");
    return alpha;
}

Presentation Presentation::read(const Node& spec, const std::filesystem::path& folder) {
    Presentation presentation;
    if (const Node* reference = spec.find("reference"); reference != nullptr && reference->is_map()) {
        reference->allow_keys({"algorithm"});
        presentation.reference = Reference::algorithm;
        presentation.reference_algorithm = reference->at("algorithm").as_name();
    } else if (reference != nullptr) {
        presentation.reference = static_cast<Reference>(reference->as_choice(reference_names));
    }
    presentation.best_known = read_values(spec.find("best_known"), folder, "instance", "best_known");
    for (PublishedValue& value : presentation.best_known) {
        if (value.keys.find("instance") != nullptr) continue;
        if (value.keys.find("name") == nullptr) throw InputError{value.place, "a best-known value needs an 'instance'"};
        value.keys.set("instance", value.keys.text("name"));
    }
    if (const Node* analysis = spec.find("analysis")) read_analysis(*analysis, presentation);
    if (const Node* report = spec.find("report")) {
        report->allow_keys({"group_by"});
        if (const Node* group_by = report->find("group_by")) {
            for (const Node& grouping : group_by->one_or_more()) {
                if (presentation.groupings.emplace_back(read_columns(grouping)).empty())
                    grouping.fail("this grouping is empty");
            }
        }
    }
    if (const Node* published = spec.find("published")) {
        published->allow_keys({"source", "makespans", "arpd", "f"});
        if (const Node* source = published->find("source")) presentation.source = one_line(source->as_text());
        presentation.costs = read_values(published->find("makespans"), folder, "instance", "makespan");
        for (const PublishedValue& value : presentation.costs) {
            if (value.keys.find("instance") == nullptr)
                throw InputError{value.place, "a published value needs an 'instance'"};
        }
        presentation.arpd = read_values(published->find("arpd"), folder, "configuration", "arpd");
        presentation.f = read_values(published->find("f"), folder, "source", "f");
    }
    return presentation;
}

Node Presentation::to_node() const {
    Node group_by = Node::list();
    for (const auto& grouping : groupings) group_by.push(Node::strings(grouping));
    Node node = Node::map(
        {{"reference", reference == Reference::algorithm ? Node::map({{"algorithm", Node::string(reference_algorithm)}})
                                                         : Node::string(reference_names[static_cast<int>(reference)])},
         {"analysis", Node::map({{"interactions", Node::flag(interactions)},
                                 {"features", Node::strings(features)},
                                 {"means", Node::string(configuration_means ? "configuration" : "runs")},
                                 {"alpha", Node::real(alpha)}})},
         {"report", groupings.empty() ? Node::map() : Node::map({{"group_by", group_by}})},
         {"published", Node::map({{"source", Node::string(source)},
                                  {"makespans", values_to_node(costs, "makespan")},
                                  {"arpd", values_to_node(arpd, "arpd")},
                                  {"f", values_to_node(f, "f")}})}});
    if (!best_known.empty()) node.add("best_known", values_to_node(best_known, "best_known"));
    return node;
}

}  // namespace shoplab
