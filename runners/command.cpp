#include "command.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/program_options/errors.hpp>
#include <boost/program_options/options_description.hpp>
#include <boost/program_options/parsers.hpp>
#include <cstring>

#include "base/host.hpp"
#include "base/text.hpp"

namespace shoplab::cli {
namespace {

namespace options = boost::program_options;

std::vector<options::option> split_words(const Command& command, const std::vector<std::string>& words) {
    options::options_description known;
    known.add_options()("help,h", "");
    for (const Flag& flag : command.flags) {
        known.add_options()(flag.name.c_str(), new options::untyped_value{flag.value.empty()}, "");
    }
    try {
        // An abbreviation that works today would break when a flag is added.
        const int style = options::command_line_style::unix_style & ~options::command_line_style::allow_guessing;
        return options::command_line_parser{words}.options(known).style(style).run().options;
    } catch (const options::unknown_option& error) {
        std::vector<std::string> names{"--help"};
        for (const Flag& flag : command.flags) names.push_back("--" + flag.name);
        const std::string word = split(error.get_option_name(), '=').front();
        throw InputError{fmt::format("{} has no flag '{}'{}", command.name, word, suggest(word, names))};
    } catch (const options::error& error) {
        throw InputError{error.what()};
    }
}

}  // namespace

const Node& Arguments::at(const std::string& flag) const {
    if (!has(flag)) throw InputError{fmt::format("the flag --{} is missing", flag)};
    return flags.at(flag).front();
}

Node Arguments::pairs(const std::string& flag) const {
    Node mapping = Node::map();
    for (const Node& pair : has(flag) ? flags.at(flag) : std::vector<Node>{}) {
        const std::string& text = pair.as_text();
        const std::size_t equals = text.find('=');
        if (equals == std::string::npos) pair.fail(fmt::format("expected NAME=VALUE, but found '{}'", text));
        mapping.add(Node::string(text.substr(0, equals), pair.place()),
                    Node::string(text.substr(equals + 1), pair.place()));
    }
    return mapping;
}

double Arguments::positive(const std::string& flag) const {
    const double value = at(flag).as_real();
    if (value <= 0) at(flag).fail(fmt::format("expected a number above 0, but found '{}'", at(flag).as_text()));
    return value;
}

std::optional<std::filesystem::path> Arguments::path(const std::string& flag) const {
    return has(flag) ? std::optional<std::filesystem::path>{at(flag).as_name()} : std::nullopt;
}

int Arguments::threads() const {
    return has("threads") ? static_cast<int>(at("threads").as_integer(1, 4096)) : available_threads();
}

std::uint64_t Arguments::seed() const { return has("seed") ? at("seed").as_integer(0) : 1; }

double Arguments::budget_scale() const { return has("budget-scale") ? positive("budget-scale") : 1; }

Arguments Command::parse(const std::vector<std::string>& words) const {
    Arguments arguments;
    const auto mark = passed_on.empty() ? words.end() : std::ranges::find(words, "--");
    if (mark != words.end()) arguments.passed_on.assign(mark + 1, words.end());
    for (const options::option& option : split_words(*this, {words.begin(), mark})) {
        if (option.string_key.empty()) {
            arguments.operands.push_back(option.value.front());
            continue;
        }
        std::vector<Node>& values = arguments.flags[option.string_key];
        values.push_back(
            Node::string(option.value.empty() ? "" : option.value.front(), Place::in("--" + option.string_key)));
        const Flag* flag = find_named(flags, option.string_key);
        if (values.size() > 1 && flag != nullptr && flag->value != "K=V")
            values.back().fail("this flag is given twice");
    }
    if (arguments.has("help")) return arguments;
    const std::size_t given = arguments.operands.size();
    if (given > operands.size() && (operands.empty() || operands.back().find("...") == std::string::npos)) {
        throw InputError{fmt::format("{} does not expect '{}'; see shoplab {} --help", name,
                                     arguments.operands[operands.size()], name)};
    }
    if (given < operands.size() && !operands[given].starts_with('[')) {
        throw InputError{fmt::format("{} needs {}; see shoplab {} --help", name, operands[given], name)};
    }
    return arguments;
}

std::string Command::help() const {
    std::string out =
        fmt::format("Usage: shoplab {} {}{}{}\n\n{}\n", name, join(operands, " "), flags.empty() ? "" : " [FLAGS]",
                    passed_on.empty() ? "" : " [-- " + passed_on + "]", wrap(summary, 0));
    for (const Flag& flag : flags) {
        constexpr std::size_t indent = 24;
        out += fmt::format("  --{:<{}}", flag.name + " " + flag.value, indent - 4) +
               wrap(flag.help, indent).substr(indent);
    }
    return out + fmt::format("{}Example:\n  {}\n", flags.empty() ? "" : "\n", example);
}

std::string excerpt(const Table& table, std::size_t most, const std::filesystem::path& folder) {
    if (table.rows.empty()) return "";
    return table.head(most, (folder / "tables" / table.name).string() + ".csv").to_text() + "\n";
}

void print(const std::string& text) {
    if (std::fwrite(text.data(), 1, text.size(), stdout) == text.size() && std::fflush(stdout) == 0) return;
    throw std::runtime_error{fmt::format("cannot write to standard output: {}", std::strerror(errno))};
}

}  // namespace shoplab::cli
