#include "store/packing.hpp"

#include <bit>
#include <cmath>

namespace shoplab {
namespace {

void put(std::uint64_t value, std::string& bytes) {
    for (; value >= 0x80; value >>= 7U) bytes += static_cast<char>(value | 0x80U);
    bytes += static_cast<char>(value);
}

std::uint64_t take(std::string_view& bytes) {
    std::uint64_t value = 0;
    for (unsigned shift = 0; !bytes.empty() && shift < 64; shift += 7) {
        const auto byte = static_cast<unsigned char>(bytes.front());
        bytes.remove_prefix(1);
        value |= std::uint64_t{byte & 0x7FU} << shift;
        if (byte < 0x80) break;
    }
    return value;
}

}  // namespace

std::string pack_encoding(const Encoding& encoding) {
    std::string bytes;
    for (const int value : encoding) put(static_cast<std::uint32_t>(value), bytes);
    return bytes;
}

Encoding unpack_encoding(std::string_view bytes) {
    Encoding encoding;
    while (!bytes.empty()) encoding.push_back(static_cast<int>(take(bytes)));
    return encoding;
}

std::string pack_trace(const Trace& trace) {
    std::string bytes;
    std::int64_t microseconds = 0;
    for (std::size_t index = 0; index < trace.size(); ++index) {
        const std::int64_t step =
            std::max<std::int64_t>(0, std::llround(trace[index].cpu_seconds * 1e6) - microseconds);
        microseconds += step;
        put(step, bytes);
        put(index == 0 ? trace[0].cost.ticks() : trace[index - 1].cost.ticks() - trace[index].cost.ticks(), bytes);
    }
    return bytes;
}

Trace unpack_trace(std::string_view bytes) {
    Trace trace;
    for (std::uint64_t microseconds = 0; !bytes.empty();) {
        microseconds += take(bytes);
        const auto value = static_cast<Time>(take(bytes));
        trace.push_back({static_cast<double>(microseconds) * 1e-6,
                         Cost{trace.empty() ? value : trace.back().cost.ticks() - value}});
    }
    return trace;
}

std::string pack_reals(const std::vector<double>& values) {
    std::string bytes;
    for (const double value : values) put(std::bit_cast<std::uint64_t>(value), bytes);
    return bytes;
}

std::vector<double> unpack_reals(std::string_view bytes) {
    std::vector<double> values;
    while (!bytes.empty()) values.push_back(std::bit_cast<double>(take(bytes)));
    return values;
}

}  // namespace shoplab
