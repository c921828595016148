#include "problems/flowshop/tour_breeder.hpp"

#include <numeric>

namespace shoplab::flowshop {

TourBreeder::TourBreeder(const Cities& cities, const Assignment& relaxation, Random random, Run& run)
    : cities_{cities},
      relaxation_{relaxation},
      random_{random},
      run_{run},
      size_{cities.size()},
      near_count_{std::min(size_ - 1, 10)},
      previous_(size_),
      donor_previous_(size_),
      cycle_of_(size_) {
    std::vector<std::pair<Time, int>> others(size_);
    for (int from = 0; from < size_; ++from) {
        for (int to = 0; to < size_; ++to)
            others[to] = {from == to ? never : cities.distance(from, to) - relaxation.column_prices[to], to};
        std::partial_sort(others.begin(), others.begin() + near_count_, others.end());
        for (int rank = 0; rank < near_count_; ++rank) near_.push_back(others[rank].second);
    }
}

const Successors& TourBreeder::best() const { return std::ranges::min_element(tours_, {}, &Tour::length)->next; }

void TourBreeder::count_arcs(const Successors& tour, int change) {
    for (int city = 0; city < size_; ++city) uses(city, tour[city]) += change;
}

/// The cities choose a successor in random order, mostly the most promising one that is left.
Successors TourBreeder::first_tour() {
    std::vector<int> order(size_);
    std::iota(order.begin(), order.end(), 0);
    random_.shuffle(order);
    child_.assign(size_, -1);
    std::ranges::fill(previous_, -1);
    for (const int city : order) {
        int& next = child_[city];
        for (int rank = 0; rank < near_count_ && next < 0; ++rank) {
            if (previous_[near(city)[rank]] < 0 && random_.below(4) > 0) next = near(city)[rank];
        }
        Time least = next < 0 ? never : -never;
        for (int other = 0; other < size_ && least > -never; ++other) {
            const Time price = cities_.distance(city, other) - relaxation_.column_prices[other];
            if (previous_[other] >= 0 || price >= least) continue;
            least = price;
            next = other;
        }
        previous_[next] = city;
    }
    work_ += size_ * (60 + (0.3 * size_));
    join_cycles();
    return child_;
}

/// Joins the smallest cycle of child_ to another, until one is left.
void TourBreeder::join_cycles() {
    std::ranges::fill(cycle_of_, -1);
    cycles_.clear();
    for (int first = 0; first < size_; ++first) {
        if (cycle_of_[first] >= 0) continue;
        int count = 0;
        for (int city = first; cycle_of_[city] < 0; city = child_[city], ++count) {
            cycle_of_[city] = static_cast<int>(cycles_.size());
            previous_[child_[city]] = city;
        }
        cycles_.emplace_back(count, first);
    }
    for (std::size_t left = cycles_.size(); left > 1; --left)
        join(static_cast<int>(std::ranges::min_element(cycles_) - cycles_.begin()));
}

/// One of the cycle's cities exchanges successors with a city outside.
void TourBreeder::join(int cycle) {
    const auto [count, first] = cycles_[cycle];
    Time least = never;
    int inside = 0;
    int outside = 0;
    const auto consider = [&](int city, int target) {
        if (cycle_of_[target] == cycle) return;
        const int other = previous_[target];
        const Time change = cities_.distance(city, target) + cities_.distance(other, child_[city]) -
                            cities_.distance(city, child_[city]) - cities_.distance(other, target);
        if (change >= least) return;
        least = change;
        inside = city;
        outside = other;
    };
    for (int step = 0, city = first; step < count; ++step, city = child_[city]) {
        for (const int target : std::span{near(city), near(city) + near_count_}) consider(city, target);
    }
    for (int target = least == never ? 0 : size_; target < size_; ++target) consider(first, target);
    work_ += 6.0 * count * near_count_;

    const int joined = cycle_of_[outside];
    for (int city = first; cycle_of_[city] == cycle; city = child_[city]) cycle_of_[city] = joined;
    cycles_[joined].first += count;
    cycles_[cycle].first = size_ + 1;
    std::swap(child_[inside], child_[outside]);
    previous_[child_[inside]] = inside;
    previous_[child_[outside]] = outside;
}

/// Replaces the parent by the child that gains most for what it takes from the population's variety, if any gains.
bool TourBreeder::cross(Tour& parent, const Tour& donor) {
    constexpr std::size_t most_children = 20;
    for (int city = 0; city < size_; ++city) donor_previous_[donor.next[city]] = city;
    const auto partner = [&](int city) { return donor_previous_[parent.next[city]]; };
    starts_.clear();
    std::ranges::fill(cycle_of_, -1);
    for (int first = 0; first < size_; ++first) {
        if (cycle_of_[first] >= 0 || partner(first) == first) continue;
        starts_.push_back(first);
        for (int city = first; cycle_of_[city] < 0; city = partner(city)) cycle_of_[city] = 0;
    }
    random_.shuffle(starts_);
    starts_.resize(std::min(starts_.size(), most_children));
    work_ += 50 + (size_ * (4 + (5.0 * static_cast<double>(starts_.size()))));

    double best_merit = 0;
    Time best_gain = 0;
    for (const int first : starts_) {
        child_ = parent.next;
        for (int city = first; child_[city] != donor.next[city]; city = partner(city)) child_[city] = donor.next[city];
        join_cycles();
        Time gain = 0;
        int sameness = 0;
        for (int city = 0; city < size_; ++city) {
            if (child_[city] == parent.next[city]) continue;
            gain += cities_.distance(city, parent.next[city]) - cities_.distance(city, child_[city]);
            sameness += uses(city, child_[city]) - uses(city, parent.next[city]) + 1;
        }
        const double merit = static_cast<double>(gain) / std::max<double>(sameness, 0.01);
        if (merit <= best_merit) continue;
        best_merit = merit;
        best_gain = gain;
        best_child_ = child_;
    }
    if (best_gain == 0) return false;
    count_arcs(parent.next, -1);
    count_arcs(best_child_, 1);
    parent = {best_child_, parent.length - best_gain};
    return true;
}

double TourBreeder::breed(int population, double work) {
    constexpr int patience = 3;
    work_ = 0;
    tours_.clear();
    uses_.assign(static_cast<std::size_t>(size_) * size_, 0);
    Time least = never;
    const auto goes_on = [&] { return work_ < work && Cost{least} > run_.lower_bound() && !run_.out_of_time(); };
    do {
        Successors tour = first_tour();
        count_arcs(tour, 1);
        const Time length = cities_.length(tour);
        tours_.push_back({std::move(tour), length});
        least = std::min(least, length);
    } while (std::ssize(tours_) < population && goes_on());

    for (int idle = 0; idle < patience && goes_on(); ++idle) {
        random_.shuffle(tours_);
        for (std::size_t index = 0; index < tours_.size() && goes_on(); ++index) {
            if (cross(tours_[index], tours_[(index + 1) % tours_.size()])) idle = -1;
            least = std::min(least, tours_[index].length);
        }
        run_.found(Cost{least});
    }
    return work_;
}

}  // namespace shoplab::flowshop
