#include "problems/hybrid_flowshop/starts.hpp"

#include <algorithm>
#include <functional>
#include <numeric>

namespace shoplab::hybrid_flowshop {
namespace {

Time total(const Plant& plant, int job, Time Step::* part) {
    Time sum = 0;
    for (const Step& step : plant.steps(job)) sum += step.*part;
    return sum;
}

/// The families that have jobs, by falling priority and then by falling set-up time. The paper does not say how a
/// family's set-up time is measured; here it is the mean over its jobs of the total along the route.
std::vector<int> sorted_families(const Plant& plant) {
    std::vector<int> families;
    std::vector<std::pair<int, double>> keys(plant.family_count());
    for (int family = 0; family < plant.family_count(); ++family) {
        const std::vector<int>& members = plant.members(family);
        if (members.empty()) continue;
        Time setups = 0;
        for (const int job : members) setups += total(plant, job, &Step::setup);
        keys[family] = {plant.families()[family].priority,
                        static_cast<double>(setups) / static_cast<double>(members.size())};
        families.push_back(family);
    }
    std::ranges::stable_sort(families, std::greater{}, [&](int family) { return keys[family]; });
    return families;
}

}  // namespace

StartOrders::StartOrders(const Plant& plant, Rule rule, const Bias& bias, int max_run)
    : max_run_{max_run}, sampler_{bias, static_cast<std::size_t>(plant.job_count())} {
    std::vector<Time> work;
    for (int job = 0; job < plant.job_count(); ++job) work.push_back(total(plant, job, &Step::processing));
    const auto longer = [&](int a, int b) { return work[a] > work[b]; };

    if (rule != Rule::stneh) {
        sorted_.resize(plant.job_count());
        std::iota(sorted_.begin(), sorted_.end(), 0);
        if (rule == Rule::neh) std::ranges::stable_sort(sorted_, longer);
        pools_.push_back({0, plant.job_count()});
        return;
    }
    // The paper knows one priority family. Here all above the lowest priority count as such.
    const std::vector<int> families = sorted_families(plant);
    const int lowest = plant.families()[families.back()].priority;
    for (const int family : families) {
        const auto front = static_cast<int>(sorted_.size());
        sorted_.insert(sorted_.end(), plant.members(family).begin(), plant.members(family).end());
        std::stable_sort(sorted_.begin() + front, sorted_.end(), longer);
        const auto end = static_cast<int>(sorted_.size());
        if (plant.families()[family].priority > lowest) {
            fixed_ = end;
        } else {
            pools_.push_back({front, end});
        }
    }
}

bool StartOrders::draw(std::vector<int>& order, Random& random, Run& run) {
    // With a weak bias a draw takes time linear in the list, so a large order can outlast a short budget.
    constexpr std::size_t draws_per_look = 128;
    sampler_.begin_start(random);
    order.assign(sorted_.begin(), sorted_.begin() + fixed_);
    left_ = sorted_;
    open_ = pools_;
    for (std::size_t first_open = 0; first_open < open_.size();) {
        const auto first = open_.begin() + static_cast<int>(first_open);
        const auto pool = first + sampler_.draw(open_.size() - first_open, random);
        const int length = open_.end() - first == 1 ? pool->end - pool->front : random.between(1, max_run_);
        for (int drawn = 0; drawn < length && pool->front < pool->end; ++drawn) {
            if (order.size() % draws_per_look == 0 && run.out_of_time()) return false;
            const auto front = left_.begin() + pool->front;
            const auto job = front + sampler_.draw(pool->end - pool->front++, random);
            order.push_back(*job);
            std::move_backward(front, job, job + 1);
        }
        if (pool->front < pool->end) continue;
        std::move_backward(first, pool, pool + 1);
        ++first_open;
    }
    return true;
}

}  // namespace shoplab::hybrid_flowshop
