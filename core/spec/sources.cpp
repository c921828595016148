#include "spec/sources.hpp"

#include <fmt/format.h>
#include <glob.h>

#include <cstring>
#include <set>

#include "base/hash.hpp"
#include "base/random.hpp"
#include "base/text.hpp"
#include "formats/taillard.hpp"
#include "spec/grid.hpp"
#include "spec/steps.hpp"

namespace shoplab {
namespace {

constexpr std::int64_t most_instances = 1'000'000;

/// `7`, `ta007`, `4-15` or `all`, as a first and last number.
std::pair<std::int64_t, std::int64_t> taillard_range(const Node& item) {
    const auto count = std::ssize(taillard_instances());
    if (item.as_text() == "all") return {1, count};
    const std::vector<std::string> ends = split(replace_all(item.as_text(), "ta", ""), '-');
    const std::int64_t first = parse_integer(trim(ends.front())).value_or(0);
    const std::int64_t last = parse_integer(trim(ends.back())).value_or(0);
    if (ends.size() > 2 || first < 1 || first > last || last > count) {
        item.fail(fmt::format("expected a number from 1 to {}, a range such as 4-15, or all, but found '{}'", count,
                              item.as_text()));
    }
    return {first, last};
}

/// The files that a pattern matches, in natural order. A file of exactly that name wins.
std::vector<std::string> match_files(const Node& item, const std::filesystem::path& folder) {
    const std::filesystem::path pattern = item.as_name();
    const std::string literal = (folder / pattern).lexically_normal().string();
    std::error_code ignored;
    if (std::filesystem::exists(literal, ignored) ||
        std::filesystem::exists(literal.substr(0, literal.rfind('#')), ignored))
        return {literal};

    std::string escaped;
    for (const char letter : folder.string())
        (escaped += std::strchr("*?[\\", letter) != nullptr ? "\\" : "") += letter;
    const std::string name = pattern.string();
    const std::size_t mark = pattern.filename().string().find('#') == std::string::npos ? name.size() : name.rfind('#');
    glob_t found{};
    glob((std::filesystem::path{escaped} / name.substr(0, mark)).c_str(), GLOB_NOSORT | GLOB_MARK, nullptr, &found);
    std::vector<std::string> files;
    for (std::size_t index = 0; index < found.gl_pathc; ++index) {
        const std::filesystem::path file = found.gl_pathv[index];
        if (file.has_filename()) files.push_back(file.lexically_normal().string() + name.substr(mark));
    }
    globfree(&found);
    if (files.empty()) item.fail(fmt::format("no file matches '{}'", literal));
    std::ranges::sort(files,
                      [](const std::string& a, const std::string& b) { return strverscmp(a.c_str(), b.c_str()) < 0; });
    return files;
}

class SourceReader {
public:
    SourceReader(const Catalog& catalog, const Problem& problem, const std::filesystem::path& folder,
                 std::uint64_t seed, Faults& faults)
        : catalog_{catalog}, problem_{problem}, folder_{folder}, seed_{seed}, faults_{faults} {}

    Sources read(const Node& entries) {
        sources_.portable = Node::list();
        for (const Node& entry : entries.one_or_more()) faults_.attempt(entry.place(), [&] { read_source(entry); });
        return std::move(sources_);
    }

private:
    void read_source(const Node& written) {
        if (!written.is_map())
            written.fail("expected an entry such as 'taillard: 1-10', 'files: PATTERN' or 'generate: {...}'");
        const Node entry = faults_.with_known_keys(
            written, {"taillard", "files", "generate", "count", "seed", "paired", "exclude", "prefix"});
        if (entry.keys().empty() && !written.keys().empty()) return;
        const auto has = [&](const char* key) { return entry.find(key) != nullptr ? 1 : 0; };
        if (has("taillard") + has("files") + has("generate") != 1)
            entry.fail("an entry needs exactly one of taillard, files and generate");
        for (const char* key : {"count", "seed", "paired", "exclude"}) {
            if (has(key) > has("generate"))
                faults_.attempt(entry.at(key).place(),
                                [&] { entry.at(key).fail(fmt::format("{} goes with generate", key)); });
        }
        if (has("taillard") != 0) read_taillard(entry);
        if (has("generate") != 0) read_generated(entry);
        sources_.portable.push(has("files") != 0 ? read_files(entry) : entry);
    }

