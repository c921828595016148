#include "problems/flowshop/beam_tree.hpp"

#include <bit>

namespace shoplab::flowshop {
namespace {

int words_for(std::size_t columns) { return std::max(1, (static_cast<int>(columns) + 31) / 32); }

/// Each has a shortlist of its own.
constexpr int most_parts = 8;

/// The `wanted`-th least of `count` ranks, behind which there is room for as many more. Reduces `wanted` by the number
/// of lesser ones. This quickselect has no branch that depends on a rank, and is twice as fast as std::nth_element.
float select_rank(float* ranks, std::size_t count, std::size_t& wanted) {
    for (float* spare = ranks + count;;) {
        const auto [low, high] = std::minmax(ranks[count / 4], ranks[count * 3 / 4]);
        const float pivot = std::clamp(ranks[count / 2], low, high);
        std::size_t lesser = 0;
        std::size_t greater = 0;
        for (std::size_t index = 0; index < count; ++index) {
            const float rank = ranks[index];
            ranks[lesser] = spare[greater] = rank;
            lesser += static_cast<std::size_t>(rank < pivot);
            greater += static_cast<std::size_t>(rank > pivot);
        }
        if (wanted <= lesser) {
            count = lesser;
        } else if (wanted <= count - greater) {
            wanted -= lesser;
            return pivot;
        } else {
            wanted -= count - greater;
            count = greater;
            std::swap(ranks, spare);
        }
    }
}

}  // namespace

BeamTree::BeamTree(Sequence jobs, int machines, int width, Run& run)
    : run_{run},
      width_{width},
      machines_{machines},
      words_{words_for(jobs.size())},
      jobs_{std::move(jobs)},
      open_(words_) {
    for (std::size_t column = 0; column < jobs_.size(); ++column) open_[column / 32] |= 1U << (column % 32U);
}

std::int64_t BeamTree::bytes_per_width(const FlowShop& shop) {
    // A shortlist is cut at twice the width, and its vectors may have room for as much again.
    constexpr std::int64_t shortlists = 4 * (sizeof(BeamChild) + (2 * sizeof(float))) * most_parts;
    return (std::int64_t{sizeof(Link)} * shop.job_count()) + (8 * words_for(shop.job_count())) + shortlists;
}

void BeamTree::Shortlist::clear() {
    children.clear();
    threshold = INFINITY;
    offered = 0;
}

void BeamTree::Shortlist::cut_to(std::size_t width) {
    if (children.size() <= width) return;
    ranks.resize(2 * children.size());
    std::ranges::transform(children, ranks.begin(), &BeamChild::rank);
    std::size_t ties = width;
    threshold = select_rank(ranks.data(), children.size(), ties);
    std::size_t kept = 0;
    for (const BeamChild child : children) {
        children[kept] = child;
        kept += static_cast<std::size_t>(child.rank < threshold);
        if (child.rank != threshold || ties == 0) continue;
        --ties;
        ++kept;
    }
    children.resize(kept);
}

int BeamTree::parts_for(int count) const {
    const std::int64_t work = std::int64_t{count} * columns() * machines_;
    return static_cast<int>(std::clamp<std::int64_t>(work / 400'000, 1, std::min({count, run_.threads(), most_parts})));
}

std::span<const BeamChild> BeamTree::merge_shortlists() {
    Shortlist& all = shortlists_.front();
    for (const Shortlist& list : std::span{shortlists_}.subspan(1))
        all.threshold = std::min(all.threshold, list.threshold);
    for (const Shortlist& list : std::span{shortlists_}.subspan(1)) {
        all.offered += list.offered;
        std::ranges::copy_if(list.children, std::back_inserter(all.children),
                             [&](const BeamChild& child) { return child.rank <= all.threshold; });
    }
    all.cut_to(width_);
    exhaustive_ = exhaustive_ && std::cmp_less_equal(all.offered, width_);
    return all.children;
}

bool BeamTree::drop_placed_columns() {
    if (links_.size() % 8 != 0 || words_ == 1) return false;
    std::vector<std::uint32_t> any(words_);
    for (auto word = open_.begin(); word != open_.end();) {
        for (std::uint32_t& bits : any) bits |= *word++;
    }
    int count = 0;
    for (const std::uint32_t bits : any) count += std::popcount(bits);
    if (count > 32 * (words_ - 1 - (words_ / 16))) return false;

    Sequence kept;
    std::vector<int> new_column(jobs_.size());
    for (std::size_t column = 0; column < jobs_.size(); ++column) {
        new_column[column] = static_cast<int>(kept.size());
        if ((any[column / 32] >> (column % 32) & 1U) != 0) kept.push_back(jobs_[column]);
    }
    const int nodes = node_count();
    const int old_words = std::exchange(words_, words_for(kept.size()));
    jobs_ = std::move(kept);
    // A node has placed few of the jobs that are kept, so it is quicker to strike those out than to set the others.
    std::vector<std::uint32_t> all(words_);
    for (int column = 0; column < count; ++column) all[column / 32] |= 1U << (column % 32U);
    next_open_.resize(static_cast<std::size_t>(nodes) * words_);
    for (std::ptrdiff_t node = 0; node < nodes; ++node) {
        std::ranges::copy(all, &next_open_[node * words_]);
        for (int word = 0; word < old_words; ++word) {
            for (std::uint32_t bits = any[word] & ~open_[(node * old_words) + word]; bits != 0; bits &= bits - 1) {
                const int column = new_column[(32 * word) + std::countr_zero(bits)];
                next_open_[(node * words_) + (column / 32)] &= ~(1U << (column % 32U));
            }
        }
    }
    std::swap(open_, next_open_);
    return true;
}

Sequence BeamTree::sequence_of(int node) const {
    Sequence sequence;
    Sequence suffix;
    for (auto level = links_.rbegin(); level != links_.rend(); ++level) {
        const Link link = (*level)[node];
        link.job < 0 ? suffix.push_back(~link.job) : sequence.push_back(link.job);
        node = link.parent;
    }
    std::ranges::reverse(sequence);
    sequence.insert(sequence.end(), suffix.begin(), suffix.end());
    return sequence;
}

}  // namespace shoplab::flowshop
