#include <fmt/format.h>

#include <algorithm>

#include "problems/fms/mip_model.hpp"

namespace shoplab::fms {
namespace {

/// No earliest schedule ends later: a longest path leaves each operation once at most.
Time safe_horizon(const Request& request, const std::vector<Job>& reach) {
    const Line& line = request.line();
    Time horizon = 0;
    for (Job job = 0; job < request.job_count(); ++job) {
        for (const Time time : request.type_of(job).processing) horizon += time;
        for (const Time time : request.type_of(job).travel) horizon += time;
        for (const Link& link : request.links(job)) horizon += std::max<Time>(link.lag, 0);
        for (int step = 0; step < line.steps() && job > 0; ++step)
            horizon += request.setup({job - 1, step}, {job, step});
        Time before = 0;
        Time after = 0;
        for (Job other = job; line.has_loop() && other <= std::min(reach[job], request.job_count() - Job{1}); ++other) {
            before = std::max(before, request.setup({other, line.first_pass()}, {job, line.last_pass()}));
            after = std::max(after, request.setup({job, line.last_pass()}, {other, line.first_pass()}));
        }
        horizon += before + after;
    }
    return horizon;
}

class DuplexModel final : public MipModel {
public:
    DuplexModel(const Request& request, Time known_makespan)
        : MipModel{request, known_makespan != never ? known_makespan : safe_horizon(request, reaches(request))},
          reach_{reaches(request)} {
        add_variables();
        for (Job job = 0; job < jobs_; ++job) {
            add_fixed_lags(job);
            if (line_.has_loop()) add_interleaving(job);
        }
        add_objective();
    }

    Encoding interleaving(const std::vector<double>& values) const override {
        Encoding interleaving(jobs_);
        for (Job job = 0; job < jobs_; ++job) {
            for (Job later = job + 1; later < reach_[job]; ++later)
                interleaving[job] += values[binary(job, later)] > 0.5 ? 1 : 0;
        }
        return interleaving;
    }

private:
    /// `weight` if the first pass of `later` precedes the second pass of `job`, and otherwise 0.
    struct Order {
        int weight;
        Job job;
        Job later;
    };

    int binary(Job job, Job later) const { return first_binary_[job] + static_cast<int>(later - job - 1); }

    void add_variables() {
        work_.resize(line_.steps());
        for (Job job = 0; job < jobs_; ++job) {
            for (int step = 0; step < line_.steps(); ++step)
                work_.push_back(work_[start({job, step})] + request_.processing({job, step}));
        }
        for (Job job = 0; job < jobs_; ++job) {
            first_binary_.push_back(static_cast<int>(model_.variables().size()));
            for (Job later = job + 1; later < reach_[job]; ++later)
                model_.add_variable(fmt::format("joins_{}_{}", later + 1, job + 1), LinearModel::Domain::binary);
        }
    }

    /// Adds `factor` times `order` to `terms` if the order is open, and otherwise returns its value.
    int add_order(LinearModel::Terms& terms, double factor, Order order) const {
        const auto [weight, job, later] = order;
        if (job < 0 || later >= reach_[job]) return 0;
        if (later <= job) return weight;
        terms.push_back({factor * weight, binary(job, later)});
        return 0;
    }

    /// The most by which `from` can begin after `to`. It is the big M of a constraint between them.
    Time most_ahead(Visit from, Visit to) const {
        const Time most = latest_[start(from)] - earliest_[start(to)];
        if (from.job > to.job) return most;
        // Along the step of `to`, later sheets are no earlier.
        const SheetType& type = request_.type_of(from.job);
        Time within = 0;
        for (int step = to.step; step < from.step; ++step) within = std::min(never, within + type.deadline[step]);
        return std::min(most, within - (work_[start(to)] - work_[start({from.job, to.step})]));
    }

