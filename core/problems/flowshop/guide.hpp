#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "problems/flowshop/instance.hpp"

namespace shoplab::flowshop {

/// The numbers by which the profile beam ranks its nodes. A node's profile is the times at which its prefix leaves the
/// machines, and its gaps are the differences between neighbours; the suffix has the same, in mirror image. A rank is
///
///     weighted idle time - the prices of the placed jobs + the outlook of both profiles + a soft greatest bound.
///
/// Times are in spreads: standard deviations of a machine's processing times. Where a knob has an `_end`, its value
/// goes from the one to the other as the jobs are placed. Factors that must be positive are given as logarithms.
enum class Knob {
    // The logarithm of the weight of idle time on a machine.
    tilt,  ///< How it falls along the line.
    tilt_end,
    bow,  ///< How it rises towards both ends of the line.
    bow_end,
    load,        ///< How it rises with the machine's load,
    load_ahead,  ///< with the greatest load from there on,
    idle,        ///< and with the idle time that the machine has had.
    // The greatest of the machines' bounds, which are load + idle time.
    balance,  ///< The weight of their soft maximum,
    balance_end,
    balance_last,  ///< and more of it for the last few jobs.
    softness,
    peak,  ///< The weight of their true maximum, for the last few jobs.
    // The price of a job.
    slope,  ///< For times that grow along the line, which widen the gaps.
    slope_end,
    slope_first,  ///< More of it for the first few jobs of a side.
    work,
    work_end,
    // The outlook: the idle time that narrow gaps will cause.
    shortfall,  ///< The weight of the squares by which gaps fall short of a target.
    shortfall_end,
    shortfall_tilt,
    shortfall_tilt_end,
    target,
    target_end,
    target_tilt,
    probe,       ///< The weight of the idle time that one more job would cause,
    probe_time,  ///< whose times are so far above the means.
    // The order of work.
    prefix_share,
    turn,  ///< The jobs that go to one side in a row, as a share of those that are placed.
    count
};

/// A value for each knob.
using Guide = std::span<const double>;

/// The guide that did best on generated shops of many shapes.
std::vector<double> default_guide();

/// For each knob, a change that is worth a try.
std::vector<double> knob_steps();

/// A shop's times, scaled and rounded for lanes of 16 bits. They serve to rank nodes; makespans are exact.
/// Side 0 is the prefix. Side 1 is the suffix, for which the machines are in reverse order.
struct ScaledShop {
    explicit ScaledShop(const FlowShop& original);

    const std::uint16_t* times_of(int side, int job) const { return &times[side][std::size_t{1} * job * machines]; }

    const FlowShop& shop;
    int machines;
    double scale = 1;
    float spread = 1;
    std::array<std::vector<std::uint16_t>, 2> times;  ///< By side, job and machine. No job's sum exceeds 16 bits.
    std::array<std::vector<std::int32_t>, 2> loads;   ///< By side and machine.
    std::vector<float> works;                         ///< By job: its mean time, less that of all jobs.
    std::vector<float> slopes;  ///< By job: how its times grow along the line, beyond the machines' means.
};

/// What a guide comes to on one level. The vectors go by machine, in the order of the side that grows.
struct LevelWeights {
    std::vector<float> idle;  ///< They sum to 1.
    std::vector<float> shortfall;
    std::vector<float> target;      ///< For the gap before the machine.
    std::vector<float> probe_time;  ///< On the machine before.
    float probe = 0;
    float balance = 0;
    float softness = 1;
    float peak = 0;
    float slope_price = 0;
    float work_price = 0;
};

/// Where a pass stands.
struct PassProgress {
    int side = 0;
    std::array<int, 2> placed{};  ///< By side.
    int in_a_row = 0;

    int level() const { return placed[0] + placed[1]; }
};

/// The side that takes the next job.
int next_side(Guide guide, const PassProgress& progress);

/// `bounds` are those of the level's best node, in the order of the side.
void weigh_level(const ScaledShop& scaled, Guide guide, const PassProgress& progress, const std::int32_t* bounds,
                 LevelWeights& weights);

}  // namespace shoplab::flowshop
