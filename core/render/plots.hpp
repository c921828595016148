#pragma once

#include "render/figure.hpp"

namespace shoplab {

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
};
struct Axis {
    std::string label;
    std::vector<std::string> categories;  ///< If any, they stand at 0, 1, 2...
    bool logarithmic = false;
};
/// At most eight series have colours of their own; each also has its own symbol or dash.
Figure series_plot(const std::vector<Series>& series, const Axis& x, const std::string& y_label);

}  // namespace shoplab
