#include "problems/fms/interleaving.hpp"

#include <stdexcept>

namespace shoplab::fms {
namespace {

void require_interleaving(bool holds) {
    if (!holds) throw std::invalid_argument{"the solution is not an interleaving of these sheets"};
}

bool is_encoded_by_sheet(const Line& line) { return !line.has_loop() || line.is_duplex(); }

/// Takes the operations of each step in the order of the sheets.
class Progress {
public:
    explicit Progress(const Request& request) : request_{request}, next_(request.line().steps(), -1) {
        for (int step = 0; step < request.line().steps(); ++step) take(step);
    }

    /// The first sheet that has yet to do `step`, or the number of sheets.
    Job next(int step) const { return next_[step]; }
    bool is_done(int step) const { return next_[step] == request_.job_count(); }

    Visit take(int step) {
        const Visit visit{next_[step]++, step};
        while (!is_done(step) && !request_.type_of(next_[step]).visits(step)) ++next_[step];
        return visit;
    }

private:
    const Request& request_;
    std::vector<Job> next_;
};

/// Puts the operations of the other machines between the passes. Each comes soon after those before it in its job, so
/// that a deadline never has far to reach back.
class VisitingOrder {
public:
    explicit VisitingOrder(const Request& request) : request_{request}, line_{request.line()}, progress_{request} {
        order_.reserve(request.types().size() * line_.steps());
    }

    std::vector<Visit> around(const std::vector<Visit>& passes) && {
        for (const Visit pass : passes) {
            finish_sheets_before(pass.job);
            require_interleaving(prepare(pass));
            order_.push_back(progress_.take(pass.step));
            if (pass.step == line_.last_pass()) finish_sheets_before(pass.job + 1);
        }
        finish_sheets_before(request_.job_count());
        require_interleaving(finished_ == request_.job_count());
        return std::move(order_);
    }

private:
    /// Adds what must precede `visit` in its job. False if that waits for a pass.
    bool prepare(Visit visit) {
        const int step = request_.type_of(visit.job).step_before(visit.step);
        while (step >= 0 && progress_.next(step) <= visit.job) {
            if (line_.is_pass(step) || !prepare({progress_.next(step), step})) return false;
            order_.push_back(progress_.take(step));
        }
        return true;
    }

    void finish_sheets_before(Job end) {
        while (finished_ < end && prepare({finished_, line_.steps()})) ++finished_;
    }

    const Request& request_;
    const Line& line_;
    Progress progress_;
    Job finished_ = 0;
    std::vector<Visit> order_;
};

}  // namespace

std::vector<Visit> pass_order(const Request& request, const Encoding& interleaving) {
    const Line& line = request.line();
    std::vector<Visit> order;
    order.reserve(request.types().size() * line.passes.size());
    if (!is_encoded_by_sheet(line)) {
        Progress progress{request};
        for (const int pass : interleaving) {
            require_interleaving(pass >= 0 && pass < line.pass_count() && !progress.is_done(line.passes[pass]));
            order.push_back(progress.take(line.passes[pass]));
        }
        for (const int step : line.passes) require_interleaving(progress.is_done(step));
        return order;
    }
    require_interleaving(interleaving.size() == request.types().size());
    Job entered = 0;
    for (Job job = 0; job < request.job_count(); ++job) {
        const Job passed = job + 1 + interleaving[job];
        require_interleaving(passed > job && passed >= entered &&
                             passed <= (line.has_loop() ? request.job_count() : job + 1));
        if (!line.has_loop()) continue;
        for (; entered < passed; ++entered) order.push_back({entered, line.first_pass()});
        order.push_back({job, line.last_pass()});
    }
    return order;
}

Encoding interleaving_by(const Request& request, const std::function<Time(Visit)>& start) {
    const Line& line = request.line();
    const bool by_sheet = is_encoded_by_sheet(line);
    Encoding interleaving(by_sheet ? request.job_count() : 0);
    Progress progress{request};
    const auto next_start = [&](int step) {
        return progress.is_done(step) ? never : start({progress.next(step), step});
    };
    std::vector<Time> starts;
    for (const int step : line.passes) starts.push_back(next_start(step));
    while (!starts.empty()) {
        const auto pass = static_cast<int>(std::ranges::min_element(starts) - starts.begin());
        if (starts[pass] == never) break;
        const auto [job, step] = progress.take(line.passes[pass]);
        starts[pass] = next_start(step);
        if (!by_sheet) interleaving.push_back(pass);
        if (by_sheet && pass == 1) interleaving[job] = static_cast<int>(progress.next(line.first_pass()) - job - 1);
    }
    return interleaving;
}

Encoding one_by_one(const Request& request) {
    return interleaving_by(request, [](Visit visit) { return (visit.job * most_steps) + visit.step; });
}

std::vector<Visit> visiting_order(const Request& request, const Encoding& interleaving) {
    return VisitingOrder{request}.around(pass_order(request, interleaving));
}

}  // namespace shoplab::fms
