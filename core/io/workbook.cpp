#include "io/workbook.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <pugixml.hpp>
#include <utility>

#include "base/notices.hpp"
#include "base/text.hpp"
#include "io/cell_format.hpp"
#include "io/encoding.hpp"
#include "io/zip_archive.hpp"

namespace shoplab {
namespace {

/// Some programs write the names of elements with a prefix.
std::string_view local_name(std::string_view name) { return name.substr(name.find(':') + 1); }

std::vector<pugi::xml_node> children_named(const pugi::xml_node& parent, std::string_view name) {
    std::vector<pugi::xml_node> found;
    for (const pugi::xml_node& node : parent.children()) {
        if (local_name(node.name()) == name) found.push_back(node);
    }
    return found;
}

pugi::xml_node child_named(const pugi::xml_node& parent, std::string_view name) {
    return parent.find_child([&](const pugi::xml_node& node) { return local_name(node.name()) == name; });
}

/// Of a shared or an inline string, which may be in several runs.
std::string rich_text(const pugi::xml_node& item) {
    std::string text = child_named(item, "t").child_value();
    for (const pugi::xml_node& run : children_named(item, "r")) text += child_named(run, "t").child_value();
    return one_line(mend_utf8(replace_all(std::move(text), "_x000D_", "")));
}

struct SheetCell {
    int row = 0;
    int column = 0;
    std::string text;
    std::optional<double> number;
    CellFormat format = CellFormat::number;
};

class Workbook {
public:
    struct Sheet {
        std::string name;
        std::string part;
        bool hidden = false;
    };

    Workbook(std::string_view bytes, const Place& place, std::size_t most)
        : place_{place}, archive_{bytes, place, most}, most_{most}, text_left_{most} {
        std::string main = "xl/workbook.xml";
        for (const auto& [id, link] : links_of("")) main = link.type == "officeDocument" ? link.part : main;
        const pugi::xml_document book = parse_part(main);
        if (local_name(book.document_element().name()) != "workbook")
            fail("this archive is no Excel workbook; save the table as .xlsx or as CSV");
        epoch_1904_ = child_named(book.document_element(), "workbookPr").attribute("date1904").as_bool();
        std::map<std::string, Link> links = links_of(main);
        for (const pugi::xml_node& sheet : children_named(child_named(book.document_element(), "sheets"), "sheet")) {
            const Link& link =
                links[sheet.find_attribute([](const auto& it) { return local_name(it.name()) == "id"; }).value()];
            if (link.type == "worksheet")
                sheets.push_back({one_line(mend_utf8(sheet.attribute("name").value())), link.part,
                                  std::string_view{sheet.attribute("state").as_string("visible")} != "visible"});
        }
        for (const auto& [id, link] : links) {
            if (link.type == "styles") read_formats(parse_part(link.part));
            if (link.type == "sharedStrings") read_strings(parse_part(link.part));
        }
    }

    /// Those that are not empty, by row. Sets `hides` if the sheet hides rows or columns.
    std::vector<SheetCell> cells_of(const Sheet& sheet, bool& hides) {
        const pugi::xml_document document = parse_part(sheet.part);
        const auto is_hidden = [](const pugi::xml_node& node) { return node.attribute("hidden").as_bool(); };
        hides = static_cast<bool>(child_named(document.document_element(), "cols").find_child(is_hidden));
        std::vector<SheetCell> cells;
        int row = 0;
        for (const pugi::xml_node& line :
             children_named(child_named(document.document_element(), "sheetData"), "row")) {
            const int above = std::exchange(row, line.attribute("r").as_int(row + 1));
            hides = hides || is_hidden(line);
            int column = 0;
            for (const pugi::xml_node& node : children_named(line, "c")) {
                const int before = std::exchange(column, column_of(node.attribute("r").value(), column + 1));
                if (row <= above || row > last_row || column <= before || column > last_column) damaged(sheet.part);
                SheetCell cell = read_cell(node, sheet.part);
                cell.row = row;
                cell.column = column;
                if (cell.number || !trim(cell.text).empty()) cells.push_back(std::move(cell));
            }
            if (row < 0 || row > last_row) damaged(sheet.part);
        }
        return cells;
    }

