#pragma once

#include <atomic>

namespace shoplab::cli {

/// From now on SIGINT and SIGTERM raise the returned flag, and so does SIGHUP except under nohup. With a deadline,
/// the process ends within a second of the signal whatever it is doing. Without one, a second signal ends it.
const std::atomic<bool>& catch_interrupts(bool with_deadline);

/// 128 + the signal, or 0 if none came.
int interrupt_status();

}  // namespace shoplab::cli
