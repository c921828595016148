#include "render/rank_plot.hpp"

#include <fmt/format.h>

#include <cmath>

#include <array>
#include "base/text.hpp"
#include "render/escape.hpp"
#include "render/palette.hpp"
#include "render/plots.hpp"

namespace shoplab {

// Heights are in inches below the axis.
Figure rank_plot(const std::vector<std::string>& labels, const std::vector<double>& ranks,
                 const std::vector<std::pair<std::size_t, std::size_t>>& ties, double critical_difference,
                 double most_rank) {
    constexpr double axis_inches = 3.2;
    constexpr double head_inches = 0.9;
    const bool shows_all = std::ssize(ranks) == std::lround(most_rank);
    const double low = shows_all ? 1 : std::max(std::ceil(ranks.front()) - 1, 1.0);
    const double high = shows_all ? most_rank : std::min(std::floor(ranks.back()) + 1, most_rank);
    const double overhang = 0.03 * (high - low);

    const std::size_t on_left = (labels.size() + 1) / 2;
    const double first_row = 0.22 + (0.09 * static_cast<double>(ties.size()));
    const double depth = first_row + (0.22 * static_cast<double>(on_left)) - 0.08;
    std::array<std::vector<std::string>, 2> sides;
    Figure figure{.data = "# mean rank\theight\tend of the line\tlabel\n"};
    for (std::size_t index = 0; index < labels.size(); ++index) {
        const bool left = index < on_left;
        const double height = first_row + (0.22 * static_cast<double>(left ? index : labels.size() - 1 - index));
        const double end = left ? low - overhang : high + overhang;
        const std::string rank = format_fixed(ranks[index], high < 100 ? 2 : 1);
        const std::string label = shorten(labels[index], longest_label);
        const std::string& text = sides[left ? 0 : 1].emplace_back(left ? label + "  " + rank : rank + "  " + label);
        figure.data += fmt::format("{}\t{:.2f}\t{:.6g}\t{}\n", ranks[index], height, end, one_line(labels[index]));
        figure.commands += fmt::format("set label {} at {:.6g},{:.2f} {} offset {},0\n", quote_gnuplot(text), end,
                                       height, left ? "right" : "left", left ? -0.5 : 0.5);
    }
    figure.data += "\n\n# ties: first mean rank\tlast mean rank\theight\n";
    for (std::size_t index = 0; index < ties.size(); ++index)
        figure.data += fmt::format("{}\t{}\t{:.2f}\n", ranks[ties[index].first], ranks[ties[index].second],
                                   0.13 + (0.09 * static_cast<double>(index)));
    figure.data += fmt::format("# critical difference\t{:.6g}\n", critical_difference);

    const double left_inches = 0.3 + inches_of(sides[0], SIZE_MAX);
    figure.width = left_inches + axis_inches + 0.3 + inches_of(sides[1], SIZE_MAX);
    figure.height = head_inches + depth;
    if (critical_difference <= high - low) {
        const double height = (depth + 0.62) / figure.height;
        figure.commands += fmt::format(
            "set arrow from first {0}, screen {3:.4f} to first {1:.6g}, screen {3:.4f} heads size screen 0.004,90\nset "
            "label 'CD = {2}' at {0},-0.75\n",
            low, low + critical_difference, format_fixed(critical_difference, 2), height);
    }
    figure.commands += fmt::format(
        "set lmargin at screen {0:.4f}\nset rmargin at screen {1:.4f}\nset tmargin at screen {2:.4f}\nset bmargin at "
        "screen 0\n"
        "set border 4\nunset xtics\nunset ytics\nset xrange [{3:.6g}:{4:.6g}]\nset x2range [{3:.6g}:{4:.6g}]\nset "
        "yrange [{5:.2f}:0]\n"
        "set x2tics {6:g} nomirror out offset 0,-0.3\nset label 'Mean rank' at graph 0.5, first -0.44 center\n"
        "plot data index 0 using 1:(0):(0):2 with vectors nohead linecolor rgb '#555555', \\\n"
        "     data index 0 using 1:2:($3-$1):(0) with vectors nohead linecolor rgb '#555555'",
        left_inches / figure.width, (left_inches + axis_inches) / figure.width, depth / figure.height, low - overhang,
        high + overhang, depth, high - low <= 11 ? 1 : round_step((high - low) / 7));
    if (!ties.empty()) {
        figure.commands += fmt::format(
            ", \\\n     data index 1 using ($1-{0:.4g}):3:($2-$1+2*{0:.4g}):(0) with vectors nohead linecolor rgb "
            "'{1}' linewidth 4",
            overhang / 2, palette[0]);
    }
    return figure;
}

}  // namespace shoplab