    std::string to_csv(const std::vector<SheetCell>& cells) const {
        const int width = std::ranges::max_element(cells, {}, &SheetCell::column)->column;
        const bool seconds = std::ranges::any_of(cells, [](const SheetCell& cell) {
            return cell.number && (cell.format == CellFormat::seconds ||
                                   (cell.format == CellFormat::minutes && has_seconds(*cell.number)));
        });
        std::string text;
        int row = 1;
        int column = 1;
        for (const SheetCell& cell : cells) {
            if (cell.row > row) text.append(width - std::exchange(column, 1), ',').append(cell.row - row, '\n');
            text.append(cell.column - column, ',');
            row = cell.row;
            column = cell.column;
            const CellFormat format = seconds && cell.format == CellFormat::minutes ? CellFormat::seconds : cell.format;
            text += cell.number ? format_cell(*cell.number, format, epoch_1904_) : quoted(cell.text);
            if (text.size() + (static_cast<std::size_t>(width) * 32) > most_) too_large();
            if (text.size() > most_cells && text.size() > 100 * cells.size() + (most_ - text_left_)) too_large();
        }
        return text.append(width - column, ',') + "\n";
    }

    [[noreturn]] void fail(const std::string& message) const { throw InputError{place_, message}; }

    std::vector<Sheet> sheets;

private:
    struct Link {
        std::string type;
        std::string part;
    };
    static constexpr int last_row = 1'048'576;
    static constexpr int last_column = 16'384;
    static constexpr std::size_t most_cells = 8'000'000;

    [[noreturn]] void damaged(const std::string& part) const {
        fail(fmt::format("the part {} of this workbook is damaged; save it again", one_line(mend_utf8(part))));
    }
    [[noreturn]] void too_large() const {
        fail("unpacked, this workbook is larger than the limit; remove stray cells, or save the table as CSV");
    }

    /// A number that is stored as text stays a number.
    static std::string quoted(const std::string& text) {
        return parse_real(trim(text)) ? std::string{trim(text)} : '"' + replace_all(text, "\"", "\"\"") + '"';
    }

    /// From a reference such as AB12.
    static int column_of(std::string_view reference, int otherwise) {
        int column = 0;
        for (const char letter : reference.substr(0, 4)) {
            if (letter < 'A' || letter > 'Z') break;
            column = (26 * column) + (letter - 'A' + 1);
        }
        return column > 0 ? column : otherwise;
    }

    /// Empty if there is no such part.
    pugi::xml_document parse_part(const std::string& part) {
        pugi::xml_document document;
        const std::optional<std::string> xml = archive_.read(part);
        if (!xml) return document;
        // Each element and attribute takes far more memory in the tree than in the text.
        marks_ += std::ranges::count(*xml, '<') + std::ranges::count(*xml, '=');
        if (marks_ > most_cells) too_large();
        if (!document.load_buffer(xml->data(), xml->size(), pugi::parse_default | pugi::parse_ws_pcdata_single))
            damaged(part);
        return document;
    }

    /// By id: the parts that `part` refers to, or for "" those of the whole package.
    std::map<std::string, Link> links_of(const std::filesystem::path& part) {
        const std::filesystem::path folder = part.parent_path();
        const pugi::xml_document list = parse_part((folder / "_rels" / (part.filename().string() + ".rels")).string());
        std::map<std::string, Link> links;
        for (const pugi::xml_node& link : list.document_element().children()) {
            const std::string type = link.attribute("Type").value();
            links[link.attribute("Id").value()] = {
                type.substr(type.rfind('/') + 1),
                (folder / link.attribute("Target").value()).lexically_normal().relative_path().string()};
        }
        return links;
    }

    void read_strings(const pugi::xml_document& document) {
        for (const pugi::xml_node& item : children_named(document.document_element(), "si"))
            strings_.push_back(rich_text(item));
    }

    void read_formats(const pugi::xml_document& document) {
        std::map<int, CellFormat> custom;
        for (const pugi::xml_node& format : child_named(document.document_element(), "numFmts").children())
            custom[format.attribute("numFmtId").as_int()] = custom_format(format.attribute("formatCode").value());
        for (const pugi::xml_node& style : children_named(child_named(document.document_element(), "cellXfs"), "xf")) {
            const int id = style.attribute("numFmtId").as_int();
            formats_.push_back(custom.contains(id) ? custom[id] : built_in_format(id));
        }
    }

