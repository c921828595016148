#include <fmt/format.h>

#include "base/text.hpp"
#include "render/escape.hpp"
#include "render/page.hpp"

namespace shoplab {
namespace {

constexpr const char* page_style =
#include "page.css.inc"
    ;
constexpr const char* page_script =
#include "page.js.inc"
    ;
/// Its SHA-256, in hexadecimal digits.
constexpr std::string_view script_hash =
#include <utility>
#include "page.js.sha256.inc"
    ;

/// The page may run its own script and no other, and may load nothing.
std::string security_policy() {
    constexpr std::string_view letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    const std::string digits = std::string{script_hash} + "00";
    std::string base64;
    for (std::size_t at = 0; at < digits.size(); at += 3) {
        const std::size_t bits = std::stoul(digits.substr(at, 3), nullptr, 16);
        base64 += {letters[bits / 64], letters[bits % 64]};
    }
    base64.back() = '=';
    return "default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-" + base64 + "'";
}

/// The most cells that one table may show, so that those of a page come to about a megabyte.
std::size_t cells_for_a_table(const std::vector<Page::Block>& blocks) {
    constexpr std::size_t most_cells = 60'000;
    std::size_t allowed = most_cells / 2;
    for (; allowed > 500; allowed -= allowed / 10) {
        std::size_t cells = 0;
        for (const Page::Block& block : blocks) {
            if (const Table* table = Page::table_in(block))
                cells += std::min(table->rows.size() * table->header.size(), allowed);
        }
        if (cells <= most_cells) break;
    }
    return allowed;
}

/// Links to NAME with each ending.
std::string file_links(const std::string& name, const std::vector<std::string>& endings) {
    std::vector<std::string> links;
    for (const std::string& ending : endings)
        links.push_back(fmt::format("<a href=\"./{0}{1}\">{2}{1}</a>", name, ending, links.empty() ? name : ""));
    return "<span class=\"files\">" + join(links) + "</span>";
}

class HtmlWriter {
public:
    std::string contents;
    std::string body;

    explicit HtmlWriter(std::size_t table_cells) : table_cells_{table_cells} {}

    void end_section() { body += std::exchange(in_fold_, false) ? "</details>\n" : ""; }

    void operator()(const Page::Heading& heading) {
        if (heading.level == 2) end_section();
        const std::string element =
            fmt::format("<h{0} id=\"section-{1}\">{2}</h{0}>", heading.level, ++sections_, escape_xml(heading.text));
        body += heading.is_folded ? "<details class=\"section\"><summary>" + element + "</summary>\n" : element + "\n";
        in_fold_ = in_fold_ || heading.is_folded;
        if (heading.level == 2)
            contents += fmt::format("<a href=\"#section-{}\">{}</a>\n", sections_, escape_xml(heading.text));
    }

    void operator()(const Page::Paragraph& paragraph) {
        body += fmt::format("<p{}>{}</p>\n", paragraph.finding ? " class=\"finding\"" : "", escape_xml(paragraph.text));
    }

    void operator()(const Page::Links& links) {
        body += "<p class=\"note\">" + escape_xml(links.text);
        for (const auto& [label, path] : links.targets)
            body += fmt::format(" <a href=\"./{}\">{}</a>", escape_xml(path), escape_xml(label));
        body += "</p>\n";
    }

    void operator()(const Page::Listing& listing) {
        body += "<pre>";
        for (const std::string& line : split(trim(listing.text), '\n')) body += escape_xml(line) + "\n";
        body += "</pre>\n";
    }

    void operator()(const Table& table) { add_table(table, "div", "div class=\"title\"", "div"); }
    void operator()(const Page::Folded& folded) { add_table(folded.table, "details", "summary", "summary"); }

    void operator()(const Figure& figure) {
        if (figure.svg.empty()) {
            body += fmt::format("<p class=\"note\">The figure {} is missing: {}</p>\n", figure.name,
                                escape_xml(figure.error));
            return;
        }
        const std::string files =
            file_links("figures/" + figure.name, words_of(figure.error.empty() ? ".pdf .svg .dat" : ".svg .dat"));
        body += fmt::format("<figure id=\"figure-{}\">{}<figcaption>{} {}</figcaption></figure>\n", figure.name,
                            figure.svg, escape_xml(figure.caption), files);
    }

    void operator()(const Page::Chart& chart) {
        body += fmt::format("<figure id=\"figure-{}\">{}</figure>\n", chart.name, chart.svg);
    }

private:
    void add_table(const Table& whole, const char* box, const char* open_title, const char* close_title) {
        const Table table =
            whole.head(std::max<std::size_t>(table_cells_ / whole.header.size(), 12), "tables/" + whole.name + ".csv");
        body += fmt::format("<{} class=\"table\"><{}>{} {}</{}>\n<div class=\"scroll\">{}</div>\n", box, open_title,
                            escape_xml(table.title), file_links("tables/" + table.name, {".csv", ".md", ".tex"}),
                            close_title, table.to_html());
        for (const std::string& note : table.notes) body += "<p class=\"note\">" + escape_xml(note) + "</p>\n";
        body += fmt::format("</{}>\n", box);
    }

    std::size_t table_cells_;
    int sections_ = 0;
    bool in_fold_ = false;
};

}  // namespace

std::string Page::to_html() const {
    HtmlWriter writer{cells_for_a_table(blocks)};
    for (const Block& block : blocks) std::visit(writer, block);
    writer.end_section();
    return fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{0}">
<style>
{1}</style>
<title>{2}</title>
</head>
<body>
<h1>{2}</h1>
<nav>
{3}</nav>
{4}<script>{5}</script>
</body>
</html>
)",
                       security_policy(), page_style, escape_xml(title), writer.contents, writer.body, page_script);
}

}  // namespace shoplab
