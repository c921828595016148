#pragma once

#include <string>
#include <vector>

namespace shoplab {

/// A drawing of rectangles and text, in pixels from its top left corner.
struct Canvas {
    struct Bar {
        enum class Style { plain, outlined, dashed, hatched, alarming };
        double x = 0;
        double y = 0;
        double width = 0;
        double height = 0;
        std::string fill;  ///< As #RRGGBB.
        Style style = Style::plain;
        std::string tip;
        int group = -1;  ///< On a page, the bars of a group light up together under the pointer.
    };
    struct Label {
        enum class Align { left, centre, right, upright };
        double x = 0;
        double y = 0;  ///< Of the middle of the text.
        std::string text;
        Align align = Align::left;
        double size = 11;
        bool alarming = false;
    };

    double width = 0;
    double height = 0;
    std::vector<Bar> bars;
    std::vector<Label> labels;  ///< They lie over all bars.
};

/// The colour of what is alarming.
inline constexpr const char* alarm_colour = "#C00000";

/// About how many pixels `text` takes in a font of this size.
double pixels_of(std::string_view text, double size);

/// One SVG element with canvases of one width below each other.
std::string canvases_to_svg(const std::vector<Canvas>& canvases, const std::string& css_class);
/// The bytes of a PDF file that has as many canvases on each page as fit. Needs gnuplot with cairo.
std::string canvases_to_pdf(const std::vector<Canvas>& canvases);

}  // namespace shoplab
