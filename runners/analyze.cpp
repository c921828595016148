#include "base/host.hpp"
#include "base/log.hpp"
#include "base/text.hpp"
#include "command.hpp"
#include "report/analysis_page.hpp"
#include "report/analysis_tables.hpp"
#include "stats/csv_design.hpp"

namespace shoplab::cli {
namespace {

stats::Analysis analysis_of(const Arguments& arguments) {
    const double alpha = arguments.has("alpha") ? read_alpha(arguments.at("alpha")) : Presentation{}.alpha;
    const std::string& response = arguments.at("response").as_name();
    const std::string& named = arguments.at("factors").as_name();
    const Csv table = read_csv(arguments.operands.front());
    std::vector<std::string> factors = table.find_column(named) ? std::vector{named} : split(named, ',');
    for (std::string& factor : factors) factor = std::string{trim(factor)};

    std::vector<std::string> warnings;
    stats::Design design = stats::read_design(table, response, factors,
                                              arguments.has("block") ? arguments.at("block").as_name() : "", warnings);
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
             {"block", "C", "A column such as the instance."},
             {"interactions", "", "Add the two-way interactions."},
             {"alpha", "P", "The level of tests and intervals. Default: 0.05."},
             {"json", "", "Print JSON."},
             {"out", "DIR", "Also write report.html, tables/ and figures/ there."}},
            "shoplab analyze results/quickstart/runs.csv --response rpd --factors configuration --block instance",
            analyze};
}

}  // namespace shoplab::cli
