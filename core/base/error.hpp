#pragma once

#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace shoplab {

/// Where a piece of input stands. Lines and columns count from 1; 0 is unknown.
struct Place {
    std::shared_ptr<const std::string> source;  ///< A file, or a flag such as `--set`.
    int line = 0;
    int column = 0;

    static Place in(std::string source) { return {std::make_shared<const std::string>(std::move(source))}; }
    Place at(int at_line, int at_column = 0) const { return {source, at_line, at_column}; }

    /// `file:line:column: message`, with as much of the place as is known.
    std::string describe(std::string_view message) const;
};

/// Bad usage or input: the user can mend it.
class InputError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
    InputError(const Place& place, std::string_view message) : std::runtime_error{place.describe(message)} {}
};

/// The end of a message about an unknown `word`: "; did you mean 'x'?", or else the valid names.
std::string suggest(std::string_view word, const std::vector<std::string>& valid);

}  // namespace shoplab
