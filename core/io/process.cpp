#include "io/process.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <csignal>
#include <cstdlib>
#include <system_error>
#include <utility>

#include <fstream>
#include <map>
#include <set>
#include "base/clock.hpp"
#include "base/text.hpp"
#include "io/keeper.hpp"

namespace shoplab {
namespace {

bool redirect(int descriptor, const std::filesystem::path& path, int flags) {
    const int file = open(path.empty() ? "/dev/null" : path.c_str(), flags | O_CLOEXEC, 0666);
    return file >= 0 && dup2(file, descriptor) >= 0;
}

/// Runs between fork and exec, where a program with threads may make only plain system calls.
[[noreturn]] void become(const ChildProcess::Setup& setup, char* const* arguments, char* const* variables,
                         pid_t parent) {
    constexpr int writing = O_WRONLY | O_CREAT | O_TRUNC;
    if (setup.whole_tree) fork_under_keeper(std::exchange(parent, getpid()));
    // What we catch, ignore or block is no business of the program's.
    for (const int signal : {SIGHUP, SIGINT, SIGPIPE, SIGALRM, SIGTERM, SIGXFSZ}) std::signal(signal, SIG_DFL);
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, nullptr);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    setpgid(0, 0);  // Ctrl-C is for the parent, which decides how its children end.
    const bool ready = getppid() == parent && redirect(STDIN_FILENO, "/dev/null", O_RDONLY) &&
                       redirect(STDOUT_FILENO, setup.output, writing) &&
                       (setup.errors.empty() ? dup2(STDOUT_FILENO, STDERR_FILENO) >= 0
                                             : redirect(STDERR_FILENO, setup.errors, writing)) &&
                       (setup.folder.empty() || chdir(setup.folder.c_str()) == 0);
    if (ready) execve(arguments[0], arguments, variables);
    _exit(127);
}

constexpr std::size_t parent_field = 4;
/// The clock ticks of the children that it has waited for, in user mode. The next field has those in the kernel.
constexpr std::size_t children_user_field = 16;

/// A field of /proc/ID/stat, numbered as in proc(5). It is 0 if the process is gone.
std::int64_t status_number(pid_t id, std::size_t field) {
    std::string line;
    std::getline(std::ifstream{"/proc/" + std::to_string(id) + "/stat"}, line);
    // The second field is the name, in parentheses, and may hold anything.
    const std::vector<std::string> words = words_of(line.substr(line.rfind(')') + 1));
    return field - 3 < words.size() ? parse_integer(words[field - 3]).value_or(0) : 0;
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

ChildProcess::ChildProcess(const Setup& setup) : whole_tree_{setup.whole_tree} {
    std::vector<std::string> words{setup.program.string()};
    words.insert(words.end(), setup.arguments.begin(), setup.arguments.end());
    std::vector<char*> arguments;
    for (std::string& word : words) arguments.push_back(word.data());
    arguments.push_back(nullptr);
    std::vector<char*> variables;
    for (char** variable = environ; *variable != nullptr; ++variable) {
        const auto hides = [&](const std::string& start) { return std::string_view{*variable}.starts_with(start); };
        if (std::ranges::none_of(setup.hidden, hides)) variables.push_back(*variable);
    }
    variables.push_back(nullptr);

    // Signals are blocked, so that none reaches our handlers in the child or is lost before the keeper waits for it.
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    const pid_t parent = getpid();
    id_ = fork();
    if (id_ == 0) become(setup, arguments.data(), variables.data(), parent);
    const int cause = errno;
    pthread_sigmask(SIG_SETMASK, &before, nullptr);
    if (id_ < 0) throw std::system_error{cause, std::generic_category(), "cannot start " + words[0]};
}

void ChildProcess::end() {
    if (!status_) kill(id_, whole_tree_ ? SIGTERM : SIGKILL);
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
    // Before Linux 5.3 there is no such descriptor, and poll() only sleeps.
    pollfd ending{status_ ? -1 : static_cast<int>(syscall(SYS_pidfd_open, id_, 0)), POLLIN, 0};
    for (reap(WNOHANG); !status_ && wall_clock() < deadline; reap(WNOHANG)) {
        const double milliseconds = std::clamp(std::ceil(1000 * (deadline - wall_clock())), 0.0, 1000.0);
        poll(&ending, 1, ending.fd < 0 ? 1 : static_cast<int>(milliseconds));
    }
    if (ending.fd >= 0) close(ending.fd);
    return status_;
}

int ChildProcess::wait() {
    while (!status_) reap(0);
    return *status_;
}

std::vector<pid_t> ChildProcess::descendants() const {
    std::multimap<pid_t, pid_t> children;
    std::error_code ignored;
    for (const auto& entry : std::filesystem::directory_iterator{"/proc", ignored}) {
        const auto id = parse_integer(entry.path().filename().string());
        if (id) children.emplace(status_number(static_cast<pid_t>(*id), parent_field), *id);
    }
    std::vector<pid_t> found{id_};
    for (std::size_t next = 0; next < found.size(); ++next) {
        while (const auto child = children.extract(found[next])) found.push_back(child.mapped());
    }
    found.erase(found.begin());
    return found;
}

void ChildProcess::send_signal(int signal) const {
    if (status_) return;
    std::vector<pid_t> ids = whole_tree_ ? descendants() : std::vector{id_};
    std::set<std::int64_t> parents;
    for (const pid_t id : ids) parents.insert(status_number(id, parent_field));
    for (const pid_t id : ids) {
        if (!parents.contains(id)) kill(id, signal);
    }
}

double ChildProcess::cpu_seconds() const {
    if (status_) return final_cpu_seconds_;
    std::vector<pid_t> ids = whole_tree_ ? descendants() : std::vector<pid_t>{};
    ids.push_back(id_);
    double seconds = 0;
    for (const pid_t id : ids) {
        clockid_t clock{};
        timespec time{};
        if (clock_getcpuclockid(id, &clock) == 0 && clock_gettime(clock, &time) == 0)
            seconds += static_cast<double>(time.tv_sec) + (static_cast<double>(time.tv_nsec) * 1e-9);
        const std::int64_t ticks = status_number(id, children_user_field) + status_number(id, children_user_field + 1);
        seconds += static_cast<double>(ticks) / static_cast<double>(sysconf(_SC_CLK_TCK));
    }
    return seconds;
}

}  // namespace shoplab
