#include "search/lines/line_greedy.hpp"

#include "search/iterated_greedy.hpp"
#include "search/lines/descent.hpp"

namespace shoplab::sequencing {
namespace {

class LineMoves {
public:
    using State = Lineup;

    LineMoves(const LaneTables& tables, const LineGreedyRules& rules, Run& run)
        : shop_{tables.shop()}, rules_{rules}, run_{run}, lines_{shop_}, descent_{tables, run} {}

    bool cycle(Lineup& plan, Random& random) {
        lines_.assign(plan);
        destroy(random);
        for (const int job : removed_) {
            if (shop_.jobs() > 200 && run_.out_of_time()) return false;
            reinsert(job, plan.value);
        }
        descent_.improve(lines_, &plan, random);
        lines_.save(plan);
        return true;
    }

private:
    /// The first job, or string, comes from the longest line.
    void destroy(Random& random) {
        const int most = std::min(rules_.destruction, shop_.jobs());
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
            const Time cost = found.value - before + std::max<Time>(found.value - makespan, 0);
            if (cost >= least) continue;
            least = cost;
            best = &line;
            position = found.position;
        }
        best->insert(position, job);
    }

    const LineShop& shop_;
    LineGreedyRules rules_;
    Run& run_;
    Lines lines_;
    Descent descent_;
    Sequence removed_;
};

}  // namespace

Solution line_greedy(const LaneTables& tables, const Lineup& start, const LineGreedyRules& rules, int searches,
                     Run& run) {
    const LineShop& shop = tables.shop();
    if (!run.should_continue(0, start.cost())) return {start.encoding(), start.cost()};
    Lines lines{shop};
    lines.assign(start);
    Random random{run.seed()};
    Descent{tables, run}.improve(lines, nullptr, random);

    IteratedGreedy<LineMoves> search{run,   searches, rules.temperature * shop.mean_time() / 10, lines.plan(), tables,
                                     rules, run};
    search.advance();
    return search.solution();
}

}  // namespace shoplab::sequencing
