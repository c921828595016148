#include "search/lines/line.hpp"

namespace shoplab::sequencing {

Time makespan_across(const LineShop& shop, const Gap& gap) {
    return with_succession(shop, gap.previous, gap.next, [&](const auto next) {
        Time makespan = 0;
        for (int machine = 0; machine < next.machines; ++machine)
            makespan = std::max(makespan, gap.heads[machine] + next.onward(machine, gap.tails));
        return makespan;
    });
}

Time makespan_with(const LineShop& shop, const Gap& gap, int job, Time limit) {
    return with_succession(shop, gap.previous, job, [&](const auto own) {
        const decltype(own) next{shop, job, gap.next};
        Time leave = 0;
        Time makespan = 0;
        for (int machine = 0; machine < own.machines; ++machine) {
            leave = own.leave(machine, leave, gap.heads);
            makespan = std::max(makespan, leave + next.onward(machine, gap.tails));
            if (makespan >= limit) return limit;
        }
        return makespan;
    });
}

Line::Line(const LineShop& shop) : shop_{&shop}, row_{shop.machines() + 1}, heads_(row_), tails_(row_) {}

Insertion Line::best_insertion(int job, Time limit) {
    heads(size());
    tails(size());
    Insertion best{0, limit};
    for (int position = 0; position <= size(); ++position) {
        const Time makespan = makespan_with(*shop_, gap(position, position), job, best.value);
        if (makespan < best.value) best = {position, makespan};
    }
    return best;
}

void Line::assign(std::span<const int> jobs) {
    const auto at_start = std::mismatch(jobs.begin(), jobs.end(), jobs_.begin(), jobs_.end()).first - jobs.begin();
    const auto at_end = std::mismatch(jobs.rbegin(), jobs.rend(), jobs_.rbegin(), jobs_.rend()).first - jobs.rbegin();
    jobs_.assign(jobs.begin(), jobs.end());
    keep(static_cast<int>(at_start), static_cast<int>(at_end));
}

void Line::insert(int position, int job) {
    jobs_.insert(jobs_.begin() + position, job);
    keep(position, size() - position - 1);
}

int Line::erase(int position) {
    const int job = jobs_[position];
    jobs_.erase(jobs_.begin() + position);
    keep(position, size() - position);
    return job;
}

void Line::keep(int at_start, int at_end) {
    known_heads_ = std::min(known_heads_, at_start);
    known_tails_ = std::min(known_tails_, at_end);
    if (const std::size_t needed = (jobs_.size() + 1) * row_; needed > heads_.size()) {
        heads_.resize(2 * needed);
        tails_.resize(2 * needed);
    }
}

void Line::extend_heads(int count) {
    for (int position = known_heads_; position < count; ++position) {
        const int previous = position > 0 ? jobs_[position - 1] : shop_->no_job();
        follow(*shop_, previous, &heads_[position * row_], jobs_[position], &heads_[(position + 1) * row_]);
    }
    known_heads_ = count;
}

void Line::extend_tails(int count) {
    for (int known = known_tails_; known < count; ++known) {
        const int job = jobs_[size() - known - 1];
        const Time* times = shop_->times(job);
        const int next_job = known > 0 ? jobs_[size() - known] : shop_->no_job();
        const Time* later = &tails_[known * row_];
        Time* own = &tails_[(known + 1) * row_];
        with_succession(*shop_, job, next_job, [=](const auto next) {
            Time down = 0;
            for (std::ptrdiff_t machine = next.machines - 1; machine >= 0; --machine) {
                own[machine + 1] = std::max(down, next.onward(machine, later));
                down = own[machine + 1] + times[machine];
            }
        });
    }
    known_tails_ = count;
}

Lines::Lines(const LineShop& shop) : shop_{&shop}, lines_(shop.useful_lines(), Line{shop}), leaves_(shop.machines()) {}

int Lines::longest() {
    return static_cast<int>(std::ranges::max_element(lines_, {}, &Line::makespan) - lines_.begin());
}

Line& Lines::shortest() { return *std::ranges::min_element(lines_, {}, &Line::makespan); }

Line& Lines::first_to_finish(int job) {
    Line* best = &lines_.front();
    Time earliest = never;
    for (Line& line : lines_) {
        follow(*shop_, line.last(), line.front(), job, leaves_.data());
        if (leaves_.back() >= earliest) continue;
        earliest = leaves_.back();
        best = &line;
    }
    return *best;
}

void Lines::assign(const Lineup& plan) {
    for (int index = 0; index < size(); ++index) lines_[index].assign(plan.lines[index]);
}

void Lines::save(Lineup& plan) {
    plan.lines.resize(lines_.size());
    for (int index = 0; index < size(); ++index) plan.lines[index] = lines_[index].jobs();
    plan.value = makespan();
}

Lineup Lines::plan() {
    Lineup result;
    save(result);
    return result;
}

Lineup spread_over_lines(const LineShop& shop, const Sequence& order) {
    Lines all{shop};
    for (const int job : order) all.first_to_finish(job).append(job);
    return all.plan();
}

}  // namespace shoplab::sequencing
