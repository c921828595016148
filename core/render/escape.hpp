#pragma once

#include <string>
#include <string_view>

namespace shoplab {

// Each of these makes text show as itself, on one line, in a format.

/// For the content and the quoted attributes of HTML and SVG.
std::string escape_xml(std::string_view text);
std::string escape_markdown(std::string_view text);
std::string escape_latex(std::string_view text);
/// A gnuplot string, with its quotes.
std::string quote_gnuplot(std::string_view text);
/// One word for a POSIX shell, in quotes if it needs them. Line breaks stay.
std::string quote_shell(std::string_view text);

}  // namespace shoplab
