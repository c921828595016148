#include "problems/flowshop/flow_beam.hpp"

#include <bit>
#include <cmath>
#include <numeric>

#include "base/random.hpp"

namespace shoplab::flowshop {

FlowBeam::FlowBeam(const FlowShop& shop, const sequencing::JobCosts& costs, Run& run)
    : shop_{shop},
      costs_{costs},
      run_{run},
      machines_{shop.steps()},
      size_{(shop.job_count() + block - 1) / block * block},
      unit_{static_cast<double>(std::max<Time>(shop.total_work(), 1)) / static_cast<double>(shop.times().size())},
      loads_(machines_),
      times_(static_cast<std::size_t>(size_) * machines_),
      weights_(size_),
      works_(size_),
      releases_(size_),
      idle_prices_(machines_),
      want_prices_(machines_),
      query_{machines_,           size_,
             times_.data(),       weights_.data(),
             works_.data(),       releases_.data(),
             idle_prices_.data(), want_prices_.data()} {
    for (int job = 0; job < shop.job_count(); ++job) {
        for (int machine = 0; machine < machines_; ++machine)
            loads_[machine] += static_cast<double>(shop.time(job, machine)) / unit_ / shop.job_count();
    }
}

std::int64_t FlowBeam::bytes_per_width() const {
    const std::size_t node = sizeof(Node) + ((machines_ + size_) * sizeof(float));
    return static_cast<std::int64_t>((size_ * sizeof(Step)) + (2 * node) + (8 * sizeof(Child)));
}

/// They add up to 1.
std::vector<double> FlowBeam::machine_shares(double tilt, double bias) const {
    const double most = std::ranges::max(loads_);
    std::vector<double> shares;
    for (int machine = 0; machine < machines_; ++machine)
        shares.push_back(std::exp((tilt * machine / machines_) + (std::max(bias, 0.0) * (loads_[machine] - most))));
    const double sum = std::accumulate(shares.begin(), shares.end(), 0.0);
    for (double& share : shares) share /= sum;
    return shares;
}

void FlowBeam::sort_jobs(const FlowGuide::Values& guide) {
    work_shares_ = machine_shares(guide[FlowGuide::work_tilt], guide[FlowGuide::work_bias]);
    std::vector<double> works(shop_.job_count());
    std::vector<double> weights;
    for (int job = 0; job < shop_.job_count(); ++job) {
        for (int machine = 0; machine < machines_; ++machine)
            works[job] += work_shares_[machine] * static_cast<double>(shop_.time(job, machine)) / unit_;
        weights.push_back(std::max(static_cast<double>(costs_.weight(job)) / costs_.mean_weight(), 1e-6));
    }
    sorted_ = all_jobs(shop_);
    std::ranges::stable_sort(sorted_, {}, [&](int job) { return works[job] / weights[job]; });

    level_ = {{Node{}}, std::vector<float>(machines_), std::vector<float>(size_, INFINITY)};
    double work_before = 0;
    double weight_before = 0;
    for (int at = 0; at < shop_.job_count(); ++at) {
        const int job = sorted_[at];
        for (int machine = 0; machine < machines_; ++machine)
            times_[(((at / block * machines_) + machine) * block) + (at % block)] =
                static_cast<float>(static_cast<double>(shop_.time(job, machine)) / unit_);
        works_[at] = static_cast<float>(works[job]);
        weights_[at] = static_cast<float>(weights[job]);
        releases_[at] = static_cast<float>(static_cast<double>(shop_.shop().dates.release(job)) / unit_);
        level_.regrets[at] = static_cast<float>((works[job] * weight_before) - (weights[job] * work_before));
        work_before += works[job];
        weight_before += weights[job];
    }
}

void FlowBeam::set_prices(const FlowGuide::Values& guide, int depth) {
    using Part = FlowGuide::Part;
    const int left = shop_.job_count() - depth - 1;
    const double progress = static_cast<double>(depth) / shop_.job_count();
    const auto between = [&](Part first, Part last) {
        return guide[first] + (progress * (guide[last] - guide[first]));
    };
    const double tilt = between(Part::tilt_first, Part::tilt_last);
    const std::vector<double> shares = machine_shares(tilt, guide[Part::load_bias]);
    const std::vector<double> want_shares = machine_shares(tilt + guide[Part::want_tilt], guide[Part::load_bias]);
    double weight_left = left;
    if (shop_.shop().objective.is_weighted()) {
        weight_left = 0;
        for (int at = 0; at < size_; ++at) weight_left += std::isinf(level_.regrets[at]) ? 0 : weights_[at];
        weight_left *= left / (left + 1.0);
    }
    const double idle = weight_left * std::exp(between(Part::idle_first, Part::idle_last));
    const double lag = std::exp(guide[Part::lag]);
    for (int machine = 0; machine < machines_; ++machine) {
        idle_prices_[machine] = static_cast<float>((idle * shares[machine]) - (lag * work_shares_[machine]));
        want_prices_[machine] =
            machine == 0 ? 0 : static_cast<float>(idle * want_shares[machine] * std::exp(guide[Part::want]));
    }
    query_.lag_price = static_cast<float>(lag);
    query_.margin = static_cast<float>(std::exp(guide[Part::margin]));
}

std::optional<Sequence> FlowBeam::pass(const FlowGuide::Values& guide, int width) {
    sort_jobs(guide);
    steps_.reserve(static_cast<std::size_t>(width) * shop_.job_count());
    level_starts_.clear();
    work_ = 10.0 * static_cast<double>(times_.size());
    bool in_time = true;
    for (int depth = 0; in_time && depth < shop_.job_count(); ++depth) {
        set_prices(guide, depth);
        least_extra_ = depth == 0 ? -INFINITY : least_extra_;
        in_time = find_children(width + (width / 2));
        if (in_time) grow(width, depth + 1 == shop_.job_count());
        work_ += 200 + (60 * machines_);
    }
    std::optional<Sequence> sequence;
    if (in_time) {
        sequence.emplace(shop_.job_count());
        std::size_t node = std::ranges::min_element(level_.nodes, {}, &Node::cost) - level_.nodes.begin();
        for (std::size_t depth = sequence->size(); depth-- > 0;) {
            const Step& step = steps_[level_starts_[depth] + node];
            (*sequence)[depth] = sorted_[step.job];
            node = step.parent;
        }
    }
    // Other runs may need the memory.
    level_ = {};
    next_ = {};
    children_ = std::vector<Child>{};
    steps_ = std::vector<Step>{};
    return sequence;
}

/// Leaves the best `count` children in order.
bool FlowBeam::find_children(std::size_t count) {
    const auto before = [](const Child& a, const Child& b) {
        return a.rank != b.rank ? a.rank < b.rank : std::tie(a.parent, a.job) < std::tie(b.parent, b.job);
    };
    children_.resize((2 * count) + size_);
    Child* const first = children_.data();
    Child* end = first;
    query_.most_rank = INFINITY;
    const auto cut = [&] {
        if (end <= first + count) return;
        work_ += 12.0 * static_cast<double>(end - first);
        std::nth_element(first, first + count, end, before);
        query_.most_rank = first[count].rank;
        end = first + count;
    };
    int blocks = 0;
    for (int parent = 0; parent < std::ssize(level_.nodes); ++parent) {
        if (parent % 32 == 0 && run_.out_of_time()) return false;
        const Node& node = level_.nodes[parent];
        query_.parent = parent;
        query_.origin = static_cast<float>(node.origin);
        query_.front = &level_.fronts[static_cast<std::size_t>(parent) * machines_];
        query_.regrets = &level_.regrets[static_cast<std::size_t>(parent) * size_];
        // The kernel prices each start, of which only the part after the front is idle time.
        query_.loss = node.loss;
        query_.mean_front = 0;
        for (int machine = 0; machine < machines_; ++machine) {
            query_.loss -= idle_prices_[machine] * query_.front[machine];
            query_.mean_front += static_cast<float>(work_shares_[machine]) * query_.front[machine];
        }
        query_.most_regret = query_.most_rank - node.loss - least_extra_;
        end = rank_children(query_, end, blocks);
        if (end >= first + (2 * count)) cut();
    }
    cut();
    children_.resize(end - first);
    std::ranges::sort(children_, before);
    work_ += (blocks * (8 + (1.8 * machines_))) + (static_cast<double>(children_.size()) * 60);
    return true;
}

bool FlowBeam::is_new(std::uint64_t key) {
    std::size_t slot = key & (seen_.size() - 1);
    while (seen_[slot] != 0 && seen_[slot] != key) slot = (slot + 1) & (seen_.size() - 1);
    return std::exchange(seen_[slot], key) == 0;
}

/// Makes the next level. Of the children with the same jobs and the same last one, only the best goes on.
void FlowBeam::grow(std::size_t width, bool is_last) {
    seen_.assign(std::bit_ceil(2 * children_.size()), 0);
    const std::size_t most = std::min(width, children_.size());
    next_.nodes.clear();
    next_.fronts.resize(most * machines_);
    next_.regrets.resize(most * size_);
    level_starts_.push_back(steps_.size());
    least_extra_ = INFINITY;
    for (const Child& child : children_) {
        const std::size_t index = next_.nodes.size();
        if (index == most) break;
        const Node& parent = level_.nodes[child.parent];
        const std::uint64_t key = parent.key + scramble(child.job);
        if (!is_last && !is_new(key + scramble(size_ + child.job))) continue;

        const float* before = &level_.fronts[static_cast<std::size_t>(child.parent) * machines_];
        const float* regrets = &level_.regrets[static_cast<std::size_t>(child.parent) * size_];
        const float* times = &times_[(child.job / block * machines_ * block) + (child.job % block)];
        float* front = &next_.fronts[index * machines_];
        float end = releases_[child.job] - static_cast<float>(parent.origin);
        const float shift = std::max(end, 0.0F) + times[0];
        for (int machine = 0; machine < machines_; ++machine) {
            end = std::max(end, before[machine]) + times[machine * block];
            front[machine] = end - shift;
        }
        pass_on_regrets(query_, regrets, child.job, &next_.regrets[index * size_]);
        next_.nodes.push_back({child.loss - children_.front().loss, parent.origin + shift,
                               parent.cost + (weights_[child.job] * (parent.origin + end)), key});
        least_extra_ = std::min(least_extra_, child.rank - parent.loss - regrets[child.job]);
        steps_.push_back({child.parent, child.job});
    }
    work_ += static_cast<double>(next_.nodes.size()) * (40 + (3 * machines_) + (0.25 * size_));
    std::swap(level_, next_);
}

}  // namespace shoplab::flowshop
