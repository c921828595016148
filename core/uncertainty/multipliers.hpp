#pragma once

#include <cstdint>
#include <memory>
#include <vector>

namespace shoplab::uncertainty {

enum class Distribution { lognormal, gamma, uniform };

/// The greatest cv of each. Beyond its own, a uniform time could be negative.
inline constexpr double most_cv = 5;
inline constexpr double most_uniform_cv = 0.5773502691896257;

/// A distribution with the mean 1, as a table that turns random bits into draws.
///
/// It is cut into 4,096 parts of equal probability, and the last of them into 256 more. Each part stands for its own
/// mean, so the mean of all is exact. Draws take no logarithm or exponential, which makes them quick and portable.
class Multipliers {
public:
    /// A draw takes so many bits, and grows with them.
    static constexpr unsigned bits = 20;

    /// Each table is made once, and kept.
    static std::shared_ptr<const Multipliers> of(Distribution distribution, double cv);
    Multipliers(Distribution distribution, double cv);

    float at(std::uint32_t draw) const {
        const std::uint32_t part = draw >> tail_bits;
        return values_[part + 1 < parts ? part : part + (draw % tail_parts)];
    }
    float greatest() const { return values_.back(); }

private:
    static constexpr unsigned tail_bits = 8;
    static constexpr std::uint32_t tail_parts = 1U << tail_bits;
    static constexpr std::uint32_t parts = 1U << (bits - tail_bits);

    std::vector<float> values_;
};

}  // namespace shoplab::uncertainty
