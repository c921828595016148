#include "problems/blocking_flowshop/construction.hpp"

#include <numeric>
#include <tuple>

namespace shoplab::blocking_flowshop {
namespace {

bool fits_profile(Rule rule) { return rule == Rule::pf1 || rule == Rule::pf2 || rule == Rule::hpf; }

Sequence all_jobs(const Factory& factory) {
    Sequence jobs(factory.job_count());
    std::iota(jobs.begin(), jobs.end(), 0);
    return jobs;
}

/// What LPT, SPT, TRA and PAL sort by.
std::pair<int, Time> sort_key(const Factory& factory, Rule rule, int job) {
    if (rule == Rule::lpt) return {0, -factory.work(job)};
    if (rule == Rule::spt) return {0, factory.work(job)};
    Time early = 0;  // Equation 1.
    Time late = 0;   // Equation 2.
    for (int machine = 0; machine < factory.machines(); ++machine) {
        early += (factory.machines() - machine) * factory.times(job)[machine];
        late += machine * factory.times(job)[machine];
    }
    if (rule == Rule::pal) return {0, early - late};
    return early < late ? std::pair{0, early} : std::pair{1, -late};  // Johnson's rule.
}

}  // namespace

Construction::Construction(const Factory& factory, double mu, Run& run)
    : factory_{factory}, mu_{mu}, run_{run}, lines_{factory}, spare_{factory} {
    if (is_plain_makespan(factory.shop())) return;
    space_ = space_of(factory);
    evaluator_ = space_->evaluator(run);
}

int Construction::best_position(Line& line, int job) {
    return (evaluator_ ? evaluator_->best_insertion(line.jobs(), job) : line.best_insertion(job)).position;
}

Time Construction::cost_of(Line& line) { return evaluator_ ? evaluator_->cost(line.jobs()) : line.makespan(); }

Lineup Construction::plan() {
    Lineup result = lines_.plan();
    if (!evaluator_) return result;
    result.value = 0;
    for (Line& line : lines_) result.value = space_->costs().combine(result.value, cost_of(line));
    return result;
}

void Construction::draw_with(const BiasedSampler& sampler, Random& random) {
    sampler_ = &sampler;
    random_ = &random;
}

void Construction::begin() {
    for (Line& line : lines_) line.assign({});
}

bool Construction::is_late() {
    // On small instances a step takes less time than a look at the clock.
    if (!late_ && (factory_.job_count() > 500 || ++steps_ % 16 == 0)) late_ = run_.out_of_time();
    return late_;
}

double Construction::index_of(Rule rule, Line& line, int job) {
    const Time* front = line.front();
    const auto [timeout, leave] =
        with_succession(factory_, line.last(), job, [=, release = factory_.release(job)](const auto own) {
            const Time* useful = rule == Rule::pf1 ? own.busy : own.times;  // Equation 3, or 4 and 5.
            Time left = release;
            Time lost = 0;
            for (int machine = 0; machine < own.machines; ++machine) {
                left = own.leave(machine, left, front);
                lost += left - front[machine] - useful[machine];
            }
            return std::pair{lost, left};
        });
    if (rule != Rule::hpf) return static_cast<double>(timeout);
    return (mu_ * static_cast<double>(timeout)) + ((1 - mu_) * static_cast<double>(leave - line.makespan()));
}

// The paper does not say how a line's first job is chosen. Here it is by the same index, on the empty line.
int Construction::take_fitting(Rule rule, Line& line, Sequence& waiting) {
    auto chosen = waiting.end() - 1;
    if (!is_late()) {
        ranking_.clear();
        for (const int job : waiting) ranking_.emplace_back(index_of(rule, line, job), ranking_.size());
        const int rank = sampler_ != nullptr ? sampler_->draw(waiting.size(), *random_) : 0;
        if (rank > 0) std::nth_element(ranking_.begin(), ranking_.begin() + rank, ranking_.end());
        chosen = waiting.begin() + (rank > 0 ? ranking_[rank] : std::ranges::min(ranking_)).second;
    }
    const int job = *chosen;
    waiting.erase(chosen);
    return job;
}

Sequence Construction::order(Rule rule) {
    Sequence jobs = all_jobs(factory_);
    if (fits_profile(rule)) {
        spare_.assign({});
        while (!jobs.empty()) spare_.append(take_fitting(rule, spare_, jobs));
        return spare_.jobs();
    }
    std::vector<std::pair<int, Time>> keys;
    for (const int job : jobs) keys.push_back(sort_key(factory_, rule, job));
    std::sort(jobs.begin(), jobs.end(), [&](int a, int b) { return std::tie(keys[a], a) < std::tie(keys[b], b); });
    if (sampler_ != nullptr) sampler_->permute(jobs, *random_);
    return jobs;
}

// PF and HPF build each line afresh, as the paper's conclusions describe method 3.
void Construction::fill_to_equal_loads(Rule rule) {
    Sequence waiting = fits_profile(rule) ? all_jobs(factory_) : order(rule);
    int index = 0;
    Time load = 0;
    for (int count = 0; count < factory_.job_count(); ++count) {
        const int job = fits_profile(rule) ? take_fitting(rule, lines_[index], waiting) : waiting[count];
        lines_[index].append(job);
        load += factory_.work(job);
        if (load * factory_.lines() >= factory_.total_work() && index + 1 < lines_.size()) {
            ++index;
            load = 0;
        }
    }
}

// The paper names only "an adaptation" of NEH. Here a line's jobs are inserted in their present order, and the result
// is kept if it is shorter; keeping it always would leave the combined heuristic behind TRA5, against Table 2.
void Construction::improve_by_neh() {
    for (Line& line : lines_) {
        spare_.assign({});
        for (const int job : line.jobs()) {
            if (is_late()) return;
            spare_.insert(best_position(spare_, job), job);
        }
        if (cost_of(spare_) < cost_of(line)) std::swap(line, spare_);
    }
}

Lineup Construction::build(Rule rule, Allocation allocation) {
    begin();
    const bool inserts = allocation >= Allocation::insert_in_shortest;
    const bool by_finish = allocation == Allocation::earliest_finish || allocation == Allocation::insert_in_earliest;
    if (allocation == Allocation::equal_load) {
        fill_to_equal_loads(rule);
    } else {
        for (const int job : order(rule)) {
            Line& line = by_finish && !is_late() ? lines_.first_to_finish(job) : lines_.shortest();
            line.insert(inserts && !is_late() ? best_position(line, job) : line.size(), job);
        }
    }
    if (!inserts) improve_by_neh();
    return plan();
}

Lineup Construction::rcp0() {
    begin();
    for (Sequence waiting = all_jobs(factory_); !waiting.empty();) {
        Line& line = lines_.shortest();
        line.append(take_fitting(Rule::pf2, line, waiting));
    }
    improve_by_neh();
    return plan();
}

Lineup Construction::combined() {
    Lineup first = rcp0();
    if (late_) return first;
    Lineup second = build(Rule::hpf, Allocation::equal_load);
    return second.value < first.value ? std::move(second) : std::move(first);
}

}  // namespace shoplab::blocking_flowshop
