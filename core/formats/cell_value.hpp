#pragma once

#include <string>

namespace shoplab {

/// What a cell of a table looks like. The value is near enough to find sums; exact times come from JobTable::number.
struct CellValue {
    enum class Kind {
        empty,
        number,
        clock,    ///< Such as 1:30, whose value counts in the last field's unit.
        garbled,  ///< Meant as a number, such as "12 min", "1,234.5" or #N/A.
        text,     ///< Also a date.
    };

    Kind kind = Kind::empty;
    double value = 0;
    int decimals = 0;
    int fields = 0;  ///< Of a clock time.

    explicit CellValue(const std::string& cell);

    bool is_time() const { return kind == Kind::number || kind == Kind::clock; }
    /// Whether this could be `exact` as a spreadsheet shows it, or as the sum of `addends` such numbers.
    bool shows(double exact, std::size_t addends = 0) const;
};

}  // namespace shoplab
