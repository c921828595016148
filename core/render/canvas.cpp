#include "render/canvas.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "base/error.hpp"
#include "base/text.hpp"
#include "io/file.hpp"
#include "io/process.hpp"
#include "render/escape.hpp"

namespace shoplab {
namespace {

using BarStyle = Canvas::Bar::Style;
using LabelAlign = Canvas::Label::Align;

std::string svg_of(const Canvas::Bar& bar) {
    static const std::array<std::string, 5> edges{R"( stroke="none")", "", R"( stroke-dasharray="2 1.5")", "",
                                                  fmt::format(R"( stroke="{}" stroke-width="2")", alarm_colour)};
    return fmt::format("<rect x=\"{:.1f}\" y=\"{:.1f}\" width=\"{:.1f}\" height=\"{:.1f}\" fill=\"{}\"{}{}{}\n", bar.x,
                       bar.y, bar.width, bar.height, bar.style == BarStyle::hatched ? "url(#hatch)" : bar.fill,
                       edges[static_cast<int>(bar.style)],
                       bar.group >= 0 ? fmt::format(R"( data-group="{}")", bar.group) : "",
                       bar.tip.empty() ? "/>" : "><title>" + escape_xml(bar.tip) + "</title></rect>");
}

std::string svg_of(const Canvas::Label& label) {
    const double baseline = 0.35 * label.size;
    const std::string place =
        label.align == LabelAlign::upright
            ? fmt::format(R"svg(transform="translate({:.1f} {:.1f})rotate(-90)")svg", label.x + baseline, label.y)
            : fmt::format(R"(x="{:.1f}" y="{:.1f}")", label.x, label.y + baseline);
    return fmt::format("<text {}{} font-size=\"{}\"{}>{}</text>\n", place,
                       label.align == LabelAlign::left    ? R"( text-anchor="start")"
                       : label.align == LabelAlign::right ? R"( text-anchor="end")"
                                                          : "",
                       label.size, label.alarming ? fmt::format(R"( fill="{}")", alarm_colour) : "",
                       escape_xml(label.text));
}

/// The gnuplot commands of one page.
class PdfPage {
public:
    double height = 0;

    void add(const Canvas& canvas) {
        for (const Canvas::Bar& bar : canvas.bars) {
            // gnuplot's patterns have white between their lines, so nothing needs to lie under them.
            const std::string row = fmt::format("{:.2f} {:.2f} {:.2f} {:.2f} 0x{}\n", bar.x, bar.x + bar.width,
                                                height + bar.y, height + bar.y + bar.height, bar.fill.substr(1));
            if (bar.style != BarStyle::hatched) layers_.front() += row;
            if (bar.style != BarStyle::plain) layers_[static_cast<int>(bar.style)] += row;
        }
        for (const Canvas::Label& label : canvas.labels) {
            constexpr std::array alignments{"left", "center", "right", "center rotate by 90"};
            labels_ += fmt::format("set label {} at {:.1f},{:.1f} {} font ',{:.2f}' textcolor rgb '{}' front\n",
                                   quote_gnuplot(label.text), label.x, height + label.y,
                                   alignments[static_cast<int>(label.align)], label.size,
                                   label.alarming ? alarm_colour : "black");
        }
        height += canvas.height;
    }

