#include "search/pareto.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

namespace shoplab {

Normalizer::Normalizer(const std::vector<Objectives>& points) {
    for (std::size_t axis = 0; axis < least_.size() && !points.empty(); ++axis) {
        const auto [least, most] =
            std::ranges::minmax_element(points, {}, [&](const Objectives& point) { return point[axis]; });
        least_[axis] = (*least)[axis];
        range_[axis] = static_cast<double>(std::max<std::int64_t>((*most)[axis] - least_[axis], 1));
    }
}

std::array<double, 3> Normalizer::operator()(const Objectives& point) const {
    std::array<double, 3> scaled{};
    for (std::size_t axis = 0; axis < scaled.size(); ++axis)
        scaled[axis] = static_cast<double>(point[axis] - least_[axis]) / range_[axis];
    return scaled;
}

const std::vector<int>& ParetoSelector::select(const std::vector<Objectives>& points, int most) {
    cull(points);
    if (std::ssize(chosen_) > most) drop_copies(most);
    if (std::ssize(chosen_) > most) truncate(most);
    return chosen_;
}

void ParetoSelector::cull(const std::vector<Objectives>& points) {
    // In lexicographic order a point can be dominated only by an earlier one, and most likely by a recent one.
    order_.resize(points.size());
    std::iota(order_.begin(), order_.end(), 0);
    std::ranges::sort(order_, [&](int a, int b) {
        return std::tie(points[a][0], points[a][1], points[a][2], a) <
               std::tie(points[b][0], points[b][1], points[b][2], b);
    });
    chosen_.clear();
    front_.clear();
    for (const int index : order_) {
        const Objectives& point = points[index];
        const auto dominates = [&](const Objectives& other) {
            return other[1] <= point[1] && other[2] <= point[2] && other != point;
        };
        if (std::any_of(front_.rbegin(), front_.rend(), dominates)) continue;
        chosen_.push_back(index);
        front_.push_back(point);
    }
}

/// Truncation always takes from the points that have the most copies, so some copies must go however ties are broken.
void ParetoSelector::drop_copies(int most) {
    const auto is_beyond = [&](std::size_t point, std::size_t copies) {
        return point >= copies && front_[point - copies] == front_[point];
    };
    alive_.clear();
    for (std::size_t copies = 1; std::ssize(alive_) < most; ++copies) {
        alive_.clear();
        for (int point = 0; point < std::ssize(front_); ++point) {
            if (!is_beyond(point, copies)) alive_.push_back(point);
        }
    }
    keep_alive();
}

void ParetoSelector::keep_alive() {
    for (std::size_t kept = 0; kept < alive_.size(); ++kept) {
        chosen_[kept] = chosen_[alive_[kept]];
        front_[kept] = front_[alive_[kept]];
    }
    chosen_.resize(alive_.size());
    front_.resize(alive_.size());
}

void ParetoSelector::find_nearest(int point) {
    const double* row = &distances_[point * front_.size()];
    Crowding found{INFINITY, INFINITY};
    for (const int other : alive_) {
        found.second_nearest = std::min(found.second_nearest, std::max(found.nearest, row[other]));
        found.nearest = std::min(found.nearest, row[other]);
    }
    crowding_[point] = found;
}

bool ParetoSelector::is_more_crowded(int a, int b) {
    const auto closest = [&](int point) {
        return std::pair{crowding_[point].nearest, crowding_[point].second_nearest};
    };
    if (closest(a) != closest(b)) return closest(a) < closest(b);
    if (front_[a] == front_[b]) return false;
    for (const int side : {0, 1}) {
        sorted_[side].clear();
        for (const int other : alive_)
            sorted_[side].push_back(distances_[((side == 0 ? a : b) * front_.size()) + other]);
        std::ranges::sort(sorted_[side]);
    }
    return sorted_[0] < sorted_[1];
}

void ParetoSelector::truncate(int most) {
    const std::size_t size = front_.size();
    const Normalizer normalize{front_};
    scaled_.clear();
    for (const Objectives& point : front_) scaled_.push_back(normalize(point));
    distances_.resize(size * size);
    for (std::size_t a = 0; a < size; ++a) {
        distances_[(a * size) + a] = INFINITY;
        for (std::size_t b = 0; b < a; ++b) {
            const auto square = [&](int axis) {
                return (scaled_[a][axis] - scaled_[b][axis]) * (scaled_[a][axis] - scaled_[b][axis]);
            };
            distances_[(a * size) + b] = distances_[(b * size) + a] = square(0) + square(1) + square(2);
        }
    }
    alive_.resize(size);
    std::iota(alive_.begin(), alive_.end(), 0);
    crowding_.resize(size);
    for (const int point : alive_) find_nearest(point);

    while (std::ssize(alive_) > most) {
        // From the back, so that of equally crowded points the earlier ones stay.
        int crowded = alive_.back();
        for (auto point = alive_.rbegin() + 1; point != alive_.rend(); ++point) {
            if (crowding_[*point].nearest <= crowding_[crowded].nearest && is_more_crowded(*point, crowded))
                crowded = *point;
        }
        std::erase(alive_, crowded);
        for (const int point : alive_) {
            if (distances_[(crowded * size) + point] <= crowding_[point].second_nearest) find_nearest(point);
        }
    }
    keep_alive();
}

}  // namespace shoplab
