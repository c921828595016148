#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "model/schedule.hpp"
#include "search/run.hpp"

namespace shoplab {

// The blobs of a store. Whole numbers are unsigned LEB128: seven bits a byte, low bits first.

std::string pack_encoding(const Encoding& encoding);
Encoding unpack_encoding(std::string_view bytes);

/// For each point: microseconds since the one before, and then the cost of the first or the gain of the others.
std::string pack_trace(const Trace& trace);
Trace unpack_trace(std::string_view bytes);

/// The bits of each double, as a whole number.
std::string pack_reals(const std::vector<double>& values);
std::vector<double> unpack_reals(std::string_view bytes);

}  // namespace shoplab
