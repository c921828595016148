#pragma once

#include <string>

#include "base/error.hpp"

namespace shoplab {

/// Stands in a cell whose formula the workbook never computed.
inline constexpr std::string_view uncomputed_cell = "#UNCOMPUTED!";

bool is_workbook(std::string_view bytes);

/// A sheet of an Excel workbook (.xlsx) as comma-separated text, in which line k is the sheet's row k. `sheet` is a
/// name, a number from 1, or empty for the one that has a table. Times become h:mm, or all h:mm:ss if any has seconds.
/// Throws InputError if the content unpacks to more than `most` bytes.
std::string workbook_to_csv(std::string_view bytes, const std::string& sheet, const Place& place, std::size_t most);

}  // namespace shoplab
