#include "search/orders/insertion.hpp"

#include <cmath>
#include <numeric>

#include "search/multi_start.hpp"

namespace shoplab::sequencing {
namespace {

template <class Key>
Sequence sorted_by(const Shop& shop, const Key& key) {
    Sequence jobs(shop.jobs.size());
    std::iota(jobs.begin(), jobs.end(), 0);
    std::ranges::stable_sort(jobs, {}, key);
    return jobs;
}

Algorithm by_due_dates(const char* name, const char* help, bool inserts, SpaceOf space_of) {
    const auto solve = [=](const Instance& instance, const Settings& /*settings*/, Run& run) {
        const SpacePointer space = space_of(instance);
        const Sequence list = by_due_date(instance.shop());
        const Lineup plan = inserts ? insert_in_turn(*space, list, run) : space->in_order(list);
        return Solution{plan.encoding(), plan.cost(), 1};
    };
    const auto refuses = [](const Instance& instance) -> std::string {
        return instance.shop().dates.dues.empty() ? "it sorts by due date, and no job has one" : "";
    };
    return {.name = name, .help = help, .kind = Algorithm::Kind::constructive, .solve = solve, .refuses = refuses};
}

}  // namespace

Sequence longest_first(const OrderSpace& space) {
    return sorted_by(space.shop(), [&](int job) { return -space.work(job); });
}

Sequence by_due_date(const Shop& shop) {
    return sorted_by(shop, [&](int job) { return shop.dates.due(job); });
}

Sequence by_release(const Shop& shop) {
    return sorted_by(shop, [&](int job) { return shop.dates.release(job); });
}

Sequence by_smiths_rule(const OrderSpace& space) {
    return sorted_by(space.shop(), [&](int job) {
        const auto weight = static_cast<double>(space.costs().weight(job));
        return weight > 0 ? static_cast<double>(space.work(job)) / weight : INFINITY;
    });
}

Inserter::Inserter(const OrderSpace& space, Run& run)
    : space_{space},
      run_{run},
      evaluator_{space.evaluator(run)},
      plan_{std::vector<Sequence>(space.lines()), 0},
      line_costs_(space.lines()) {}

int Inserter::costliest_line() const {
    return static_cast<int>(std::ranges::max_element(line_costs_) - line_costs_.begin());
}

Inserter::Spot Inserter::find(int job) const {
    for (int index = 0;; ++index) {
        const auto found = std::ranges::find(line(index), job);
        if (found != line(index).end()) return {index, static_cast<int>(found - line(index).begin())};
    }
}

void Inserter::set_cost(int line, Time cost) {
    line_costs_[line] = cost;
    plan_.value = 0;
    for (const Time each : line_costs_) plan_.value = space_.costs().combine(plan_.value, each);
}

void Inserter::assign(const Lineup& plan) {
    for (int index = 0; index < space_.lines(); ++index) {
        if (line(index) == plan.lines[index]) continue;
        plan_.lines[index] = plan.lines[index];
        set_cost(index, evaluator_->cost(line(index)));
    }
}

int Inserter::remove(Spot spot) {
    Sequence& jobs = plan_.lines[spot.line];
    const int job = jobs[spot.position];
    jobs.erase(jobs.begin() + spot.position);
    set_cost(spot.line, evaluator_->cost(jobs));
    return job;
}

void Inserter::put(int job, Spot spot) {
    Sequence& jobs = plan_.lines[spot.line];
    jobs.insert(jobs.begin() + spot.position, job);
    set_cost(spot.line, evaluator_->cost(jobs));
}

Inserter::Spot Inserter::insert(int job, int first_line, int end_line) {
    Spot best;
    Time best_cost = 0;
    Time least = never;
    bool tried_empty = false;
    for (int index = first_line; index < end_line; ++index) {
        if (line(index).empty() && std::exchange(tried_empty, true)) continue;
        const Insertion found = evaluator_->best_insertion(line(index), job);
        const Time price = found.value - (space_.costs().is_sum() ? line_costs_[index] : 0);
        // Many places cost nothing under due dates, and one line must not fill up for that.
        const bool is_emptier =
            space_.shop().objective.needs_due_dates() && line(index).size() < line(best.line).size();
        if (price > least || (price == least && !is_emptier)) continue;
        least = price;
        best = {index, found.position};
        best_cost = found.value;
    }
    plan_.lines[best.line].insert(line(best.line).begin() + best.position, job);
    set_cost(best.line, best_cost);
    return best;
}

bool Inserter::build(const Sequence& list, const std::function<void(Spot)>& after) {
    assign({std::vector<Sequence>(space_.lines())});
    std::size_t next = 0;
    for (; next < list.size() && (next < 16 || !run_.out_of_time()); ++next) {
        const Spot spot = insert(list[next]);
        if (after) after(spot);
    }
    if (next == list.size()) return true;
    Lineup rest = plan_;
    for (; next < list.size(); ++next) rest.lines[next % rest.lines.size()].push_back(list[next]);
    assign(rest);
    return false;
}

Lineup insert_in_turn(const OrderSpace& space, const Sequence& list, Run& run) {
    Inserter inserter{space, run};
    inserter.build(list);
    return inserter.plan();
}

Solution biased_insertion(const OrderSpace& space, const Bias& bias, Run& run) {
    const Sequence sorted = longest_first(space);
    return multi_start(run, [&]() -> StartBuilder {
        return [&, inserter = std::make_shared<Inserter>(space, run), sampler = BiasedSampler{bias, sorted.size()}](
                   std::int64_t number, Random& random) mutable -> std::optional<Solution> {
            Sequence list = sorted;
            if (number > 0) {
                sampler.begin_start(random);
                sampler.permute(list, random);
            }
            if (!inserter->build(list) && number > 0) return std::nullopt;
            return Solution{inserter->plan().encoding(), inserter->plan().cost()};
        };
    });
}

Algorithm edd_algorithm(SpaceOf space_of) {
    return by_due_dates("edd", "The jobs enter in the order of their due dates.", false, space_of);
}

Algorithm neh_edd_algorithm(SpaceOf space_of) {
    return by_due_dates("neh-edd", "Inserts the jobs in the order of their due dates, each at its best position.", true,
                        space_of);
}

}  // namespace shoplab::sequencing
