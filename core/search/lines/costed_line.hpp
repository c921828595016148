#pragma once

#include "search/lines/line.hpp"
#include "search/lines/variants.hpp"

namespace shoplab::sequencing {

/// A line with the cost of each of its beginnings. Like the heads, these are computed when asked for.
class CostedLine {
public:
    CostedLine(const LineShop& shop, const JobCosts& costs) : costs_{&costs}, machines_{shop.machines()}, line_{shop} {}

    const Sequence& jobs() const { return line_.jobs(); }
    int size() const { return line_.size(); }
    Time completion(int position) { return line_.heads(position + 1)[machines_ - 1]; }

    /// Of the first `count` jobs.
    Time cost_before(int count) {
        while (std::ssize(before_) <= count) {
            const int position = static_cast<int>(before_.size()) - 1;
            before_.push_back(costs_->combine(before_.back(), costs_->term(jobs()[position], completion(position))));
        }
        return before_[count];
    }
    Time cost() { return cost_before(size()); }

    /// The first `count` jobs as a beginning, and those from position `from` on as the rest.
    Variants split(int count, int from) {
        return {line_.before(count), line_.heads(count), std::span{jobs()}.subspan(from)};
    }

    void assign(std::span<const int> other) {
        keep(std::ranges::mismatch(other, jobs()).in1 - other.begin());
        line_.assign(other);
    }
    void insert(int position, int job) {
        keep(position);
        line_.insert(position, job);
    }
    /// Returns the job.
    int erase(int position) {
        keep(position);
        return line_.erase(position);
    }
    int replace(int position, int job) {
        const int old = erase(position);
        insert(position, job);
        return old;
    }

    Line& line() { return line_; }

private:
    void keep(std::size_t count) { before_.resize(std::min(before_.size(), count + 1)); }

    const JobCosts* costs_;
    int machines_;
    Line line_;
    std::vector<Time> before_{0};
};

}  // namespace shoplab::sequencing
