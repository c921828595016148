#include "problems/fms/stream_io.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cmath>
#include <system_error>

#include "base/clock.hpp"
#include "base/text.hpp"
#include "io/document.hpp"
#include "io/file.hpp"
#include "problems/fms/algorithms.hpp"
#include "problems/fms/reader.hpp"
#include "problems/fms/stream.hpp"

namespace shoplab::fms {
namespace {

constexpr std::size_t longest_input_line = 65'536;

/// The median and the worst of any number of delays, in fixed memory. The median is right to 1%.
class Delays {
public:
    void add(double seconds) {
        const double bucket = std::log(std::max(seconds, shortest) / shortest) / std::log(growth);
        ++counts_[std::min(static_cast<std::size_t>(bucket), counts_.size() - 1)];
        ++total_;
        worst_ = std::max(worst_, seconds);
    }

    std::string describe() const {
        std::size_t bucket = 0;
        for (std::int64_t seen = counts_[0]; 2 * seen < total_;) seen += counts_[++bucket];
        const double median = std::min(worst_, shortest * std::pow(growth, static_cast<double>(bucket) + 0.5));
        return fmt::format("median {:.1f} us, worst {:.1f} us", 1e6 * median, 1e6 * worst_);
    }

private:
    static constexpr double shortest = 1e-8;
    static constexpr double growth = 1.02;

    std::array<std::int64_t, 1200> counts_{};
    std::int64_t total_ = 0;
    double worst_ = 0;
};

/// False at the end of the input. Of a line that is too long, only one byte beyond the limit is kept.
bool read_input_line(std::FILE* input, std::string& text) {
    text.clear();
    int byte = std::getc(input);
    for (; byte != EOF && byte != '\n'; byte = std::getc(input)) {
        if (text.size() <= longest_input_line) text += static_cast<char>(byte);
    }
    if (std::ferror(input) != 0) throw std::system_error{errno, std::generic_category(), "cannot read the sheets"};
    return byte != EOF || !text.empty();
}

/// What a line of the input asks for. A blank one asks for nothing.
struct InputLine {
    Batch batch{.count = 0};
    bool flush = false;
};

InputLine parse_input_line(const std::string& bytes, const BatchReader& reader) {
    constexpr std::int64_t most_at_once = 1'000'000'000;
    if (bytes.size() > longest_input_line)
        throw InputError{fmt::format("this line is longer than {} bytes", longest_input_line)};
    const std::string text = decode_text(bytes, {});
    if (trim(text).empty()) return {};
    const Node entry = parse_json(text, {});
    if (entry.is_map()) entry.allow_keys({"type", "count", "flush"});
    const Node* flush = entry.is_map() ? entry.find("flush") : nullptr;
    if (flush == nullptr) return {reader.read(entry, most_at_once)};
    if (entry.keys().size() > 1) entry.fail(R"(a flush needs a line of its own: {"flush": true})");
    return {.flush = flush->as_flag()};
}

std::string error_line(std::int64_t number, const std::string& message) {
    // A message may quote a part of a character.
    return to_json(Node::map({{"error", Node::string(mend_utf8(message))}, {"line", Node::integer(number)}})) + "\n";
}

/// The operations have the form that schedule files have.
class SheetWriter {
public:
    explicit SheetWriter(const Line& line) : line_{line} {
        for (const SheetType& type : line.types) types_.push_back(to_json(Node::string(type.name)));
        for (const int machine : line.route) machines_.push_back(to_json(Node::string(line.machines[machine])));
    }

    const std::string& format(Job job, int type, std::span<const Time> starts) {
        text_ = fmt::format(R"({{"job": "J{}", "type": {}, "operations": [)", job + 1, types_[type]);
        const SheetType& sheet = line_.types[type];
        for (int step = 0; step < line_.steps(); ++step) {
            if (!sheet.visits(step)) continue;
            const Time end = starts[step] + sheet.processing[step];
            end_ = std::max(end_, end);
            text_ += fmt::format(R"({}{{"job": "J{}", "step": {}, "machine": {}, "unit": 1, "start": {}, "end": {}}})",
                                 sheet.step_before(step) >= 0 ? ", " : "", job + 1, step + 1, machines_[step],
                                 line_.scale.format(starts[step]), line_.scale.format(end));
        }
        return text_ += "]}\n";
    }

