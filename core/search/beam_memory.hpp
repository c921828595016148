#pragma once

#include "model/parameter.hpp"
#include "search/run.hpp"

namespace shoplab {

/// The declaration of `total_memory`, which total_beam_memory() reads.
Parameter total_memory_parameter();

/// The bytes that the beams of all runs in this process may take together.
std::int64_t total_beam_memory(const Settings& settings);

/// A run's access to the memory that all beams of the process share.
///
/// If it is short, a run under a time budget gets narrower passes: no more than its part among the runs that have
/// beams. A run under an iteration budget waits for the others instead, so that they cannot change its result.
class BeamMemory {
public:
    /// Room for a pass, which is given back when the lease ends. A thread must not ask for one while it holds another.
    class Lease {
    public:
        Lease(const Lease&) = delete;
        Lease& operator=(const Lease&) = delete;
        ~Lease();

        /// At least 1, whatever the caps.
        int width() const { return width_; }

    private:
        friend BeamMemory;
        Lease(int width, std::int64_t bytes) : width_{width}, bytes_{bytes} {}

        int width_;
        std::int64_t bytes_;
    };

    /// The caps are in bytes, on this run's beams and on those of all runs.
    BeamMemory(std::int64_t own_cap, std::int64_t total_cap, Run& run);
    BeamMemory(const BeamMemory&) = delete;
    BeamMemory& operator=(const BeamMemory&) = delete;
    ~BeamMemory();

    /// The greatest width that the caps allow if no other run has a beam; at least 1.
    int widest(std::int64_t bytes_per_width) const;
    /// Room for `width`, or for as much as the caps allow.
    Lease lease(double width, std::int64_t bytes_per_width);

    /// The bytes of all present leases.
    static std::int64_t in_use();

private:
    std::int64_t own_cap_;
    std::int64_t total_cap_;
    Run& run_;
};

}  // namespace shoplab