    std::string commands() const {
        static const std::array<std::string, 5> styles{
            "linecolor rgb variable fillstyle solid noborder", "linecolor rgb '#333333' linewidth 0.5 fillstyle empty",
            "linecolor rgb '#333333' linewidth 0.5 dashtype (2,2) fillstyle empty",
            "linecolor rgb '#555555' linewidth 0.5 fillstyle pattern 6",
            fmt::format("linecolor rgb '{}' linewidth 2.5 fillstyle empty", alarm_colour)};
        std::string out = "unset label\n" + labels_;
        std::string plot = "plot NaN";
        for (std::size_t layer = 0; layer < layers_.size(); ++layer) {
            if (layers_[layer].empty()) continue;
            out += fmt::format("$layer{} << END\n{}END\n", layer, layers_[layer]);
            plot += fmt::format(", $layer{} using 1:3:1:2:3:4{} with boxxyerror {}", layer, layer == 0 ? ":5" : "",
                                styles[layer]);
        }
        return out + plot + "\n";
    }

private:
    std::array<std::string, 5> layers_;  ///< The fills, and then the edges by style.
    std::string labels_;
};

std::string pdf_script(const std::vector<Canvas>& canvases) {
    constexpr double pixels_per_inch = 96;
    const double width = canvases.front().width;
    // A4 on its side, unless a canvas needs more. The first, a heading, never stands alone.
    double room = std::max(0.707 * width, canvases.front().height + (canvases.size() > 1 ? canvases[1].height : 0));
    for (const Canvas& canvas : canvases) room = std::max(room, canvas.height);
    std::vector<PdfPage> pages(1);
    for (const Canvas& canvas : canvases) {
        if (pages.back().height + canvas.height > room) pages.emplace_back();
        pages.back().add(canvas);
    }
    const double height = pages.size() == 1 ? pages.front().height : room;
    std::string script = fmt::format(
        "set encoding utf8\nset terminal pdfcairo size {:.3f}in,{:.3f}in font 'DejaVu Sans,10' fontscale 0.5625 "
        "noenhanced\n"
        "set output 'chart.pdf'\nunset key\nunset tics\nunset border\nset margins 0, 0, 0, 0\n"
        "set xrange [0:{}]\nset yrange [{}:0]\n",
        width / pixels_per_inch, height / pixels_per_inch, width, height);
    for (const PdfPage& page : pages) script += page.commands();
    return script + "unset output\n";
}

}  // namespace

double pixels_of(std::string_view text, double size) {
    // The characters of three bytes and more are mostly East Asian, and square.
    const auto wide = std::ranges::count_if(text, [](unsigned char byte) { return byte >= 0xE3; });
    return size * ((0.6 * static_cast<double>(text_width(text))) + (0.4 * static_cast<double>(wide)));
}

std::string canvases_to_svg(const std::vector<Canvas>& canvases, const std::string& css_class) {
    std::string body;
    double height = 0;
    for (const Canvas& canvas : canvases) {
        body += fmt::format("<g transform=\"translate(0 {})\">\n<g stroke=\"#333\" stroke-width=\".5\">\n", height);
        for (const Canvas::Bar& bar : canvas.bars) body += svg_of(bar);
        body += "</g>\n<g text-anchor=\"middle\" pointer-events=\"none\">\n";
        for (const Canvas::Label& label : canvas.labels) body += svg_of(label);
        body += "</g>\n</g>\n";
        height += canvas.height;
    }
    return fmt::format(
        R"svg(<svg xmlns="http://www.w3.org/2000/svg" class="{2}" width="{0}" height="{1}" viewBox="0 0 {0} {1}" font-family="sans-serif">
<defs><pattern id="hatch" width="4" height="4" patternUnits="userSpaceOnUse" patternTransform="rotate(45)"><rect width="4" height="4" fill="#fff"/><rect width="1.6" height="4" fill="#555"/></pattern></defs>
<rect width="100%" height="100%" fill="#fff"/>
{3}</svg>
)svg",
        canvases.front().width, height, css_class, body);
}

std::string canvases_to_pdf(const std::vector<Canvas>& canvases) {
    const auto gnuplot = find_program("gnuplot");
    if (!gnuplot)
        throw InputError{"a PDF file needs gnuplot (on Debian: apt install gnuplot-nox); an SVG file does not"};
    const TemporaryFolder folder;
    write_file(folder.path() / "chart.gp", pdf_script(canvases));
    ChildProcess child{{*gnuplot, {"--default-settings", "chart.gp"}, folder.path(), folder.path() / "log"}};
    if (child.wait_for(600) == 0) return read_bytes(folder.path() / "chart.pdf");
    throw InputError{"a PDF file needs gnuplot with cairo, and an SVG file does not; gnuplot failed: " +
                     shorten(one_line(trim(read_text(folder.path() / "log"))), 300)};
}

}  // namespace shoplab
