#include "search/beam_memory.hpp"

#include <algorithm>
#include <chrono>
#include <condition_variable>

#include "base/memory_limit.hpp"

namespace shoplab {
namespace {

struct SharedMemory {
    std::mutex mutex;
    std::condition_variable given_back;
    std::int64_t in_use = 0;
    int runs = 0;
};

SharedMemory& shared_memory() {
    static SharedMemory memory;
    return memory;
}

}  // namespace

Parameter total_memory_parameter() {
    return Parameter::integer("total_memory", 1, 1, 1e8,
                              "The megabytes that the beams of all threads may take together. auto: half of what the "
                              "machine, the cgroup and Slurm allow.")
        .or_word("auto", true)
        .added_later();
}

std::int64_t total_beam_memory(const Settings& settings) {
    static const std::int64_t allowed = available_memory();
    return settings.text("total_memory") == "auto" ? allowed / 2 : settings.integer("total_memory") * 1'000'000;
}

BeamMemory::Lease::~Lease() {
    SharedMemory& shared = shared_memory();
    const std::lock_guard lock{shared.mutex};
    shared.in_use -= bytes_;
    shared.given_back.notify_all();
}

BeamMemory::BeamMemory(std::int64_t own_cap, std::int64_t total_cap, Run& run)
    : own_cap_{own_cap}, total_cap_{total_cap}, run_{run} {
    const std::lock_guard lock{shared_memory().mutex};
    ++shared_memory().runs;
}

BeamMemory::~BeamMemory() {
    const std::lock_guard lock{shared_memory().mutex};
    --shared_memory().runs;
}

int BeamMemory::widest(std::int64_t bytes_per_width) const {
    return static_cast<int>(std::clamp<std::int64_t>(std::min(own_cap_, total_cap_) / bytes_per_width, 1, 1 << 28));
}

BeamMemory::Lease BeamMemory::lease(double width, std::int64_t bytes_per_width) {
    SharedMemory& shared = shared_memory();
    auto granted = static_cast<std::int64_t>(std::clamp<double>(width, 1, widest(bytes_per_width)));
    std::unique_lock lock{shared.mutex};
    if (run_.budget().iterations) {
        while (shared.in_use > 0 && shared.in_use + (granted * bytes_per_width) > total_cap_ && !run_.out_of_time())
            shared.given_back.wait_for(lock, std::chrono::milliseconds{10});
        if (run_.out_of_time()) granted = 1;
    } else {
        const std::int64_t room = std::min(total_cap_ / shared.runs, total_cap_ - shared.in_use);
        granted = std::clamp<std::int64_t>(room / bytes_per_width, 1, granted);
    }
    shared.in_use += granted * bytes_per_width;
    return {static_cast<int>(granted), granted * bytes_per_width};
}

std::int64_t BeamMemory::in_use() {
    const std::lock_guard lock{shared_memory().mutex};
    return shared_memory().in_use;
}

}  // namespace shoplab
