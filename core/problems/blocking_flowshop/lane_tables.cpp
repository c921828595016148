#include "problems/blocking_flowshop/kernels.hpp"

namespace shoplab::blocking_flowshop {

LaneTables::LaneTables(const Factory& factory, Time makespan, Run& run)
    : factory_{factory},
      blocks_{(factory.job_count() + lane_block - 1) / lane_block},
      first_before_{factory.has_setups() ? (factory.job_count() + 2) * blocks_ : blocks_},
      block_size_{factory.machines() * lane_block} {
    // Taking a job out of a line adds at most a set-up, and putting one in a delay and a set-up.
    const Time margin = (3 * factory.longest_delay()) + 1;
    const Time appending = ((factory.machines() + 1) * factory.longest_delay()) + most_surcharge() + 1;
    width_ = lane_width_for(std::max(makespan + (makespan / 4) + margin, appending));
    ceiling_ = (width_ == LaneWidth::narrow ? UINT16_MAX : width_ == LaneWidth::medium ? UINT32_MAX : never) - margin;
    if (width_ == LaneWidth::narrow) fill<std::uint16_t>(run);
    if (width_ == LaneWidth::medium) fill<std::uint32_t>(run);
    if (width_ == LaneWidth::wide) fill<std::uint64_t>(run);
}

template <class Lane>
void LaneTables::fill(Run& run) {
    const int none = factory_.no_job();
    const int before_blocks = factory_.has_setups() ? blocks_ : 1;
    Lane* out = memory_.reserve<Lane>((first_before_ + ((none + 1) * before_blocks)) * block_size_);
    lanes_ = out;
    const auto write = [&](int blocks, const auto& row_of) {
        for (int first = 0; first < blocks * lane_block; first += lane_block, out += block_size_) {
            for (int lane = 0; lane < lane_block; ++lane) {
                const Time* row = row_of(std::min(first + lane, none));
                for (int machine = 0; machine < factory_.machines(); ++machine)
                    out[(machine * lane_block) + lane] = static_cast<Lane>(row[machine]);
            }
        }
    };
    write(blocks_, [&](int job) { return factory_.times(job); });
    for (int previous = 0; previous <= none && factory_.has_setups() && !run.out_of_time(); ++previous)
        write(blocks_, [&](int job) { return factory_.busy(previous, job); });
    for (int next = 0; next <= none && !run.out_of_time(); ++next)
        write(before_blocks, [&](int job) { return factory_.busy(job, next); });
}

}  // namespace shoplab::blocking_flowshop
