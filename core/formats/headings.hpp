#pragma once

#include <string>
#include <vector>

namespace shoplab {

/// What a heading or a row's label says, in English, German, Spanish or French.
enum class Meaning {
    none,  ///< Nothing that shoplab knows, as with the name of a machine.
    name,
    id,
    due,
    release,
    weight,
    priority,
    quantity,
    sum,
    statistic,  ///< Such as an average.
    note,
    machine,
    step,
    time,
    doubtful,  ///< Perhaps job data, and perhaps a machine.
};

Meaning meaning_of(std::string_view heading);

/// The words of a heading, in lower case, without accents, and without what stands in brackets.
std::vector<std::string> words_in_heading(std::string_view heading);

/// Whether a word is a unit of time. Returns its seconds, or else 0.
double seconds_of_unit(std::string_view word);
/// The seconds of the unit that a heading such as "saw [min]" names, or else 0.
double unit_in_heading(std::string_view heading);

/// Whether two labels differ only in their number, as J2 and J3 do, or are single letters.
bool in_one_series(std::string_view a, std::string_view b);

}  // namespace shoplab
