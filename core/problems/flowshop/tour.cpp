#include "problems/flowshop/tour.hpp"

namespace shoplab::flowshop {

bool Cities::suit(const FlowShop& shop) {
    if (!shop.no_wait() || shop.lines() > 1 || !shop.shop().objective.is_makespan() ||
        !shop.shop().dates.releases.empty())
        return false;
    const Time size = shop.job_count() + 1;
    return shop.searched_lines()->longest_delay() < never / (4 * size * size);
}

Cities::Cities(const FlowShop& shop) : size_{shop.job_count() + 1} {
    const auto lines = shop.searched_lines();
    barred_ = (size_ * lines->longest_delay()) + 1;
    for (int from = 0; from < size_; ++from) {
        for (int to = 0; to < size_; ++to) distances_.push_back(from == to ? barred_ : *lines->busy(from, to));
    }
}

Assignment Cities::relaxation(double seconds) const {
    constexpr int largest_exact = 600;
    if (size_ <= largest_exact) return cheapest_assignment(distances_, size_);
    double mean = 0;
    for (int city = 1; city < size_; ++city) mean += static_cast<double>(distance(city - 1, city)) / size_;
    return auction_prices(distances_, size_, std::max(mean, 1.0),
                          static_cast<std::int64_t>(std::min(4e8, 1e9 * seconds)));
}

Time Cities::length(const Successors& tour) const {
    Time total = 0;
    for (int city = 0; city < size_; ++city) total += distance(city, tour[city]);
    return total;
}

Scored Cities::sequence_of(const Successors& tour) const {
    Scored scored{{}, length(tour)};
    for (int city = tour.back(); city != size_ - 1; city = tour[city]) scored.sequence.push_back(city);
    return scored;
}

}  // namespace shoplab::flowshop
