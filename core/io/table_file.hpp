#pragma once

#include <filesystem>

#include "io/csv.hpp"

namespace shoplab {

/// What the user says of a file that may hold a table. Empty means that the file decides.
struct FileChoices {
    std::string sheet;
    std::string encoding;
};

/// The text of a file's bytes. That of a workbook is one of its sheets, as CSV.
std::string text_of_file(std::string_view bytes, const FileChoices& choices, const Place& place, std::size_t most);

/// A table that the user gave, as CSV or as a workbook. `FILE#NAME` chooses a sheet.
Csv read_csv(const std::filesystem::path& path, FileChoices choices = {});

/// Takes `#PART` off a path, unless a file has that very name. Returns the part, or "".
std::string take_part(std::string& path);

}  // namespace shoplab
