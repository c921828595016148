#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace shoplab {

/// A plot for gnuplot, with its data.
struct Figure {
    std::string name;  ///< The stem of its files.
    std::string caption;
    double width = 4.4;  ///< In inches.
    double height = 3;
    std::string commands;  ///< Settings and one plot command, which reads the data from the file named by `data`.
    std::string data;      ///< Columns separated by tabs; data sets by two empty lines.
    std::string svg;       ///< Once drawn: an element for a page.
    std::string error;     ///< Why it was not drawn, or not as PDF.

    /// Writes NAME.svg and NAME.pdf when run beside NAME.dat.
    std::string script() const;
    /// Its first part, which writes only the SVG.
    std::string svg_script() const;
};

/// Writes each figure's script and data to `folder`, and draws it there if gnuplot is installed, `threads` at a time.
void draw_figures(const std::vector<Figure*>& figures, const std::filesystem::path& folder, int threads);

}  // namespace shoplab
