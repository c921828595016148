#include "io/encoding.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>

#include "base/notices.hpp"
#include "base/text.hpp"

namespace shoplab {
namespace {

using namespace std::string_view_literals;

/// Appends `bytes` to `text` as far as they are valid, and returns the rest.
std::string_view convert_to_utf8(const char* from, std::string_view bytes, std::string& text) {
    iconv_t converter = iconv_open("UTF-8", from);
    if (reinterpret_cast<std::intptr_t>(converter) == -1)
        throw InputError{fmt::format("there is no encoding '{}' here; iconv --list prints those that there are", from)};
    std::array<char, 4096> chunk{};
    char* in = const_cast<char*>(bytes.data());  // iconv only reads it.
    std::size_t in_left = bytes.size();
    for (bool more = in_left > 0; more;) {
        char* out = chunk.data();
        std::size_t out_left = chunk.size();
        more = iconv(converter, &in, &in_left, &out, &out_left) == static_cast<std::size_t>(-1) && errno == E2BIG;
        text.append(chunk.data(), chunk.size() - out_left);
    }
    iconv_close(converter);
    return bytes.substr(bytes.size() - in_left);
}

/// The length of the UTF-8 character with which `bytes` begin, or 0. See the Unicode standard's Table 3-7.
std::size_t character_length(std::string_view bytes) {
    const auto byte = [&](std::size_t at) { return at < bytes.size() ? static_cast<unsigned char>(bytes[at]) : 0; };
    const int lead = byte(0);
    if (lead < 0x80) return 1;
    const std::size_t length = lead < 0xC2 ? 0 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : lead < 0xF5 ? 4 : 0;
    const int least = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
    const int most = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
    for (std::size_t at = 1; at < length; ++at) {
        if (byte(at) < (at == 1 ? least : 0x80) || byte(at) > (at == 1 ? most : 0xBF)) return 0;
    }
    return length;
}

/// By the byte-order mark, or else by where the zeros of two first ASCII characters are. Null for single bytes.
const char* wide_encoding(std::string_view bytes) {
    if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32";
    if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) return "UTF-16";
    if (bytes.size() < 4 || bytes.size() % 2 != 0) return nullptr;
    if (bytes[0] != 0 && bytes[1] == 0 && bytes[2] != 0 && bytes[3] == 0) return "UTF-16LE";
    return bytes[0] == 0 && bytes[1] != 0 && bytes[2] == 0 && bytes[3] != 0 ? "UTF-16BE" : nullptr;
}

std::string with_plain_line_ends(std::string text) {
    if (text.find('\r') == std::string::npos) return text;
    std::size_t kept = 0;
    for (std::size_t i = 0; i < text.size(); ++i) {
        if (text[i] == '\r' && text[i + 1] == '\n') continue;
        text[kept++] = text[i] == '\r' ? '\n' : text[i];
    }
    text.resize(kept);
    return text;
}

[[noreturn]] void fail_after(std::string_view before, const Place& place, std::string_view cause) {
    const std::string lines = with_plain_line_ends(std::string{before});
    throw InputError{place.at(1 + static_cast<int>(std::ranges::count(lines, '\n'))), cause};
}

std::string decode_as(const char* encoding, std::string_view bytes, const Place& place) {
    std::string text;
    if (!convert_to_utf8(encoding, bytes, text).empty())
        fail_after(text, place,
                   fmt::format("this line is not in {}; save the file as UTF-8, or see --option encoding=", encoding));
    return text;
}

bool is_utf8(std::string_view bytes) {
    while (!bytes.empty()) {
        const std::size_t length = static_cast<unsigned char>(bytes.front()) < 0x80 ? 1 : character_length(bytes);
        if (length == 0) return false;
        bytes.remove_prefix(length);
    }
    return true;
}

/// Any bytes. The five that Windows-1252 leaves undefined become letters of their own, so that names stay distinct.
std::string from_windows_1252(std::string_view bytes) {
    constexpr std::u32string_view from_0x80 = U"€Ɓ‚ƒ„…†‡ˆ‰Š‹ŒƍŽƏƐ‘’“”•–—˜™š›œƝžŸ";
    std::string text;
    for (const unsigned char byte : bytes) {
        const char32_t letter = byte >= 0x80 && byte < 0xA0 ? from_0x80[byte - 0x80] : byte;
        if (letter >= 0x800) text += static_cast<char>(0xE0U | (letter >> 12U));
        if (letter >= 0x80)
            text += static_cast<char>(letter >= 0x800 ? 0x80U | ((letter >> 6U) & 0x3FU) : 0xC0U | (letter >> 6U));
        text += static_cast<char>(letter >= 0x80 ? 0x80U | (letter & 0x3FU) : letter);
    }
    return text;
}

std::string decode_narrow(std::string bytes, const Place& place) {
    if (is_utf8(bytes)) return bytes;
    std::string text;
    int number = 0;
    int first = 0;
    for (const std::string& line : split(with_plain_line_ends(std::move(bytes)), '\n')) {
        text += (++number > 1 ? "\n" : "") + (is_utf8(line) ? line : from_windows_1252(line));
        if (first == 0 && !is_utf8(line)) first = number;
    }
    notice(place.at(first),
           "this line is not UTF-8, so such lines are read as Windows-1252; if names come out wrong, see --option "
           "encoding=");
    return text;
}

}  // namespace

std::string decode_text(std::string bytes, const Place& place, const std::string& encoding) {
    if (bytes.starts_with("PK\x03\x04"))
        throw InputError{place, "this is a workbook or an archive, but text is needed here"};
    if (bytes.starts_with("\xD0\xCF\x11\xE0"))
        throw InputError{
            place, "this workbook has the old format .xls, or a password; save it as .xlsx without one, or as CSV"};
    const char* wide = wide_encoding(bytes);
    if (wide == nullptr && !encoding.empty() && !bytes.starts_with("\xEF\xBB\xBF")) wide = encoding.c_str();
    std::string text = wide != nullptr ? decode_as(wide, bytes, place) : decode_narrow(std::move(bytes), place);
    if (const std::size_t zero = text.find('\0'); zero != std::string::npos)
        fail_after(std::string_view{text}.substr(0, zero), place, "this is not text: it has a NUL character");
    text = with_plain_line_ends(std::move(text));
    std::size_t marks = 0;
    while (text.compare(marks, 3, "\xEF\xBB\xBF") == 0) marks += 3;
    text.erase(0, marks);
    if (text.ends_with('\x1A')) text.pop_back();  // DOS's end-of-file mark
    return text;
}

std::string mend_utf8(std::string_view bytes) {
    std::string text;
    while (!bytes.empty()) {
        const std::size_t length = character_length(bytes);
        text += length > 0 ? bytes.substr(0, length) : "?";
        bytes.remove_prefix(std::max<std::size_t>(length, 1));
    }
    return text;
}

}  // namespace shoplab