    /// start(to) >= start(from) + lag, if `constant` and the `orders` add up to 1. They never add up to more.
    void require_if(Visit from, Visit to, Time lag, int constant, std::initializer_list<Order> orders) {
        const double slack = units(lag + most_ahead(from, to));
        LinearModel::Terms terms{{1, start(to)}, {-1, start(from)}};
        for (const Order order : orders) constant += add_order(terms, -slack, order);
        const auto could_add =
            std::count_if(terms.begin() + 2, terms.end(), [](auto term) { return term.coefficient < 0; });
        if (slack > 0 && constant + could_add >= 1) add_row(std::move(terms), units(lag) - (slack * (1 - constant)));
    }

    /// Two successive passes of a kind are apart by the passes between them. This needs no big M, so it is what gives
    /// the relaxation its strength.
    void add_work_between(Job job, int step) {
        LinearModel::Terms terms{{1, start({job, step})}, {-1, start({job - 1, step})}};
        double least = units(request_.processing({job - 1, step}));
        const auto count = [&](Visit between, std::initializer_list<Order> orders) {
            const double work = units(request_.processing(between));
            for (const Order order : orders) least += work * add_order(terms, -work, order);
        };
        if (step == line_.first_pass()) {
            for (Job older = job - 1; older >= 0 && reach_[older] >= job; --older)
                count({older, line_.last_pass()}, {{1, older, job - 1}, {-1, older, job}});
        } else {
            for (Job later = job; later < reach_[job]; ++later)
                count({later, line_.first_pass()}, {{1, job, later}, {-1, job - 1, later}});
        }
        add_row(std::move(terms), least);
    }

    void add_fixed_lags(Job job) {
        for (int step = 0; step < line_.steps(); ++step) {
            const Visit visit{job, step};
            const Visit before{job - 1, step};
            if (job > 0) require(before, visit, line_.is_pass(step) ? least_gap(before, visit) : gap(before, visit));
            if (job > 0 && line_.is_pass(step)) add_work_between(job, step);
            add_way_on(visit);
        }
        add_links(job);
    }

    void add_interleaving(Job job) {
        const Visit second{job, line_.last_pass()};
        for (Job later = job; later <= std::min(reach_[job], jobs_ - 1); ++later) {
            const Visit first{later, line_.first_pass()};
            if (later > job && later + 1 < reach_[job])
                add_row({{1, binary(job, later)}, {-1, binary(job, later + 1)}}, 0);
            if (later > job && job > 0 && later < reach_[job - 1])
                add_row({{1, binary(job, later)}, {-1, binary(job - 1, later)}}, 0);

            // The passes are apart in either order, and by the set-up too if nothing comes between them.
            require_if(first, second, least_gap(first, second), 0, {{1, job, later}});
            require_if(second, first, least_gap(second, first), 1, {{-1, job, later}});
            if (metric_) continue;
            if (request_.setup(first, second) > 0)
                require_if(first, second, gap(first, second), 0,
                           {{1, job, later}, {-1, job, later + 1}, {-1, job - 1, later}});
            if (later > job && request_.setup(second, first) > 0) {
                require_if(second, first, gap(second, first), -1,
                           {{1, job, later - 1}, {-1, job, later}, {1, job + 1, later}});
            }
            // Two passes of a kind follow each other if one of the other kind is before both, and its successor after.
            if (const Visit next{job + 1, line_.last_pass()}; job + 1 < jobs_ && request_.setup(second, next) > 0)
                require_if(second, next, gap(second, next), 0, {{1, job, later}, {-1, job + 1, later + 1}});
            if (const Visit before{later - 1, line_.first_pass()}; later > job && request_.setup(before, first) > 0)
                require_if(before, first, gap(before, first), 0, {{1, job, later}, {-1, job - 1, later - 1}});
        }
    }

    std::vector<Job> reach_;
    std::vector<Time> work_;  ///< The processing of the earlier sheets in the same step.
    std::vector<int> first_binary_;
};

}  // namespace

std::unique_ptr<MipModel> duplex_model(const Request& request, Time known_makespan) {
    return std::make_unique<DuplexModel>(request, known_makespan);
}

}  // namespace shoplab::fms
