#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "problems/fms/algorithms.hpp"
#include "problems/fms/graph.hpp"
#include "search/cbc.hpp"

namespace shoplab::fms {
namespace {

constexpr std::int64_t most_binaries = 100'000;

/// For each sheet, the first one that cannot share the loop with it.
std::vector<Job> reaches(const Request& request) {
    Sheets sheets{request, {.can_empty = false, .limit_loop = false}};
    sheets.add_all();
    std::vector<Job> reach;
    for (Job job = 0; job < sheets.count(); ++job) reach.push_back(sheets.reach(job));
    return reach;
}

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
            before = std::max(before, request.setup({other, line.first_pass}, {job, line.second_pass}));
            after = std::max(after, request.setup({job, line.second_pass}, {other, line.first_pass}));
        }
        horizon += before + after;
    }
    return horizon;
}

/// A begin time for each operation, and a binary for each first pass that may or may not precede a second pass.
class InterleavingModel {
public:
    InterleavingModel(const Request& request, Time known_makespan)
        : request_{request}, line_{request.line()}, jobs_{request.job_count()}, reach_{reaches(request)} {
        const Time horizon = known_makespan != never ? known_makespan : safe_horizon(request, reach_);
        // cbc is most precise on moderate numbers, but a tick must stay well above its tolerances.
        while (unit_ < 1'000 && static_cast<double>(horizon) > 1e5 * unit_) unit_ *= 10;
        model_.comment =
            fmt::format("fms: a time of 1 is {} in the instance's units", line_.scale.format(static_cast<Time>(unit_)));
        add_variables(horizon);
        for (Job job = 0; job < jobs_; ++job) {
            add_fixed_lags(job);
            if (line_.has_loop()) add_interleaving(job);
        }
        const Visit last{jobs_ - 1, line_.steps() - 1};
        const int makespan = model_.add_variable("makespan", LinearModel::Domain::real);
        add_row({{1, makespan}, {-1, start(last)}}, units(request.processing(last)));
        model_.minimize({{1, makespan}});
    }

    const LinearModel& model() const { return model_; }

    Encoding interleaving(const std::vector<double>& values) const {
        Encoding interleaving(jobs_);
        for (Job job = 0; job < jobs_; ++job) {
            for (Job later = job + 1; later < reach_[job]; ++later)
                interleaving[job] += values[binary(job, later)] > 0.5 ? 1 : 0;
        }
        return interleaving;
    }

    /// cbc's bound in ticks. It prints an optimum with eight decimals, and another bound with three.
    Time makespan_bound(const CbcResult& result) const {
        if (!std::isfinite(result.bound)) return 0;
        const double doubt = (result.optimal ? 1e-4 : 2e-3) + (1e-10 * std::abs(result.bound));
        return std::max<Time>(0, std::llround(std::ceil((result.bound - doubt) * unit_)));
    }

private:
    /// `weight` if the first pass of `later` precedes the second pass of `job`, and otherwise 0.
    struct Order {
        int weight;
        Job job;
        Job later;
    };

    double units(Time time) const { return static_cast<double>(time) / unit_; }
    int start(Visit visit) const { return static_cast<int>((visit.job * line_.steps()) + visit.step); }
    int binary(Job job, Job later) const { return first_binary_[job] + static_cast<int>(later - job - 1); }

    void add_row(LinearModel::Terms terms, double least) {
        model_.add_constraint(fmt::format("c{}", ++rows_), std::move(terms), LinearModel::Sense::at_least, least);
    }

    void add_variables(Time horizon) {
        earliest_ = time_without_interleaving(request_).starts;
        latest_.resize(earliest_.size());
        work_.resize(line_.steps());
        for (Job job = 0; job < jobs_; ++job) {
            for (int step = 0; step < line_.steps(); ++step)
                work_.push_back(work_[start({job, step})] + request_.processing({job, step}));
        }
        for (Job job = jobs_ - 1; job >= 0; --job) {
            for (int step = line_.steps() - 1; step >= 0; --step) {
                Time end = job + 1 < jobs_ ? latest_[start({job + 1, step})] : horizon;
                if (step + 1 < line_.steps())
                    end = std::min(end, latest_[start({job, step + 1})] - request_.type_of(job).travel[step]);
                latest_[start({job, step})] = end - request_.processing({job, step});
            }
        }
        for (std::size_t index = 0; index < earliest_.size(); ++index) {
            model_.add_variable(fmt::format("start_{}_{}", (index / line_.steps()) + 1, (index % line_.steps()) + 1),
                                LinearModel::Domain::real, units(earliest_[index]), units(latest_[index]));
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

    void require(Visit from, Visit to, Time lag) { add_row({{1, start(to)}, {-1, start(from)}}, units(lag)); }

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
        if (step == line_.first_pass) {
            for (Job older = job - 1; older >= 0 && reach_[older] >= job; --older)
                count({older, line_.second_pass}, {{1, older, job - 1}, {-1, older, job}});
        } else {
            for (Job later = job; later < reach_[job]; ++later)
                count({later, line_.first_pass}, {{1, job, later}, {-1, job - 1, later}});
        }
        add_row(std::move(terms), least);
    }

    Time gap(Visit from, Visit to) const { return request_.processing(from) + request_.setup(from, to); }

    /// Between two passes in this order, whatever comes between them.
    Time least_gap(Visit from, Visit to) const { return metric_ ? gap(from, to) : request_.processing(from); }

    void add_fixed_lags(Job job) {
        const SheetType& type = request_.type_of(job);
        for (int step = 0; step < line_.steps(); ++step) {
            const Visit visit{job, step};
            const Visit before{job - 1, step};
            if (job > 0) require(before, visit, line_.is_pass(step) ? least_gap(before, visit) : gap(before, visit));
            if (job > 0 && line_.is_pass(step)) add_work_between(job, step);
            if (step + 1 == line_.steps()) continue;
            require(visit, {job, step + 1}, type.processing[step] + type.travel[step]);
            if (type.deadline[step] != never) require({job, step + 1}, visit, -type.deadline[step]);
        }
        for (const auto& [from, to, lag] : request_.links(job)) {
            if (from.job == job) require(from, to, lag);
        }
    }

    void add_interleaving(Job job) {
        const Visit second{job, line_.second_pass};
        for (Job later = job; later <= std::min(reach_[job], jobs_ - 1); ++later) {
            const Visit first{later, line_.first_pass};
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
            if (const Visit next{job + 1, line_.second_pass}; job + 1 < jobs_ && request_.setup(second, next) > 0)
                require_if(second, next, gap(second, next), 0, {{1, job, later}, {-1, job + 1, later + 1}});
            if (const Visit before{later - 1, line_.first_pass}; later > job && request_.setup(before, first) > 0)
                require_if(before, first, gap(before, first), 0, {{1, job, later}, {-1, job - 1, later - 1}});
        }
    }

    const Request& request_;
    const Line& line_;
    Job jobs_;
    std::vector<Job> reach_;
    bool metric_ = Sheets{request_, {}}.setups_are_metric();
    double unit_ = 1;  ///< In ticks.
    std::vector<Time> earliest_;
    std::vector<Time> latest_;
    std::vector<Time> work_;  ///< The processing of the earlier sheets in the same step.
    std::vector<int> first_binary_;
    int rows_ = 0;
    LinearModel model_;
};

std::string refuse_large_model(const Instance& instance) {
    const std::vector<Job> reach = reaches(dynamic_cast<const Request&>(instance));
    std::int64_t size = 0;
    for (Job job = 0; job < std::ssize(reach); ++job) size += reach[job] - job;
    if (size <= most_binaries) return "";
    return fmt::format("the model would be too large: it has {} insertion points, and the limit is {}; use auto", size,
                       most_binaries);
}

Solution solve_mip(const Request& request, const Settings& settings, Run& run) {
    const auto interrupted = [&] { return run.interrupted(); };
    Solution solution = construct(request, bhcs_strategy({}), interrupted);
    run.found(solution.cost);
    const InterleavingModel mip{request, solution.cost.ticks()};
    if (const std::string& file = settings.text("lp_file"); file != "none") {
        static std::mutex one_writer;  // The runs of a campaign would all name the same file.
        const std::lock_guard lock{one_writer};
        mip.model().write_lp(file, interrupted);
    }

    const CbcResult result = solve_with_cbc(mip.model(), run);
    if (result.infeasible && solution.cost != Cost::none())
        throw std::runtime_error{"cbc calls the model infeasible, although it has a solution"};
    Solution found = result.values.empty() ? Solution{} : solution_of(request, mip.interleaving(result.values));
    const bool solved = found.cost != Cost::none();
    if (found.cost <= solution.cost) solution = std::move(found);
    if (solution.cost == Cost::none()) give_up(request, result.infeasible);
    solution.iterations = result.nodes;
    solution.lower_bound = Cost{mip.makespan_bound(result)};
    solution.measures = {request.line().scale.units(solution.lower_bound.ticks()),
                         solution.lower_bound == solution.cost ? 1.0 : 0.0, solved ? 1.0 : 0.0};
    return solution;
}

}  // namespace

Algorithm mip_algorithm() {
    return {.name = "mip",
            .help =
                "A mixed-integer model of the interleaving, solved by the program cbc. An iteration is a node of "
                "its tree. If cbc finds no schedule in time, the result is that of bhcs.",
            .kind = Algorithm::Kind::deterministic,
            .parameters = {Parameter::text("lp_file", "none", "Also write the model to this file, in the LP format.")},
            .solve = solver(solve_mip),
            .require = [](const Settings&) { require_cbc(); },
            .measures = {"mip_bound", "mip_proof", "mip_solution"},
            .refuses = refuse_large_model};
}

}  // namespace shoplab::fms
