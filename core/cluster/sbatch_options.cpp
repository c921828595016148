#include "cluster/sbatch_options.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdlib>

#include "base/error.hpp"
#include "base/text.hpp"

namespace shoplab {
namespace {

struct SbatchFlag {
    std::string_view name;
    std::size_t shortest;  ///< sbatch takes any beginning of a name that is not ambiguous.
    char letter;
    bool has_value;
    std::array<const char*, 2> variables;
};

constexpr std::array<SbatchFlag, 12> sbatch_flags{{
    {"array", 2, 'a', true},
    {"wrap", 2, 0, true},
    {"wait", 4, 'W', false},
    {"test-only", 2, 0, false},
    {"quiet", 2, 'Q', false},
    {"time", 4, 't', true, {"SBATCH_TIMELIMIT"}},
    {"partition", 4, 'p', true, {"SBATCH_PARTITION"}},
    {"cluster", 7, 0, true},
    {"clusters", 8, 'M', true, {"SBATCH_CLUSTERS", "SLURM_CLUSTERS"}},
    {"cpus-per-task", 10, 'c', true},
    {"output", 2, 'o', true, {"SBATCH_OUTPUT"}},
    {"no-requeue", 4, 0, false, {"SBATCH_NO_REQUEUE"}},
}};

/// A flag among the words.
struct FlagUse {
    std::string_view name;
    std::size_t position;
    std::string value;
};

std::vector<FlagUse> flags_in(const std::vector<std::string>& words) {
    std::vector<FlagUse> uses;
    for (std::size_t position = 0; position < words.size(); ++position) {
        const std::string& word = words[position];
        if (word.size() < 2 || word.front() != '-') continue;
        const bool is_long = word[1] == '-';
        const std::size_t end = is_long ? std::min(word.find('='), word.size()) : 2;
        const auto* flag = std::ranges::find_if(sbatch_flags, [&](const SbatchFlag& known) {
            return is_long ? end - 2 >= known.shortest && known.name.starts_with(word.substr(2, end - 2))
                           : word[1] == known.letter;
        });
        if (flag == sbatch_flags.end()) continue;
        FlagUse& use = uses.emplace_back(FlagUse{flag->name == "cluster" ? "clusters" : flag->name, position});
        if (end < word.size()) {
            use.value = word.substr(is_long ? end + 1 : end);
        } else if (flag->has_value && position + 1 < words.size()) {
            use.value = words[++position];
        }
    }
    return uses;
}

}  // namespace

SbatchOptions::SbatchOptions(std::vector<std::string> words) : words_{std::move(words)} {
    std::vector<FlagUse> uses = flags_in(words_);
    std::ranges::reverse(uses);
    for (const FlagUse& use : uses) {
        const std::string word = words_[use.position];
        if (use.name == "array" || use.name == "wrap")
            throw InputError{fmt::format("submit makes the job array itself, so '{}' cannot go to sbatch", word)};
        if (use.name == "wait")
            throw InputError{fmt::format("'{}' cannot go to sbatch, as the merge must be submitted too", word)};
        if (use.name == "test-only")
            throw InputError{fmt::format("with '{}', sbatch submits nothing; use shoplab's --dry-run", word)};
        // It would hide the job's number. Short flags may stand together, as in -QH.
        if (use.name != "quiet") continue;
        const auto place = words_.erase(words_.begin() + static_cast<std::ptrdiff_t>(use.position));
        if (!use.value.empty()) words_.insert(place, "-" + use.value);
    }
}

std::optional<SbatchOptions::Value> SbatchOptions::find(const std::string& name) const {
    std::optional<Value> found;
    for (const FlagUse& use : flags_in(words_)) {
        if (use.name == name) found = {use.value, "--" + name};
    }
    for (const char* variable : find_named(sbatch_flags, name)->variables) {
        const char* value = variable != nullptr ? std::getenv(variable) : nullptr;
        if (!found && value != nullptr && *value != '\0') found = {value, variable};
    }
    return found;
}

// The forms are M, M:S, H:M:S, D-H, D-H:M and D-H:M:S.
std::optional<std::int64_t> parse_slurm_minutes(const std::string& text) {
    if (text == "-1" || lower_case(text) == "unlimited" || lower_case(text) == "infinite") return no_time_limit;
    const std::vector<std::string> fields = split(replace_all(text, "-", ":"), ':');
    constexpr std::array<std::int64_t, 4> units{86'400, 3'600, 60, 1};
    const std::size_t first = text.find('-') != std::string::npos ? 0 : fields.size() == 3 ? 1 : 2;
    if (first + fields.size() > units.size()) return std::nullopt;
    std::int64_t seconds = 0;
    for (std::size_t index = 0; index < fields.size(); ++index) {
        const auto number = parse_integer(fields[index]);
        if (!number || *number > no_time_limit) return std::nullopt;
        seconds += *number * units[first + index];
    }
    return seconds == 0 ? no_time_limit : std::min((seconds + 59) / 60, no_time_limit);
}

std::string format_slurm_minutes(std::int64_t minutes) {
    if (minutes >= no_time_limit) return "UNLIMITED";
    return fmt::format("{}-{:02}:{:02}:00", minutes / 1440, minutes / 60 % 24, minutes % 60);
}

}  // namespace shoplab
