#include "search/lines/line_space.hpp"

#include "search/lines/costed_line.hpp"

namespace shoplab::sequencing {
namespace {

std::vector<Time> work_of_jobs(const LineShop& shop) {
    std::vector<Time> work;
    for (int job = 0; job < shop.jobs(); ++job) work.push_back(shop.work(job));
    return work;
}

class LineCosts final : public OrderCosts {
public:
    LineCosts(const LineSpace& space, Run& run) : space_{space}, run_{run}, line_{space.line_shop(), space.costs()} {
        if (!is_plain_makespan(space.shop())) kernel_.emplace(space.cost_tables());
    }

    Time cost(std::span<const int> line) override {
        line_.assign(line);
        return line_.cost();
    }

    Insertion best_insertion(std::span<const int> line, int job) override {
        line_.assign(line);
        if (!kernel_) return line_.line().best_insertion(job);
        const bool takes_first = !space_.shop().objective.needs_due_dates();
        Insertion best;
        for (int end = line_.size() + 1; end > 0; end -= variant_block) {
            const int first = std::max(end - variant_block, 0);
            Variants variants = line_.split(first, first);
            variants.count = end - first;
            variants.edit = Variants::Edit::insert;
            variants.job = job;
            const std::span<const Time> costs = kernel_->costs(variants);
            const Time before = line_.cost_before(first);
            for (int position = end - 1; position >= first; --position) {
                const Time value = space_.costs().combine(before, costs[position - first]);
                if (value < best.value || (value == best.value && takes_first)) best = {position, value};
            }
            if (variants.rest.size() > 500 && run_.out_of_time()) break;
        }
        return best;
    }

private:
    const LineSpace& space_;
    Run& run_;
    CostedLine line_;
    std::optional<VariantKernel> kernel_;
};

}  // namespace

LineSpace::LineSpace(std::shared_ptr<const LineShop> shop, const Shop& dated, double mean_time)
    : OrderSpace{dated, shop->useful_lines(), work_of_jobs(*shop), mean_time}, shop_{std::move(shop)} {
    const bool plain = shop_->transfer() == Transfer::buffered && !shop_->has_setups();
    step_work_ = plain ? 2 + (0.35 * shop_->machines()) : 8 + (0.9 * shop_->machines());
}

const VariantTables& LineSpace::cost_tables() const {
    const std::lock_guard lock{mutex_};
    return cost_tables_ ? *cost_tables_ : cost_tables_.emplace(*shop_, costs());
}

const VariantTables& LineSpace::guide_tables() const {
    if (!costs().is_count()) return cost_tables();
    const std::lock_guard lock{mutex_};
    return guide_tables_ ? *guide_tables_ : guide_tables_.emplace(*shop_, costs().as_guide(mean_time()));
}

Time LineSpace::cost_of(const Lineup& plan) const {
    CostedLine line{*shop_, costs()};
    Time cost = 0;
    for (const Sequence& jobs : plan.lines) {
        line.assign(jobs);
        cost = costs().combine(cost, line.cost());
    }
    return cost;
}

std::unique_ptr<OrderCosts> LineSpace::evaluator(Run& run) const { return std::make_unique<LineCosts>(*this, run); }

Lineup LineSpace::in_order(const Sequence& order) const {
    Lineup plan = spread_over_lines(*shop_, order);
    plan.value = cost_of(plan);
    return plan;
}

double LineSpace::sweep_work() const { return 3.0 * jobs() * kernel_work(jobs() / (2.0 * lines())); }

double LineSpace::insertion_work() const {
    return jobs() * (lines() + (jobs() / (2.0 * variant_block))) * kernel_work(jobs() / (3.0 * lines()));
}

}  // namespace shoplab::sequencing
