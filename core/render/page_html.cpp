#include <fmt/format.h>

#include "base/text.hpp"
#include "render/escape.hpp"
#include "render/page.hpp"

namespace shoplab {
namespace {

constexpr const char* head = R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<style>
body { font: 15px/1.5 system-ui, sans-serif; color: #1b1b1b; background: #fff; max-width: 1120px; margin: 0 auto; padding: 1em 1.5em 4em; }
h1 { font-size: 1.7em; margin-bottom: .3em; overflow-wrap: anywhere; }
h2 { margin-top: 2em; border-bottom: 1px solid #ccc; }
p { max-width: 62em; overflow-wrap: anywhere; }
nav { display: flex; flex-wrap: wrap; gap: 0 1.3em; margin-bottom: 1.2em; }
a { color: #0062a0; }
.finding { background: #eef6fb; border-left: 4px solid #0072B2; padding: .5em 1em; margin: 0; max-width: none; }
.table { margin: 1.4em 0; }
.scroll { overflow-x: auto; }
.title, summary { font-weight: 600; }
summary { cursor: pointer; }
details.table { margin: .5em 0; }
.note, figcaption, .files { font-size: .87em; color: #555; font-weight: normal; margin: .25em 0; }
table { border-collapse: collapse; border-top: 2px solid #333; border-bottom: 2px solid #333; font-size: .9em; margin: .3em 0; font-variant-numeric: tabular-nums; }
th { border-bottom: 1px solid #333; vertical-align: bottom; }
th, td { padding: .15em .7em; text-align: left; }
td.number { white-space: nowrap; }
.number { text-align: right; }
tbody tr:nth-child(even) { background: #f5f5f5; }
figure { display: inline-block; vertical-align: top; margin: .8em 1.2em .8em 0; max-width: 100%; }
figcaption { contain: inline-size; }
svg { max-width: 100%; height: auto; }
pre { background: #f5f5f5; padding: .8em 1em; overflow-x: auto; font-size: .87em; }
</style>
)";

class HtmlWriter {
public:
    std::string contents;
    std::string body;

    void operator()(const Page::Heading& heading) {
        body +=
            fmt::format("<h{0} id=\"section-{1}\">{2}</h{0}>\n", heading.level, ++sections_, escape_xml(heading.text));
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
        body += fmt::format(
            "<figure id=\"figure-{0}\">{1}<figcaption>{2} <span "
            "class=\"files\">figures/{0}.{3}</span></figcaption></figure>\n",
            figure.name, figure.svg, escape_xml(figure.caption), figure.error.empty() ? "pdf" : "svg");
    }

    void operator()(const Page::Chart& chart) {
        body += fmt::format("<figure id=\"figure-{}\">{}</figure>\n", chart.name, chart.svg);
    }

private:
    void add_table(const Table& whole, const char* box, const char* open_title, const char* close_title) {
        const Table table =
            whole.head(whole.header.size() > 3 && whole.rows.size() > 100 ? 12 : 100, "tables/" + whole.name + ".csv");
        body += fmt::format(
            "<{} class=\"table\"><{}>{} <span class=\"files\">tables/{}.csv, .md, .tex</span></{}>\n<div "
            "class=\"scroll\">{}</div>\n",
            box, open_title, escape_xml(table.title), table.name, close_title, table.to_html());
        for (const std::string& note : table.notes) body += "<p class=\"note\">" + escape_xml(note) + "</p>\n";
        body += fmt::format("</{}>\n", box);
    }

    int sections_ = 0;
};

}  // namespace

std::string Page::to_html() const {
    HtmlWriter writer;
    for (const Block& block : blocks) std::visit(writer, block);
    return fmt::format("{0}<title>{1}</title>\n</head>\n<body>\n<h1>{1}</h1>\n<nav>\n{2}</nav>\n{3}</body>\n</html>\n",
                       head, escape_xml(title), writer.contents, writer.body);
}

}  // namespace shoplab
