#pragma once

#include <sys/types.h>

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace shoplab {

/// The program of this name on PATH, if there is one.
std::optional<std::filesystem::path> find_program(const std::string& name);

/// A running program. No shell is involved, so arguments stay text. The child is killed when this object goes, and
/// when the thread that started it dies, even by SIGKILL.
class ChildProcess {
public:
    struct Setup {
        std::filesystem::path program;
        std::vector<std::string> arguments;
        std::filesystem::path folder;  ///< Its working folder; ours if empty.
        std::filesystem::path output;  ///< Receives standard output; discarded if empty.
        std::filesystem::path errors;  ///< Receives standard error; goes with the output if empty.
        /// Whether all its descendants end with it, and count in its CPU time.
        bool whole_tree = false;
        std::vector<std::string> hidden;  ///< It lacks the variables whose NAME=VALUE begins with one of these.
    };

    explicit ChildProcess(const Setup& setup);
    ChildProcess(const ChildProcess&) = delete;
    ChildProcess& operator=(const ChildProcess&) = delete;
    ~ChildProcess() { end(); }

    /// The exit status, or 128 + signal, if the child ends within `seconds`.
    std::optional<int> wait_for(double seconds);
    int wait();
    /// In a whole tree, it goes to the processes without children, and so passes by a wrapper script.
    void send_signal(int signal) const;
    /// Kills it, unless it has ended.
    void end();

    /// The CPU time that the child has used so far.
    double cpu_seconds() const;

private:
    void reap(int options);
    /// The living ones, parents first.
    std::vector<pid_t> descendants() const;

    pid_t id_ = 0;
    bool whole_tree_;
    std::optional<int> status_;
    double final_cpu_seconds_ = 0;
};

}  // namespace shoplab
