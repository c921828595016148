#include "search/lines/descent.hpp"

#include <cassert>

namespace shoplab::sequencing {

Descent::Descent(const LaneTables& tables, Run& run)
    : tables_{tables},
      shop_{tables.shop()},
      run_{run},
      kernels_{tables},
      members_(tables.blocks()),
      wanted_(tables.blocks()),
      replaces_(shop_.useful_lines() > 1 ? shop_.jobs() * tables.blocks() : 0),
      position_of_(shop_.jobs()),
      without_(shop_.jobs()) {}

/// Looks at the clock once enough `rows` of vectors have been computed.
bool Descent::is_late(int rows) {
    unclocked_ += rows * shop_.machines();
    if (unclocked_ > 20'000) {
        unclocked_ = 0;
        late_ = run_.out_of_time();
    }
    return late_;
}

void Descent::improve(Lines& lines, const Lineup* settled, Random& random) {
    late_ = run_.out_of_time();
    if (late_ || lines.makespan() > tables_.ceiling()) return;
    for (int index = 0; index < lines.size(); ++index) {
        if (settled == nullptr || settled->lines[index] != lines[index].jobs()) improve_within(lines[index], random);
    }
    while (lines.size() > 1 && !late_) {
        const int longest = lines.longest();
        const Exchange exchange = best_exchange(lines, longest);
        if (exchange.kind == Exchange::Kind::none) return;
        apply(exchange, lines[longest], lines[exchange.other]);
        assert(std::max(lines[longest].makespan(), lines[exchange.other].makespan()) < makespan_);
        improve_within(lines[longest], random);
        improve_within(lines[exchange.other], random);
    }
}

void Descent::list_members(const Line& line) {
    std::ranges::fill(members_, 0);
    for (int position = 0; position < line.size(); ++position) {
        flip_job(members_.data(), line.jobs()[position]);
        position_of_[line.jobs()[position]] = position;
    }
}

void Descent::improve_within(Line& line, Random& random) {
    if (line.size() < 2) return;
    list_members(line);
    const int blocks = kernels_.move_blocks(line.jobs());
    Time makespan = line.makespan();
    for (int block = random.below(blocks), tried = 0; tried < blocks && !is_late(3 * line.size());) {
        const std::span<const Hit> hits = kernels_.best_moves(line.jobs(), block, members_.data(), makespan);
        block = block + 1 < blocks ? block + 1 : 0;
        ++tried;
        if (hits.empty()) continue;
        const Hit move = *std::ranges::min_element(hits, {}, &Hit::value);
        const auto from = static_cast<int>(std::ranges::find(line.jobs(), move.job) - line.jobs().begin());
        line.insert(move.position - (from < move.position ? 1 : 0), line.erase(from));
        makespan = move.value;
        assert(makespan == line.makespan());
        tried = 0;
    }
}

Descent::Exchange Descent::best_exchange(Lines& lines, int longest) {
    best_ = {};
    makespan_ = lines[longest].makespan();
    list_members(lines[longest]);
    for (int index = 0; index < lines.size(); ++index) {
        if (index != longest) find_ends(lines[longest], lines[index], index);
    }
    find_gifts(lines, longest);
    find_swaps(lines, longest);
    return best_;
}

// The time that an exchange adds to the two lines counts as much as their new makespan, as other lines must take it up.
void Descent::consider(Exchange exchange, Time own, Time other, Time other_before) {
    exchange.cost = std::max(own, other) + own + other - other_before;
    if (std::max(own, other) < makespan_ && exchange.cost < best_.cost) best_ = exchange;
}

void Descent::find_gifts(Lines& lines, int longest) {
    Line& line = lines[longest];
    for (int position = 0; position < line.size(); ++position)
        without_[position] = makespan_across(shop_, line.gap(position, position + 1));
    for (int index = 0; index < lines.size(); ++index) {
        if (index == longest) continue;
        Line& other = lines[index];
        for (int to = 0; to <= other.size() && !is_late(tables_.blocks()); ++to) {
            for (const Hit& hit : kernels_.fillings(other.gap(to, to), members_.data(), makespan_)) {
                const int from = position_of_[hit.job];
                consider({Exchange::Kind::give, from, index, to}, without_[from], hit.value, other.makespan());
            }
        }
    }
}

// Few jobs shorten the longest line by replacing one of its own. Only for those pairs is the other line tried.
void Descent::find_swaps(Lines& lines, int longest) {
    Line& line = lines[longest];
    const int blocks = tables_.blocks();
    std::ranges::fill(wanted_, 0);
    for (int job = 0; job < shop_.jobs(); ++job) flip_job(wanted_.data(), job);
    for (int block = 0; block < blocks; ++block) wanted_[block] ^= members_[block];
    std::ranges::fill(replaces_, 0);
    for (int position = 0; position < line.size() && !is_late(blocks); ++position) {
        for (const Hit& hit : kernels_.fillings(line.gap(position, position + 1), wanted_.data(), makespan_))
            flip_job(&replaces_[hit.job * blocks], line.jobs()[position]);
    }
    for (int index = 0; index < lines.size(); ++index) {
        if (index == longest) continue;
        Line& other = lines[index];
        for (int to = 0; to < other.size() && !is_late(blocks); ++to) {
            const int job = other.jobs()[to];
            for (const Hit& hit : kernels_.fillings(other.gap(to, to + 1), &replaces_[job * blocks], makespan_)) {
                const int from = position_of_[hit.job];
                const Time own = makespan_with(shop_, line.gap(from, from + 1), job);
                consider({Exchange::Kind::swap, from, index, to}, own, hit.value, other.makespan());
            }
        }
    }
}

// Both lines can gain only if they are cut at about the same time, so each cut meets just the nearest of the other.
void Descent::find_ends(Line& line, Line& other, int index) {
    const int middle = shop_.machines() / 2;
    int near = 0;
    for (int cut = 0; cut <= line.size() && !is_late(4); ++cut) {
        const Gap own = line.gap(cut, cut);
        while (near < other.size() && other.gap(near, near).heads[middle] < own.heads[middle]) ++near;
        for (int other_cut = std::max(near - 1, 0); other_cut <= near; ++other_cut) {
            const Gap far = other.gap(other_cut, other_cut);
            const Time first = makespan_across(shop_, {own.previous, own.heads, far.next, far.tails});
            if (first >= makespan_) continue;
            const Time second = makespan_across(shop_, {far.previous, far.heads, own.next, own.tails});
            consider({Exchange::Kind::ends, cut, index, other_cut}, first, second, other.makespan());
        }
    }
}

void Descent::apply(const Exchange& exchange, Line& line, Line& other) {
    if (exchange.kind == Exchange::Kind::ends) {
        const auto own_cut = line.jobs().begin() + exchange.position;
        const auto other_cut = other.jobs().begin() + exchange.other_position;
        first_.assign(line.jobs().begin(), own_cut);
        first_.insert(first_.end(), other_cut, other.jobs().end());
        second_.assign(other.jobs().begin(), other_cut);
        second_.insert(second_.end(), own_cut, line.jobs().end());
        line.assign(first_);
        other.assign(second_);
        return;
    }
    const int job = line.erase(exchange.position);
    if (exchange.kind == Exchange::Kind::swap) line.insert(exchange.position, other.erase(exchange.other_position));
    other.insert(exchange.other_position, job);
}

}  // namespace shoplab::sequencing
