#include "io/file.hpp"

#include <fmt/core.h>
#include <iconv.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <memory>
#include <system_error>
#include <utility>

namespace shoplab {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t largest_file = std::size_t{1} << 30U;

std::string last_error() { return std::generic_category().message(errno); }

/// Converts `bytes` as far as they are valid, and says whether that was all of them.
bool convert(const char* from, const char* to, std::string bytes, std::string& converted) {
    converted.resize(2 * bytes.size());
    char* in = bytes.data();
    char* out = converted.data();
    std::size_t in_left = bytes.size();
    std::size_t out_left = converted.size();
    iconv_t converter = iconv_open(to, from);
    iconv(converter, &in, &in_left, &out, &out_left);
    iconv_close(converter);
    converted.resize(converted.size() - out_left);
    return in_left == 0;
}

std::string with_plain_line_ends(std::string text) {
    std::size_t kept = 0;
    for (std::size_t i = 0; i < text.size(); ++i) {
        if (text[i] == '\r' && text[i + 1] == '\n') continue;
        text[kept++] = text[i] == '\r' ? '\n' : text[i];
    }
    text.resize(kept);
    return text;
}

}  // namespace

std::string read_bytes(const fs::path& path) {
    const Place place = Place::in(path.string());
    const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file{std::fopen(path.c_str(), "rbe"), std::fclose};
    if (!file) throw InputError{place, "cannot be read: " + last_error()};
    std::string bytes;
    std::array<char, 65536> chunk{};
    while (const std::size_t size = std::fread(chunk.data(), 1, chunk.size(), file.get())) {
        bytes.append(chunk.data(), size);
        if (bytes.size() > largest_file) throw InputError{place, "is larger than 1 GiB"};
    }
    if (std::ferror(file.get()) != 0) throw InputError{place, "cannot be read: " + last_error()};
    return bytes;
}

std::string read_text(const fs::path& path) { return decode_text(read_bytes(path), Place::in(path.string())); }

std::string mend_utf8(std::string_view bytes) {
    std::string text;
    for (std::string valid; !convert("UTF-8", "UTF-8", std::string{bytes}, valid);) {
        text += valid + '?';
        bytes.remove_prefix(valid.size() + 1);
    }
    return text + std::string{bytes};
}

std::string decode_text(std::string bytes, const Place& place) {
    const bool wide = bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF");
    std::string text;
    const bool valid = convert(wide ? "UTF-16" : "UTF-8", "UTF-8", std::move(bytes), text);
    text = with_plain_line_ends(std::move(text));
    const auto stop = std::find(text.begin(), text.end(), '\0');
    if (!valid || stop != text.end()) {
        throw InputError{place.at(1 + static_cast<int>(std::count(text.begin(), stop, '\n'))),
                         "this is not UTF-8 text; save the file as UTF-8"};
    }
    while (text.starts_with("\xEF\xBB\xBF")) text.erase(0, 3);
    if (text.ends_with('\x1A')) text.pop_back();  // DOS's end-of-file mark
    return text;
}

FileWriter::FileWriter(fs::path path) : path_{std::move(path)} {
    std::error_code ignored;  // A missing folder shows when the file is opened.
    if (path_.has_parent_path()) fs::create_directories(path_.parent_path(), ignored);
    const auto status = fs::symlink_status(path_, ignored);
    if (!fs::exists(status) || fs::is_regular_file(status))
        draft_ = fmt::format("{}.{}.part", path_.string(), getpid());
    file_ = std::fopen((draft_.empty() ? path_ : draft_).c_str(), "wbe");
    if (file_ == nullptr) throw InputError{Place::in(path_.string()), "cannot be written: " + last_error()};
}

FileWriter::~FileWriter() {
    if (file_ != nullptr) std::fclose(file_);
    if (!draft_.empty()) unlink(draft_.c_str());
}

void FileWriter::write(std::string_view text) {
    if (!text.empty() && std::fwrite(text.data(), 1, text.size(), file_) != text.size()) fail();
}

void FileWriter::commit() {
    if (std::fclose(std::exchange(file_, nullptr)) != 0) fail();
    if (!draft_.empty() && std::rename(draft_.c_str(), path_.c_str()) != 0) fail();
    draft_.clear();
}

void FileWriter::fail() const {
    throw std::system_error{errno, std::generic_category(), path_.string() + ": cannot be written"};
}

void write_file(const fs::path& path, std::string_view text) {
    FileWriter file{path};
    file.write(text);
    file.commit();
}

TemporaryFolder::TemporaryFolder(const fs::path& parent) {
    std::string name = fs::absolute(parent) / ".shoplab-XXXXXX";
    if (mkdtemp(name.data()) == nullptr) {
        throw std::system_error{errno, std::generic_category(), "cannot make a folder in " + parent.string()};
    }
    path_ = name;
}

TemporaryFolder::~TemporaryFolder() {
    std::error_code ignored;
    fs::remove_all(path_, ignored);
}

}  // namespace shoplab
