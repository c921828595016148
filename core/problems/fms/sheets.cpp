#include "problems/fms/sheets.hpp"

#include <algorithm>

namespace shoplab::fms {
namespace {

/// The least that step `to` of a sheet begins after its step `from`.
Time least_lag(const SheetType& type, int from, int to) {
    if (!type.visits(from) || !type.visits(to)) return -never;
    Time lag = 0;
    for (int step = from; step < to; step = type.step_after(step)) lag += type.processing[step] + type.travel[step];
    for (int step = to; step < from; step = type.step_after(step)) lag = std::max(-never, lag - type.deadline[step]);
    return lag;
}

bool has_metric_changeovers(const Line& line) {
    const int pass = line.first_pass();
    const Changeover& changeover = line.changeovers[line.route[pass]];
    const auto types = static_cast<int>(line.types.size());
    if (changeover.pairs.empty()) return line.default_setup <= 2 * changeover.unlike.value_or(line.default_setup);
    if (types > 24) return false;
    for (int via = 0; via < types; ++via) {
        Time between = never;
        for (const int step : line.passes) {
            if (line.types[via].visits(step)) between = std::min(between, line.types[via].processing[step]);
        }
        for (int from = 0; from < types; ++from) {
            for (int to = 0; to < types; ++to) {
                if (line.setup(pass, from, to) > line.setup(pass, from, via) + between + line.setup(pass, via, to))
                    return false;
            }
        }
    }
    return true;
}

}  // namespace

Sheets::Sheets(const Line& line, const Request* request, Rules rules)
    : line_{line},
      request_{request},
      rules_{rules},
      steps_{line.steps()},
      own_setups_{request != nullptr && request->has_own_setups()},
      has_links_{request != nullptr && request->has_links() && rules.heed_links},
      metric_{!own_setups_ && has_metric_changeovers(line)},
      is_duplex_{line.is_duplex()},
      is_regular_{line.is_regular()},
      latest_(steps_) {
    measure_types();
    const Changeover& changeover = line.changeovers[line.route[line.first_pass()]];
    if (!own_setups_ && changeover.pairs.empty()) unlike_setup_ = changeover.unlike.value_or(line.default_setup);
}

void Sheets::measure_types() {
    std::vector<Time> any_to_first(steps_, never / 2);
    for (const SheetType& type : line_.types) {
        std::vector<int> passes = line_.passes;
        std::erase_if(passes, [&](int step) { return !type.visits(step); });
        loop_times_.push_back(passes.empty() ? -1 : least_lag(type, passes.front(), passes.back()));
        from_last_.resize(from_last_.size() + steps_, -never);
        to_first_.resize(from_last_.size(), -never);
        for (int step = 0; step < steps_ && !passes.empty(); ++step) {
            const std::size_t at = from_last_.size() - steps_ + step;
            from_last_[at] = least_lag(type, passes.back(), step);
            to_first_[at] = least_lag(type, step, passes.front()) + type.processing[passes.front()];
            any_to_first[step] = std::min(any_to_first[step], to_first_[at]);
        }
    }
    longest_loop_ = std::ranges::max(loop_times_);
    to_first_.insert(to_first_.end(), any_to_first.begin(), any_to_first.end());
}

Time Sheets::setup(Visit from, int from_type, Visit to) const {
    return own_setups_ ? request_->setup(from, to) : line_.setup(to.step, from_type, type(to.job));
}

Job Sheets::next_visitor(Visit visit) const {
    if (visit.job >= count()) return count();
    return std::min(count(), columns_[((visit.job - first_) * steps_) + visit.step].next);
}

void Sheets::add(int type) {
    const Job job = count();
    const SheetType& sheet = line_.types[type];
    types_.push_back(type);
    for (int step = 0; step < steps_; ++step) {
        Column column = job == 0 ? Column{} : columns_[columns_.size() - steps_];
        column.next = never;
        Time chain = 0;
        if (sheet.visits(step)) {
            const Visitor before = std::exchange(latest_[step], {job, type});
            const bool with_setup = metric_ || !line_.is_pass(step) || (step == line_.last_pass() && holds_back());
            chain =
                column.held + (before.job >= 0 && with_setup ? setup({before.job, step}, before.type, {job, step}) : 0);
            column = {column.sum + chain, sheet.processing[step], job};
            for (Job skipper = std::max(before.job + 1, first_); skipper < job; ++skipper)
                columns_[((skipper - first_) * steps_) + step].next = job;
        }
        const int from = sheet.step_before(step);
        lags_.push_back(chain);
        lags_.push_back(from >= 0 ? sheet.processing[from] + sheet.travel[from] : 0);
        lags_.push_back(step + 1 < steps_ ? -sheet.deadline[step] : 0);
        columns_.push_back(column);
    }
}

void Sheets::add_all() {
    while (count() < request_->job_count()) add(request_->types()[count()]);
}

void Sheets::forget_before(Job job) {
    // Only when half can go, so that a sheet is moved about once.
    const Job stale = job - first_;
    if (2 * stale < std::ssize(types_)) return;
    types_.erase(types_.begin(), types_.begin() + stale);
    lags_.erase(lags_.begin(), lags_.begin() + (stale * 3 * steps_));
    columns_.erase(columns_.begin(), columns_.begin() + (stale * steps_));
    first_ = job;
}

/// Looks for a positive cycle from the last pass of `job` to one of its steps, along that step to `later`, on to
/// its first pass, and back. The paper follows only the re-entrant machine; a slow feeder or stacker excludes more.
bool Sheets::can_share_loop(Job job, Job later) const {
    constexpr Job roomy = 128;
    const Time loop_time = loop_times_[type(job)];
    if (loop_time < 0) return false;
    // The sheets after `later` may be of any type. Only a first pass that they cannot precede speaks for them too.
    const bool leads = is_regular_ && visits({later, line_.first_pass()});
    const Time* to_first = &to_first_[(leads ? type(later) : std::ssize(line_.types)) * steps_];
    const Time* from_last = &from_last_[type(job) * steps_];
    Time slowest = 0;
    for (int step = 0; step < steps_; ++step) {
        const Time along =
            columns_[((later - first_) * steps_) + step].sum - columns_[((job - first_) * steps_) + step].sum;
        if (from_last[step] + along + to_first[step] > 0) return false;
        slowest = std::max(slowest, along);
    }
    return !rules_.limit_loop || later - job < roomy || slowest <= 2 * loop_time;
}

Job Sheets::reach(Job job) {
    reach_ = std::max(reach_, job + 1);
    while (line_.has_loop() && reach_ < count() && can_share_loop(job, reach_)) ++reach_;
    return reach_;
}

}  // namespace shoplab::fms
