#include "io/process.hpp"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <system_error>

#include "base/clock.hpp"
#include "base/text.hpp"

namespace shoplab {
namespace {

bool redirect(int descriptor, const std::filesystem::path& path, int flags) {
    const int file = open(path.empty() ? "/dev/null" : path.c_str(), flags | O_CLOEXEC, 0666);
    return file >= 0 && dup2(file, descriptor) >= 0;
}

/// Runs between fork and exec, where a program with threads may make only plain system calls.
[[noreturn]] void become(const ChildProcess::Setup& setup, char* const* arguments, pid_t parent) {
    constexpr int writing = O_WRONLY | O_CREAT | O_TRUNC;
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    setpgid(0, 0);  // Ctrl-C is for the parent, which decides how its children end.
    const bool ready = getppid() == parent && redirect(STDIN_FILENO, "/dev/null", O_RDONLY) &&
                       redirect(STDOUT_FILENO, setup.output, writing) &&
                       (setup.errors.empty() ? dup2(STDOUT_FILENO, STDERR_FILENO) >= 0
                                             : redirect(STDERR_FILENO, setup.errors, writing)) &&
                       (setup.folder.empty() || chdir(setup.folder.c_str()) == 0);
    if (ready) execv(arguments[0], arguments);
    _exit(127);
}

double seconds_of(timeval time) {
    return static_cast<double>(time.tv_sec) + (static_cast<double>(time.tv_usec) * 1e-6);
}

}  // namespace

std::optional<std::filesystem::path> find_program(const std::string& name) {
    const char* folders = std::getenv("PATH");
    for (const std::string& folder : split(folders == nullptr ? "" : folders, ':')) {
        const auto path = std::filesystem::path{folder} / name;
        if (!folder.empty() && access(path.c_str(), X_OK) == 0 && is_regular_file(path)) return absolute(path);
    }
    return std::nullopt;
}

ChildProcess::ChildProcess(const Setup& setup) {
    std::vector<std::string> words{setup.program.string()};
    words.insert(words.end(), setup.arguments.begin(), setup.arguments.end());
    std::vector<char*> arguments;
    for (std::string& word : words) arguments.push_back(word.data());
    arguments.push_back(nullptr);

    const pid_t parent = getpid();
    id_ = fork();
    if (id_ == 0) become(setup, arguments.data(), parent);
    if (id_ < 0) throw std::system_error{errno, std::generic_category(), "cannot start " + words[0]};
}

ChildProcess::~ChildProcess() {
    send_signal(SIGKILL);
    wait();
}

void ChildProcess::reap(int options) {
    if (status_) return;
    int status = 0;
    rusage usage{};
    const pid_t ended = wait4(id_, &status, options, &usage);
    if (ended < 0 && errno != EINTR) status_ = 127;
    if (ended != id_) return;
    status_ = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
    final_cpu_seconds_ = seconds_of(usage.ru_utime) + seconds_of(usage.ru_stime);
}

std::optional<int> ChildProcess::wait_for(double seconds) {
    const double deadline = wall_clock() + seconds;
    for (reap(WNOHANG); !status_ && wall_clock() < deadline; reap(WNOHANG)) usleep(1000);
    return status_;
}

int ChildProcess::wait() {
    while (!status_) reap(0);
    return *status_;
}

void ChildProcess::send_signal(int signal) const {
    if (!status_) kill(id_, signal);
}

double ChildProcess::cpu_seconds() const {
    clockid_t clock{};
    return !status_ && clock_getcpuclockid(id_, &clock) == 0 ? read_clock(clock) : final_cpu_seconds_;
}

}  // namespace shoplab
