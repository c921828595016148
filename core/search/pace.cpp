#include "search/pace.hpp"

#include <array>
#include <cstdint>

#include "base/clock.hpp"

namespace shoplab {
namespace {

thread_local PaceSamples samples_here;
thread_local double next_sample = 0;

/// Independent loads and sums, which keep a core as busy as an evaluator does. Stores hold its speed, so it may never
/// change; and it is in assembly so that a slower build does not slow it too.
bool run_reference_loop() {
#ifdef __x86_64__
    alignas(64) static constexpr std::array<std::uint64_t, 8> words{1, 2, 3, 4, 5, 6, 7, 8};
    asm volatile(R"(
        mov $800, %%ecx
        .p2align 6
    1:  add (%0), %%rax
        add 8(%0), %%rdx
        add 16(%0), %%r8
        add 24(%0), %%r9
        xor %%rcx, %%r10
        xor %%rcx, %%r11
        sub %%rcx, %%rax
        sub %%rcx, %%rdx
        xor %%rcx, %%r8
        xor %%rcx, %%r9
        add %%rcx, %%r10
        add %%rcx, %%r11
        dec %%ecx
        jnz 1b)"
                 :
                 : "r"(words.data()), "m"(words)
                 : "rax", "rcx", "rdx", "r8", "r9", "r10", "r11", "cc");
    return true;
#else
    return false;
#endif
}

}  // namespace

void sample_pace(double now) {
    if (now < next_sample) return;
    next_sample = now + 0.0005;
    const double start = wall_clock();
    if (!run_reference_loop()) return;
    const double seconds = wall_clock() - start;
    // The mean is one of speeds, in which a sample that the scheduler interrupts does little harm.
    if (seconds > 0) samples_here = {samples_here.sum + (1e-3 / seconds), samples_here.count + 1};
}

PaceSamples pace_samples() { return samples_here; }

double pace_since(const PaceSamples& start) {
    const long count = samples_here.count - start.count;
    return count > 0 ? (samples_here.sum - start.sum) / static_cast<double>(count) : 0;
}

}  // namespace shoplab
