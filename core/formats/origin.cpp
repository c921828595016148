#include "formats/origin.hpp"

#include <fmt/format.h>

#include <array>

#include "base/text.hpp"
#include "formats/job_table.hpp"
#include "formats/taillard.hpp"
#include "io/document.hpp"
#include "io/file.hpp"

namespace shoplab {
namespace {

/// Stands between a document and its table of jobs in Origin::text. Stores keep it, so it may never change.
constexpr std::string_view table_mark = "\n--- # The table of jobs follows.\n";

bool is_json(const std::string& text) {
    return trim(text).starts_with('{') && trim(text.substr(text.find('{') + 1, 80)).starts_with('"');
}

bool is_document(const std::string& text, const std::filesystem::path& path) {
    const auto has_key = [&](const std::string& key) {
        return text.starts_with(key) || text.find("\n" + key) != std::string::npos;
    };
    if (trim(text).starts_with('{') || has_key("problem:") || (has_key("jobs:") && has_key("machines:"))) return true;
    // The name decides only which error a broken document gets.
    const std::string extension = lower_case(path.extension().string());
    return (extension == ".yaml" || extension == ".yml" || extension == ".json") &&
           (text.find(": ") != std::string::npos || !is_matrix_text(text));
}

Node parse_instance_document(const std::string& text, const Place& place) {
    return is_json(text) && !place.source->ends_with(".yaml") ? parse_json(text, place) : parse_document(text, place);
}

/// The file that a document's `jobs` names, if it names one.
std::optional<std::filesystem::path> table_named_by(const Node& document, const std::string& source) {
    const Node* jobs = document.is_map() ? document.find("jobs") : nullptr;
    if (jobs == nullptr || !jobs->is_scalar() || parse_real(jobs->as_text())) return std::nullopt;
    return (std::filesystem::path{source}.parent_path() / jobs->as_name()).lexically_normal();
}

/// Makes an origin complete in itself, for the store.
void attach_table(Origin& origin) {
    // Documents that list their jobs can be large, and are not parsed just to find that out.
    constexpr std::size_t largest_with_table = 200'000;
    const std::string& text = *origin.text;
    const bool names_one = std::ranges::any_of(
        std::array{".csv", ".tsv", ".txt"},
        [lower = lower_case(text)](const char* ending) { return lower.find(ending) != std::string::npos; });
    if (origin.has_table() || (text.size() > largest_with_table && !names_one)) return;
    const Node document = parse_instance_document(text, Place::in(origin.source));
    const auto table = table_named_by(document, origin.source);
    if (!table) return;
    if (std::error_code ignored; !exists(*table, ignored))
        document.at("jobs").fail(
            fmt::format("jobs must be a list, or the name of a table, but there is no file '{}'", table->string()));
    origin.text = std::make_shared<const std::string>(text + std::string{table_mark} + read_text(*table));
}

std::optional<Node> convert(const Catalog& catalog, const Origin& origin) {
    for (const Problem& problem : catalog) {
        if (!problem.convert) continue;
        if (auto document = problem.convert(*origin.text, origin.part, Place::in(origin.source))) return document;
    }
    return std::nullopt;
}

std::size_t find_part(const std::vector<Matrix>& matrices, const std::string& part, const Place& place) {
    std::vector<std::string> titles;
    for (std::size_t index = 0; index < matrices.size(); ++index) {
        if (part.empty() || part == matrices[index].title || part == std::to_string(index + 1)) return index;
        if (!matrices[index].title.empty()) titles.push_back(matrices[index].title);
    }
    throw InputError{place, fmt::format("this file has {} and none is '#{}'{}", count_of(matrices.size(), "instance"),
                                        part, titles.empty() ? "" : suggest(part, titles))};
}

}  // namespace

bool Origin::has_table() const { return text && text->find(table_mark) != std::string::npos; }

Origin generated_origin(const Settings& settings, std::uint64_t seed) {
    return {Origin::Kind::generated, to_json(settings.to_node()), std::to_string(seed)};
}

std::vector<NamedOrigin> origins_in_file(const Catalog& catalog, const std::filesystem::path& path) {
    Origin origin{Origin::Kind::file, path.string()};
    std::error_code ignored;
    if (const std::size_t mark = origin.source.rfind('#'); mark != std::string::npos && !exists(path, ignored)) {
        origin.part = origin.source.substr(mark + 1);
        origin.source.resize(mark);
    }
    origin.text = std::make_shared<const std::string>(read_text(origin.source));
    const Place place = Place::in(origin.source);
    const std::string stem = one_line(std::filesystem::path{origin.source}.stem().string());

    if (convert(catalog, origin)) return {{origin.part.empty() ? stem : stem + "#" + origin.part, origin}};
    const bool native = is_document(*origin.text, origin.source);
    if (native) attach_table(origin);
    if (native || !is_matrix_text(*origin.text)) {
        if (!origin.part.empty() && origin.part != "1")
            throw InputError{place, fmt::format("this file has 1 instance and none is '#{}'", origin.part)};
        return {{stem, origin}};
    }

    const std::vector<Matrix> matrices = parse_matrices(*origin.text, place);
    const std::size_t first = find_part(matrices, origin.part, place);
    const std::size_t last = origin.part.empty() ? matrices.size() : first + 1;
    std::vector<NamedOrigin> origins;
    for (std::size_t index = first; index < last; ++index) {
        origin.part = matrices[index].title.empty() ? std::to_string(index + 1) : matrices[index].title;
        origins.push_back({matrices.size() == 1 ? stem : stem + "#" + origin.part, origin});
    }
    return origins;
}

NamedOrigin find_origin(const Catalog& catalog, const std::string& argument) {
    std::error_code ignored;
    if (!std::filesystem::is_regular_file(argument, ignored) && argument.starts_with("ta") &&
        parse_integer(argument.substr(2))) {
        if (find_named(taillard_instances(), argument) != nullptr)
            return {argument, {Origin::Kind::built_in, argument}};
        throw InputError{fmt::format("there is no file '{}', and the built-in instances are ta001 to ta120", argument)};
    }
    std::vector<NamedOrigin> origins = origins_in_file(catalog, argument);
    if (origins.size() > 1) {
        throw InputError{Place::in(argument), fmt::format("this file has {} instances; choose one, as in {}#{}",
                                                          origins.size(), argument, origins.front().origin.part)};
    }
    return std::move(origins.front());
}

ParsedOrigin::ParsedOrigin(const Catalog& catalog, Origin origin)
    : origin_{std::move(origin)}, place_{Place::in(origin_.source)} {
    if (origin_.kind == Origin::Kind::generated) return;
    if (origin_.kind == Origin::Kind::built_in) {
        const TaillardInstance* instance = find_named(taillard_instances(), origin_.source);
        if (instance == nullptr) throw InputError{place_, "there is no such built-in instance"};
        matrix_ = instance->matrix();
        return;
    }

    const std::string& text = *origin_.text;
    document_ = convert(catalog, origin_);
    if (!document_ && is_document(text, origin_.source)) parse_native();
    if (document_) {
        if (const Node* name = document_->find("problem")) named_problem_ = &find_problem(catalog, *name);
    } else if (is_matrix_text(text)) {
        std::vector<Matrix> matrices = parse_matrices(text, place_);
        matrix_ = std::move(matrices[find_part(matrices, origin_.part, place_)]);
    } else {
        table_ = parse_csv(text, place_);
        document_ = Node{Node::Kind::map, "", place_};
    }
}

void ParsedOrigin::parse_native() {
    const std::string& text = *origin_.text;
    const std::size_t mark = text.find(table_mark);
    document_ = parse_instance_document(text.substr(0, mark), place_);
    const auto table = table_named_by(*document_, origin_.source);
    if (mark == std::string::npos) return;
    if (!table) throw InputError{place_, "a table of jobs follows this document, but its 'jobs' names none"};
    table_ = parse_csv(std::string_view{text}.substr(mark + table_mark.size()), Place::in(table->string()));
}

InstancePointer ParsedOrigin::load(const Problem& problem, const Settings& options) const {
    if (origin_.kind == Origin::Kind::generated) {
        const Settings settings{problem.generator, parse_json(origin_.source, Place::in("generate")), problem.name};
        const std::uint64_t seed = std::stoull(origin_.part);
        return problem.make ? problem.make(settings, seed, options)
                            : problem.read(problem.generate(settings, seed), options);
    }
    if (matrix_) {
        if (!problem.read_matrix)
            throw InputError{place_,
                             fmt::format("this is a matrix of times, which is no instance of {}", problem.name)};
        const std::string* layout = options.find("layout");
        return problem.read_matrix(matrix_->oriented(layout != nullptr ? *layout : "auto", place_), options, place_);
    }
    if (named_problem_ != nullptr && named_problem_->name != problem.name) {
        document_->at("problem").fail(
            fmt::format("this is an instance of {}, not of {}", named_problem_->name, problem.name));
    }
    if (!table_) return problem.read(*document_, options);
    if (!problem.read_table) throw InputError{table_->place, fmt::format("{} takes no table of jobs", problem.name)};
    JobTable table{*table_};
    return problem.read(problem.read_table(table, *document_), options);
}

}  // namespace shoplab
