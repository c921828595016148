#include "formats/origin.hpp"

#include <fmt/format.h>

#include <utility>

#include "base/notices.hpp"
#include "base/text.hpp"
#include "formats/job_table.hpp"
#include "formats/matrix_file.hpp"
#include "formats/matrix_lines.hpp"
#include "formats/reading_options.hpp"
#include "formats/taillard.hpp"
#include "io/document.hpp"
#include "io/file.hpp"
#include "io/table_file.hpp"
#include "io/workbook.hpp"

namespace shoplab {
namespace {

/// Stands between a document and its table of jobs in Origin::text. Stores keep it, so it may never change.
constexpr std::string_view table_mark = "\n--- # The table of jobs follows.\n";

/// The text of the file itself, without its table and without a word on its encoding.
std::string own_text(const Origin& origin) {
    const Notices unheard;
    return decode_text(origin.text->substr(0, origin.text->find(table_mark)), Place::in(origin.source));
}

/// By the content alone: it begins with a brace, or has a line with one of the keys of an instance.
bool is_document(const std::string& text) {
    bool has_content = false;
    for (std::size_t begin = 0, end = 0; begin < text.size(); begin = end + 1) {
        end = std::min(text.find('\n', begin), text.size());
        const std::string start =
            replace_all(text.substr(begin, std::min<std::size_t>(end - begin, 200)), "\u00A0", " ");
        const std::string_view line = trim(start);
        if (line.empty() || line.starts_with('#') || line.starts_with("---") || line.starts_with('%')) continue;
        if (!std::exchange(has_content, true) && line.starts_with('{')) return true;
        // A matrix may label its sizes so, and a title may have a colon.
        if (is_numeric_line(line) && line.find_first_of(",-") == std::string::npos) return false;
        const std::size_t colon = line.find(':');
        if (colon == std::string::npos) continue;
        const std::string key = replace_all(std::string{trim(line.substr(0, colon))}, "\"", "");
        const std::string_view value = trim(line.substr(colon + 1, line.find('#') - colon - 1));
        const bool is_size =
            !value.empty() && value[0] >= '0' && value[0] <= '9' && value.find('.') == std::string::npos;
        if (((key == "jobs" || key == "machines") && !is_size) ||
            (key == "problem" && value.find_first_of(" ,;\t") == std::string::npos && !is_matrix_text(text)))
            return true;
    }
    return false;
}

std::optional<Node> convert(const Catalog& catalog, const std::string& text, const Origin& origin) {
    for (const Problem& problem : catalog) {
        if (!problem.convert) continue;
        if (auto document = problem.convert(text, origin.part, Place::in(origin.source))) return document;
    }
    return std::nullopt;
}

std::size_t find_part(const std::vector<std::string>& titles, const std::string& part, const Place& place) {
    const auto titled = std::ranges::find(titles, part);
    if (!part.empty() && titled != titles.end()) return titled - titles.begin();
    const std::int64_t number = part.empty() ? 1 : parse_integer(part).value_or(0);
    if (number >= 1 && number <= std::ssize(titles)) return number - 1;
    throw InputError{place, fmt::format("this file has {} and none is '#{}'{}", count_of(titles.size(), "instance"),
                                        part, titles.front().empty() ? "" : suggest(part, titles))};
}

/// A spec may give an option for some of its files, so this is no error.
void note_idle_options(const Settings& options, std::initializer_list<const char*> names, const Place& place,
                       const char* what) {
    for (const char* name : names) {
        if (!reading_option(options, name).empty())
            notice(place, fmt::format("the option {} has no effect on {}", name, what));
    }
}

InstancePointer load_table(const Problem& problem, const Settings& options, const std::string& text, const Place& place,
                           const Node& document, std::string& layout) {
    if (!problem.read_table) throw InputError{place, fmt::format("{} takes no table of jobs", problem.name)};
    JobTable table{parse_csv(text, place, ShortRows::pad), options};
    const Node whole = problem.read_table(table, document);
    layout = table.shape();
    return problem.read(whole, options);
}

InstancePointer load_matrix(const Problem& problem, const Settings& options, const Matrix& matrix, const Place& place) {
    if (!problem.read_matrix)
        throw InputError{place, fmt::format("this is a matrix of times, which is no instance of {}", problem.name)};
    return problem.read_matrix(matrix, options, place);
}

/// A document that was written for an external program names the options that it cannot hold otherwise.
Node without_options(const Node& document, const Problem& problem, const Settings& options) {
    const Node& named = document.at("options");
    const Settings wanted = problem.read_options(named);
    for (const Node& key : named.keys()) {
        if (wanted.text(key.as_text()) == options.text(key.as_text())) continue;
        key.fail(
            fmt::format("this instance is meant for the option {0}={1}; give --option {0}={1}, or set it in the spec",
                        key.as_text(), wanted.text(key.as_text())));
    }
    Node rest{Node::Kind::map, "", document.place()};
    for (const Node& key : document.keys()) {
        if (key.as_text() != "options") rest.add(key, document.at(key.as_text()));
    }
    return rest;
}

}  // namespace

bool Origin::has_table() const { return text && text->find(table_mark) != std::string::npos; }

Origin generated_origin(const Settings& settings, std::uint64_t seed) {
    return {Origin::Kind::generated, to_json(settings.to_node()), std::to_string(seed)};
}

std::vector<NamedOrigin> origins_in_file(const Catalog& catalog, const std::filesystem::path& path) {
    Origin origin{Origin::Kind::file, path.string()};
    origin.part = take_part(origin.source);
    origin.text = std::make_shared<const std::string>(read_input(origin.source));
    const Place place = Place::in(origin.source);
    const std::string stem = one_line(std::filesystem::path{origin.source}.stem().string());

    const std::string text = is_workbook(*origin.text) ? "" : own_text(origin);
    if (is_workbook(*origin.text) || convert(catalog, text, origin)) {
        origin.is_one_of_several = !origin.part.empty();
        return {{origin.part.empty() ? stem : stem + "#" + origin.part, origin}};
    }
    const bool is_matrix = !is_document(text) && is_matrix_text(text);
    const std::vector<std::string> titles = is_matrix ? matrix_titles(text, place) : std::vector<std::string>(1);
    const std::size_t first = find_part(titles, origin.part, place);
    const std::size_t last = origin.part.empty() ? titles.size() : first + 1;
    origin.is_one_of_several = titles.size() > 1;
    std::vector<NamedOrigin> origins;
    for (std::size_t index = first; index < last; ++index) {
        if (is_matrix) origin.part = titles[index].empty() ? std::to_string(index + 1) : titles[index];
        origins.push_back({titles.size() == 1 ? stem : stem + "#" + origin.part, origin});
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
    if (origin_.kind != Origin::Kind::file || is_workbook(*origin_.text)) return;
    const std::string text = own_text(origin_);
    document_ = convert(catalog, text, origin_);
    if (!document_ && is_document(text)) {
        document_ = parse_document(text, place_);
        attach_table();
    }
    if (const Node* name = document_ ? document_->find("problem") : nullptr)
        named_problem_ = &find_problem(catalog, *name);
}

void ParsedOrigin::attach_table() {
    const Node* jobs = document_->is_map() ? document_->find("jobs") : nullptr;
    if (jobs == nullptr || !jobs->is_scalar() || parse_real(jobs->as_text())) {
        if (origin_.has_table())
            throw InputError{place_, "a table of jobs follows this document, but its 'jobs' names none"};
        return;
    }
    std::string file = (std::filesystem::path{origin_.source}.parent_path() / jobs->as_name()).lexically_normal();
    table_place_ = Place::in(file);
    if (origin_.has_table()) return;
    take_part(file);
    if (std::error_code ignored; !std::filesystem::exists(file, ignored))
        jobs->fail(fmt::format("jobs must be a list, or the name of a table, but there is no file '{}'", file));
    origin_.text = std::make_shared<const std::string>(*origin_.text + std::string{table_mark} + read_input(file));
}

InstancePointer ParsedOrigin::load_document(const Problem& problem, const Settings& options,
                                            std::string& layout) const {
    if (named_problem_ != nullptr && named_problem_->name != problem.name)
        document_->at("problem").fail(
            fmt::format("this is an instance of {}, not of {}", named_problem_->name, problem.name));
    FileChoices choices{reading_option(options, "sheet"), reading_option(options, "encoding")};
    if (!table_place_) {
        layout = "a native document";
        note_idle_options(options, {"layout", "columns", "sheet"}, place_, "a document without a table");
        if (choices.encoding.empty() || !is_document(own_text(origin_)))
            return document_->find("options") == nullptr
                       ? problem.read(*document_, options)
                       : problem.read(without_options(*document_, problem, options), options);
        return problem.read(parse_document(decode_text(*origin_.text, place_, choices.encoding), place_), options);
    }
    const std::string_view bytes =
        std::string_view{*origin_.text}.substr(origin_.text->find(table_mark) + table_mark.size());
    const std::string& name = document_->at("jobs").as_text();
    if (const std::size_t mark = lower_case(name).rfind(".xlsx#"); mark != std::string::npos)
        choices.sheet = name.substr(name.find('#', mark) + 1);
    return load_table(problem, options, text_of_file(bytes, choices, *table_place_, largest_file), *table_place_,
                      *document_, layout);
}

InstancePointer ParsedOrigin::load_plain_file(const Problem& problem, const Settings& options,
                                              std::string& layout) const {
    const bool in_workbook = is_workbook(*origin_.text);
    const std::string sheet = in_workbook && !origin_.part.empty() ? origin_.part : reading_option(options, "sheet");
    const std::string text =
        text_of_file(*origin_.text, {sheet, reading_option(options, "encoding")}, place_, largest_file);
    const auto as_table = [&] {
        return load_table(problem, options, text, place_, Node{Node::Kind::map, "", place_}, layout);
    };
    if (!is_matrix_text(text)) return as_table();
    if (!reading_option(options, "columns").empty()) {
        if (is_bare_table(text, false)) return as_table();
        note_idle_options(options, {"columns"}, place_, "a matrix");
    }
    const std::vector<std::string> titles = matrix_titles(text, place_);
    if (in_workbook && titles.size() > 1)
        throw InputError{place_, "this sheet has several instances; give each a sheet of its own"};
    const std::size_t position = find_part(titles, in_workbook ? "" : origin_.part, place_);
    Matrix matrix;
    try {
        matrix = parse_matrix(text, position, {reading_option(options, "layout"), reading_option(options, "diagonal")},
                              place_);
    } catch (const InputError& error) {
        if (is_bare_table(text, true)) return as_table();
        if (!is_bare_table(text, false)) throw;
        throw InputError{fmt::format(
            "{}. If its first row has no sizes but a job, put a header above it, or give --option columns=1,2,…",
            error.what())};
    }
    layout = matrix.layout;
    return load_matrix(problem, options, matrix, place_);
}

InstancePointer ParsedOrigin::load(const Problem& problem, const Settings& options, std::string* layout) const {
    std::string unasked;
    std::string& form = layout != nullptr ? *layout : unasked;
    if (origin_.kind == Origin::Kind::file)
        return document_ ? load_document(problem, options, form) : load_plain_file(problem, options, form);

    note_idle_options(options, {"layout", "columns", "sheet", "encoding"}, {}, "built-in and generated instances");
    if (origin_.kind == Origin::Kind::built_in) {
        const TaillardInstance* instance = find_named(taillard_instances(), origin_.source);
        if (instance == nullptr) throw InputError{place_, "there is no such built-in instance"};
        return load_matrix(problem, options, instance->matrix(), place_);
    }
    const Settings settings{problem.generator, parse_json(origin_.source, Place::in("generate")), problem.name};
    const std::uint64_t seed = std::stoull(origin_.part);
    return problem.make ? problem.make(settings, seed, options)
                        : problem.read(problem.generate(settings, seed), options);
}

std::string describe_reading(const std::string& layout, const Instance& instance) {
    std::vector<std::string> machines;
    for (const Machine& machine : instance.shop().machines)
        machines.push_back(machine.units > 1 ? fmt::format("{} × {}", machine.name, machine.units) : machine.name);
    return fmt::format("{}: {} on {} ({})", layout, count_of(instance.job_count(), "job"),
                       count_of(machines.size(), "machine"), join_first(machines, 12));
}

}  // namespace shoplab