    void add(const Node& entry, const std::string& own_name, Origin origin, Settings features = {}) {
        const Node* prefix = entry.find("prefix");
        const std::string name = (prefix != nullptr ? prefix->as_name() : "") + own_name;
        if (!names_.insert(name).second) {
            entry.fail(fmt::format("two instances are named '{}'; leave one out, or give one entry a 'prefix'", name));
        }
        sources_.items.push_back({name, std::move(origin), std::move(features), entry.place()});
    }

    void read_taillard(const Node& entry) {
        for (const Node& item : with_steps_listed(entry.at("taillard")).one_or_more()) {
            faults_.attempt(item.place(), [&] {
                const auto [first, last] = taillard_range(item);
                for (std::int64_t number = first; number <= last; ++number) {
                    const std::string& name = taillard_instances()[number - 1].name;
                    add(entry, name, {Origin::Kind::built_in, name});
                }
            });
        }
    }

    Node read_files(const Node& entry) {
        Node files = Node::list();
        for (const Node& item : entry.at("files").one_or_more()) {
            faults_.attempt(item.place(), [&] {
                for (const std::string& file : match_files(item, folder_)) {
                    for (NamedOrigin& named : origins_in_file(catalog_, file))
                        add(entry, named.name, std::move(named.origin));
                    files.push(Node::string(std::filesystem::absolute(file).lexically_normal().string()));
                }
            });
        }
        Node portable = Node::map({{"files", files}});
        if (const Node* prefix = entry.find("prefix")) portable.add("prefix", *prefix);
        return portable;
    }

    void read_generated(const Node& entry) {
        std::int64_t count = 1;
        std::uint64_t seed = seed_;
        if (const Node* given = entry.find("count"))
            faults_.attempt(given->place(), [&] { count = given->as_integer(1, most_instances); });
        if (const Node* given = entry.find("seed"))
            faults_.attempt(given->place(), [&] { seed = given->as_integer(0); });
        const Grid grid = expand_grid(problem_.generator, with_steps_listed(entry.at("generate"), faults_), entry,
                                      "the generator of " + problem_.name);
        if ((count * std::ssize(grid.points)) + std::ssize(sources_.items) > most_instances) {
            entry.fail(fmt::format("this makes more than {} instances", most_instances));
        }
        for (const Grid::Point& point : grid.points) {
            // In the order of declaration, so that the order of keys changes neither names nor seeds.
            std::string name;
            Settings features;
            for (const Parameter& parameter : problem_.generator) {
                const std::string* value = point.given.find(parameter.name);
                if (value == nullptr) continue;
                const bool is_size = parameter.name == "jobs" || parameter.name == "machines";
                if (!is_size) features.set(parameter.name, *value);
                if (parameter.kind != Parameter::Kind::choice)
                    name += !is_size ? parameter.name : parameter.name == "jobs" ? "n" : "m";
                name += *value + "-";
            }
            for (std::int64_t number = 1; number <= count; ++number) {
                const std::string own_name = (name.empty() ? "generated-" : name) + std::to_string(number);
                add(entry, own_name, generated_origin(point.settings, derive_seed(seed, hash_number(own_name)) >> 33U),
                    features);
            }
        }
    }

    const Catalog& catalog_;
    const Problem& problem_;
    const std::filesystem::path& folder_;
    std::uint64_t seed_;
    Faults& faults_;
    Sources sources_;
    std::set<std::string> names_;
};

}  // namespace

Sources read_sources(const Node& entries, const Catalog& catalog, const Problem& problem,
                     const std::filesystem::path& folder, std::uint64_t seed, Faults& faults) {
    return SourceReader{catalog, problem, folder, seed, faults}.read(entries);
}

}  // namespace shoplab
