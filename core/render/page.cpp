#include "render/page.hpp"

#include <fmt/format.h>

#include <set>

#include "base/text.hpp"
#include "io/file.hpp"

namespace shoplab {
namespace {

constexpr const char* own_list = ".report-files";
constexpr const char* aside_list = ".run-report-files";
constexpr const char* aside_page = "run-report.html";

std::vector<std::string> files_in(const std::filesystem::path& list) {
    return exists(list) ? words_of(read_text(list)) : std::vector<std::string>{};
}

/// The files of one report. The list is kept, so that the next report removes only what shoplab wrote.
class Manifest {
public:
    /// Makes `name` unique, and notes its files.
    void claim(const std::string& subfolder, std::string& name, const std::vector<const char*>& extensions) {
        const std::string wanted = name;
        for (int number = 2; !names_.insert(subfolder + "/" + name).second; ++number)
            name = fmt::format("{}-{}", wanted, number);
        for (const char* extension : extensions) files_.insert(subfolder + "/" + name + extension);
    }

    void replace(const std::filesystem::path& folder) const {
        const std::filesystem::path list = folder / own_list;
        const std::vector<std::string> aside = files_in(folder / aside_list);
        for (const std::string& file : files_in(list)) {
            if (std::ranges::count(aside, file) > 0 || is_input(folder / file)) continue;
            const std::string parent = std::filesystem::path{file}.parent_path().string();
            if (!files_.contains(file) && (parent == "tables" || parent == "figures")) remove(folder / file);
        }
        write_file(list, join({files_.begin(), files_.end()}, "\n") + "\n");
    }

private:
    std::set<std::string> names_;
    std::set<std::string> files_;
};

}  // namespace

void set_report_aside(const std::filesystem::path& folder, const std::string& sign) {
    if (std::ranges::count(files_in(folder / own_list), sign) == 0) return;
    rename(folder / own_list, folder / aside_list);
    if (exists(folder / "report.html")) rename(folder / "report.html", folder / aside_page);
}

void drop_report_aside(const std::filesystem::path& folder) {
    if (!exists(folder / aside_list)) return;
    write_file(folder / own_list, join(files_in(folder / own_list), "\n") + "\n" + read_text(folder / aside_list));
    remove(folder / aside_list);
    remove(folder / aside_page);
}

void Page::append(Page part, const std::string& heading, const std::string& suffix) {
    for (Block& block : part.blocks) {
        const auto mark = [&]<class Item>(Item& item) {
            if constexpr (requires { item.name; }) item.name += "-" + suffix;
            if constexpr (std::is_same_v<Item, Folded>) item.table.name += "-" + suffix;
            if constexpr (std::is_same_v<Item, Heading>)
                item.text = item.level == 2 ? heading + ": " + item.text : item.text;
        };
        if (!suffix.empty()) std::visit(mark, block);
        add(std::move(block));
    }
}

std::string Page::to_text() const {
    std::vector<std::string> parts;
    for (const Block& block : blocks) {
        if (const auto* paragraph = std::get_if<Paragraph>(&block)) parts.push_back(wrap(one_line(paragraph->text), 0));
        if (const Table* table = table_in(block))
            parts.push_back(table->head(60, "the files that --out writes").to_text());
    }
    return join(parts, "\n");
}

std::string Page::write(const std::filesystem::path& folder, int threads) {
    Manifest manifest;
    std::vector<Figure*> figures;
    for (Block& block : blocks) {
        if (Table* table = table_in(block)) {
            manifest.claim("tables", table->name, {".csv", ".md", ".tex"});
            table->write(folder / "tables");
        } else if (auto* figure = std::get_if<Figure>(&block)) {
            manifest.claim("figures", figures.emplace_back(figure)->name, {".gp", ".dat", ".svg", ".pdf"});
        } else if (auto* chart = std::get_if<Chart>(&block)) {
            manifest.claim("figures", chart->name, {".svg"});
            write_file(folder / "figures" / (chart->name + ".svg"), chart->svg);
        }
    }
    manifest.replace(folder);
    draw_figures(figures, folder / "figures", threads);
    write_file(folder / "report.html", to_html());
    for (const Figure* figure : figures) {
        if (!figure->error.empty()) return figure->error;
    }
    return "";
}

}  // namespace shoplab
