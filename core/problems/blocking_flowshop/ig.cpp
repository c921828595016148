#include "problems/blocking_flowshop/ig.hpp"

#include "problems/blocking_flowshop/algorithms.hpp"
#include "problems/blocking_flowshop/construction.hpp"
#include "problems/blocking_flowshop/descent.hpp"
#include "search/iterated_greedy.hpp"

namespace shoplab::blocking_flowshop {
namespace {

class LineMoves {
public:
    using State = Lineup;

    LineMoves(const LaneTables& tables, const GreedyRules& rules, Run& run)
        : factory_{tables.factory()}, rules_{rules}, run_{run}, lines_{factory_}, descent_{tables, run} {}

    bool cycle(Lineup& plan, Random& random) {
        lines_.assign(plan);
        destroy(random);
        for (const int job : removed_) {
            if (factory_.job_count() > 200 && run_.out_of_time()) return false;
            reinsert(job, plan.makespan);
        }
        descent_.improve(lines_, &plan, random);
        lines_.save(plan);
        return true;
    }

private:
    /// The first job, or string, comes from the longest line.
    void destroy(Random& random) {
        const int most = std::min(rules_.destruction, factory_.job_count());
        const int count = random.between(std::min(2, most), most);
        removed_.clear();
        for (int left = count; left > 0; left = count - static_cast<int>(removed_.size())) {
            Line* line = &lines_[removed_.empty() ? lines_.longest() : random.below(lines_.size())];
            while (line->size() == 0) line = &lines_[random.below(lines_.size())];
            const int length = rules_.in_strings ? std::min({left, (count + 1) / 2, line->size()}) : 1;
            const int position = random.between(0, line->size() - length);
            for (int taken = 0; taken < length; ++taken) removed_.push_back(line->erase(position));
        }
        random.shuffle(removed_);
    }

    /// Where it adds least time, with what it adds beyond `makespan` counted again.
    void reinsert(int job, Time makespan) {
        Line* best = nullptr;
        int position = 0;
        Time least = never;
        for (Line& line : lines_) {
            const Time before = line.makespan();
            const Insertion found = line.best_insertion(job, before + least);
            const Time cost = found.makespan - before + std::max<Time>(found.makespan - makespan, 0);
            if (cost >= least) continue;
            least = cost;
            best = &line;
            position = found.position;
        }
        best->insert(position, job);
    }

    const Factory& factory_;
    GreedyRules rules_;
    Run& run_;
    Lines lines_;
    Descent descent_;
    Sequence removed_;
};

Solution solve_ig(const Factory& factory, const Settings& settings, Run& run) {
    const GreedyRules rules{static_cast<int>(settings.integer("destruction")), settings.real("temperature"),
                            settings.text("removal") == "strings"};
    const Lineup start = Construction{factory, default_mu, run}.combined();
    run.found(start.cost());
    return iterated_greedy(LaneTables{factory, start.makespan, run}, start, rules, count_searches(settings, run), run);
}

}  // namespace

Solution iterated_greedy(const LaneTables& tables, const Lineup& start, const GreedyRules& rules, int searches,
                         Run& run) {
    const Factory& factory = tables.factory();
    if (!run.should_continue(0, start.cost())) return {start.encoding(), start.cost()};
    Lines lines{factory};
    lines.assign(start);
    Random random{run.seed()};
    Descent{tables, run}.improve(lines, nullptr, random);

    const double mean_time = static_cast<double>(factory.total_work()) / (factory.job_count() * factory.machines());
    IteratedGreedy<LineMoves> search{run,   searches, rules.temperature * mean_time / 10, lines.plan(), tables,
                                     rules, run};
    search.advance();
    return search.solution();
}

Algorithm ig_algorithm() {
    const GreedyRules defaults;
    return {.name = "ig",
            .help =
                "Iterated greedy: removes some jobs, inserts them again in any line, and moves jobs within lines and "
                "out of the longest while that helps.",
            .parameters = {Parameter::integer("destruction", defaults.destruction, 1, 10'000,
                                              "The most jobs that a cycle removes. It draws a number from 2 to this."),
                           Parameter::choice("removal", {"strings", "single"},
                                             "Whether the jobs go as two runs of neighbours, or one by one."),
                           temperature_parameter(defaults.temperature, "plans"), searches_parameter()},
            .solve = solver(solve_ig)};
}

}  // namespace shoplab::blocking_flowshop
