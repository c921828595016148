#pragma once

#include <vector>

#include "model/instance.hpp"
#include "search/lines/line_shop.hpp"
#include "search/orders/order_space.hpp"

namespace shoplab::blocking_flowshop {

using namespace sequencing;

/// Identical flow lines without buffers, with sequence-dependent set-ups. A machine's `units` is the number of lines.
/// The encoding is a Lineup's. LineCompletions gives its completions under other processing times.
class Factory final : public Instance, public LineShop {
public:
    /// `times` and `setups` are as LineShop takes them.
    Factory(Shop shop, std::vector<Time> times, std::vector<Time> setups, Transfer transfer = Transfer::after_leave);

    Node to_node() const override;
    std::string digest() const override;
    Schedule decode(const Encoding& encoding) const override;
    /// Each job goes to the end of the line that finishes it first.
    Encoding encode_order(const std::vector<int>& order) const override;
    JobOrder order_of(const Encoding& encoding) const override { return order_of_lineup(encoding, jobs(), lines()); }
    std::vector<std::string> check(const Schedule& schedule) const override;

private:
    int order_lines() const override { return lines(); }
    Encoding encode_lines(const JobOrder& order) const override { return Lineup{order}.encoding(); }
    Cost compute_lower_bound() const override;
};

/// The plans of a Factory, for the searches that take any objective.
SpacePointer space_of(const Instance& instance);

}  // namespace shoplab::blocking_flowshop
