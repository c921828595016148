#pragma once

#include <ctime>

namespace shoplab {

inline double read_clock(clockid_t clock) {
    timespec now{};
    clock_gettime(clock, &now);
    return static_cast<double>(now.tv_sec) + (static_cast<double>(now.tv_nsec) * 1e-9);
}

/// Seconds since some fixed moment. Cheap: it needs no system call.
inline double wall_clock() { return read_clock(CLOCK_MONOTONIC); }

/// CPU seconds that the calling thread has used. A system call.
inline double thread_clock() { return read_clock(CLOCK_THREAD_CPUTIME_ID); }

}  // namespace shoplab
