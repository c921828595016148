#pragma once

#include <string>
#include <string_view>

namespace shoplab {

/// What a workbook's number format makes of a number of days.
enum class CellFormat { number, date, minutes, seconds };

/// By the id of a built-in format (ECMA-376 part 1, 18.8.30), or the code of another.
CellFormat built_in_format(int id);
CellFormat custom_format(std::string_view code);

/// Whether a time of so many days is no whole number of minutes.
bool has_seconds(double days);

/// As 1.5, 2024-05-01 14:30, 26:05 or 26:05:30. `epoch_1904` is the workbook's date system.
std::string format_cell(double value, CellFormat format, bool epoch_1904);

}  // namespace shoplab
