#include "problems/blocking_flowshop/beam.hpp"

#include <bit>
#include <tuple>

#include "base/random.hpp"

namespace shoplab::blocking_flowshop {
namespace {

std::uint64_t placed_key(int job) { return scramble(2 * static_cast<std::uint64_t>(job)); }
std::uint64_t last_key(int job) { return scramble((2 * static_cast<std::uint64_t>(job)) + 1); }

}  // namespace

Beam::Beam(const LaneTables& tables, Run& run)
    : tables_{tables},
      factory_{tables.shop()},
      run_{run},
      kernels_{tables},
      lines_(factory_.useful_lines()),
      row_(factory_.machines() + 1),
      clock_interval_{1 + (20'000 / ((lines_ + tables.blocks()) * row_))},
      order_(factory_.jobs()) {
    // A job's own work is no loss, and long jobs tend to lose a little more than short ones.
    constexpr double first_price = 1.1;
    for (int job = 0; job < factory_.jobs(); ++job)
        prices_.push_back(first_price * static_cast<double>(factory_.work(job)));
}

bool Beam::can_rank() const { return tables_.most_surcharge() <= never / (4 * factory_.jobs()); }

std::int64_t Beam::bytes_per_width() const {
    const std::size_t node =
        sizeof(Node) + (lines_ * ((row_ * sizeof(Time)) + sizeof(int))) + (tables_.blocks() * sizeof(JobWord));
    const std::size_t children = 4 * (sizeof(Child) + sizeof(std::uint64_t));
    return static_cast<std::int64_t>((factory_.jobs() * sizeof(Step)) + (2 * node) + children);
}

// All plans of a level have as many jobs, so a surcharge that falls with the price ranks them as the credit would.
void Beam::set_surcharges() {
    const double highest = std::ranges::max(prices_);
    std::vector<Time> surcharges;
    for (const double price : prices_)
        surcharges.push_back(std::min(static_cast<Time>(highest - price), tables_.most_surcharge()));
    kernels_.set_surcharges(surcharges);
}

std::optional<Lineup> Beam::pass(int width) {
    set_surcharges();
    level_.nodes.assign(1, {});
    level_.fronts.assign(lines_ * row_, 0);
    level_.last.assign(lines_, factory_.no_job());
    level_.waiting.assign(tables_.blocks(), 0);
    for (int job = 0; job < factory_.jobs(); ++job) flip_job(level_.waiting.data(), job);
    steps_.reserve(static_cast<std::size_t>(width) * factory_.jobs());
    level_starts_.clear();
    bool in_time = true;
    for (int placed = 0; in_time && placed < factory_.jobs(); ++placed) in_time = find_children(width) && grow(width);
    std::optional<Lineup> plan = in_time ? std::optional{trace_best()} : std::nullopt;
    // Other runs may need the memory.
    level_ = {};
    next_ = {};
    children_ = std::vector<Child>{};
    seen_ = std::vector<std::uint64_t>{};
    steps_ = std::vector<Step>{};
    return plan;
}

/// Leaves the best `width` children in order.
bool Beam::find_children(std::size_t width) {
    const auto before = [](const Child& a, const Child& b) {
        return a.guide != b.guide ? a.guide < b.guide : std::tie(a.parent, a.job) < std::tie(b.parent, b.job);
    };
    Time limit = never;
    const auto cut = [&] {
        if (children_.size() <= width) return;
        std::nth_element(children_.begin(), children_.begin() + width, children_.end(), before);
        limit = children_[width].guide;
        children_.resize(width);
    };
    children_.clear();
    for (std::size_t parent = 0; parent < level_.nodes.size(); ++parent) {
        if (parent % clock_interval_ == 0 && run_.out_of_time()) return false;
        const Node& node = level_.nodes[parent];
        const std::size_t line = (parent * lines_) + node.line;
        for (const Hit& hit : kernels_.appendings(level_.last[line], &level_.fronts[line * row_],
                                                  &level_.waiting[parent * tables_.blocks()], limit - node.guide))
            children_.push_back({node.guide + hit.value, static_cast<int>(parent), hit.job});
        if (children_.size() >= 2 * width) cut();
    }
    cut();
    std::sort(children_.begin(), children_.end(), before);
    return true;
}

bool Beam::is_new(std::uint64_t key) {
    std::size_t slot = key & (seen_.size() - 1);
    while (seen_[slot] != 0 && seen_[slot] != key) slot = (slot + 1) & (seen_.size() - 1);
    return std::exchange(seen_[slot], key) == 0;
}

/// Makes the next level of the children. Of those with the same jobs and the same last ones, only the best goes on,
/// except in the final level, which is judged by makespan.
bool Beam::grow(std::size_t width) {
    const std::size_t blocks = tables_.blocks();
    const std::size_t plan_size = lines_ * row_;
    const bool is_final = std::ssize(level_starts_) + 1 == factory_.jobs();
    seen_.assign(std::bit_ceil(2 * children_.size()), 0);
    next_.nodes.clear();
    next_.fronts.resize(width * plan_size);
    next_.last.resize(width * lines_);
    next_.waiting.resize(width * blocks);
    level_starts_.push_back(steps_.size());
    std::size_t count = 0;
    for (const Child& child : children_) {
        if (++count % clock_interval_ == 0 && run_.out_of_time()) return false;
        const Node& parent = level_.nodes[child.parent];
        const int previous = level_.last[(child.parent * lines_) + parent.line];
        const std::uint64_t key = parent.key + placed_key(child.job) + last_key(child.job) - last_key(previous);
        if (!is_final && !is_new(key)) continue;

        const std::size_t index = next_.nodes.size();
        Time* fronts = &next_.fronts[index * plan_size];
        std::copy_n(&level_.fronts[child.parent * plan_size], plan_size, fronts);
        follow(factory_, previous, fronts + (parent.line * row_), child.job, fronts + (parent.line * row_));
        std::copy_n(&level_.last[child.parent * lines_], lines_, &next_.last[index * lines_]);
        next_.last[(index * lines_) + parent.line] = child.job;
        std::copy_n(&level_.waiting[child.parent * blocks], blocks, &next_.waiting[index * blocks]);
        flip_job(&next_.waiting[index * blocks], child.job);

        const Time* makespans = fronts + (row_ - 2);
        std::size_t shortest = 0;
        for (std::size_t line = 1; line < lines_; ++line)
            shortest = makespans[line * row_] < makespans[shortest * row_] ? line : shortest;
        next_.nodes.push_back({child.guide, key, static_cast<int>(shortest)});
        steps_.push_back({child.parent, static_cast<std::int16_t>(child.job), static_cast<std::int16_t>(parent.line)});
    }
    std::swap(level_, next_);
    return true;
}

Lineup Beam::trace_best() {
    Lineup plan{std::vector<Sequence>(lines_)};
    std::size_t best = 0;
    for (std::size_t node = 0; node < level_.nodes.size(); ++node) {
        Time makespan = 0;
        for (std::size_t line = 1; line <= lines_; ++line)
            makespan = std::max(makespan, level_.fronts[(((node * lines_) + line) * row_) - 2]);
        if (makespan >= plan.value) continue;
        plan.value = makespan;
        best = node;
    }
    for (std::size_t depth = order_.size(); depth-- > 0;) {
        const Step& step = steps_[level_starts_[depth] + best];
        order_[depth] = step.job;
        plan.lines[step.line].push_back(step.job);
        best = step.parent;
    }
    for (Sequence& line : plan.lines) std::ranges::reverse(line);
    return plan;
}

void Beam::learn(double step) {
    const double jobs = factory_.jobs();
    const double most = step * static_cast<double>(factory_.total_work()) / jobs;
    for (int depth = 0; depth < factory_.jobs(); ++depth)
        prices_[order_[depth]] += most * ((((2 * depth) + 1) / jobs) - 1);
}

}  // namespace shoplab::blocking_flowshop
