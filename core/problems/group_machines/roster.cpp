#include "problems/group_machines/roster.hpp"

namespace shoplab::group_machines {

void Line::replace(int from, int to, std::span<const int> jobs) {
    Rolling mill = slots_[from].head;
    const int end = from + static_cast<int>(jobs.size());
    if (end < to) slots_.erase(slots_.begin() + end, slots_.begin() + to);
    if (end > to) slots_.insert(slots_.begin() + to, end - to, Slot{});
    for (int position = from; position < end; ++position) slots_[position].job = jobs[position - from];

    for (int position = from; position < size(); ++position) {
        slots_[position].head = mill;
        mill.add(jobs_, job(position));
    }
    slots_.back().head = mill;
    for (int position = end - 1; position >= 0; --position) {
        slots_[position].tail = length_from({jobs_[job(position)].length(), job(position)}, position + 1);
    }
}

Roster::Roster(const Jobs& jobs, const Sequences& sequences)
    : lines_(sequences.size(), Line{jobs}), mill_of_(jobs.size()) {
    for (int mill = 0; mill < mills(); ++mill) replace({mill, 0, 0}, sequences[mill]);
}

int Roster::bottleneck() const {
    return static_cast<int>(std::ranges::max_element(lines_, {}, &Line::length) - lines_.begin());
}

int Roster::weakest() const {
    return static_cast<int>(std::ranges::min_element(lines_, {}, &Line::length) - lines_.begin());
}

Sequences Roster::sequences() const {
    Sequences sequences;
    for (const Line& line : lines_) {
        auto& sequence = sequences.emplace_back();
        for (int position = 0; position < line.size(); ++position) sequence.push_back(line.job(position));
    }
    return sequences;
}

Block Roster::find(int job) const {
    Block block{mill_of_[job], 0, 1};
    while (lines_[block.mill].job(block.position) != job) ++block.position;
    return block;
}

int Roster::partner(int job) const {
    const auto [mill, position, size] = find(job);
    const Line& line = lines_[mill];
    if (line.follows(position)) return line.job(position - 1);
    return line.leads(position) ? line.job(position + 1) : nobody;
}

void Roster::replace(const Block& block, std::span<const int> jobs) {
    Line& line = lines_[block.mill];
    work_ -= line.length();
    line.replace(block.position, block.position + block.size, jobs);
    work_ += line.length();
    for (const int job : jobs) mill_of_[job] = block.mill;
}

void Roster::put(int mill, std::span<const int> jobs) {
    replace({mill, jobs.size() == 1 ? lines_[mill].size() : 0, 0}, jobs);
}

}  // namespace shoplab::group_machines
