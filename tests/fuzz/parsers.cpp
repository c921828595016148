// For libFuzzer: gives its input to the parser that SHOPLAB_FUZZ names. Only an InputError is a proper refusal.
#include <cstdlib>
#include <map>

#include "analysis/table_design.hpp"
#include "base/notices.hpp"
#include "base/text.hpp"
#include "external/answer.hpp"
#include "external/command_template.hpp"
#include "external/parameter_space.hpp"
#include "formats/origin.hpp"
#include "io/document.hpp"
#include "io/file.hpp"
#include "plan/race_record.hpp"
#include "problems/catalog.hpp"
#include "problems/fms/stream_io.hpp"
#include "spec/budget_rule.hpp"
#include "spec/grid.hpp"
#include "support/workbooks.hpp"

namespace shoplab {
namespace {

void attempt(const std::function<void()>& action) {
    try {
        action();
    } catch (const InputError&) {
        return;
    }
}

/// Matrices, tables of jobs, YAML, JSON and XML, each for every problem.
void fuzz_instance(const std::string& bytes) {
    const auto text = std::make_shared<const std::string>(bytes);
    // In a folder that does not exist, so that no table of jobs is found.
    const ParsedOrigin parsed{catalog(), {Origin::Kind::file, "/nowhere/input", "", text}};
    static const std::array<const char*, 4> options{"{}", "layout: machines", "{columns: '2,3', diagonal: initial}",
                                                    "encoding: gbk"};
    attempt([&] {
        parsed.load(catalog().front(),
                    catalog().front().read_options(parse_yaml(options[bytes.size() % options.size()], {})));
    });
    for (const Problem& problem : catalog()) {
        attempt([&] {
            const InstancePointer instance = parsed.load(problem, problem.read_options({}));
            if (instance->job_count() > 1'000) return;
            // What was read must read the same from its native form.
            const Node native = parse_json(to_json(instance->to_node()), {});
            if (problem.read(native, problem.read_options({}))->digest() != instance->digest()) std::abort();
        });
    }
}

/// The input is a sheet, its shared strings and its styles, between NULs. Packed here, they pass the archive's
/// checksums.
void fuzz_workbook(const std::string& bytes) {
    std::vector<std::string> parts = split(bytes, '\0');
    parts.resize(3);
    fuzz_instance(testing::workbook_of(parts[0], parts[1], parts[2]));
}

void fuzz_table(const std::string& bytes) {
    const Csv table = parse_csv(decode_text(bytes, {}), {});
    std::vector<std::string> warnings;
    attempt([&] { read_wide_design(table, {}, {}, warnings); });
    read_design(table, table.header.back(), {table.header.front()}, {}, warnings);
}

/// The parts of a spec that touch no file: YAML, formulas, grids, commands and the rules of a race.
void fuzz_spec(const std::string& bytes) {
    const Node spec = parse_yaml(decode_text(bytes, {}), {});
    attempt([&] { BudgetRule{spec.at("budget")}.resolve(20, 5, 1); });
    attempt([&] { RaceRules::read(spec.at("tune")); });
    for (const Node& item : spec.at("algorithms").one_or_more()) {
        attempt([&] {
            const CommandTemplate command{item.at("command"), {"instance", "power", "switches"}};
            CommandTemplate{command.to_node(), {"instance", "power", "switches"}}.fill({}, {"-x"});
        });
        attempt([&] {
            expand_grid(catalog().front().algorithm(item.at("name")).parameters, item.at("parameters"), item, "it");
        });
    }
}

/// Schedule documents, job orders and costs, with the checkers behind them.
void fuzz_answer(const std::string& bytes) {
    static const std::vector<InstancePointer> instances = [] {
        std::vector<InstancePointer> made;
        for (const Problem& problem : catalog())
            made.push_back(problem.read(
                problem.generate(Settings{problem.generator, parse_yaml(problem.name == "fms" ? "{}" : "jobs: 3", {})},
                                 1),
                problem.read_options({})));
        return made;
    }();
    for (std::size_t index = 0; index < instances.size(); ++index) {
        Outcome outcome = read_answer(bytes, *instances[index], catalog()[index]);
        check_outcome(*instances[index], outcome);
    }
}

void fuzz_parameters(const std::string& bytes) {
    const ParameterSpace space = ParameterSpace::parse(decode_text(bytes, {}), {});
    for (const ParameterSpace::Dimension& dimension : space.dimensions) {
        if (dimension.condition) dimension.condition->holds(Settings::from_node(parse_yaml("{a: 1, b: x}", {})));
    }
}

void fuzz_stream(const std::string& bytes) {
    struct Enough {};
    static const TemporaryFolder folder;
    const std::filesystem::path machine = folder.path() / "machine.yaml";
    if (!exists(machine))
        write_file(machine, "problem: fms\nroute: [p, p]\ntypes: [{name: body, processing: [1, 1], travel: [5]}]");
    std::string input = bytes + "\n";
    const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file{fmemopen(input.data(), input.size(), "r"), std::fclose};
    try {
        fms::serve_stream(machine, Node::string("bhcs"), {}, file.get(), [lines = 0](const std::string& line) mutable {
            if (++lines > 200) throw Enough{};
            if (line.find('\n') + 1 == line.size()) parse_json(line, {});
        });
    } catch (const Enough&) {
        return;
    } catch (const InputError&) {
        std::abort();  // A bad line must not end the stream, and what it writes is JSON.
    }
}

}  // namespace
}  // namespace shoplab

// NOLINTNEXTLINE(readability-identifier-naming): the name is libFuzzer's.
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
    using namespace shoplab;
    static const std::map<std::string, void (*)(const std::string&)> parsers{
        {"instance", fuzz_instance}, {"workbook", fuzz_workbook}, {"table", fuzz_table},          {"spec", fuzz_spec},
        {"answer", fuzz_answer},     {"stream", fuzz_stream},     {"parameters", fuzz_parameters}};
    const Notices unheard;
    static const char* const name = std::getenv("SHOPLAB_FUZZ");
    attempt([&] { parsers.at(name != nullptr ? name : "instance")({data, size}); });
    return 0;
}
