#include "base/host.hpp"
#include "base/log.hpp"
#include "command.hpp"
#include "io/document.hpp"
#include "report/claims_page.hpp"

namespace shoplab::cli {
namespace {

int claims(const Arguments& arguments) {
    const std::filesystem::path folder = arguments.operands[1];
    if (!is_directory(folder)) throw InputError{folder.string() + " is not a folder; run the campaigns into it first"};
    if (exists(folder / "runs.sqlite"))
        throw InputError{folder.string() + " holds one campaign; name the folder that has a subfolder for each"};
    CampaignTables tables{folder};
    Page page = claims_page(read_document(arguments.operands[0]), tables);
    if (const std::string error = page.write(folder, available_threads()); !error.empty())
        log_warning("figures are missing: " + error);
    for (Page::Block& block : page.blocks) {
        Table* table = std::get_if<Table>(&block);
        if (table == nullptr) continue;
        // The reasons are too long for a terminal.
        constexpr std::size_t columns = 4;
        table->header.resize(columns);
        for (std::vector<Cell>& row : table->rows) row.resize(columns);
        print(table->to_text() + "\n");
    }
    print("Report: " + (folder / "report.html").string() + "\n");
    return exit_status::done;
}

}  // namespace

Command claims_command() {
    return {
        "claims",
        {"FILE", "DIR"},
        "Sets the published results in FILE beside those of the campaigns in the subfolders of DIR, judges each, and "
        "writes one page of them all to DIR/report.html.",
        {},
        "shoplab claims instances/published/claims.yaml results/papers",
        claims};
}

}  // namespace shoplab::cli
