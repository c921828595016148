#pragma once

#include "render/figure.hpp"

namespace shoplab {

inline constexpr std::size_t longest_label = 44;

/// About the width of the widest label, if each is cut to `most` characters.
double inches_of(const std::vector<std::string>& labels, std::size_t most = longest_label);
/// The least of 2, 5 and 10 times a power of ten that is at least `rough`.
double round_step(double rough);

// The kinds of figure. Each leaves its name and caption to the caller.

struct Interval {
    std::string label;
    double mean = 0;
    double inner = 0;  ///< Half-widths.
    double outer = 0;
};
/// Upright if the labels are short, and else on its side.
Figure interval_plot(const std::vector<Interval>& intervals, const std::string& label_axis,
                     const std::string& value_axis);

struct Box {
    std::string label;
    std::vector<double> values;
};
/// Quartiles, with whiskers to the extremes.
Figure box_plot(std::vector<Box> boxes, const std::string& value_axis);

struct Series {
    enum class Style { joined, steps, points, cloud, guide };

    std::string label;  ///< Empty for none in the key.
    std::vector<std::pair<double, double>> points;
    Style style = Style::joined;
    std::vector<std::string> names;  ///< Of the points, if they have any. They show only in the data.
};
struct Axis {
    std::string label;
    std::vector<std::string> categories;  ///< If any, they stand at 0, 1, 2...
    bool logarithmic = false;
    bool counts = false;  ///< It begins at 0, and has only whole numbers.
    double reach = 0;     ///< If it counts: it goes at least so far.

    static Axis of_shares(std::string label) { return {.label = std::move(label), .counts = true, .reach = 100}; }
};
/// At most eight series have colours of their own; each also has its own symbol or dash.
Figure series_plot(const std::vector<Series>& series, const Axis& x, const Axis& y);

}  // namespace shoplab
