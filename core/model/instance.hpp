#pragma once

#include <mutex>
#include <string>
#include <vector>

#include <memory>
#include "io/node.hpp"
#include "model/shop.hpp"

namespace shoplab {

/// The jobs of each line or mill, in order. A lone list leaves the choice of lines to the problem.
using JobOrder = std::vector<std::vector<int>>;

class Uncertainty;

/// One instance with its options applied. It never changes, and runs on many threads share it.
/// It knows neither its name nor its best-known value, so no algorithm can.
class Instance {
public:
    explicit Instance(Shop shop) : shop_{std::move(shop)} {}
    virtual ~Instance() = default;

    const Shop& shop() const { return shop_; }
    /// Null unless its times are random. All other members are about the mean times.
    const Uncertainty* uncertainty() const { return uncertainty_.get(); }
    /// For its reader, before it is shared.
    void set_uncertainty(std::shared_ptr<const Uncertainty> uncertainty) { uncertainty_ = std::move(uncertainty); }
    /// The n and m of budgets and reports.
    int job_count() const { return static_cast<int>(shop_.jobs.size()); }
    virtual int machine_count() const { return static_cast<int>(shop_.machines.size()); }

    /// The native form, which Problem::read takes back. Unless digest() is overridden, what it holds for a given
    /// instance may never change.
    virtual Node to_node() const = 0;

    /// A hash of the content, by default of to_node(). It decides seeds and which stored runs are reused, so it may
    /// never change.
    virtual std::string digest() const;

    /// The schedule that `encoding` stands for. Throws an exception if it stands for none.
    virtual Schedule decode(const Encoding& encoding) const = 0;

    /// The solution in which the jobs enter in `order`, a permutation.
    virtual Encoding encode_order(const std::vector<int>& order) const { return order; }

    /// The same for an order that a user gives, which may spread the jobs over lines. Throws InputError for more lines
    /// than there are.
    Encoding encode_job_order(const JobOrder& order) const;
    /// The order that stands for a solution, as far as an order can.
    virtual JobOrder order_of(const Encoding& encoding) const { return {encoding}; }

    /// What is wrong with `schedule`, in sentences; none if it is feasible. Shares no code with decode() or with any
    /// evaluator. Jobs and machines are valid indices, but nothing else can be trusted.
    virtual std::vector<std::string> check(const Schedule& schedule) const = 0;

    /// No feasible schedule costs less. Computed on first use.
    Cost lower_bound() const {
        std::call_once(bound_once_, [this] { bound_ = compute_lower_bound(); });
        return bound_;
    }

    /// The lines or mills that an order may spread its jobs over.
    virtual int order_lines() const { return 1; }
    /// By job, the name of its product family or type; or nothing if the problem has none.
    virtual std::vector<std::string> job_families() const { return {}; }

private:
    /// The solution that gives each line or mill its own order.
    virtual Encoding encode_lines(const JobOrder& order) const { return encode_order(order.front()); }
    /// Must give the same value every time.
    virtual Cost compute_lower_bound() const = 0;

    Shop shop_;
    std::shared_ptr<const Uncertainty> uncertainty_;
    mutable std::once_flag bound_once_;
    mutable Cost bound_;
};

/// The lines of an encoding in which the numbers from `job_count` on part them.
JobOrder split_at(const Encoding& encoding, int job_count);

/// Throws std::invalid_argument unless `encoding` holds each of 0 to size - 1 once.
void require_permutation(const Encoding& encoding, std::size_t size);

/// The `name` of each mapping in the list `entries`, or the entry itself if it is a scalar. Without one, the name is
/// `prefix` and the entry's number. Refuses an empty list and a repeated name; `noun` is for those messages.
std::vector<std::string> read_names(const Node& entries, const std::string& prefix, const std::string& noun);

/// `prefix`1 to `prefix``count`.
std::vector<std::string> numbered_names(const std::string& prefix, int count);

/// Finds the scale of `times` and returns them in its ticks. Refuses a total, with `more`, above most_work.
std::vector<Time> to_ticks(const std::vector<Decimal>& times, TimeScale& scale, const Place& place, Time more = 0);

}  // namespace shoplab
