#pragma once

#include <cstdint>
#include <span>

#include "search/lanes.hpp"
#include "search/lines/line.hpp"
#include "search/run.hpp"

namespace shoplab::sequencing {

/// A set of jobs is a word for each block of lane_block job numbers.
using JobWord = std::uint32_t;
static_assert(lane_block == 32);

inline void flip_job(JobWord* set, int job) { set[job / lane_block] ^= JobWord{1} << (job % lane_block); }

/// An instance's times with a lane for each job number. The set-ups from one job to all others, and from all to one,
/// are then plain vector loads, whatever the order of the jobs. Searches on many threads share it.
class LaneTables {
public:
    /// Takes the narrowest lanes that suit lines of about `makespan`. Unusable if time runs out meanwhile.
    LaneTables(const LineShop& shop, Time makespan, Run& run);

    const LineShop& shop() const { return shop_; }
    LaneWidth width() const { return width_; }
    int blocks() const { return blocks_; }
    /// Without set-ups and blocking, a lane needs nothing but its job's times, and so can hold any job.
    bool moves_by_position() const { return shop_.transfer() == Transfer::buffered && !shop_.has_setups(); }
    /// The longest line on which the kernels are exact.
    Time ceiling() const { return ceiling_; }
    /// The greatest surcharge that Kernels::appendings can add.
    Time most_surcharge() const { return shop_.machines() * shop_.longest_delay() / 2; }

    /// By machine and lane, for the jobs x of a block: the times of x, busy(previous, x) and busy(x, next).
    template <class Lane>
    const Lane* times(int block) const {
        return static_cast<const Lane*>(lanes_) + (block * block_size_);
    }
    template <class Lane>
    const Lane* busy_after(int previous, int block) const {
        return times<Lane>(shop_.has_setups() ? ((previous + 1) * blocks_) + block : block);
    }
    template <class Lane>
    const Lane* busy_before(int block, int next) const {
        return times<Lane>(first_before_ + (shop_.has_setups() ? (next * blocks_) + block : next));
    }

private:
    template <class Lane>
    void fill(Run& run);

    const LineShop& shop_;
    LaneWidth width_;
    int blocks_;
    int first_before_;
    std::ptrdiff_t block_size_;
    Time ceiling_ = 0;
    LaneScratch memory_;
    const void* lanes_ = nullptr;
};

/// A job that passed a kernel's limit.
struct Hit {
    int job = 0;
    int position = 0;  ///< Only from best_moves.
    Time value = 0;
};

/// The vector kernels of one thread. Each tries the jobs in the set `wanted` at once, and returns those whose value is
/// below `limit`, by job number or by position. The result lasts until the next call.
class Kernels {
public:
    /// The arguments of a call, as the code for each vector target gets them.
    struct Query {
        enum class Task { fillings, best_moves, appendings };

        Task task;
        const LaneTables& tables;
        const JobWord* wanted;
        Time limit;
        Hit* hits;
        Gap gap;
        const void* surcharges = nullptr;
        std::span<const int> line;
        int block = 0;
        LaneScratch* scratch = nullptr;
    };

    explicit Kernels(const LaneTables& tables);

    /// The makespan with the job in `gap`.
    std::span<const Hit> fillings(const Gap& gap, const JobWord* wanted, Time limit);

    /// The blocks of best_moves(). They are of job numbers, or of positions where that fills the lanes better.
    int move_blocks(const Sequence& line) const {
        return tables_.moves_by_position() ? static_cast<int>((line.size() + lane_block - 1) / lane_block)
                                           : tables_.blocks();
    }
    /// For the jobs of one block, all in `line`: the least makespan with the job moved elsewhere in the line, and the
    /// first position that gives it, counted before the job is taken out.
    std::span<const Hit> best_moves(const Sequence& line, int block, const JobWord* wanted, Time limit);

    /// By how much the job advances the `front` that `previous` left, summed over the machines, plus its surcharge.
    /// Only for lines without buffers.
    std::span<const Hit> appendings(int previous, const Time* front, const JobWord* wanted, Time limit);
    /// One for each job, from 0 to most_surcharge(). Must precede appendings().
    void set_surcharges(std::span<const Time> surcharges);

private:
    const LaneTables& tables_;
    std::vector<Hit> hits_;
    LaneScratch scratch_;
    LaneScratch surcharge_memory_;
    const void* surcharges_ = nullptr;
};

}  // namespace shoplab::sequencing
