#include <cmath>

#include "problems/group_machines/algorithms.hpp"
#include "problems/group_machines/job_moves.hpp"

namespace shoplab::group_machines {
namespace {

/// A key for each job. The range of the keys is cut into a stretch for each mill, which takes its jobs by key.
struct Individual {
    std::vector<std::uint32_t> keys;
    std::pair<Time, Time> cost;
};

class Evolution {
public:
    Evolution(const MillInstance& instance, const Settings& settings, Run& run)
        : jobs_{instance.jobs()},
          run_{run},
          random_{run.seed()},
          moves_{jobs_, run, random_},
          stretch_{UINT32_MAX / static_cast<std::uint32_t>(instance.useful_mills())},
          size_{settings.text("population") == "auto" ? std::clamp(instance.job_count(), 10, 1000)
                                                      : static_cast<int>(settings.integer("population"))},
          elite_{std::clamp(static_cast<int>(std::lround(settings.real("elite") * size_)), 1, size_ - 1)},
          mutants_{static_cast<int>(std::lround(settings.real("mutants") * size_))},
          bias_{settings.real("bias")},
          sequences_(instance.useful_mills()),
          best_{moves_.construct(instance.useful_mills())} {
        run.found(best_.cost());
        improve(best_, population_.emplace_back());
    }

    const Roster& best() const { return best_; }

    /// Breeds a generation, and improves the best of its new members by descent.
    void advance() {
        const bool first = population_.size() == 1;
        const int kept = first ? 1 : elite_;
        next_.resize(size_);
        for (int index = kept; index < size_; ++index) {
            if (run_.out_of_time()) return;
            breed(next_[index], first || index >= size_ - mutants_);
        }
        std::swap_ranges(population_.begin(), population_.begin() + kept, next_.begin());
        std::swap(population_, next_);
        Individual& champion = *std::ranges::min_element(std::span{population_}.subspan(kept), {}, &Individual::cost);
        improve(Roster{jobs_, decode(champion)}, champion);
        std::ranges::stable_sort(population_, {}, &Individual::cost);
    }

private:
    void breed(Individual& child, bool mutant) {
        child.keys.resize(jobs_.size());
        if (mutant) {
            for (std::uint32_t& key : child.keys) key = random_.bits() % (stretch_ * sequences_.size());
        } else {
            const auto& elite = population_[random_.below(elite_)].keys;
            const auto& other = population_[random_.between(elite_, size_ - 1)].keys;
            for (std::size_t job = 0; job < jobs_.size(); ++job) {
                child.keys[job] = random_.unit() < bias_ ? elite[job] : other[job];
            }
        }
        child.cost = {0, 0};
        for (const auto& sequence : decode(child)) {
            Rolling mill;
            for (const int job : sequence) mill.add(jobs_.data(), job);
            child.cost = {std::max(child.cost.first, mill.length), child.cost.second + mill.length};
        }
    }

    const Sequences& decode(const Individual& individual) {
        sorted_.clear();
        for (const std::uint64_t key : individual.keys) sorted_.push_back((key << 32U) | sorted_.size());
        std::ranges::sort(sorted_);
        for (auto& sequence : sequences_) sequence.clear();
        for (const std::uint64_t entry : sorted_) {
            sequences_[(entry >> 32U) / stretch_].push_back(static_cast<int>(entry & UINT32_MAX));
        }
        return sequences_;
    }

    /// Descends from `roster`, and writes the outcome into the keys of `individual`.
    void improve(Roster roster, Individual& individual) {
        moves_.descend(roster);
        individual.keys.resize(jobs_.size());
        individual.cost = roster.score();
        for (int mill = 0; mill < roster.mills(); ++mill) {
            const Line& line = roster.line(mill);
            for (int position = 0; position < line.size(); ++position) {
                individual.keys[line.job(position)] = (mill * stretch_) + (position * (stretch_ / line.size()));
            }
        }
        if (roster.score() < best_.score()) best_ = std::move(roster);
        run_.found(best_.cost());
    }

    const Jobs& jobs_;
    Run& run_;
    Random random_;
    JobMoves moves_;
    std::uint32_t stretch_;
    int size_;
    int elite_;
    int mutants_;
    double bias_;
    std::vector<Individual> population_;  ///< Best first.
    std::vector<Individual> next_;
    std::vector<std::uint64_t> sorted_;
    Sequences sequences_;
    Roster best_;
};

Solution solve_hbrga(const MillInstance& instance, const Settings& settings, Run& run) {
    Evolution evolution{instance, settings, run};
    std::int64_t generations = 0;
    for (; run.should_continue(generations, evolution.best().cost()); ++generations) evolution.advance();
    return solution_of(instance, evolution.best().sequences(), generations);
}

}  // namespace

Algorithm hbrga_algorithm() {
    return {
        .name = "hbrga",
        .help =
            "A biased random-key genetic algorithm with local search, the third rival of iga. An iteration is a "
            "generation.",
        .parameters = {Parameter::integer("population", 100, 2, 5000, "auto: the number of jobs, within 10 to 1000.")
                           .or_word("auto", true),
                       Parameter::real("elite", 0.2, 0, 1, "The share of the population that survives."),
                       Parameter::real("mutants", 0.1, 0, 1, "The share of the population that is drawn afresh."),
                       Parameter::real("bias", 0.7, 0, 1, "The chance that a key comes from the elite parent.")},
        .solve = solver(solve_hbrga)};
}

}  // namespace shoplab::group_machines
