#include "io/cell_format.hpp"

#include <fmt/format.h>

#include <chrono>
#include <cmath>

#include "base/text.hpp"
#include "base/time.hpp"

namespace shoplab {
namespace {

constexpr double latest_day = 2'958'466;  // The year 10000.
constexpr std::int64_t milliseconds_per_minute = 60'000;

std::int64_t milliseconds_in(double days) { return std::llround(std::min(std::abs(days), latest_day) * 86'400'000); }

std::string clock_text(double days, bool with_seconds) {
    const std::int64_t minutes = milliseconds_in(days) / milliseconds_per_minute;
    const std::int64_t rest = milliseconds_in(days) % milliseconds_per_minute;
    const std::string text = fmt::format("{}{}:{:02}", days < 0 ? "-" : "", minutes / 60, minutes % 60);
    return with_seconds ? text + (rest < 10'000 ? ":0" : ":") + format_ticks(rest, 3) : text;
}

}  // namespace

CellFormat built_in_format(int id) {
    if (id == 18 || id == 20 || id == 32) return CellFormat::minutes;
    if (id == 19 || id == 21 || id == 33 || (id >= 45 && id <= 47)) return CellFormat::seconds;
    const bool is_date = (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58);
    return is_date ? CellFormat::date : CellFormat::number;
}

CellFormat custom_format(std::string_view code) {
    // Quoted text, escaped letters, colours and locales say nothing of the value. [h], [mm] and [ss] do.
    std::string letters;
    bool elapsed = false;
    const std::string lower = replace_all(lower_case(code), "general", "");
    for (std::size_t at = 0; at < lower.size() && lower[at] != ';'; ++at) {
        if (lower[at] == '\\' || lower[at] == '_' || lower[at] == '*') {
            ++at;
        } else if (lower[at] == '"' || lower[at] == '[') {
            const std::size_t end = std::min(lower.find(lower[at] == '"' ? '"' : ']', at + 1), lower.size());
            if (lower[at] == '[' && lower.find_first_not_of("hms", at + 1) == end) {
                letters += lower[at + 1];
                elapsed = true;
            }
            at = end;
        } else {
            letters += lower[at];
        }
    }
    const auto has = [&](const char* any) { return letters.find_first_of(any) != std::string::npos; };
    if (has("0#?") && !has(":") && !elapsed) return CellFormat::number;
    if (has("dy") || (has("m") && !has("hs") && !elapsed)) return CellFormat::date;
    return has("s") ? CellFormat::seconds : has("hm") ? CellFormat::minutes : CellFormat::number;
}

bool has_seconds(double days) { return milliseconds_in(days) % milliseconds_per_minute != 0; }

std::string format_cell(double value, CellFormat format, bool epoch_1904) {
    using namespace std::chrono;
    // A spreadsheet shows and saves 15 digits, so that 0.1 + 0.2 is 0.3 there.
    if (format == CellFormat::number || std::abs(value) >= latest_day) return fmt::format("{:.15g}", value);
    if (format != CellFormat::date) return clock_text(value, format == CellFormat::seconds);
    const double whole = std::floor(value);
    const year_month_day date{sys_days{epoch_1904 ? 1904y / 1 / 1 : 1899y / 12 / 30} + days{static_cast<int>(whole)}};
    return fmt::format("{:04}-{:02}-{:02}{}", int{date.year()}, unsigned{date.month()}, unsigned{date.day()},
                       value > whole ? " " + clock_text(value - whole, has_seconds(value)) : "");
}

}  // namespace shoplab
