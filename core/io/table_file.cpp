#include "io/table_file.hpp"

#include "base/notices.hpp"
#include "io/file.hpp"
#include "io/workbook.hpp"

namespace shoplab {

std::string text_of_file(std::string_view bytes, const FileChoices& choices, const Place& place, std::size_t most) {
    if (is_workbook(bytes)) return workbook_to_csv(bytes, choices.sheet, place, most);
    if (!choices.sheet.empty()) notice(place, "this is no workbook, so the option sheet has no effect on it");
    return decode_text(std::string{bytes}, place, choices.encoding);
}

std::string take_part(std::string& path) {
    const std::size_t mark = path.rfind('#');
    if (std::error_code ignored; mark == std::string::npos || std::filesystem::exists(path, ignored)) return "";
    std::string part = path.substr(mark + 1);
    path.resize(mark);
    return part;
}

Csv read_csv(const std::filesystem::path& path, FileChoices choices) {
    constexpr std::size_t largest_table = std::size_t{1} << 30U;
    std::string file = path.string();
    if (std::string sheet = take_part(file); !sheet.empty()) choices.sheet = std::move(sheet);
    const Place place = Place::in(path.string());
    return parse_csv(text_of_file(read_input(file, largest_table), choices, place, largest_table), place);
}

}  // namespace shoplab
