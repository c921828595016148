#pragma once

#include "base/random.hpp"
#include "formats/matrix_file.hpp"
#include "model/parameter.hpp"
#include "model/shop.hpp"

namespace shoplab {

// The sequence-dependent set-ups of the flow shops. They are by preceding job, job and machine, where the number of
// jobs stands for no job: as the preceding one it is a line's start, and as the following one it has zeros.

inline constexpr std::size_t most_setups = 20'000'000;

inline std::size_t setup_index(const Shop& shop, std::size_t previous, std::size_t job, std::size_t machine) {
    return (((previous * (shop.jobs.size() + 1)) + job) * shop.machines.size()) + machine;
}

/// The size of the table. Throws InputError if that is above the limit.
std::size_t setup_count(const Shop& shop, const Place& place);

/// From the key `setups` of a document. Machines that are left out, and lists that are, have none. Empty if all are.
std::vector<Decimal> read_setups(const Node* node, const Shop& shop, const Settings& options);
std::vector<Decimal> setups_of(const Matrix& matrix, const Shop& shop, const Place& place);

/// The value of that key. `setup` takes the preceding job, the job and the machine.
Node setups_to_node(const Shop& shop, const std::function<Time(int, int, int)>& setup);

/// Jobs J1… on machines M1…, with the matrix's servers.
Shop numbered_shop(const Matrix& matrix);

struct FlowTimes {
    std::vector<Time> processing;
    std::vector<Time> setups;
};

/// No job ends more than this after the last release. `setups` may be empty.
Time longest_span(const std::vector<Time>& processing, const std::vector<Time>& setups, std::size_t jobs);

/// From 1 to `longest` times `unit`, and also before a line's first job if `initial`. None if `longest` is 0.
std::vector<Time> draw_setups(const Shop& shop, int longest, Time unit, bool initial, Random& random);

/// Finds the scale that both need, and returns them in its ticks.
FlowTimes to_ticks(const std::vector<Decimal>& processing, const std::vector<Decimal>& setups, TimeScale& scale,
                   const Place& place);

}  // namespace shoplab
