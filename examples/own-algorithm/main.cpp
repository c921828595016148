#include <numeric>
#include <shoplab/shoplab.hpp>
#include <utility>

namespace {

/// Swaps random pairs of jobs, and keeps what is no worse.
void random_swaps(shoplab::api::Search& search) {
    const auto swaps = static_cast<int>(search.number("swaps"));
    std::vector<int> order(search.jobs());
    std::iota(order.begin(), order.end(), 0);
    shoplab::api::Time makespan = search.evaluate(order);
    while (search.next_iteration()) {
        std::vector<int> trial = order;
        for (int swap = 0; swap < swaps; ++swap) {
            const int first = search.random_below(search.jobs());
            std::swap(trial[first], trial[search.random_below(search.jobs())]);
        }
        if (const shoplab::api::Time found = search.evaluate(trial); found <= makespan) {
            makespan = found;
            order = std::move(trial);
        }
    }
}

}  // namespace

int main(int argc, char** argv) {
    const shoplab::api::Parameter swaps{
        .name = "swaps", .help = "The swaps in a move.", .default_value = "1", .least = 1, .most = 100, .whole = true};
    return shoplab::api::run_program(argc, argv,
                                     {{.problem = "flowshop",
                                       .name = "random-swaps",
                                       .help = "A descent by random swaps.",
                                       .parameters = {swaps},
                                       .solve = random_swaps}});
}
