#pragma once

#include <variant>

#include "render/figure.hpp"
#include "render/table.hpp"

namespace shoplab {

/// A report: headings, paragraphs, tables and figures in order.
struct Page {
    struct Heading {
        std::string text;
        int level = 2;
        bool is_folded = false;  ///< Its section shows only when the reader opens it.

        static Heading folded(std::string text) { return {std::move(text), 2, true}; }
    };
    struct Paragraph {
        std::string text;
        bool finding = false;
    };
    struct Listing {
        std::string text;
    };
    /// An SVG element that is drawn already.
    struct Chart {
        std::string name;
        std::string svg;
    };
    /// A table that shows only when the reader opens it.
    struct Folded {
        Table table;
    };
    /// A line of text, and then links: each a label and a path relative to the page.
    struct Links {
        std::string text;
        std::vector<std::pair<std::string, std::string>> targets;
    };
    using Block = std::variant<Heading, Paragraph, Links, Listing, Table, Folded, Figure, Chart>;

    std::string title;
    std::vector<Block> blocks;

    /// The block's table, folded or not; or null.
    static auto* table_in(auto& block) {
        auto* folded = std::get_if<Folded>(&block);
        return folded != nullptr ? &folded->table : std::get_if<Table>(&block);
    }

    void add(Block block) { blocks.push_back(std::move(block)); }
    void say(std::string text) { add(Paragraph{std::move(text)}); }

    /// Adds the blocks of a page that is one of several on like subjects. Its sections' headings begin with `heading`,
    /// and the names of its files end in `suffix`, unless that is empty.
    void append(Page part, const std::string& heading, const std::string& suffix);

    /// Without the figures.
    std::string to_text() const;
    /// One document that needs no other file. Its tables sort and filter; very long ones are cut short.
    std::string to_html() const;

    /// Writes report.html, tables/ and figures/, and removes the files of an earlier report that this one does not
    /// have. Returns the first reason why a figure was not drawn, or "".
    std::string write(const std::filesystem::path& folder, int threads);
};

/// If the last report in `folder` has the file `sign`, keeps its files from the next, and its page as run-report.html.
void set_report_aside(const std::filesystem::path& folder, const std::string& sign);
/// Lets the next report replace that one too.
void drop_report_aside(const std::filesystem::path& folder);

}  // namespace shoplab