    Time makespan() const { return end_; }

private:
    const Line& line_;
    std::vector<std::string> types_;  ///< Quoted, as are the machines of the steps.
    std::vector<std::string> machines_;
    std::string text_;
    Time end_ = 0;
};

const Heuristic& online_heuristic(const Node& algorithm) {
    std::vector<std::string> names{"auto"};
    for (const Heuristic& heuristic : heuristics()) {
        if (heuristic.online) names.push_back(heuristic.name);
    }
    const std::string& name = algorithm.as_text();
    if (std::ranges::count(names, name) == 0)
        algorithm.fail(fmt::format("a stream cannot use '{}'; choose from {}", name, join(names)));
    return *find_named(heuristics(), name == "auto" ? "beam" : name);
}

Line read_machine_file(const std::filesystem::path& path) {
    const std::string text = read_text(path);
    const Place place = Place::in(path.string());
    if (trim(text).starts_with('<'))
        throw InputError{place, "a stream needs YAML or JSON, since XML has no named types of sheets"};
    return read_line(parse_document(text, place));
}

}  // namespace

std::string serve_stream(const std::filesystem::path& machine_file, const Node& algorithm, const Node& settings,
                         std::FILE* input, const std::function<void(const std::string&)>& write) {
    const Heuristic& heuristic = online_heuristic(algorithm);
    Parameters declared = heuristic.parameters;
    declared.push_back(Parameter::integer("lookahead", 100, 1, 100'000, "The most sheets that wait for their times."));
    declared.push_back(Parameter::real("decision_seconds", 1, 1e-6, 3600, "The wall-clock time for each decision.")
                           .or_word("inf", true));
    const Settings chosen{declared, settings, "a stream with " + algorithm.as_text()};
    const Line line = read_machine_file(machine_file);
    if (const std::string refusal = heuristic.refuses(line); !refusal.empty())
        algorithm.fail(fmt::format("{} cannot schedule {}: {}", heuristic.name, machine_file.string(), refusal));
    std::unique_ptr<Strategy> strategy = heuristic.strategy(chosen);
    if (chosen.text("decision_seconds") != "inf") strategy->limit = DecisionLimit{chosen.real("decision_seconds")};

    const BatchReader reader{line};
    SheetWriter writer{line};
    Stream stream{line, std::move(strategy), chosen.integer("lookahead"),
                  [&](Job job, int type, std::span<const Time> starts) { write(writer.format(job, type, starts)); }};
    Delays wall;
    Delays cpu;
    std::size_t sheets = 0;
    std::size_t bad_lines = 0;
    std::string text;
    for (std::int64_t number = 1; read_input_line(input, text); ++number) {
        double wall_before = wall_clock();
        double cpu_before = thread_clock();
        try {
            const auto [batch, flush] = parse_input_line(text, reader);
            if (flush) stream.flush();
            for (std::int64_t count = 0; count < batch.count; ++count, ++sheets) {
                stream.add(batch.type);
                const double wall_now = wall_clock();
                const double cpu_now = thread_clock();
                wall.add(wall_now - std::exchange(wall_before, wall_now));
                cpu.add(cpu_now - std::exchange(cpu_before, cpu_now));
            }
        } catch (const InputError& error) {
            ++bad_lines;
            write(error_line(number, error.what()));
        }
    }
    stream.flush();
    std::string summary = fmt::format("{}, {}, makespan {}. Delay per sheet: {}; in CPU time: {}",
                                      count_of(sheets, "sheet"), count_of(bad_lines, "bad line"),
                                      line.scale.format(writer.makespan()), wall.describe(), cpu.describe());
    if (const DecisionLimit& limit = stream.limit(); limit.is_set())
        summary += fmt::format(". {} of {} took longer than the limit", limit.overruns(),
                               count_of(limit.decisions(), "decision"));
    return summary;
}

}  // namespace shoplab::fms
