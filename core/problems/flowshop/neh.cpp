#include "problems/flowshop/neh.hpp"

#include <numeric>

#include "problems/flowshop/lane_starts.hpp"
#include "problems/flowshop/loop_insertion.hpp"
#include "problems/flowshop/space.hpp"
#include "problems/flowshop/taillard_insertion.hpp"
#include "search/biased_sampler.hpp"
#include "search/multi_start.hpp"
#include "search/orders/insertion.hpp"

namespace shoplab::flowshop {
namespace {

/// Inserts the jobs of a list one by one, each at its best position, in place. Returns false if time ran out; the
/// sequence then ends with the rest of the list, and has no makespan.
template <class Insertion>
bool insert_in_turn(Scored& start, Insertion& insertion, Run& run) {
    Sequence& sequence = start.sequence;
    for (std::size_t count = 0; count < sequence.size(); ++count) {
        const Placement best = insertion.best_position(std::span{sequence}.first(count), sequence[count]);
        std::rotate(sequence.begin() + best.position, sequence.begin() + count, sequence.begin() + count + 1);
        start.makespan = best.makespan;
        if (count >= 16 && run.out_of_time()) return false;
    }
    return true;
}

template <class Insertion>
Scored neh_with(const FlowShop& shop, Insertion insertion, Run& run) {
    Scored start{by_decreasing_work(shop)};
    if (!insert_in_turn(start, insertion, run)) start.makespan = insertion.makespan(start.sequence);
    return start;
}

/// Builds blocks of BR-NEH's starts on one thread.
class BiasedStarts {
public:
    BiasedStarts(const FlowShop& shop, const Bias& bias, Run& run)
        : shop_{shop}, run_{run}, sorted_{by_decreasing_work(shop)}, sampler_{bias, sorted_.size()} {}

    /// The lanes take 128 bytes for each operation.
    static int block_size(const FlowShop& shop) {
        return shop.is_plain() && shop.times().size() <= 500'000 ? lane_block : 1;
    }

    void operator()(std::int64_t first, int count, BestStart& best) {
        starts_.resize(count);
        if (first == 0) {
            starts_[0] = neh(shop_, run_);
        } else {
            for (int index = 0; index < count; ++index) draw_list(first + index, starts_[index].sequence);
            if (!insert()) return;
        }
        for (int index = 0; index < count; ++index) {
            best.offer(first + index, starts_[index].cost(), [&] { return starts_[index].sequence; });
        }
    }

private:
    void draw_list(std::int64_t number, Sequence& list) {
        Random random{run_.seed(), static_cast<std::uint64_t>(number)};
        list = sorted_;
        sampler_.begin_start(random);
        sampler_.permute(list, random);
    }

    bool insert() {
        if (block_size(shop_) > 1) return insert_in_lanes(shop_, starts_, scratch_, run_);
        if (shop_.is_plain()) return insert_in_turn(starts_[0], plain_ ? *plain_ : plain_.emplace(shop_), run_);
        return insert_in_turn(starts_[0], looped_ ? *looped_ : looped_.emplace(shop_, &run_), run_);
    }

    const FlowShop& shop_;
    Run& run_;
    Sequence sorted_;
    BiasedSampler sampler_;
    std::vector<Scored> starts_;
    LaneScratch scratch_;
    std::optional<TaillardInsertion> plain_;
    std::optional<LoopInsertion> looped_;
};

Solution solve_neh(const FlowShop& shop, const Settings& /*settings*/, Run& run) {
    if (!shop.is_classic()) {
        const sequencing::SpacePointer space = space_of(shop);
        const sequencing::Lineup plan = insert_in_turn(*space, longest_first(*space), run);
        return {plan.encoding(), plan.cost(), 1};
    }
    Scored result = neh(shop, run);
    return {std::move(result.sequence), result.cost(), 1};
}

Solution solve_br_neh(const FlowShop& shop, const Settings& settings, Run& run) {
    const Bias bias = Bias::from(settings);
    if (bias.is_greedy()) return solve_neh(shop, settings, run);
    if (!shop.is_classic()) return biased_insertion(*space_of(shop), bias, run);
    return multi_start(run, BiasedStarts::block_size(shop), [&]() -> BlockBuilder {
        return [starts = std::make_shared<BiasedStarts>(shop, bias, run)](
                   std::int64_t first, int count, BestStart& best) { (*starts)(first, count, best); };
    });
}

}  // namespace

Sequence by_decreasing_work(const FlowShop& shop) {
    Sequence jobs(shop.job_count());
    std::iota(jobs.begin(), jobs.end(), 0);
    std::sort(jobs.begin(), jobs.end(),
              [&](int a, int b) { return std::pair{shop.work(b), a} < std::pair{shop.work(a), b}; });
    return jobs;
}

Scored neh(const FlowShop& shop, Run& run) {
    return shop.is_plain() ? neh_with(shop, TaillardInsertion{shop}, run)
                           : neh_with(shop, LoopInsertion{shop, &run}, run);
}

Algorithm neh_algorithm() {
    return {.name = "neh",
            .help =
                "Nawaz, Enscore and Ham (1983): inserts the jobs, longest first, each at its best position. On lines "
                "it is NEH2 of Naderi and Ruiz (2010).",
            .kind = Algorithm::Kind::constructive,
            .solve = solver(solve_neh)};
}

Algorithm br_neh_algorithm() {
    return {.name = "br-neh",
            .help =
                "Juan et al. (2020): many starts of NEH, each on a list drawn with a bias towards long jobs. Start 0 "
                "is plain NEH.",
            .parameters = Bias::parameters("0.2"),
            .solve = solver(solve_br_neh),
            .ignores_seed = [](const Settings& settings) { return Bias::from(settings).is_greedy(); }};
}

}  // namespace shoplab::flowshop
