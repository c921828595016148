#include "formats/matrix_lines.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "base/text.hpp"
#include "formats/headings.hpp"

namespace shoplab {
namespace {

template <class Visit>
void visit_words(std::string_view text, Visit visit) {
    const auto is_space = [](char letter) { return letter == ' ' || (letter >= '\t' && letter <= '\r'); };
    for (const auto* at = text.begin(); (at = std::find_if_not(at, text.end(), is_space)) != text.end();) {
        const auto* end = std::find_if(at, text.end(), is_space);
        visit(std::string_view{std::exchange(at, end), end});
    }
}

struct LabelledSizes {
    std::string jobs;
    std::string machines;
};

/// Reads `jobs: 5`, `Anzahl Maschinen = 3`, `5 jobs` or `n=5, m=3` into `sizes`. Returns false for any other line.
bool read_labelled_sizes(const std::string& line, LabelledSizes& sizes) {
    if (line.size() > 120 || line.find_first_of(":= \t,;") == std::string::npos) return false;
    std::vector<std::string*> labels;
    std::vector<std::string> numbers;
    static const std::vector<std::string> between =
        words_of("number no nr num nb of de d anzahl der numero nombre x and on");
    const std::vector<std::string> words = words_in_heading(line);
    for (const std::string& word : words) {
        if (parse_integer(word)) {
            numbers.push_back(word);
        } else if (word == "m" || meaning_of(word) == Meaning::machine) {
            labels.push_back(&sizes.machines);
        } else if (std::ranges::count(between, word) > 0 ||
                   (word == "n" && words.size() == 3 && &word == words.data())) {
            continue;
        } else if (word == "n" || meaning_of(word) == Meaning::name) {
            labels.push_back(&sizes.jobs);
        } else {
            return false;
        }
    }
    // M1 and "Job 1" head a matrix or a row.
    const bool is_heading = numbers.size() == 1 && line.find_first_of(":= ,;\t") > line.find_first_of("0123456789") &&
                            !parse_integer(words[0]);
    const std::size_t mark = line.find_first_of(".-");
    const bool has_fraction =
        mark != std::string::npos && std::isdigit(static_cast<unsigned char>(line[mark + 1])) != 0;
    if (labels.empty() || labels.size() != numbers.size() || is_heading || has_fraction) return false;
    for (std::size_t at = 0; at < labels.size(); ++at) *labels[at] = numbers[at];
    return true;
}

/// Replaces the lines that give both sizes by name with one line `n m`.
void join_labelled_sizes(std::vector<MatrixLine>& lines) {
    for (std::size_t at = 0; at < lines.size(); ++at) {
        LabelledSizes sizes;
        if (lines[at].numeric || !read_labelled_sizes(lines[at].text, sizes)) continue;
        const auto has_both = [&] { return !sizes.jobs.empty() && !sizes.machines.empty(); };
        const bool takes_two = !has_both();
        if (takes_two && (at + 1 == lines.size() || !read_labelled_sizes(lines[at + 1].text, sizes) || !has_both()))
            continue;
        std::size_t end = at + (takes_two ? 2 : 1);
        // Above bare sizes, such a line is a title.
        if (end < lines.size() && words_in_heading(lines[end].text) == std::vector{sizes.jobs, sizes.machines})
            continue;
        if (end < lines.size() && !lines[end].numeric &&
            lines[end].text.find_first_of("0123456789") == std::string::npos &&
            lines[end].text.find(':') != std::string::npos)
            ++end;  // Such as "processing times:"
        lines[at] = {lines[at].place, sizes.jobs + " " + sizes.machines, 2, true, true};
        lines.erase(lines.begin() + static_cast<std::ptrdiff_t>(at + 1),
                    lines.begin() + static_cast<std::ptrdiff_t>(end));
    }
}

}  // namespace

bool is_numeric_line(std::string_view line) {
    const auto may_occur = [](char letter) {
        return (letter >= '0' && letter <= '9') ||
               std::string_view{" \t.,;\"eE+-"}.find(letter) != std::string_view::npos;
    };
    return std::ranges::all_of(line, may_occur) && line.find_first_of("0123456789") < line.find_first_of("eE");
}

// The sizes are whole numbers, so a comma in their line shows that commas separate, and are no decimal marks.
std::vector<MatrixLine> matrix_lines(const std::string& text, const Place& place, std::size_t most) {
    std::vector<MatrixLine> lines;
    std::optional<bool> commas_separate;
    int number = 0;
    for (std::size_t begin = 0, end = 0; begin < text.size() && lines.size() < most; begin = end + 1) {
        end = std::min(text.find('\n', begin), text.size());
        const std::string_view whole = std::string_view{text}.substr(begin, end - begin);
        MatrixLine line{place.at(++number), replace_all(std::string{whole.substr(0, whole.find('#'))}, "\u00A0", " ")};
        if (line.text.find_first_not_of(" \t,;") == std::string::npos) continue;
        line.numeric = is_numeric_line(line.text);
        if (line.numeric && !commas_separate)
            commas_separate = line.text.find(',') != std::string::npos && line.text.find(';') == std::string::npos;
        // A quoted cell may hold a comma, so such a line is left as it is, to be refused.
        if (line.numeric && line.text.find('"') == std::string::npos &&
            (*commas_separate || line.text.find(';') != std::string::npos)) {
            std::ranges::replace(line.text, ',', *commas_separate ? ' ' : '.');
            std::ranges::replace(line.text, ';', ' ');
        }
        visit_words(line.text, [&](std::string_view /*word*/) { ++line.width; });
        if (line.width > 0) lines.push_back(std::move(line));
    }
    join_labelled_sizes(lines);
    return lines;
}

std::vector<std::string> MatrixLine::words() const {
    std::vector<std::string> found;
    visit_words(text, [&](std::string_view word) { found.emplace_back(word); });
    return found;
}

std::vector<Decimal> MatrixLine::times(bool allow_negative) const {
    std::vector<Decimal> found;
    found.reserve(width);
    visit_words(text, [&](std::string_view word) { found.push_back(Decimal::parse(word, place, allow_negative)); });
    return found;
}

bool MatrixLine::begins(std::string_view lower_text) const {
    return !numeric && (lower_case(join(words(), " ")) + " ").starts_with(lower_text);
}

int MatrixLine::size_at(std::size_t index, const char* what) const {
    constexpr std::int64_t most = 1'000'000;
    const std::string word = words()[index];
    const auto size = parse_integer(word);
    if (size && *size >= 1 && *size <= most) return static_cast<int>(*size);
    throw InputError{
        place, fmt::format("expected the number of {}, from 1 to {}, but found '{}'", what, most, shorten(word, 40))};
}

}  // namespace shoplab
