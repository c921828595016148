#include "formats/reading_options.hpp"

namespace shoplab {

Parameters with_reading_options(Parameters own, bool reads_matrices) {
    const std::size_t first = own.size();
    own.insert(
        own.end(),
        {Parameter::choice("layout", {"auto", "jobs", "machines"}, "What the rows of a matrix or a table are."),
         Parameter::text("columns", "auto",
                         "The columns of a table that are machines, as saw,mill. The others are job data or notes."),
         Parameter::text("sheet", "auto", "The sheet of a workbook, by its name or number."),
         Parameter::text("encoding", "auto", "The code page of a file that is not Unicode, such as gbk or cp1251.")});
    if (reads_matrices) {
        own.push_back(
            Parameter::choice("diagonal", {"auto", "ignore", "initial"},
                              "What the diagonal of a set-up matrix means: nothing, or the set-up before a line's "
                              "first job. auto: it must be 0."));
    }
    for (std::size_t index = first; index < own.size(); ++index) own[index].only_reads = true;
    return own;
}

std::string reading_option(const Settings& options, std::string_view name) {
    const std::string* value = options.find(name);
    return value == nullptr || *value == "auto" ? "" : *value;
}

Parameter kept_beside(Parameter option) {
    option.beside_document = true;
    return option;
}

}  // namespace shoplab
