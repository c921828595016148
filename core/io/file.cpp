#include "io/file.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <memory>
#include <mutex>
#include <set>
#include <system_error>
#include <utility>

namespace shoplab {
namespace {

namespace fs = std::filesystem;

/// The inputs of this process, by their real paths. Writing replaces a name, so other hard links are safe.
struct Inputs {
    std::mutex mutex;
    std::set<fs::path> paths;
    bool are_protected = false;
};

Inputs& inputs() {
    static Inputs all;
    return all;
}

std::string last_error() { return std::generic_category().message(errno); }

}  // namespace

std::string read_bytes(const fs::path& path, std::size_t most) {
    const Place place = Place::in(path.string());
    const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file{std::fopen(path.c_str(), "rbe"), std::fclose};
    if (!file) throw InputError{place, "cannot be read: " + last_error()};
    const auto require_size = [&](std::uintmax_t size) {
        if (size > most) throw InputError{place, fmt::format("is larger than the limit of {} MiB", most >> 20U)};
    };
    std::string bytes;
    std::error_code unknown;  // Pipes have no size.
    if (const std::uintmax_t size = file_size(path, unknown); !unknown) {
        require_size(size);
        bytes.reserve(size);
    }
    std::array<char, 65536> chunk{};
    while (const std::size_t size = std::fread(chunk.data(), 1, chunk.size(), file.get())) {
        require_size(bytes.size() + size);
        bytes.append(chunk.data(), size);
    }
    if (std::ferror(file.get()) != 0) throw InputError{place, "cannot be read: " + last_error()};
    return bytes;
}

void protect_inputs() { inputs().are_protected = true; }

std::string read_input(const fs::path& path, std::size_t most) {
    std::string bytes = read_bytes(path, most);
    if (std::error_code ignored; inputs().are_protected && is_regular_file(path, ignored)) {
        const std::lock_guard lock{inputs().mutex};
        inputs().paths.insert(canonical(path, ignored));
    }
    return bytes;
}

bool is_input(const fs::path& path) {
    std::error_code ignored;
    const std::lock_guard lock{inputs().mutex};
    return !inputs().paths.empty() && inputs().paths.contains(canonical(path, ignored));
}

void require_no_input(const fs::path& path) {
    if (is_input(path))
        throw InputError{
            Place::in(path.string()),
            "this is an input of the command, and its output would replace it; choose another place for the output"};
}

std::string read_text(const fs::path& path, std::size_t most) {
    return decode_text(read_bytes(path, most), Place::in(path.string()));
}

FileWriter::FileWriter(fs::path path) : path_{std::move(path)} {
    require_no_input(path_);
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
