#include "store/folder_lock.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <condition_variable>
#include <cstring>
#include <optional>
#include <utility>

#include "base/clock.hpp"
#include "base/hash.hpp"
#include "base/log.hpp"
#include "io/file.hpp"
#include "io/process_name.hpp"

namespace shoplab {
namespace {

using namespace std::chrono_literals;

constexpr double longest_silence = 30;

// A file of its own: on NFS, a lock on the database would collide with SQLite's.
std::filesystem::path lock_path(const std::filesystem::path& folder) { return folder / "runs.lock"; }
std::filesystem::path claim_path(const std::filesystem::path& folder) { return folder / "runs.writer"; }

struct flock whole_file() {
    struct flock range{};
    range.l_type = F_WRLCK;
    range.l_whence = SEEK_SET;
    return range;
}

std::optional<std::string> read_claim(const std::filesystem::path& folder) try {
    return read_bytes(claim_path(folder));
} catch (const InputError&) {
    return std::nullopt;
}

/// By the clock of the file's server. It opens the file, since NFS may answer a bare stat from its cache.
double last_touched(const std::filesystem::path& path) {
    struct stat facts{};
    if (const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC); descriptor >= 0) {
        fstat(descriptor, &facts);
        close(descriptor);
    }
    return static_cast<double>(facts.st_mtim.tv_sec) + (1e-9 * static_cast<double>(facts.st_mtim.tv_nsec));
}

void touch(const std::filesystem::path& path) { utimensat(AT_FDCWD, path.c_str(), nullptr, 0); }

[[noreturn]] void refuse_writer(const std::filesystem::path& folder) {
    const std::optional<std::string> holder = read_claim(folder);
    throw InputError{
        Place::in(folder.string()),
        fmt::format("another shoplab is writing to this store{}; wait for it, or choose another folder with --out",
                    holder ? " (" + describe_process(*holder) + ")" : "")};
}

}  // namespace

FolderLock::FolderLock(std::filesystem::path folder) : folder_{std::move(folder)}, claim_{own_process_name()} {
    std::error_code error;
    create_directories(folder_, error);
    if (error) throw InputError{Place::in(folder_.string()), "cannot make this folder: " + error.message()};
    try {
        take_kernel_lock();
        claim();
    } catch (...) {
        close(descriptor_);
        throw;
    }
    heartbeat_ = std::jthread{[this](const std::stop_token& stop) {
        std::mutex mutex;
        std::condition_variable_any alarm;
        std::unique_lock lock{mutex};
        while (!alarm.wait_for(lock, stop, 1s, [&] { return stop.stop_requested(); })) touch(claim_path(folder_));
    }};
}

FolderLock::~FolderLock() {
    heartbeat_ = {};
    if (read_claim(folder_) == claim_) unlink(claim_path(folder_).c_str());
    close(descriptor_);
}

// Releases that wrote format 1 know only this lock.
void FolderLock::take_kernel_lock() {
    descriptor_ = open(lock_path(folder_).c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (descriptor_ < 0)
        throw InputError{Place::in(folder_.string()),
                         fmt::format("cannot write to this folder: {}", std::strerror(errno))};
    struct flock range = whole_file();
    has_locks_ = fcntl(descriptor_, F_OFD_SETLK, &range) == 0;
    if (!has_locks_ && (errno == EAGAIN || errno == EACCES)) refuse_writer(folder_);
}

// A hard link makes the file appear with its content, and only if there is none, also on NFS.
bool FolderLock::try_to_claim() const {
    const std::filesystem::path path = claim_path(folder_);
    const std::filesystem::path draft = folder_ / (".writer-" + hash_text(claim_));
    write_file(draft, claim_);
    if (link(draft.c_str(), path.c_str()) != 0 && errno != EEXIST) {  // This file system has no hard links.
        const int descriptor = open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (descriptor >= 0 && close(descriptor) == 0) rename(draft, path);
    }
    unlink(draft.c_str());
    return read_claim(folder_) == claim_;
}

void FolderLock::wait_for_death(const std::string& holder) const {
    if (const std::optional<bool> alive = is_process_alive(holder)) {
        if (*alive) refuse_writer(folder_);
        return;
    }
    const double touched = last_touched(claim_path(folder_));
    touch(lock_path(folder_));
    const double silence = std::max(last_touched(lock_path(folder_)) - touched, 0.0);
    const double began = wall_clock();
    for (bool said = false; silence + wall_clock() - began < longest_silence; std::this_thread::sleep_for(100ms)) {
        if (read_claim(folder_) != holder) return;
        if (last_touched(claim_path(folder_)) > touched) refuse_writer(folder_);
        if (wall_clock() - began > 2 && !std::exchange(said, true)) {
            log_info(fmt::format("{} was writing to {}, and has gone silent; taking over within {} s",
                                 describe_process(holder), folder_.string(), longest_silence));
        }
    }
}

void FolderLock::claim() {
    constexpr int most_tries = 20;
    if (read_claim(folder_) == claim_) refuse_writer(folder_);
    bool took_over = false;
    for (int tries = 0; !try_to_claim(); ++tries) {
        if (tries == most_tries)
            throw InputError{Place::in(claim_path(folder_).string()),
                             "cannot replace this file; remove it if no shoplab is writing to the folder"};
        const std::optional<std::string> holder = read_claim(folder_);
        if (!holder) continue;
        wait_for_death(*holder);
        if (read_claim(folder_) == holder) unlink(claim_path(folder_).c_str());
        took_over = true;
    }
    if (!took_over) return;
    // Of two that take over at once, one may remove the other's claim. That one must not have begun.
    std::this_thread::sleep_for(50ms);
    if (read_claim(folder_) != claim_) refuse_writer(folder_);
}

void FolderLock::confirm() const {
    if (read_claim(folder_) == claim_) return;
    throw std::runtime_error{
        fmt::format("{}: this process no longer holds the folder, so it stops; another shoplab took over while it was "
                    "suspended, or "
                    "runs.writer was removed. The runs stored so far are safe",
                    folder_.string())};
}

bool FolderLock::is_held(const std::filesystem::path& folder) {
    if (const std::optional<std::string> holder = read_claim(folder)) {
        const double silence = read_clock(CLOCK_REALTIME) - last_touched(claim_path(folder));
        return is_process_alive(*holder).value_or(silence < longest_silence);
    }
    const int descriptor = open(lock_path(folder).c_str(), O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) return false;
    struct flock range = whole_file();
    range.l_type = F_RDLCK;
    const bool held = fcntl(descriptor, F_OFD_GETLK, &range) == 0 && range.l_type == F_WRLCK;
    close(descriptor);
    return held;
}

}  // namespace shoplab
