#include "problems/flowshop/tour_search.hpp"

#include <cmath>
#include <numeric>

#include "problems/flowshop/tour_breeder.hpp"
#include "search/effort.hpp"

namespace shoplab::flowshop {
namespace {

/// The branch and bound of Carpaneto and Toth (1980). A node's assignment has cycles. Of the one with the fewest free
/// arcs, child k bars the kth and fixes those before it.
class TourTree {
public:
    TourTree(const Cities& cities, Scored& best, double work, Run& run)
        : cities_{cities},
          size_{cities.size()},
          best_{best},
          run_{run},
          work_limit_{work},
          costs_{cities.distances()},
          fixed_(size_) {}

    /// True if no shorter tour than the best is left.
    bool search(const Assignment& node, int depth = 0) {
        constexpr int deepest = 500;
        if (node.bound() >= best_.makespan) return true;
        const std::vector<int> arcs = free_arcs(node.column_of);
        if (is_tour_) {
            best_ = cities_.sequence_of(node.column_of);
            run_.found(best_.cost());
            return true;
        }
        bool complete = depth < deepest;
        std::size_t done = 0;
        for (; complete && done < arcs.size(); ++done) {
            const int from = arcs[done];
            Time& cost = costs_[(from * size_) + node.column_of[from]];
            const Time own = std::exchange(cost, cities_.barred());
            const Assignment child = reassign(costs_, size_, node, from);
            work_ += 300 + (12 * size_) + (1.5 * static_cast<double>(child.work));
            complete = work_ < work_limit_ && !run_.out_of_time() && search(child, depth + 1);
            cost = own;
            fix(from, node.column_of[from], 1);
        }
        for (const int from : std::span{arcs}.first(done)) fix(from, node.column_of[from], -1);
        return complete;
    }

    double work() const { return work_; }

private:
    void fix(int from, int to, int sign) {
        for (int other = 0; other < size_; ++other)
            costs_[(from * size_) + other] += other == to ? 0 : sign * cities_.barred();
        fixed_[from] = sign > 0;
    }

    /// Their first cities, for the cycle to branch on.
    std::vector<int> free_arcs(const Successors& next) {
        std::vector<bool> seen(size_);
        std::vector<int> fewest;
        int cycles = 0;
        for (int first = 0; first < size_; ++first) {
            if (seen[first]) continue;
            std::vector<int> arcs;
            for (int city = first; !seen[city]; city = next[city]) {
                seen[city] = true;
                if (!fixed_[city]) arcs.push_back(city);
            }
            if (cycles++ == 0 || arcs.size() < fewest.size()) fewest = std::move(arcs);
        }
        is_tour_ = cycles == 1;
        return fewest;
    }

    const Cities& cities_;
    int size_;
    Scored& best_;
    Run& run_;
    double work_limit_;
    std::vector<Time> costs_;
    std::vector<bool> fixed_;
    bool is_tour_ = false;
    double work_ = 0;
};

}  // namespace

Solution search_tours(const FlowShop& shop, int searches, Run& run) {
    constexpr int largest_population = 2'000;
    const Cities cities{shop};
    const Assignment relaxation = cities.relaxation(run.budget().is_timed() ? run.seconds_left() / 4 : INFINITY);
    Effort effort{run, 10'000.0 + (1'000.0 * cities.size())};
    Tariff tariff{effort};
    std::vector<TourBreeder> breeders;
    for (int index = 0; index < searches; ++index)
        breeders.emplace_back(cities, relaxation, Random{run.seed(), index + 1U}, run);

    Scored best;
    bool proven = false;
    double population = 10;
    do {
        // Under a time budget, the clock ends the last population.
        const double most_work = run.budget().iterations ? tariff.work_for(effort.left()) / searches : INFINITY;
        const double start = effort.spent();
        std::vector<double> work(searches);
        tariff.book([&] {
            run.parallel(searches, [&](int index) {
                work[index] = breeders[index].breed(static_cast<int>(population), most_work);
            });
            return std::accumulate(work.begin(), work.end(), 0.0);
        });
        const double took = effort.spent() - start;
        for (const TourBreeder& breeder : breeders) {
            if (cities.length(breeder.best()) < best.makespan) best = cities.sequence_of(breeder.best());
        }
        run.found(best.cost());
        if (relaxation.complete && effort.should_continue(best.cost())) {
            // Proofs come within reach up to about 200 jobs.
            const double share = cities.size() <= 250 ? 1.5 : 0.1;
            TourTree tree{cities, best, tariff.work_for(std::min(share * took, effort.left())), run};
            proven = tree.search(relaxation);
            effort.add(tree.work());
        }
        // A population twice as large takes about three times as long, and is of use only if it comes to its end.
        const double room = std::pow(effort.left() / std::max(took, 1e-9), 0.63);
        population = std::clamp(population * std::min(room < 4 ? 0.9 * room : 2, 4.0), 10.0, 1.0 * largest_population);
    } while (!proven && effort.should_continue(best.cost()));
    return {best.sequence, best.cost(), effort.iterations(), proven ? best.cost() : Cost{}};
}

}  // namespace shoplab::flowshop
