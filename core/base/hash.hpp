#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace shoplab {

/// XXH3 hashes. They decide seeds and which stored runs are reused, so they may never change.
std::uint64_t hash_number(std::string_view bytes);
/// 128 bits as 32 hexadecimal digits.
std::string hash_text(std::string_view bytes);

}  // namespace shoplab
