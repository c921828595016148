#include "report/spec_schema.hpp"

#include <nlohmann/json.hpp>

#include "base/text.hpp"
#include "external/program.hpp"

namespace shoplab {
namespace {

using Schema = nlohmann::ordered_json;

/// The part that no declaration gives.
constexpr const char* fixed_schema = R"({
  "$schema": "http://json-schema.org/draft-07/schema#",
  "title": "A shoplab spec",
  "type": "object",
  "additionalProperties": false,
  "anyOf": [{"required": ["instances", "algorithms"]}, {"required": ["specs"]}],
  "properties": {
    "name": {"$ref": "#/definitions/text", "description": "Names the output folder."},
    "title": {"$ref": "#/definitions/text"},
    "specs": {"type": ["array", "string"], "description": "Makes this file a list of specs."},
    "problem": {},
    "seed": {"type": "integer", "minimum": 0},
    "instances": {"type": ["array", "object"]},
    "options": {"type": ["object", "null"], "description": "The problem's options, for every scenario."},
"scenarios": {"type": ["object", "null"], "description": "Named sets of the problem's options."},
    "algorithms": {},
    "replications": {"type": "integer", "minimum": 1},
    "budget": {"$ref": "#/definitions/budget"},
    "reference": {"anyOf": [{"enum": ["best_known", "campaign_best", "lower_bound"]},
                            {"type": "object", "required": ["algorithm"]}]},
    "best_known": {"type": ["string", "object", "array"], "description": "A CSV file, or instances with their values."},
    "analysis": {"type": "object", "additionalProperties": false, "properties": {
      "measure": {"enum": ["rpd", "rdi"]}, "interactions": {"type": "boolean"}, "features": {"type": ["array", "string"]},
      "means": {"enum": ["runs", "configuration"]}, "alpha": {"type": "number", "minimum": 0.0001, "maximum": 0.5}}},
    "report": {"type": "object", "additionalProperties": false, "properties": {
      "group_by": {"type": ["array", "string"]}, "target": {"type": "number"},
      "versus": {"type": "array", "minItems": 2, "maxItems": 2}}},
    "published": {"type": "object", "additionalProperties": false, "properties": {
      "source": {"$ref": "#/definitions/text"}, "makespans": {}, "costs": {}, "arpd": {}, "f": {}}},
    "tune": {"type": ["object", "null"], "additionalProperties": false, "properties": {
      "runs": {"type": "integer", "minimum": 1}, "cpu_seconds": {"type": "number", "exclusiveMinimum": 0},
      "test": {"enum": ["friedman", "t"]}, "first_test": {"type": "integer", "minimum": 2},
      "each_test": {"type": "integer", "minimum": 1}, "confidence": {"type": "number", "minimum": 0.5, "exclusiveMaximum": 1},
      "survivors": {"type": "integer", "minimum": 1}, "rounds": {"type": "integer", "minimum": 1},
      "seed": {"type": "integer", "minimum": 0}}}
  },
  "definitions": {
    "text": {"type": ["string", "number"]},
    "formula": {"type": ["number", "string"], "description": "A number, or arithmetic in n and m."},
    "budget": {"type": ["object", "null"], "additionalProperties": false, "properties": {
      "iterations": {"$ref": "#/definitions/formula"}, "cpu_seconds": {"$ref": "#/definitions/formula"},
      "seconds": {"$ref": "#/definitions/formula"}, "threads": {"type": "integer", "minimum": 1}}},
    "steps": {"type": "object", "additionalProperties": false, "required": ["from", "to"], "properties": {
      "from": {"type": "number"}, "to": {"type": "number"}, "step": {"type": "number", "exclusiveMinimum": 0},
      "when": {"type": "object"}}},
    "range": {"type": "object", "additionalProperties": false, "anyOf": [{"required": ["integer"]}, {"required": ["real"]}],
      "properties": {"integer": {"type": "array", "items": {"type": "integer"}, "minItems": 2, "maxItems": 2},
                     "real": {"type": "array", "items": {"type": "number"}, "minItems": 2, "maxItems": 2},
                     "log": {"type": "boolean"}, "when": {"type": "object"}}}
  }
})";

Schema reference_to(const std::string& name) { return {{"$ref", "#/definitions/" + name}}; }

Schema closed_mapping(Schema properties) {
    return {{"type", Schema::array({"object", "null"})},
            {"additionalProperties", false},
            {"properties", std::move(properties)}};
}

Schema one_or_list(const Schema& item) {
    return {{"if", {{"type", "array"}}}, {"then", {{"items", item}}}, {"else", item}};
}

