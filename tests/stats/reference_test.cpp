// The analysis against R, whose values are in fixtures/stats, and against NIST's certified ones.
#include <fmt/format.h>

#include "base/text.hpp"
#include "io/document.hpp"
#include "io/file.hpp"
#include "report/analysis_tables.hpp"
#include "stats/csv_design.hpp"
#include "stats/distributions.hpp"
#include "support/support.hpp"

namespace shoplab::stats {
namespace {

Csv fixture(const std::string& name) { return read_csv(testing::source_path("tests/fixtures/stats/" + name + ".csv")); }

Node analysed_fixture(const std::string& set, const std::string& model) {
    std::vector<std::string> warnings;
    const std::vector<std::string> factors = split(set == "ties" ? "A" : "A,B,C", ',');
    const Design design = read_design(fixture(set), "y", factors, model == "plain" ? "" : "block", warnings);
    return parse_json(analysis_to_json({design, model == "interactions", 0.05}), {});
}

const Node& named_row(const Node& analysis, const std::string& model, const std::string& name) {
    for (const Node& row : analysis.at(model == "pairs" || model == "friedman" ? model : "anova").items()) {
        const auto text = [&](const char* key) { return row.at(key).as_text(); };
        if (name ==
            (model == "pairs" ? text("level") + "-" + text("minus") : text(model == "friedman" ? "factor" : "source")))
            return row;
    }
    throw std::runtime_error{"no row " + name};
}

TEST_CASE("ANOVA, Tukey, Friedman, Wilcoxon and Holm agree with R to six digits") {
    const Csv expected = fixture("expected");
    REQUIRE(expected.rows.size() > 150);
    std::string current;
    Node analysis;
    for (const Csv::Row& row : expected.rows) {
        const std::vector<std::string>& cells = row.cells;
        if (std::exchange(current, cells[0] + cells[1]) != cells[0] + cells[1])
            analysis = analysed_fixture(cells[0], cells[1]);
        INFO(join(cells));
        CHECK(named_row(analysis, cells[1], cells[2]).at(cells[3]).as_real() ==
              doctest::Approx(*parse_real(cells[4])).epsilon(5e-7).scale(1e-300));
    }
}

TEST_CASE("the studentized range agrees with R, and with t for two means") {
    for (const Csv::Row& row : fixture("ranges").rows) {
        const auto number = [&](int column) { return *parse_real(row.cells[column]); };
        INFO(join(row.cells));
        // R's own integral is good to about five digits for hundreds of means.
        CHECK(range_tail(number(0), number(1), number(2)) ==
              doctest::Approx(number(3)).epsilon(number(1) > 10 ? 1e-4 : 5e-7).scale(0));
    }
    for (const double df : {1, 2, 7, 150'000})
        CHECK(range_tail(3 * std::sqrt(2), 2, df) == doctest::Approx(2 * t_tail(3, df)).epsilon(1e-9).scale(0));
}

TEST_CASE("F agrees with NIST's certified value to nine digits on all eleven sets") {
    const auto folder = testing::shared_data("anova");
    if (!folder) return;
    int sets = 0;
    for (const auto& file : std::filesystem::directory_iterator{*folder}) {
        const std::vector<std::string> lines = split(read_text(file), '\n');
        double certified = 0;
        std::string table = "group,y\n";
        for (std::size_t index = 0; index < lines.size(); ++index) {
            const std::vector<std::string> words = words_of(lines[index]);
            if (index < 60 && lines[index].starts_with("Between")) certified = *parse_real(words.back());
            if (index >= 60) table += join(words, ",") + "\n";
        }
        std::vector<std::string> warnings;
        const Anova anova = compute_anova(read_design(parse_csv(table, {}), "y", {"group"}, "", warnings), false, 0.05);
        INFO(file.path());
        CHECK(*anova.rows.front().f == doctest::Approx(certified).epsilon(1e-11).scale(0));
        ++sets;
    }
    CHECK(sets == 11);
}

}  // namespace
}  // namespace shoplab::stats
