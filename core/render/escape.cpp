#include "render/escape.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <map>

#include "base/text.hpp"

namespace shoplab {
namespace {

std::string substitute(std::string_view text, const std::map<char, std::string_view>& forms) {
    std::string out;
    for (const char letter : one_line(text)) {
        const auto form = forms.find(letter);
        form == forms.end() ? out += letter : out += form->second;
    }
    return out;
}

/// The length of the UTF-8 character that `text` begins with, and its code point.
std::pair<std::size_t, unsigned> first_character(std::string_view text) {
    const auto lead = static_cast<unsigned char>(text[0]);
    const std::size_t length = std::min<std::size_t>(text.size(), lead < 0xC0   ? 1
                                                                  : lead < 0xE0 ? 2
                                                                  : lead < 0xF0 ? 3
                                                                                : 4);
    unsigned code = length == 1 ? lead : lead & (0x7FU >> length);
    for (std::size_t index = 1; index < length; ++index)
        code = (code << 6U) | (static_cast<unsigned char>(text[index]) & 0x3FU);
    return {length, code};
}

/// pdfLaTeX stops at a character that its fonts lack, so only Latin letters and a few signs pass as they are.
std::string latex_character(std::string_view character, unsigned code) {
    static const std::vector<std::string> greek = words_of(
        "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi circ pi rho varsigma sigma tau "
        "upsilon varphi chi psi omega");
    static const std::map<unsigned, std::string> signs{{0x2026, "\\ldots{}"}, {0x2013, "--"},     {0x2014, "---"},
                                                       {0x2264, "$\\le$"},    {0x2265, "$\\ge$"}, {0x2212, "$-$"}};
    if (code >= 0x3B1 && code <= 0x3C9) return "$\\" + greek[code - 0x3B1] + "$";
    if (signs.contains(code)) return signs.at(code);
    const bool lacking = code == 0x126 || code == 0x127 || code == 0x138 || code == 0x13F || code == 0x140 ||
                         code == 0x149 || code == 0x166 || code == 0x167;
    const bool quotation = code == 0x2018 || code == 0x2019 || (code >= 0x201C && code <= 0x201E);
    if (code < 0x80 || (code >= 0xA0 && code < 0x17F && !lacking) || quotation || code == 0x20AC)
        return std::string{character};
    return fmt::format(R"(\ifx\Umathchar\undefined[U+{:04X}]\else {}\fi{{}})", code, character);
}

}  // namespace

std::string escape_xml(std::string_view text) {
    static const std::map<char, std::string_view> forms{
        {'&', "&amp;"}, {'<', "&lt;"}, {'>', "&gt;"}, {'"', "&quot;"}, {'\'', "&#39;"}};
    return substitute(text, forms);
}

std::string escape_markdown(std::string_view text) {
    static const std::map<char, std::string_view> forms{{'&', "&amp;"}, {'<', "&lt;"}, {'>', "&gt;"}, {'\\', "\\\\"},
                                                        {'`', "\\`"},   {'*', "\\*"},  {'_', "\\_"},  {'[', "\\["},
                                                        {']', "\\]"},   {'|', "\\|"},  {'~', "\\~"},  {'$', "\\$"}};
    return substitute(text, forms);
}

std::string escape_latex(std::string_view text) {
    // A bracket or star at the start of a row would be taken for an argument of the line break before it.
    static const std::map<char, std::string_view> forms{{'\\', "\\textbackslash{}"},
                                                        {'{', "\\{"},
                                                        {'}', "\\}"},
                                                        {'$', "\\$"},
                                                        {'&', "\\&"},
                                                        {'#', "\\#"},
                                                        {'%', "\\%"},
                                                        {'_', "\\_"},
                                                        {'^', "\\textasciicircum{}"},
                                                        {'~', "\\textasciitilde{}"},
                                                        {'<', "\\textless{}"},
                                                        {'>', "\\textgreater{}"},
                                                        {'|', "\\textbar{}"},
                                                        {'"', "\\textquotedbl{}"},
                                                        {'`', "\\textasciigrave{}"},
                                                        {'\'', "\\textquotesingle{}"},
                                                        {'[', "{[}"},
                                                        {']', "{]}"},
                                                        {'*', "{*}"}};
    std::string ascii_safe = substitute(text, forms);
    for (const char* ligature : {"--", "--", ",,", ",,"})
        ascii_safe = replace_all(ascii_safe, ligature, fmt::format("{0}{{}}{0}", ligature[0]));
    std::string out;
    for (std::string_view rest = ascii_safe; !rest.empty();) {
        const auto [length, code] = first_character(rest);
        out += latex_character(rest.substr(0, length), code);
        rest.remove_prefix(length);
    }
    return out;
}

std::string quote_shell(std::string_view text) {
    const auto plain = [](unsigned char letter) {
        return std::isalnum(letter) != 0 || std::string_view{"_-+=:,./"}.find(letter) != std::string_view::npos;
    };
    if (!text.empty() && std::ranges::all_of(text, plain)) return std::string{text};
    return "'" + replace_all(std::string{text}, "'", R"('\'')") + "'";
}

std::string quote_gnuplot(std::string_view text) {
    // Octal escapes are resolved after backticks and macros. One that begins with 0 has four digits.
    static const std::map<char, std::string_view> forms{
        {'\\', "\\134"}, {'"', "\\0042"}, {'`', "\\140"}, {'@', "\\100"}};
    // The SVG terminal passes "&#x" on as a character reference, unless a space of no width breaks it up.
    return '"' + replace_all(substitute(text, forms), "&#x", "&\u200B#x") + '"';
}

}  // namespace shoplab
