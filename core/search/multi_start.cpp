#include "search/multi_start.hpp"

#include <algorithm>

namespace shoplab {

void BestStart::offer(std::int64_t number, Cost cost, const std::function<Encoding()>& encode) {
    run_.audit(cost, encode);
    finished_.fetch_add(1, std::memory_order_relaxed);
    if (cost > this->cost()) return;
    const std::lock_guard lock{mutex_};
    if (std::pair{cost, number} >= std::pair{this->cost(), number_}) return;
    encoding_ = encode();
    number_ = number;
    cost_ = cost;
    run_.found(cost);
}

Solution BestStart::take() {
    // How many starts were under way when one met the bound depends on the threads, so those do not count.
    const bool met_bound = cost() <= run_.lower_bound();
    return {std::move(encoding_), cost(), met_bound ? number_ + 1 : finished_.load()};
}

Solution multi_start(Run& run, int block, const std::function<BlockBuilder()>& make_builder) {
    BestStart best{run};
    const BlockBuilder first_builder = make_builder();
    first_builder(0, 1, best);

    // Blocks are handed out in order and always finished, so no start below a winning one is left out.
    const std::int64_t limit = run.budget().iterations.value_or(INT64_MAX);
    std::atomic<std::int64_t> next{1};
    const auto blocks = static_cast<int>(std::min<std::int64_t>(run.threads(), ((limit - 1) / block) + 1));
    run.parallel(blocks, [&](int worker) {
        BlockBuilder own;
        while (run.should_continue(next, best.cost())) {
            const std::int64_t first = next.fetch_add(block);
            if (first >= limit) return;
            if (worker > 0 && !own) own = make_builder();
            (worker == 0 ? first_builder : own)(first, static_cast<int>(std::min<std::int64_t>(block, limit - first)),
                                                best);
        }
    });
    return best.take();
}

Solution multi_start(Run& run, const std::function<StartBuilder()>& make_builder) {
    return multi_start(run, 1, [&]() -> BlockBuilder {
        return [&run, build = make_builder()](std::int64_t number, int /*count*/, BestStart& best) {
            Random random{run.seed(), static_cast<std::uint64_t>(number)};
            if (std::optional<Solution> start = build(number, random)) {
                best.offer(number, start->cost, [&] { return start->encoding; });
            }
        };
    });
}

}  // namespace shoplab
