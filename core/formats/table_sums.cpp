#include "formats/table_sums.hpp"

#include <algorithm>

namespace shoplab {
namespace {

/// The sums of some lines.
struct Addends {
    std::vector<double> sums;
    std::size_t count = 0;
    std::size_t above_zero = 0;  ///< The lines that are not all 0.

    void add(const TableLine& line) {
        sums.resize(line.cells.size());
        for (std::size_t at = 0; at < sums.size(); ++at) sums[at] += line.cells[at].value;
        ++count;
        above_zero += std::ranges::any_of(line.cells, [](const CellValue& cell) { return cell.value != 0; }) ? 1 : 0;
    }

    /// How many cells of `line` are these sums, divided by `divisor`.
    std::size_t matches(const TableLine& line, std::size_t divisor = 1) const {
        std::size_t found = 0;
        for (std::size_t at = 0; at < sums.size(); ++at)
            found += line.cells[at].shows(sums[at] / static_cast<double>(divisor), divisor == 1 ? count : 0) ? 1 : 0;
        return found;
    }
};

/// For a line without a telling label. `at_edge` is where sums usually stand.
Summary judge_by_values(const TableLine& line, const Addends& addends, bool at_edge) {
    const std::size_t width = line.cells.size();
    if (addends.above_zero < 2) return Summary::none;
    const std::size_t matches = addends.matches(line);
    if (matches == width) {
        const bool beyond_chance = width >= 3 || (width == 2 && addends.above_zero >= (line.label.empty() ? 3U : 4U));
        return beyond_chance && at_edge ? Summary::sum : beyond_chance || at_edge ? Summary::doubt : Summary::none;
    }
    if (at_edge && addends.above_zero >= 3 && matches >= 2 && 2 * matches > width) return Summary::doubt;
    // Times that are equal on all machines are their own mean, so a mean shows only by its fraction.
    const bool has_fraction = std::ranges::any_of(line.cells, [](const CellValue& cell) { return cell.decimals > 0; });
    const bool is_mean =
        at_edge && has_fraction && addends.count >= 2 && width >= 3 && addends.matches(line, addends.count) == width;
    return is_mean ? Summary::statistic : Summary::none;
}

bool repeats(const TableLine& line, const TableLine& other) {
    return std::ranges::equal(line.cells, other.cells, {}, &CellValue::value, &CellValue::value);
}

}  // namespace

std::vector<Summary> find_summaries(std::span<const TableLine> lines) {
    constexpr std::size_t most_at_end = 3;
    std::vector<Summary> found(lines.size());
    std::vector<Meaning> meanings;
    for (const TableLine& line : lines) meanings.push_back(meaning_of(line.label));
    const auto is_labelled = [&](std::size_t at) {
        return meanings[at] == Meaning::sum || meanings[at] == Meaning::statistic;
    };
    const auto judge = [&](std::size_t at, const Addends& addends, bool at_edge) {
        const TableLine& line = lines[at];
        if (meanings[at] == Meaning::sum) {
            const bool is_blank = std::ranges::none_of(line.cells, &CellValue::is_time);
            return is_blank || (addends.count > 0 && addends.matches(line) == line.cells.size()) ? Summary::sum
                                                                                                 : Summary::false_total;
        }
        const Summary summary = judge_by_values(line, addends, at_edge);
        const TableLine& neighbour = lines[at > 0 ? at - 1 : std::min<std::size_t>(1, lines.size() - 1)];
        if (meanings[at] == Meaning::statistic)
            return summary == Summary::statistic || at_edge ? Summary::statistic : summary;
        if (summary == Summary::none || (summary == Summary::statistic && repeats(line, neighbour)))
            return Summary::none;
        if (!in_one_series(line.label, neighbour.label)) return summary;
        return summary == Summary::sum ? Summary::coincidence : Summary::none;
    };

    Addends all;
    Addends group;
    for (std::size_t at = 0; at < lines.size(); ++at) {
        if (at == 0 && lines.size() > 1) {
            Addends rest;
            for (std::size_t other = 1; other < lines.size(); ++other) {
                if (!is_labelled(other)) rest.add(lines[other]);
            }
            found[at] = meanings[at] == Meaning::statistic ? Summary::none : judge(at, rest, true);
        } else {
            // Only other summaries may follow one at the edge.
            bool at_edge = at + most_at_end >= lines.size();

            for (std::size_t later = at + 1; later < lines.size() && at_edge; ++later)
                at_edge = is_labelled(later) || judge_by_values(lines[later], all, true) == Summary::statistic ||
                          judge_by_values(lines[later], all, true) == Summary::sum;
            found[at] = judge(at, all, at_edge);
            if ((found[at] == Summary::none || found[at] == Summary::false_total) && group.count < all.count)
                found[at] = judge(at, group, at_edge);
        }
        if (found[at] == Summary::sum || found[at] == Summary::statistic) {
            group = {};
        } else {
            all.add(lines[at]);
            group.add(lines[at]);
        }
    }
    return found;
}

}  // namespace shoplab
