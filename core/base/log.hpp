#pragma once

#include <string>
#include <string_view>

namespace shoplab {

/// One time-stamped line on standard error. Control characters in `message` become spaces.
void log_info(std::string_view message);
void log_warning(std::string_view message);
void log_error(std::string_view message);

/// Draws a line such as a progress bar on a terminal's standard error, in the place of the last. The next log line, or
/// an empty `line`, takes it away.
void show_passing_line(const std::string& line);

}  // namespace shoplab
