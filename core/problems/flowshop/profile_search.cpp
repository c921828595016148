#include "problems/flowshop/profile_search.hpp"

#include <array>

namespace shoplab::flowshop {

ProfileSearch::ProfileSearch(const FlowShop& shop, BeamMemory& memory, Effort& effort, Run& run)
    : shop_{shop},
      scaled_{shop},
      memory_{memory},
      effort_{effort},
      run_{run},
      random_{run.seed(), 1U << 20U},
      strategy_{default_guide(), knob_steps(), Random{random_.bits()}},
      jobs_{all_jobs(shop)},
      narrow_{effort},
      wide_{effort},
      windows_{effort} {}

double ProfileSearch::width_for(const Tariff& tariff, int length, double effort) const {
    const double fixed = profile_work(shop_, length, 0);
    return (tariff.work_for(effort) - fixed) / (profile_work(shop_, length, 1) - fixed);
}

std::vector<ProfileResult> ProfileSearch::run_passes(Tariff& tariff, std::span<const std::vector<double>> guides,
                                                     std::span<ProfileTask> tasks, double width) {
    const BeamMemory::Lease lease = memory_.lease(width, std::ssize(tasks) * profile_bytes_per_width(shop_));
    std::vector<ProfileResult> results(tasks.size());
    tariff.book([&] {
        run_.parallel(static_cast<int>(tasks.size()), [&](int index) {
            tasks[index].width = lease.width();
            if (!run_.out_of_time()) results[index] = profile_pass(scaled_, guides[index], tasks[index], run_);
        });
        double work = 0;
        for (const ProfileResult& result : results) work += result.work;
        return work;
    });
    return results;
}

/// How much a bottleneck needs cannot be foreseen, and a pass with too much dies early at little cost.
double ProfileSearch::draw_reserve() { return 16.0 / (1 << random_.below(8)); }

void ProfileSearch::keep(ProfileResult& result, Scored& best) {
    if (!result.best || result.best->makespan >= best.makespan) return;
    best = std::move(*result.best);
    run_.found(best.cost());
}

void ProfileSearch::tune(double effort, Scored& best) {
    constexpr int members = EvolutionStrategy::generation_size;
    constexpr int generations = 30;
    const int jobs = shop_.job_count();
    const double end = effort_.spent() + effort;
    while (effort_.should_continue(best.cost())) {
        const double width = std::max(3.0, width_for(narrow_, jobs, effort / (generations * members)));
        if (width_for(narrow_, jobs, (end - effort_.spent()) / members) < width / 2) return;
        std::vector tasks(members, ProfileTask{.sequence = jobs_, .length = jobs});
        std::vector<Time> makespans;
        for (ProfileResult& result : run_passes(narrow_, strategy_.ask(), tasks, width)) {
            makespans.push_back(result.best ? result.best->makespan : never);
            keep(result, best);
        }
        strategy_.tell(makespans);
    }
}

Scored ProfileSearch::build(double effort) {
    const int jobs = shop_.job_count();
    const double end = effort_.spent() + effort;
    Scored best;
    tune(0.3 * effort, best);
    // If the memory keeps a pass narrow, or the cutoff ends it early, others follow with guides nearby.
    for (bool first = true; effort_.should_continue(best.cost()); first = false) {
        const double left = end - effort_.spent();
        const double width = width_for(wide_, jobs, left);
        if (width < 1 || left < effort / 8) break;
        const Guide centre = strategy_.centre();
        const std::array guides{first ? std::vector(centre.begin(), centre.end()) : strategy_.sample()};
        ProfileTask task{.sequence = jobs_, .length = jobs, .cutoff = best.makespan, .reserve = draw_reserve()};
        keep(run_passes(wide_, guides, {&task, 1}, width).front(), best);
    }
    return best;
}

void ProfileSearch::reorder(Scored& current, int count, int least, int most, double effort, Time cutoff) {
    const int jobs = shop_.job_count();
    const int length = std::min(jobs, random_.between(least, most));
    std::vector<std::vector<double>> guides;
    std::vector<ProfileTask> tasks;
    for (int index = 0; index < count; ++index) {
        // The ends of a sequence decide more than its middle, and get more windows.
        const int overhang = (jobs - length + 3) / 4;
        const int first = std::clamp(random_.between(-overhang, jobs - length + overhang), 0, jobs - length);
        guides.push_back(strategy_.sample());
        tasks.push_back({current.sequence, first, length, 1, cutoff, draw_reserve()});
    }
    const double width = std::clamp<double>(width_for(windows_, length, effort / count), 4, 6.0 * length);
    for (ProfileResult& result : run_passes(windows_, guides, tasks, width)) {
        if (!result.best || result.best->makespan >= cutoff) continue;
        current = std::move(*result.best);
        cutoff = current.makespan;
    }
}

}  // namespace shoplab::flowshop
