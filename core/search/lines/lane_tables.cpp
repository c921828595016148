#include "search/lines/kernels.hpp"

namespace shoplab::sequencing {

LaneTables::LaneTables(const LineShop& shop, Time makespan, Run& run)
    : shop_{shop},
      blocks_{(shop.jobs() + lane_block - 1) / lane_block},
      first_before_{shop.has_setups() ? (shop.jobs() + 2) * blocks_ : blocks_},
      block_size_{shop.machines() * lane_block} {
    // Taking a job out of a line adds at most a set-up, and putting one in a delay and a set-up.
    const Time margin = (3 * shop.longest_delay()) + 1;
    const Time appending = shop.transfer() == Transfer::buffered
                               ? 0
                               : ((shop.machines() + 1) * shop.longest_delay()) + most_surcharge() + 1;
    width_ = lane_width_for(std::max(makespan + (makespan / 4) + margin, appending));
    ceiling_ = (width_ == LaneWidth::narrow ? UINT16_MAX : width_ == LaneWidth::medium ? UINT32_MAX : never) - margin;
    if (width_ == LaneWidth::narrow) fill<std::uint16_t>(run);
    if (width_ == LaneWidth::medium) fill<std::uint32_t>(run);
    if (width_ == LaneWidth::wide) fill<std::uint64_t>(run);
}

template <class Lane>
void LaneTables::fill(Run& run) {
    const int none = shop_.no_job();
    const int before_blocks = shop_.has_setups() ? blocks_ : 1;
    Lane* out = memory_.reserve<Lane>((first_before_ + ((none + 1) * before_blocks)) * block_size_);
    lanes_ = out;
    const auto write = [&](int blocks, const auto& row_of) {
        for (int first = 0; first < blocks * lane_block; first += lane_block, out += block_size_) {
            for (int lane = 0; lane < lane_block; ++lane) {
                const Time* row = row_of(std::min(first + lane, none));
                for (int machine = 0; machine < shop_.machines(); ++machine)
                    out[(machine * lane_block) + lane] = static_cast<Lane>(row[machine]);
            }
        }
    };
    write(blocks_, [&](int job) { return shop_.times(job); });
    for (int previous = 0; previous <= none && shop_.has_setups() && !run.out_of_time(); ++previous)
        write(blocks_, [&](int job) { return shop_.busy(previous, job); });
    for (int next = 0; next <= none && !run.out_of_time(); ++next)
        write(before_blocks, [&](int job) { return shop_.busy(job, next); });
}

}  // namespace shoplab::sequencing
