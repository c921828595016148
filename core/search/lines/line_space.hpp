#pragma once

#include <mutex>
#include <optional>

#include "search/lines/variants.hpp"
#include "search/orders/order_space.hpp"

namespace shoplab::sequencing {

/// The plans of flow lines, costed on the vector kernel.
class LineSpace final : public OrderSpace {
public:
    /// `dated` has the objective. `mean_time` is that of the real machines, which `shop` may only stand for.
    LineSpace(std::shared_ptr<const LineShop> shop, const Shop& dated, double mean_time);

    const LineShop& line_shop() const { return *shop_; }

    /// The cost of a plan's lines.
    Time cost_of(const Lineup& plan) const;

    std::unique_ptr<OrderCosts> evaluator(Run& run) const override;
    std::unique_ptr<Chain> chain(Random random, Run& run) const override;
    Lineup in_order(const Sequence& order) const override;
    Exhaustion exhaust(Lineup& best, double work, Run& run) const override;
    double sweep_work() const override;
    double insertion_work() const override;

    /// Of a call of the kernel whose rest has so many jobs.
    double kernel_work(double rest) const { return 100 + ((rest + (3 * variant_block)) * step_work_); }

    /// Made on first use.
    const VariantTables& cost_tables() const;
    const VariantTables& guide_tables() const;

private:
    std::shared_ptr<const LineShop> shop_;
    double step_work_;
    mutable std::mutex mutex_;
    mutable std::optional<VariantTables> cost_tables_;
    mutable std::optional<VariantTables> guide_tables_;
};

}  // namespace shoplab::sequencing
