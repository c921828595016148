#include "problems/fms/history.hpp"

#include <algorithm>

namespace shoplab::fms {

int History::extend(int parent, Job job, const Time* starts) {
    if (unused_.empty()) {
        unused_.push_back(static_cast<int>(entries_.size()));
        entries_.emplace_back();
        starts_.resize(starts_.size() + steps_);
    }
    const int node = unused_.back();
    unused_.pop_back();
    entries_[node] = {job, parent};
    std::copy_n(starts, steps_, starts_.begin() + (Job{node} * steps_));
    return node;
}

void History::release(int node) {
    for (; node >= 0 && --entries_[node].references == 0; node = entries_[node].parent) unused_.push_back(node);
}

int History::ancestor(int node, Job job) {
    // Paths soon join, so each is followed only as far as one that was followed before.
    int known = node;
    while (entries_[known].job > job && entries_[known].asked != job) known = entries_[known].parent;
    const int found = entries_[known].job == job ? known : entries_[known].ancestor;
    for (; node != known; node = entries_[node].parent) {
        entries_[node].ancestor = found;
        entries_[node].asked = job;
    }
    release(std::exchange(entries_[found].parent, -1));
    return found;
}

}  // namespace shoplab::fms
