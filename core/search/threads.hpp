#pragma once

#include <atomic>
#include <functional>

namespace shoplab {

/// Calls `work` with at most `threads` threads for all that it starts through oneTBB, the caller's included.
void with_threads(int threads, const std::function<void()>& work);

/// Calls task(0) to task(count - 1) on at most `workers` threads of the current arena, and returns when all are done.
/// Each thread calls `around` once, with its share of the work. While it waits, the caller takes up no other task.
void share_out(std::size_t count, int workers, const std::function<void(std::size_t)>& task,
               const std::function<void(const std::function<void()>&)>& around = {});

/// The threads of the current arena.
int arena_threads();

}  // namespace shoplab
