#include "analysis/table_design.hpp"
#include "base/host.hpp"
#include "base/log.hpp"
#include "base/text.hpp"
#include "command.hpp"
#include "formats/job_order.hpp"
#include "formats/reading_options.hpp"
#include "io/table_file.hpp"
#include "report/analysis_page.hpp"
#include "report/analysis_tables.hpp"

namespace shoplab::cli {
namespace {

stats::Analysis analysis_of(const Arguments& arguments) {
    const double alpha = arguments.has("alpha") ? read_alpha(arguments.at("alpha")) : Presentation{}.alpha;
    const Settings options{with_reading_options({}, false), arguments.pairs("option"), "analyze", "option"};
    Csv table =
        read_csv(arguments.operands.front(), {reading_option(options, "sheet"), reading_option(options, "encoding")});
    const auto names = [&](const char* flag) {
        const std::string& named = arguments.at(flag).as_name();
        return table.find_column(named) ? std::vector{named} : split_names(named);
    };
    const auto names_if_given = [&](const char* flag) {
        return arguments.has(flag) ? names(flag) : std::vector<std::string>{};
    };
    const bool wide = arguments.has("wide");
    for (const char* flag : {"response", "factors", "columns"}) {
        if (arguments.has(flag) && wide != (flag == std::string_view{"columns"}))
            arguments.at(flag).fail(wide ? "this flag does not go with --wide, where each column is a level"
                                         : "this flag goes with --wide");
    }
    const std::vector<std::string> blocks = names_if_given("block");
    const std::vector<std::string> columns = wide ? names_if_given("columns") : names("factors");
    std::vector<std::string> warnings;
    stats::Design design =
        wide ? read_wide_design(std::move(table), columns, blocks, warnings)
             : read_design(std::move(table), arguments.at("response").as_name(), columns, blocks, warnings);
    stats::Analysis analysis{std::move(design), arguments.has("interactions"), alpha};
    for (const std::string& warning : warnings) log_warning(analysis.notes.emplace_back(warning));
    return analysis;
}

int analyze(const Arguments& arguments) {
    const stats::Analysis analysis = analysis_of(arguments);
    Page page = analysis_page(analysis, std::filesystem::path{arguments.operands.front()}.filename().string());
    if (arguments.has("out")) {
        const std::string error = page.write(arguments.at("out").as_name(), available_threads());
        if (!error.empty()) log_warning("figures are missing: " + error);
    }
    print(arguments.has("json") ? analysis_to_json(analysis) : page.to_text());
    return exit_status::done;
}

}  // namespace

Command analyze_command() {
    return {"analyze",
            {"FILE.csv"},
            "Analyses any table as a report does a campaign. It gives the ANOVA, means with intervals, and with a "
            "block the rank tests.",
            {{"response", "COLUMN", "The numbers to explain. Lower counts as better."},
             {"factors", "A,B", "The columns whose levels may explain them."},
             {"block", "C,D", "Columns such as the instance. Each combination of them is a block."},
             {"wide", "", "Each column of numbers is a level of a factor called column."},
             {"columns", "A,B", "With --wide: only these columns."},
             {"option", "K=V", "sheet=NAME of a workbook, or encoding=NAME. May be repeated."},
             {"interactions", "", "Add the two-way interactions."},
             {"alpha", "P", "The level of tests and intervals. Default: 0.05."},
             {"json", "", "Print JSON."},
             {"out", "DIR", "Also write report.html, tables/ and figures/ there."}},
            "shoplab analyze results/quickstart/runs.csv --response rpd --factors configuration --block instance",
            analyze};
}

}  // namespace shoplab::cli
