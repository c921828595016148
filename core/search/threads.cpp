#include "search/threads.hpp"

#include <tbb/global_control.h>
#include <tbb/task_arena.h>
#include <tbb/task_group.h>

namespace shoplab {
namespace {

/// oneTBB orders a task after its spawn and before the wait, but inside a library that ThreadSanitizer cannot see. This
/// counter states the same order in code that it can see.
std::atomic<unsigned> handovers{0};

void hand_over() {
#if defined(__SANITIZE_THREAD__)
    handovers.fetch_add(1, std::memory_order_acq_rel);
#else
    static_cast<void>(handovers);
#endif
}

}  // namespace

void with_threads(int threads, const std::function<void()>& work) {
    const tbb::global_control limit{tbb::global_control::max_allowed_parallelism, static_cast<std::size_t>(threads)};
    tbb::task_arena{threads}.execute(work);
}

void share_out(std::size_t count, int workers, const std::function<void(std::size_t)>& task,
               const std::function<void(const std::function<void()>&)>& around) {
    std::atomic<std::size_t> next{0};
    const std::function<void()> work = [&] {
        for (std::size_t index = next++; index < count; index = next++) task(index);
    };
    const std::function<void()> turn = [&] { around ? around(work) : work(); };
    const auto worker = [&turn] {
        hand_over();
        turn();
        hand_over();
    };
    hand_over();
    // Without isolation, this thread would take up another run while it waits, and come back late.
    tbb::this_task_arena::isolate([&] {
        tbb::task_group group;
        for (int other = 1; other < workers; ++other) group.run(worker);
        group.run_and_wait(worker);
    });
    hand_over();
}

int arena_threads() { return tbb::this_task_arena::max_concurrency(); }

}  // namespace shoplab