Schema value_schema(const Parameter& parameter) {
    using Kind = Parameter::Kind;
    if (parameter.kind == Kind::flag) return {{"type", "boolean"}};
    if (parameter.kind == Kind::text) return reference_to("text");
    Schema words = Schema::array();
    for (const std::string& word : parameter.words)
        words.push_back(parse_real(word) ? Schema::parse(word) : Schema(word));
    if (parameter.kind == Kind::choice) return {{"enum", words}};
    Schema forms = Schema::array({{{"type", parameter.kind == Kind::integer ? "integer" : "number"},
                                   {"minimum", parameter.least},
                                   {"maximum", parameter.most}}});
    if (!words.empty()) forms.push_back({{"enum", words}});
    if (parameter.kind == Kind::range) forms.push_back({{"type", "string"}, {"pattern", R"([0-9] *\.\. *[0-9.])"}});
    return forms.size() == 1 ? forms.front() : Schema{{"anyOf", forms}};
}

class SchemaMaker {
public:
    explicit SchemaMaker(const Catalog& catalog) : root_(Schema::parse(fixed_schema)) {
        root_["properties"]["problem"] = {{"enum", names_of(catalog)}, {"default", catalog.front().name}};
        for (const Problem& problem : catalog) {
            Schema condition{{"properties", {{"problem", {{"const", problem.name}}}}}};
            if (&problem != &catalog.front()) condition["required"] = Schema::array({"problem"});
            Schema keys = keys_of(problem);
            root_["allOf"].push_back({{"if", condition}, {"then", {{"properties", keys}}}});
        }
    }

    const Schema& schema() const { return root_; }

private:
    Schema define(const std::string& name, Schema schema) {
        root_["definitions"][name] = std::move(schema);
        return reference_to(name);
    }

    /// With `as_grid`, a value may also be a list, a conditional list or a range.
    Schema settings_of(const std::string& owner, const Parameters& parameters, bool as_grid) {
        Schema properties = Schema::object();
        for (const Parameter& parameter : parameters) {
            const Schema value = define(owner + "." + parameter.name, value_schema(parameter));
            const Schema levels = one_or_list({{"anyOf", Schema::array({value, reference_to("steps")})}});
            Schema forms = Schema::array({as_grid ? levels : value});
            if (as_grid) {
                forms.push_back({{"type", "object"},
                                 {"required", Schema::array({"values", "when"})},
                                 {"properties", {{"values", levels}}}});
                forms.push_back(reference_to("range"));
            }
            properties[parameter.name] = {{"description", parameter.help + " Default: " + parameter.fallback + "."},
                                          {"anyOf", forms}};
        }
        return closed_mapping(std::move(properties));
    }

    Schema entry_of(const Problem& problem) {
        Schema names = names_of(problem.algorithms);
        Schema properties{{"name", {{"enum", names}}},
                          {"label", reference_to("text")},
                          {"parameters", Schema::object()},
                          {"paired", {{"type", "array"}}},
                          {"exclude", {{"type", Schema::array({"array", "null"})}}},
                          {"budget", reference_to("budget")}};
        properties["name"]["enum"].push_back(external_name);
        for (const std::string& key : ExternalProgram::keys())
            properties[key] = {{"description", "Only for external."}};
        Schema entry = closed_mapping(std::move(properties));
        entry["required"] = Schema::array({"name"});
        for (const Algorithm& algorithm : problem.algorithms) {
            Schema parameters = settings_of(problem.name + "." + algorithm.name, algorithm.parameters, true);
            parameters["description"] = algorithm.help;
            entry["allOf"].push_back({{"if", {{"properties", {{"name", {{"const", algorithm.name}}}}}}},
                                      {"then", {{"properties", {{"parameters", parameters}}}}}});
        }
        return {{"if", {{"type", "string"}}}, {"then", {{"enum", names}}}, {"else", entry}};
    }

    Schema keys_of(const Problem& problem) {
        const Schema source =
            closed_mapping({{"taillard", Schema::object()},
                            {"files", {{"type", Schema::array({"string", "array"})}}},
                            {"generate", settings_of(problem.name + ".generate", problem.generator, true)},
                            {"count", {{"type", "integer"}, {"minimum", 1}}},
                            {"seed", {{"type", "integer"}, {"minimum", 0}}},
                            {"paired", {{"type", "array"}}},
                            {"exclude", Schema::object()},
                            {"prefix", reference_to("text")}});
        const Schema options =
            define(problem.name + ".options", settings_of(problem.name + ".option", problem.options, false));
        return {{"instances", one_or_list(define(problem.name + ".source", source))},
                {"options", options},
                {"scenarios", {{"additionalProperties", options}}},
                {"algorithms", one_or_list(define(problem.name + ".algorithm", entry_of(problem)))}};
    }

    Schema root_;
};

}  // namespace

std::string spec_schema(const Catalog& catalog) { return SchemaMaker{catalog}.schema().dump(1) + "\n"; }

}  // namespace shoplab