    SheetCell read_cell(const pugi::xml_node& node, const std::string& part) {
        const std::string_view type = node.attribute("t").as_string("n");
        const std::string_view value = child_named(node, "v").child_value();
        SheetCell cell;
        if (type == "inlineStr") {
            cell.text = rich_text(child_named(node, "is"));
        } else if (value.empty()) {
            cell.text = !child_named(node, "f").empty() && type != "str" ? uncomputed_cell : "";
        } else if (type == "s") {
            const auto index = static_cast<std::size_t>(parse_integer(value).value_or(-1));
            if (index >= strings_.size()) damaged(part);
            cell.text = strings_[index];
        } else if (type == "n") {
            cell.number = parse_real(trim(value));
            if (!cell.number) damaged(part);
            const std::size_t style = node.attribute("s").as_uint();
            if (style < formats_.size()) cell.format = formats_[style];
        } else {
            cell.text = type != "b" ? one_line(mend_utf8(value)) : value == "0" ? "FALSE" : "TRUE";
        }
        // One long shared string may stand in any number of cells.
        if (cell.text.size() > text_left_) too_large();
        text_left_ -= cell.text.size();
        return cell;
    }

    Place place_;
    ZipArchive archive_;
    std::size_t most_;
    std::size_t text_left_;
    std::size_t marks_ = 0;
    bool epoch_1904_ = false;
    std::vector<std::string> strings_;
    std::vector<CellFormat> formats_;  ///< By style.
};

std::vector<Workbook::Sheet> candidate_sheets(const Workbook& book, const std::string& wanted) {
    std::vector<Workbook::Sheet> found = book.sheets;
    std::erase_if(found, [&](const auto& sheet) {
        return wanted.empty() ? sheet.hidden : lower_case(sheet.name) != lower_case(wanted);
    });
    if (wanted.empty() || !found.empty()) return found;
    const std::int64_t number = parse_integer(wanted).value_or(0);
    if (number < 1 || number > std::ssize(book.sheets))
        book.fail(fmt::format("this workbook has no sheet '{}'{}", wanted, suggest(wanted, names_of(book.sheets))));
    return {book.sheets[number - 1]};
}

}  // namespace

bool is_workbook(std::string_view bytes) { return bytes.starts_with("PK\x03\x04"); }

std::string workbook_to_csv(std::string_view bytes, const std::string& sheet, const Place& place, std::size_t most) {
    struct Filled {
        std::string name;
        std::vector<SheetCell> cells;
        bool hides = false;
    };
    Workbook book{bytes, place, most};
    std::vector<Filled> filled;
    for (const Workbook::Sheet& candidate : candidate_sheets(book, sheet)) {
        Filled own{candidate.name};
        own.cells = book.cells_of(candidate, own.hides);
        if (!own.cells.empty()) filled.push_back(std::move(own));
    }
    if (filled.empty())
        book.fail(sheet.empty() ? "every sheet of this workbook is empty" : "the sheet '" + sheet + "' is empty");
    const std::size_t filled_count = filled.size();
    const auto is_prose = [](const Filled& own) {
        return std::ranges::count_if(own.cells, [](const SheetCell& cell) {
                   return cell.format != CellFormat::date &&
                          (cell.number || cell.text == uncomputed_cell || parse_real(cell.text));
               }) < 2;
    };
    if (!std::ranges::all_of(filled, is_prose)) std::erase_if(filled, is_prose);
    if (filled.size() > 1)
        book.fail(fmt::format("several sheets have a table: {}; choose one with --option sheet=NAME, or as FILE#NAME",
                              join_first(names_of(filled), 10)));
    if (filled_count > 1)
        notice(place,
               fmt::format("read the sheet '{}', since the others have no table; see --option sheet=", filled[0].name));
    if (filled[0].hides)
        notice(place,
               fmt::format("the sheet '{}' hides rows or columns, which are read like the others", filled[0].name));
    return book.to_csv(filled[0].cells);
}

}  // namespace shoplab
