// The keeper is a fork of a program with threads, so it makes only plain system calls and never allocates.
#include "io/keeper.hpp"

#include <dirent.h>
#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <charconv>
#include <csignal>
#include <memory>
#include <string_view>

namespace shoplab {
namespace {

pid_t leading_id(std::string_view text) {
    pid_t id = 0;
    std::from_chars(std::to_address(text.begin()), std::to_address(text.end()), id);
    return id;
}

/// From /proc/ID/stat, which reads "ID (name) S PARENT ...".
pid_t parent_of(int processes, const char* id) {
    const int folder = openat(processes, id, O_RDONLY | O_DIRECTORY);
    const int file = openat(folder, "stat", O_RDONLY);
    std::array<char, 128> buffer{};
    const ssize_t size = read(file, buffer.data(), buffer.size());
    close(file);
    close(folder);
    const std::string_view text{buffer.data(), size > 0 ? static_cast<std::size_t>(size) : 0};
    const std::size_t name_end = text.rfind(')');
    return name_end != std::string_view::npos && name_end + 4 < text.size() ? leading_id(text.substr(name_end + 4)) : 0;
}

/// Returns whether there were any.
bool kill_own_children() {
    const int processes = open("/proc", O_RDONLY | O_DIRECTORY);
    alignas(dirent64) std::array<char, 8192> buffer{};
    bool any = false;
    const auto next_entries = [&] { return getdents64(processes, buffer.data(), buffer.size()); };
    for (ssize_t size = next_entries(); size > 0; size = next_entries()) {
        for (ssize_t at = 0; at < size;) {
            const auto* entry = reinterpret_cast<const dirent64*>(&buffer[at]);
            const pid_t id = leading_id(entry->d_name);
            if (id > 0 && parent_of(processes, entry->d_name) == getpid()) any |= kill(id, SIGKILL) == 0;
            at += entry->d_reclen;
        }
    }
    close(processes);
    return any;
}

/// Inherited descriptors would keep the store locked and the parent's output open.
void close_descriptors() {
    if (syscall(SYS_close_range, 0, ~0U, 0) == 0) return;
    for (int descriptor = 0; descriptor < 4096; ++descriptor) close(descriptor);
}

[[noreturn]] void keep(pid_t child, const sigset_t& awaited) {
    close_descriptors();
    int status = SIGKILL;
    for (bool over = false; !over;) {
        over = sigwaitinfo(&awaited, nullptr) == SIGTERM;
        int found = 0;
        for (pid_t id = waitpid(-1, &found, WNOHANG); id > 0; id = waitpid(-1, &found, WNOHANG)) {
            if (id != child) continue;
            status = found;
            over = true;
        }
    }
    // The children of each one that dies become ours.
    kill(-child, SIGKILL);
    while (waitpid(-1, nullptr, WNOHANG) >= 0) {
        if (!kill_own_children() && waitpid(-1, nullptr, WNOHANG) == 0) break;
        waitpid(-1, nullptr, 0);
    }
    _exit(WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status));
}

}  // namespace

void fork_under_keeper(pid_t parent) {
    sigset_t awaited;
    sigemptyset(&awaited);
    sigaddset(&awaited, SIGTERM);
    sigaddset(&awaited, SIGCHLD);
    prctl(PR_SET_NAME, "keeper");
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    setpgid(0, 0);
    const pid_t child = getppid() == parent ? fork() : -1;
    if (child < 0) _exit(127);
    if (child > 0) keep(child, awaited);
}

}  // namespace shoplab
