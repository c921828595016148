#include "problems/fms/mip_model.hpp"

#include <fmt/format.h>

#include <cmath>

#include "problems/fms/graph.hpp"
#include "problems/fms/sheets.hpp"

namespace shoplab::fms {
namespace {

/// By job and step: the latest begin times that let all end by `horizon`.
std::vector<Time> latest_starts(const Request& request, Time horizon) {
    const int steps = request.line().steps();
    std::vector<Time> latest(request.types().size() * steps);
    std::vector<Time> next(steps, horizon);
    for (Job job = request.job_count() - 1; job >= 0; --job) {
        const SheetType& type = request.type_of(job);
        for (int step = type.step_before(steps); step >= 0; step = type.step_before(step)) {
            if (const int after = type.step_after(step); after < steps)
                next[step] = std::min(next[step], next[after] - type.travel[step]);
            latest[(job * steps) + step] = next[step] -= type.processing[step];
        }
    }
    return latest;
}

}  // namespace

std::vector<Job> reaches(const Request& request) {
    Sheets sheets{request, {.can_empty = false, .limit_loop = false}};
    sheets.add_all();
    std::vector<Job> reach;
    for (Job job = 0; job < sheets.count(); ++job) reach.push_back(sheets.reach(job));
    return reach;
}

MipModel::MipModel(const Request& request, Time horizon)
    : request_{request},
      line_{request.line()},
      jobs_{request.job_count()},
      metric_{Sheets{request, {}}.setups_are_metric()} {
    // cbc is most precise on moderate numbers, but a tick must stay well above its tolerances.
    while (unit_ < 1'000 && static_cast<double>(horizon) > 1e5 * unit_) unit_ *= 10;
    model_.comment =
        fmt::format("fms: a time of 1 is {} in the instance's units", line_.scale.format(static_cast<Time>(unit_)));
    const std::vector<Time> earliest = time_without_interleaving(request).starts;
    const std::vector<Time> latest = latest_starts(request, horizon);
    variables_.assign(earliest.size(), -1);
    for (Job job = 0; job < jobs_; ++job) {
        for (int step = 0; step < line_.steps(); ++step) {
            if (!request.type_of(job).visits(step)) continue;
            const Job index = (job * line_.steps()) + step;
            earliest_.push_back(earliest[index]);
            latest_.push_back(latest[index]);
            variables_[index] =
                model_.add_variable(fmt::format("start_{}_{}", job + 1, step + 1), LinearModel::Domain::real,
                                    units(earliest[index]), units(latest[index]));
        }
    }
}

// cbc prints an optimum with eight decimals, and another bound with three.
Time MipModel::makespan_bound(const CbcResult& result) const {
    if (!std::isfinite(result.bound)) return 0;
    const double doubt = (result.optimal ? 1e-4 : 2e-3) + (1e-10 * std::abs(result.bound));
    return std::max<Time>(0, std::llround(std::ceil((result.bound - doubt) * unit_)));
}

void MipModel::add_row(LinearModel::Terms terms, double least) {
    model_.add_constraint(fmt::format("c{}", ++rows_), std::move(terms), LinearModel::Sense::at_least, least);
}

void MipModel::add_way_on(Visit visit) {
    const SheetType& type = request_.type_of(visit.job);
    const Visit next{visit.job, type.step_after(visit.step)};
    if (next.step == line_.steps()) return;
    require(visit, next, type.processing[visit.step] + type.travel[visit.step]);
    if (type.deadline[visit.step] != never) require(next, visit, -type.deadline[visit.step]);
}

void MipModel::add_links(Job job) {
    for (const auto& [from, to, lag] : request_.links(job)) {
        if (from.job == job) require(from, to, lag);
    }
}

void MipModel::add_objective() {
    const int makespan = model_.add_variable("makespan", LinearModel::Domain::real);
    for (int step = 0; step < line_.steps(); ++step) {
        Visit last{jobs_ - 1, step};
        while (last.job >= 0 && start(last) < 0) --last.job;
        if (last.job >= 0 && request_.type_of(last.job).step_after(step) == line_.steps())
            add_row({{1, makespan}, {-1, start(last)}}, units(request_.processing(last)));
    }
    model_.minimize({{1, makespan}});
}

}  // namespace shoplab::fms
