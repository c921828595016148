#pragma once

#include <span>

#include "problems/fms/line.hpp"

namespace shoplab::fms {

/// The frozen sheets of all partial solutions, as a tree in which they share their common past. A node lives as long
/// as something refers to it. -1 stands for no node.
class History {
public:
    struct Entry {
        Job job = 0;
        int parent = -1;
        int references = 1;
        int ancestor = -1;  ///< What ancestor() found when it was last asked for the sheet `asked`.
        Job asked = -1;
    };

    /// Keeps `steps` begin times with each node.
    explicit History(int steps) : steps_{steps} {}

    /// The caller's reference to `parent` passes to the new node, and the caller gets one to that.
    int extend(int parent, Job job, const Time* starts);
    void retain(int node) {
        if (node >= 0) ++entries_[node].references;
    }
    void release(int node);

    const Entry& operator[](int node) const { return entries_[node]; }
    std::span<const Time> starts(int node) const {
        return std::span{starts_}.subspan(std::size_t{1} * node * steps_, steps_);
    }

    /// The node of `job` in the past of `node`. What lies before it is forgotten.
    int ancestor(int node, Job job);

private:
    int steps_;
    std::vector<Entry> entries_;
    std::vector<Time> starts_;
    std::vector<int> unused_;
};

}  // namespace shoplab::fms
