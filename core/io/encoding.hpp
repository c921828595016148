#pragma once

#include <string>
#include <string_view>

#include "base/error.hpp"

namespace shoplab {

/// The one decoder of users' files. Gives UTF-8 with `\n` line ends, from UTF-8, UTF-16 or UTF-32 with any line ends.
/// Text without a byte-order mark is in `encoding` if that is given. Otherwise, lines that are not UTF-8 are taken for
/// Windows-1252, with a notice.
std::string decode_text(std::string bytes, const Place& place, const std::string& encoding = "");

/// Any bytes as UTF-8, with a question mark for each that is not.
std::string mend_utf8(std::string_view bytes);

}  // namespace shoplab
