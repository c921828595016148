#pragma once

#include <vector>

#include "model/instance.hpp"

namespace shoplab::sequencing {

/// The jobs of one line, in order.
using Sequence = std::vector<int>;

/// A sequence for each line, and their cost in ticks. A shop without lines has one.
struct Lineup {
    std::vector<Sequence> lines;
    Time value = never;

    Cost cost() const { return Cost{value}; }
    /// The lines' jobs, with the number of jobs between one line and the next. It must have all jobs.
    Encoding encoding() const;
};

/// Where a job goes in a line, and the line's cost with it there.
struct Insertion {
    int position = 0;
    Time value = never;
};

/// Throws std::invalid_argument unless `encoding` is that of a Lineup.
void require_lineup(const Encoding& encoding, int jobs, int lines);

/// Instance::order_of for such an encoding.
JobOrder order_of_lineup(const Encoding& encoding, int jobs, int lines);

/// Moves the job at `from` so that it stands at `to`.
void move_in_sequence(Sequence& sequence, int from, int to);

}  // namespace shoplab::sequencing
