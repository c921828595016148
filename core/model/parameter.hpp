#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/node.hpp"

namespace shoplab {

/// The one declaration of a setting of an algorithm, a problem or a generator. Validation, error messages,
/// `shoplab list` and the reference page all come from it.
struct Parameter {
    enum class Kind { integer, real, range, choice, flag, text };

    std::string name;
    Kind kind = Kind::choice;
    std::string fallback;  ///< The default.
    double least = 0;
    double most = 0;
    std::vector<std::string> words;  ///< The choices, or what a number may be replaced by.
    std::string help;
    std::string needs_name;             ///< If set, this parameter has an effect only when that one...
    std::string needs_value;            ///< ...has this value.
    std::optional<std::string> former;  ///< See added_later().
    bool only_reads = false;            ///< An option that says how a file is read. Keys have the content instead.
    bool beside_document =
        false;  ///< An option that Instance::to_node() leaves out, so a document has it as a key of its own.

    static Parameter integer(std::string name, std::int64_t fallback, double least, double most, std::string help);
    static Parameter real(std::string name, double fallback, double least, double most, std::string help);
    /// A number, or an interval such as `0.3..0.4`.
    static Parameter range(std::string name, std::string fallback, double least, double most, std::string help);
    /// The first choice is the default.
    static Parameter choice(std::string name, std::vector<std::string> choices, std::string help);
    static Parameter flag(std::string name, bool fallback, std::string help);
    /// Any text on one line, such as the name of a file.
    static Parameter text(std::string name, std::string fallback, std::string help);

    /// Also admits a word such as `inf` in place of a number.
    Parameter or_word(const std::string& word, bool as_default = false) const;
    Parameter only_with(std::string other, std::string value) const;

    /// Every parameter or option that a release adds to a released algorithm or problem needs this. `value` stands for
    /// the behaviour before it, and is the default unless given. At that value, the keys of runs stay as they were.
    Parameter added_later(const std::optional<std::string>& value = std::nullopt) const;

    /// The values that it takes, in words.
    std::string domain() const;
    /// The one spelling of `value` that is stored and shown: 0.30 becomes 0.3. Throws InputError outside the domain.
    std::string canonical(const Node& value) const;
};
using Parameters = std::vector<Parameter>;

/// The declaration that `key` names. The error says that `owner` has no such `noun`.
const Parameter& find_parameter(const Parameters& declared, const Node& key, std::string_view owner,
                                std::string_view noun = "parameter");

/// Named values in their canonical spelling.
class Settings {
public:
    struct Entry {
        std::string name;
        std::string value;
        bool operator==(const Entry&) const = default;
    };
    struct Range {
        double low;
        double high;
    };

    Settings() = default;
    /// A value for each declared parameter: the one in the mapping `given`, or else the default.
    explicit Settings(const Parameters& declared, const Node& given = {}, std::string_view owner = "this",
                      std::string_view noun = "parameter");
    /// The inverse of to_node(), with no checks.
    static Settings from_node(const Node& node);

    void set(const std::string& name, std::string value);
    const std::string* find(std::string_view name) const;
    const std::vector<Entry>& entries() const { return entries_; }

    const std::string& text(std::string_view name) const;
    std::int64_t integer(std::string_view name) const;
    double real(std::string_view name) const;
    Range range(std::string_view name) const;
    bool flag(std::string_view name) const { return text(name) == "true"; }

    /// "beta=0.3 distribution=geometric".
    std::string describe() const;
    Node to_node() const;
    bool operator==(const Settings&) const = default;

private:
    std::vector<Entry> entries_;
};

}  // namespace shoplab
