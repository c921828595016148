#include "render/plots.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "render/escape.hpp"
#include "render/palette.hpp"

namespace shoplab {
namespace {

std::string label_command(char axis, const std::string& label) {
    return fmt::format("set {}label {}\n", axis, quote_gnuplot(shorten(label, 60)));
}

/// Labels at 0, 1, 2..., downwards on the y axis. With too many to read, only every few.
std::string category_commands(char axis, const std::vector<std::string>& labels, std::size_t most = 60) {
    const double end = static_cast<double>(labels.size()) - 0.5;
    std::string out = fmt::format("set {0}range [{1}:{2}]\nset {0}tics ()\n", axis, axis == 'y' ? end : -0.5,
                                  axis == 'y' ? -0.5 : end);
    for (std::size_t index = 0; index < labels.size(); index += (labels.size() + most - 1) / most) {
        // The label of a tic is a format.
        out += fmt::format("set {}tics add ({} {})\n", axis,
                           quote_gnuplot(replace_all(shorten(labels[index], longest_label), "%", "%%")), index);
    }
    return out;
}

/// A range with a margin, which gnuplot cannot find by itself if all values are equal. At most six tics, so that long
/// numbers do not collide.
std::string value_commands(char axis, double least, double most, double least_step = 0) {
    const double size = std::max({std::abs(least), std::abs(most)});
    const double margin = most - least > 1e-9 * size ? 0.06 * (most - least) : size > 0 ? 0.1 * size : 1;
    const double step = std::max(round_step((most - least + (2 * margin)) / 6), least_step);
    return fmt::format(
        "set {0}range [{1:.12g}:{2:.12g}]\nset {0}tics {3:.3g}\nset format {0} '%.10g'\nset grid {0}tics linestyle "
        "100\n",
        axis, least - margin, most + margin, step);
}

/// At most six labels, since those of small numbers are long.
std::string logarithmic_commands(char axis, double least, double most) {
    double low = std::log10(least) - 0.1;
    double high = std::log10(most) + 0.1;
    if (std::floor(high) - std::ceil(low) < 1) {  // It would have fewer than two labels.
        low = std::floor(low);
        high = std::ceil(high);
    }
    return fmt::format(
        "set logscale {0}\nset {0}range [{1:.3g}:{2:.3g}]\nset {0}tics 1e{3}\nset format {0} '%g'\nset grid {0}tics "
        "linestyle 100\n",
        axis, std::pow(10, low), std::pow(10, high), std::ceil((high - low) / 5));
}

std::string scale_commands(char name, const Axis& axis, double least, double most) {
    if (!axis.categories.empty()) return category_commands(name, axis.categories, 40);
    if (axis.logarithmic) return logarithmic_commands(name, least, most);
    return axis.counts ? value_commands(name, 0, std::max({most, axis.reach, 1.0}), 1)
                       : value_commands(name, least, most);
}

Figure sideways_figure(const std::vector<std::string>& labels) {
    return {.width = 4.2 + inches_of(labels),
            .height = 1.1 + (0.24 * static_cast<double>(std::max<std::size_t>(labels.size(), 3)))};
}

std::string style_of(const Series& series, std::size_t colour) {
    constexpr std::array symbols{7, 5, 9, 13, 11, 6, 4, 8};
    const std::size_t index = colour % palette.size();
    const std::string line = fmt::format("linecolor rgb '{}' linewidth 1.6", palette[index]);
    switch (series.style) {
        case Series::Style::joined:
            return fmt::format("linespoints {} pointtype {} pointsize 0.6", line, symbols[index]);
        case Series::Style::steps:
            return fmt::format("steps {} dashtype {}", line, 1 + (index % 5));
        case Series::Style::points:
            return fmt::format("points {} pointtype {} pointsize 0.7", line, symbols[index]);
        case Series::Style::cloud:
            return "points linecolor rgb '#8A8A8A' pointtype 7 pointsize 0.3";
        case Series::Style::guide:
            return "lines linecolor rgb 'black' dashtype 2";
    }
    return "";
}

}  // namespace

double inches_of(const std::vector<std::string>& labels, std::size_t most) {
    constexpr double letter_inches = 0.075;
    std::size_t widest = 0;
    for (const std::string& label : labels) widest = std::max(widest, std::min(text_width(label), most));
    return letter_inches * static_cast<double>(widest);
}

double round_step(double rough) {
    const double unit = std::pow(10, std::floor(std::log10(rough)));
    return unit * (rough <= 2 * unit ? 2 : rough <= 5 * unit ? 5 : 10);
}

Figure interval_plot(const std::vector<Interval>& intervals, const std::string& label_axis,
                     const std::string& value_axis) {
    std::vector<std::string> labels;
    std::string data = "# position\tmean\tinner half-width\touter half-width\tlabel\n";
    double least = INFINITY;
    double most = -INFINITY;
    for (const Interval& interval : intervals) {
        data += fmt::format("{}\t{}\t{}\t{}\t{}\n", labels.size(), interval.mean, interval.inner, interval.outer,
                            one_line(interval.label));
        labels.push_back(interval.label);
        least = std::min(least, interval.mean - interval.outer);
        most = std::max(most, interval.mean + interval.outer);
    }
    const bool upright = (inches_of(labels) + 0.15) * static_cast<double>(labels.size()) < 2.5;
    Figure figure = upright ? Figure{.width = 3.4, .height = 2.7} : sideways_figure(labels);
    const char across = upright ? 'x' : 'y';
    const char along = upright ? 'y' : 'x';
    figure.data = std::move(data);
    figure.commands =
        category_commands(across, labels) + label_command(across, label_axis) + value_commands(along, least, most) +
        label_command(along, value_axis) +
        fmt::format(
            "plot data using {0}:4 with {1}errorbars linecolor rgb '#555555' pointtype 0, \\\n"
            "     data using {2} with vectors nohead linecolor rgb '{3}' linewidth 5, \\\n"
            "     data using {0} with points linecolor rgb 'black' pointtype 7 pointsize 0.5",
            upright ? "1:2" : "2:1", along, upright ? "1:($2-$3):(0):(2*$3)" : "($2-$3):1:(2*$3):(0)", palette[5]);
    return figure;
}

Figure box_plot(std::vector<Box> boxes, const std::string& value_axis) {
    std::vector<std::string> labels;
    std::string data = "# position\tleast\tfirst quartile\tmedian\tthird quartile\tgreatest\tlabel\n";
    double least = INFINITY;
    double most = -INFINITY;
    for (auto& [label, values] : boxes) {
        std::sort(values.begin(), values.end());
        data += std::to_string(labels.size());
        for (int quarter = 0; quarter <= 4; ++quarter) {
            const double at = static_cast<double>(values.size() - 1) * quarter / 4;
            data +=
                fmt::format("\t{}", std::lerp(values[static_cast<std::size_t>(at)],
                                              values[static_cast<std::size_t>(std::ceil(at))], at - std::floor(at)));
        }
        data += "\t" + one_line(labels.emplace_back(label)) + "\n";
        least = std::min(least, values.front());
        most = std::max(most, values.back());
    }
    Figure figure = sideways_figure(labels);
    figure.data = std::move(data);
    figure.commands = category_commands('y', labels) + value_commands('x', least, most) +
                      label_command('x', value_axis) +
                      fmt::format(
                          "plot data using 4:1:2:6 with xerrorbars linecolor rgb '#555555' pointtype 0, \\\n"
                          "     data using 4:1:3:5:($1-0.3):($1+0.3) with boxxyerror fillcolor rgb '{}' fillstyle "
                          "solid border rgb '#555555', \\\n"
                          "     data using 4:($1-0.3):(0):(0.6) with vectors nohead linecolor rgb 'black' linewidth 2",
                          palette[5]);
    return figure;
}

Figure series_plot(const std::vector<Series>& series, const Axis& x, const Axis& y) {
    Figure figure;
    std::vector<std::string> labels;
    std::vector<std::string> plots;
    std::pair<double, double> least{INFINITY, INFINITY};
    std::pair<double, double> most{-INFINITY, -INFINITY};
    std::size_t colour = 0;
    for (const Series& item : series) {
        if (item.points.empty()) continue;
        figure.data += "# " + one_line(item.label) + "\n";
        for (std::size_t index = 0; index < item.points.size(); ++index) {
            const auto [across, up] = item.points[index];
            figure.data +=
                fmt::format("{}\t{}{}\n", across, up,
                            item.names.empty() ? "" : "\t" + replace_all(one_line(item.names[index]), "\"", "'"));
            least = {std::min(least.first, across), std::min(least.second, up)};
            most = {std::max(most.first, across), std::max(most.second, up)};
        }
        figure.data += "\n\n";
        plots.push_back(fmt::format("data index {} using 1:2 with {} title {}", plots.size(), style_of(item, colour),
                                    quote_gnuplot(shorten(item.label, longest_label))));
        colour += item.style == Series::Style::cloud || item.style == Series::Style::guide ? 0 : 1;
        if (!item.label.empty()) labels.push_back(item.label);
    }

    const auto count = static_cast<double>(std::min<std::size_t>(x.categories.size(), 40));
    figure.width = std::max(4.0, 1 + (0.2 * count));
    figure.commands = scale_commands('x', x, least.first, most.first);
    if ((inches_of(x.categories) + 0.1) * count > figure.width - 1) {
        figure.commands += "set xtics rotate by 90 right\n";
        figure.height += inches_of(x.categories);
    }
    figure.width += inches_of(y.categories);
    figure.height =
        std::max(figure.height, 0.8 + (0.17 * static_cast<double>(std::min<std::size_t>(y.categories.size(), 40))));
    if (!labels.empty()) {
        figure.width += 0.7 + inches_of(labels);
        figure.commands += "set key outside right top Left reverse samplen 2 spacing 1.15\n";
    }
    figure.commands += scale_commands('y', y, least.second, most.second) + label_command('x', x.label) +
                       label_command('y', y.label) + "plot " + join(plots, ", \\\n     ");
    return figure;
}

}  // namespace shoplab
