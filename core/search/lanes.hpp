#pragma once

#include <hwy/aligned_allocator.h>

#include <cstddef>
#include <cstdint>
#include <new>

#include "base/time.hpp"

namespace shoplab {

/// Searches are defined on blocks of this many lanes, whatever a vector holds, so that its width changes no result.
inline constexpr int lane_block = 32;

/// The integers in the lanes of a kernel: uint16_t, uint32_t or uint64_t.
enum class LaneWidth { narrow, medium, wide };

/// The narrowest lanes that hold every number up to `most`.
constexpr LaneWidth lane_width_for(Time most) {
    return most <= UINT16_MAX ? LaneWidth::narrow : most <= UINT32_MAX ? LaneWidth::medium : LaneWidth::wide;
}

/// Working memory for a kernel, aligned for any vector. Its contents do not last when it grows.
class LaneScratch {
public:
    template <class Lane>
    Lane* reserve(std::size_t count) {
        if (count * sizeof(Lane) > size_) {
            size_ = count * sizeof(Lane);
            bytes_ = hwy::AllocateAligned<std::byte>(size_);
            if (!bytes_) throw std::bad_alloc{};
        }
        return reinterpret_cast<Lane*>(bytes_.get());
    }

private:
    hwy::AlignedFreeUniquePtr<std::byte[]> bytes_;
    std::size_t size_ = 0;
};

}  // namespace shoplab
