#include "render/figure.hpp"

#include <fmt/format.h>

#include <deque>

#include "base/text.hpp"
#include "io/file.hpp"
#include "io/process.hpp"

namespace shoplab {
namespace {

/// gnuplot's document as an element of a page, where its ids would clash with those of other figures.
std::string as_element(const std::string& document, const std::string& name) {
    std::string svg = document.substr(std::min(document.find("<svg"), document.size()));
    for (const char* mark : {" id='", " id=\"", "href='#", "href=\"#", "=\"url(#", "='url(#"}) {
        std::string out;
        std::size_t done = 0;
        for (std::size_t at = svg.find(mark); at != std::string::npos; at = svg.find(mark, done)) {
            const std::size_t end = at + std::string_view{mark}.size();
            const std::size_t edge = svg.find_last_of("<>", at);
            const bool in_tag = svg[edge] == '<';
            out += svg.substr(done, end - done) + (in_tag ? name + "-" : "");
            done = end;
        }
        svg = out + svg.substr(done);
    }
    return replace_all(svg, "<title>Gnuplot</title>", "");
}

class Drawing {
public:
    Drawing(Figure& figure, const std::filesystem::path& gnuplot, const std::filesystem::path& folder,
            const std::filesystem::path& log)
        : figure_{figure},
          gnuplot_{gnuplot},
          folder_{folder},
          log_{log},
          child_{{gnuplot, {"--default-settings", figure.name + ".gp"}, folder, log}} {}

    void finish() {
        if (child_.wait_for(60) != 0) {
            const std::string cause = shorten(one_line(trim(read_text(log_))), 300);
            remove(folder_ / (figure_.name + ".pdf"));
            // A gnuplot that was built without cairo can still draw the SVG.
            const std::filesystem::path script = log_.string() + ".gp";
            write_file(script, figure_.svg_script());
            const bool has_svg = ChildProcess{{gnuplot_, {"--default-settings", script}, folder_}}.wait_for(60) == 0;
            figure_.error = (has_svg ? "there are SVG files but no PDF files, which need a gnuplot with cairo: "
                                     : "gnuplot failed: ") +
                            cause;
            if (!has_svg) return;
        }
        figure_.svg = as_element(read_text(folder_ / (figure_.name + ".svg")), figure_.name);
    }

private:
    Figure& figure_;
    std::filesystem::path gnuplot_;
    std::filesystem::path folder_;
    std::filesystem::path log_;
    ChildProcess child_;
};

}  // namespace

std::string Figure::svg_script() const {
    return fmt::format(R"(# Run `gnuplot {0}.gp` in this folder. Edit a copy: the next report replaces this file.
data = '{0}.dat'
set encoding utf8
set terminal svg size {1:.0f},{2:.0f} font 'DejaVu Sans,11' noenhanced background 'white'
set output '{0}.svg'
set datafile separator tab
set border 3 linecolor rgb '#555555'
set tics nomirror out scale 0.6 textcolor rgb 'black'
set style line 100 linecolor rgb '#E2E2E2' linewidth 1
unset key
{3}
unset output
)",
                       name, 100 * width, 100 * height, commands);
}

std::string Figure::script() const {
    return svg_script() + fmt::format(R"(
set terminal pdfcairo size {1:.2f}in,{2:.2f}in font 'DejaVu Sans,10' noenhanced
set output '{0}.pdf'
replot
unset output
)",
                                      name, width, height);
}

void draw_figures(const std::vector<Figure*>& figures, const std::filesystem::path& folder, int threads) {
    const auto gnuplot = find_program("gnuplot");
    std::optional<TemporaryFolder> logs;
    std::deque<Drawing> under_way;
    for (Figure* figure : figures) {
        write_file(folder / (figure->name + ".gp"), figure->script());
        write_file(folder / (figure->name + ".dat"), figure->data);
        for (const char* extension : {".svg", ".pdf"}) remove(folder / (figure->name + extension));
        if (!gnuplot) {
            figure->error =
                "gnuplot is not installed. Install it (on Debian: apt install gnuplot-nox) and make the report again.";
            continue;
        }
        if (!logs) logs.emplace();
        for (; std::ssize(under_way) >= threads; under_way.pop_front()) under_way.front().finish();
        under_way.emplace_back(*figure, *gnuplot, absolute(folder), logs->path() / figure->name);
    }
    for (Drawing& drawing : under_way) drawing.finish();
}

}  // namespace shoplab
