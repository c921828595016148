#include "model/origin.hpp"

#include <fmt/core.h>

#include "base/text.hpp"
#include "io/document.hpp"
#include "io/file.hpp"
#include "model/taillard.hpp"

namespace shoplab {
namespace {

bool is_json(const std::string& text) {
    return trim(text).starts_with('{') && trim(text.substr(text.find('{') + 1, 80)).starts_with('"');
}

bool is_document(const std::string& text, const std::filesystem::path& path) {
    const std::string extension = lower_case(path.extension().string());
    if (extension == ".yaml" || extension == ".yml" || extension == ".json" || trim(text).starts_with('{')) return true;
    return text.starts_with("problem:") || text.find("\nproblem:") != std::string::npos;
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
    if (is_document(*origin.text, origin.source)) {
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
    if (!document_ && is_document(text, origin_.source)) {
        document_ = is_json(text) && !origin_.source.ends_with(".yaml") ? parse_json(text, place_)
                                                                        : parse_document(text, place_);
    }
    if (!document_) {
        std::vector<Matrix> matrices = parse_matrices(text, place_);
        matrix_ = std::move(matrices[find_part(matrices, origin_.part, place_)]);
    } else if (const Node* name = document_->find("problem")) {
        named_problem_ = &find_problem(catalog, *name);
    }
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
        return problem.read_matrix(*matrix_, options, place_);
    }
    if (named_problem_ != nullptr && named_problem_->name != problem.name) {
        document_->at("problem").fail(
            fmt::format("this is an instance of {}, not of {}", named_problem_->name, problem.name));
    }
    return problem.read(*document_, options);
}

}  // namespace shoplab
