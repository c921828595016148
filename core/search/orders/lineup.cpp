#include "search/orders/lineup.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace shoplab::sequencing {

Encoding Lineup::encoding() const {
    int no_job = 0;
    for (const Sequence& line : lines) no_job += static_cast<int>(line.size());
    Encoding encoding;
    for (const Sequence& line : lines) {
        if (!line.empty() && !encoding.empty()) encoding.push_back(no_job);
        encoding.insert(encoding.end(), line.begin(), line.end());
    }
    return encoding;
}

void require_lineup(const Encoding& encoding, int jobs, int lines) {
    Encoding order = encoding;
    if (std::cmp_greater_equal(std::erase(order, jobs), lines))
        throw std::invalid_argument{"the solution has too many lines"};
    require_permutation(order, jobs);
}

JobOrder order_of_lineup(const Encoding& encoding, int jobs, int lines) {
    JobOrder order = split_at(encoding, jobs);
    if (order.size() == 1 && lines > 1) order.emplace_back();
    return order;
}

void move_in_sequence(Sequence& sequence, int from, int to) {
    const auto first = sequence.begin();
    if (from < to) {
        std::rotate(first + from, first + from + 1, first + to + 1);
    } else {
        std::rotate(first + to, first + from, first + from + 1);
    }
}

}  // namespace shoplab::sequencing
