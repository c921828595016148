#include <fmt/format.h>

#include <cmath>

#include "problems/fms/interleaving.hpp"
#include "problems/fms/mip_model.hpp"

namespace shoplab::fms {
namespace {

/// No earliest schedule ends later: a longest path leaves each operation once at most.
Time sum_of_all_times(const Request& request) {
    const std::vector<Time> stays = request.line().longest_stays();
    Time sum = 0;
    for (const int type : request.types()) sum += stays[type];
    for (const Constraint& constraint : request.constraints())
        sum += constraint.kind == Constraint::Kind::deadline ? 0 : constraint.time;
    return sum;
}

class OrderingModel final : public MipModel {
public:
    OrderingModel(const Request& request, Time known_makespan)
        : MipModel{request, known_makespan != never ? known_makespan : sum_of_all_times(request)},
          passes_{pass_order(request, one_by_one(request))} {
        add_fixed_lags();
        add_binaries();
        add_places();
        // Passes that are further apart in passes_ can neither be neighbours nor close a cycle of three.
        const int near = (2 * span_) + 1;
        for (int a = 0; a < std::ssize(passes_); ++a) {
            for (int b = std::max(0, a - span_); b <= a + near && b < std::ssize(passes_); ++b) keep_apart(a, b);
        }
        add_objective();
    }

    Encoding interleaving(const std::vector<double>& values) const override {
        return interleaving_by(request_, [&](Visit visit) -> Time {
            return std::llround(values[places_[std::ranges::lower_bound(passes_, visit) - passes_.begin()]]);
        });
    }

private:
    void add_fixed_lags() {
        std::vector<std::optional<Visit>> latest(line_.steps());
        for (Job job = 0; job < jobs_; ++job) {
            for (int step = 0; step < line_.steps(); ++step) {
                const Visit visit{job, step};
                if (start(visit) < 0) continue;
                if (const auto before = std::exchange(latest[step], visit))
                    require(*before, visit, line_.is_pass(step) ? least_gap(*before, visit) : gap(*before, visit));
                add_way_on(visit);
            }
            add_links(job);
        }
    }

    void add_binaries() {
        const std::vector<Job> reach = reaches(request_);
        for (int a = 0; a < std::ssize(passes_); ++a) {
            const auto [job, step] = passes_[a];
            for (int b = a + 1; b < std::ssize(passes_) && passes_[b].job < reach[job]; ++b) {
                const auto [later, later_step] = passes_[b];
                const bool is_tied = request_.type_of(job).visits(later_step) || request_.type_of(later).visits(step);
                if (step <= later_step && is_tied) continue;
                swapped_[{a, b}] =
                    model_.add_variable(fmt::format("before_{}_{}_{}_{}", later + 1, later_step + 1, job + 1, step + 1),
                                        LinearModel::Domain::binary);
                span_ = std::max(span_, b - a);
            }
        }
    }

    /// A pass's place is the number of passes before it.
    void add_places() {
        std::vector<LinearModel::Terms> sums;
        for (const auto [job, step] : passes_) {
            places_.push_back(
                model_.add_variable(fmt::format("place_{}_{}", job + 1, step + 1), LinearModel::Domain::real));
            sums.push_back({{1, places_.back()}});
        }
        for (const auto& [pair, binary] : swapped_) {
            sums[pair.first].push_back({-1, binary});
            sums[pair.second].push_back({1, binary});
        }
        for (std::size_t a = 0; a < sums.size(); ++a)
            model_.add_constraint(fmt::format("p{}", a + 1), std::move(sums[a]), LinearModel::Sense::equal,
                                  static_cast<double>(a));
    }

    /// If `a` comes before `b`, they are apart by its processing, and by the set-up too if nothing comes between them.
    void keep_apart(int a, int b) {
        const auto open = swapped_.find(std::minmax(a, b));
        if (a >= b && open == swapped_.end()) return;
        const Visit from = passes_[a];
        const Visit to = passes_[b];
        const double ahead = units(latest_[start(from)] - earliest_[start(to)]);
        // The row must hold if the order is that of `a` and `b`; otherwise its terms may be `short_by` less.
        const auto add_if_in_order = [&](LinearModel::Terms terms, double least, double short_by) {
            const double slack = std::max(0.0, least + short_by);
            if (open != swapped_.end()) terms.push_back({a < b ? slack : -slack, open->second});
            add_row(std::move(terms), a < b ? least : least - slack);
        };
        add_if_in_order({{1, start(to)}, {-1, start(from)}}, units(least_gap(from, to)), ahead);
        const double setup = units(request_.setup(from, to));
        if (metric_ || setup == 0) return;
        add_if_in_order({{1, start(to)}, {-1, start(from)}, {setup, places_[b]}, {-setup, places_[a]}},
                        units(gap(from, to)) + setup, ahead + (setup * (a - b + (2 * span_))));
    }

    std::vector<Visit> passes_;                   ///< By sheet, then step.
    std::map<std::pair<int, int>, int> swapped_;  ///< The binary that is 1 if the second of two passes comes first.
    std::vector<int> places_;
    int span_ = 0;  ///< The greatest distance in passes_ between two whose order is open.
};

}  // namespace

std::unique_ptr<MipModel> ordering_model(const Request& request, Time known_makespan) {
    return std::make_unique<OrderingModel>(request, known_makespan);
}

}  // namespace shoplab::fms
