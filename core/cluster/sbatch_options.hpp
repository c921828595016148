#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace shoplab {

/// What the user tells sbatch, in words and through the SBATCH_* variables. Both override the lines of a script.
class SbatchOptions {
public:
    /// A setting, and the flag or variable that gave it.
    struct Value {
        std::string text;
        std::string source;
    };

    /// Throws InputError for a flag under which submit could not do its work.
    explicit SbatchOptions(std::vector<std::string> words);

    /// Those that go to sbatch.
    const std::vector<std::string>& words() const { return words_; }
    /// By the flag's long name, which must be one of those that submit follows.
    std::optional<Value> find(const std::string& name) const;
    std::string text(const std::string& name) const { return find(name).value_or(Value{}).text; }

private:
    std::vector<std::string> words_;
};

inline constexpr std::int64_t no_time_limit = INT32_MAX;

/// A time in any of Slurm's forms, rounded up to minutes.
std::optional<std::int64_t> parse_slurm_minutes(const std::string& text);
/// As days-hours:minutes:seconds.
std::string format_slurm_minutes(std::int64_t minutes);

}  // namespace shoplab
