#pragma once

#include <sys/types.h>

namespace shoplab {

/// For a process that `parent` has just forked. Forks again, and returns in the new process only. The caller stays
/// behind as its keeper: once that process ends, SIGTERM comes or the parent's thread dies, the keeper kills every
/// descendant, even one that has made itself a daemon, and exits with the first one's status. As it waits for them all,
/// their CPU time counts as its own.
void fork_under_keeper(pid_t parent);

}  // namespace shoplab
