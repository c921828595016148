#pragma once

#include "end_to_end/program.hpp"

namespace shoplab::testing {

/// A Slurm cluster of one node with four CPUs, on loopback, in a temporary folder. Its arrays have at most three tasks.
class PrivateSlurm {
public:
    /// Reports a skip if Slurm is not installed, or would listen on more than loopback.
    static bool is_possible();

    PrivateSlurm();
    PrivateSlurm(const PrivateSlurm&) = delete;
    PrivateSlurm& operator=(const PrivateSlurm&) = delete;
    ~PrivateSlurm();

    /// A command under which Slurm's programs reach this cluster and no other.
    std::vector<std::string> environment() const;
    /// Runs one of them.
    Ended run(const std::vector<std::string>& command) const;
    /// Whether no job waits, runs or completes.
    bool is_idle() const;

private:
    void start(const std::string& daemon, const std::vector<std::string>& arguments);

    Workspace space_;
    std::vector<std::unique_ptr<ChildProcess>> daemons_;
};

}  // namespace shoplab::testing
