#pragma once

#include <string_view>

namespace shoplab {

/// One time-stamped line on standard error. Control characters in `message` become spaces.
void log_info(std::string_view message);
void log_warning(std::string_view message);
void log_error(std::string_view message);

}  // namespace shoplab
