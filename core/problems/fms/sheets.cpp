#include "problems/fms/sheets.hpp"

#include <algorithm>

namespace shoplab::fms {
namespace {

/// The least that step `to` of a sheet begins after its step `from`.
Time least_lag(const SheetType& type, int from, int to) {
    Time lag = 0;
    for (int step = from; step < to; ++step) lag += type.processing[step] + type.travel[step];
    for (int step = to; step < from; ++step) lag = std::max(-never, lag - type.deadline[step]);
    return lag;
}

bool has_metric_changeovers(const Line& line) {
    const int pass = line.first_pass;
    const Changeover& changeover = line.changeovers[line.route[pass]];
    const auto types = static_cast<int>(line.types.size());
    if (changeover.pairs.empty()) return line.default_setup <= 2 * changeover.unlike.value_or(line.default_setup);
    if (types > 24) return false;
    for (int via = 0; via < types; ++via) {
        const std::vector<Time>& times = line.types[via].processing;
        const Time between = std::min(times[pass], times[line.second_pass]);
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
      metric_{!own_setups_ && has_metric_changeovers(line)} {
    for (const SheetType& type : line.types) {
        for (int step = 0; step < steps_; ++step) {
            from_second_.push_back(least_lag(type, line.second_pass, step));
            to_first_.push_back(least_lag(type, step, line.first_pass) + type.processing[line.first_pass]);
        }
    }
}

void Sheets::add(int type) {
    const Job job = count();
    const SheetType& sheet = line_.types[type];
    types_.push_back(type);
    for (int step = 0; step < steps_; ++step) {
        const bool with_setup = metric_ || !line_.is_pass(step) || (rules_.can_empty && step == line_.second_pass);
        const Time chain = job == 0 ? 0 : with_setup ? gap({job - 1, step}, {job, step}) : processing({job - 1, step});
        lags_.push_back(chain);
        lags_.push_back(step > 0 ? sheet.processing[step - 1] + sheet.travel[step - 1] : 0);
        lags_.push_back(step + 1 < steps_ ? -sheet.deadline[step] : 0);
        sums_.push_back(job == 0 ? 0 : sums_[sums_.size() - steps_] + chain);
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
    sums_.erase(sums_.begin(), sums_.begin() + (stale * steps_));
    first_ = job;
}

/// Looks for a positive cycle from the second pass of `job` to one of its steps, along that step to `later`, on to
/// its first pass, and back. The paper follows only the re-entrant machine; a slow feeder or stacker excludes more.
bool Sheets::can_share_loop(Job job, Job later) const {
    constexpr Job roomy = 128;
    Time slowest = 0;
    for (int step = 0; step < steps_; ++step) {
        const Time along = sums_[((later - first_) * steps_) + step] - sums_[((job - first_) * steps_) + step];
        if (from_second_[(type(job) * steps_) + step] + along + to_first_[(type(later) * steps_) + step] > 0)
            return false;
        slowest = std::max(slowest, along);
    }
    return !rules_.limit_loop || later - job < roomy ||
           slowest <= 2 * least_lag(line_.types[type(job)], line_.first_pass, line_.second_pass);
}

Job Sheets::reach(Job job) {
    reach_ = std::max(reach_, job + 1);
    while (line_.has_loop() && reach_ < count() && can_share_loop(job, reach_)) ++reach_;
    return reach_;
}

}  // namespace shoplab::fms
