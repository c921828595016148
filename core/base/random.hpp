#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <utility>

namespace shoplab {

/// Steele, Lea and Flood's SplitMix64 step: scrambles `value` one to one.
constexpr std::uint64_t scramble(std::uint64_t value) {
    value += 0x9E3779B97F4A7C15U;
    value = (value ^ (value >> 30U)) * 0xBF58476D1CE4E5B9U;
    value = (value ^ (value >> 27U)) * 0x94D049BB133111EBU;
    return value ^ (value >> 31U);
}

/// A seed that depends on both arguments and on their order.
constexpr std::uint64_t derive_seed(std::uint64_t seed, std::uint64_t salt) { return scramble(scramble(seed) ^ salt); }

/// Blackman and Vigna's xoshiro256**. Every draw is defined here, so a seed gives the same numbers on every platform,
/// which the standard library's distributions do not promise.
class Random {
public:
    /// The stream numbered `stream` of `seed`.
    explicit Random(std::uint64_t seed, std::uint64_t stream = 0) {
        std::uint64_t value = derive_seed(seed, stream);
        for (std::uint64_t& word : state_) word = value = scramble(value);
    }

    std::uint64_t bits() {
        const std::uint64_t result = std::rotl(state_[1] * 5, 7) * 9;
        const std::uint64_t shifted = state_[1] << 17U;
        state_[2] ^= state_[0];
        state_[3] ^= state_[1];
        state_[1] ^= state_[2];
        state_[0] ^= state_[3];
        state_[2] ^= shifted;
        state_[3] = std::rotl(state_[3], 45);
        return result;
    }

    /// Uniform on 0 to count - 1, with a bias below 2^-32.
    int below(std::size_t count) { return static_cast<int>((static_cast<__uint128_t>(bits()) * count) >> 64U); }

    /// Uniform on low to high, both included.
    int between(int low, int high) { return low + below(static_cast<std::size_t>(high - low) + 1); }

    /// Uniform on [0, 1).
    double unit() { return static_cast<double>(bits() >> 11U) * 0x1p-53; }

    template <class Items>
    void shuffle(Items& items) {
        for (std::size_t left = items.size(); left > 1; --left) std::swap(items[left - 1], items[below(left)]);
    }

private:
    std::array<std::uint64_t, 4> state_{};
};

}  // namespace shoplab
