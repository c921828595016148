// The files of tests/fixtures/files and tests/fixtures/results. Their right values come from brute force.
#include "base/text.hpp"
#include "end_to_end/program.hpp"
#include "io/document.hpp"

namespace shoplab::testing {
namespace {

struct FileCase {
    const char* file;
    const char* options;
    const char* makespan;  ///< Empty for a refusal.
    const char* said;      ///< On standard error. Empty if nothing may be.
};

std::string fixture_file(const std::string& name) { return source_path("tests/fixtures/files/" + name); }

/// What follows `key` on its line of the output of `solve`.
std::string printed(const Ended& ended, const std::string& key) {
    for (const std::string& line : split(ended.out, '\n')) {
        if (line.starts_with(key + " ")) return std::string{trim(line.substr(key.size()))};
    }
    return "";
}

TEST_CASE("planners' files give their right values, with a word on what was assumed") {
    const Workspace space;
    for (const auto& [file, options, makespan, said] :
         std::initializer_list<FileCase>{{"plain.csv", "", "49", ""},
                                         {"due-and-weight.csv", "", "49", "'Weight' is job data"},
                                         {"release.csv", "", "61", "'release' is job data"},
                                         {"quantity.csv", "", "", "'Qty' has quantities"},
                                         {"quantity.csv", "columns=saw,mill,pack", "49", "'Qty'"},
                                         {"remarks.csv", "", "49", "'Remarks' has notes"},
                                         {"row-sums.csv", "", "49", "'Gesamt' sums up"},
                                         {"column-sums.csv", "", "49", "'Summe' has the sums"},
                                         {"index-column.csv", "", "49", "column 1"},
                                         {"machines-as-rows.csv", "", "49", ""},
                                         {"machines-as-rows.csv", "layout=machines", "49", ""},
                                         {"machines-first.txt", "", "54", "layout=machines"},
                                         {"machines-first.txt", "layout=machines", "49", ""},
                                         {"no-header.csv", "", "49", "no header"},
                                         {"long-form.csv", "", "49", ""},
                                         {"labelled-sizes.txt", "", "49", ""},
                                         {"table-named.yaml", "", "49", ""},
                                         {"workbook.xlsx", "", "49", ""},
                                         {"labelled-instances.txt#1", "", "49", ""},
                                         {"labelled-instances.txt#2", "", "56", ""},
                                         {"labelled-instances.txt#data.001", "", "56", ""},
                                         {"servers-row.txt", "", "45", "servers"},
                                         {"clock-times.csv", "", "490", "their last field"},
                                         {"thirds.csv", "", "16.33333", "rounded to six decimals"},
                                         {"gbk.csv", "", "49", "encoding="},
                                         {"gbk.csv", "encoding=gbk", "49", ""},
                                         {"skipped-machine.csv", "", "", "0 stands for no work"},
                                         {"setup-diagonal.txt", "blocking", "", "diagonal="},
                                         {"setup-diagonal.txt", "blocking diagonal=ignore", "21", ""},
                                         // The first machine's 99 comes before all else, and hides that of the second.
                                         {"setup-diagonal.txt", "blocking diagonal=initial", "120", ""}}) {
        INFO(std::string{file}, " ", std::string{options});
        std::vector<std::string> words{"solve", fixture_file(file), "--iterations", "200"};
        for (const std::string& option : words_of(options))
            words.push_back(option == "blocking" ? "--problem=blocking-flowshop" : "--option=" + option);
        const Ended ended = space.shoplab(words);
        CHECK(ended.status == (*makespan == '\0' ? 2 : 0));
        if (*makespan != '\0')
            CHECK(std::abs(std::stod("0" + printed(ended, "makespan")) - std::stod(makespan)) < 1e-5);
        if (*said == '\0') CHECK(ended.err == "");
        if (*said != '\0') CHECK_CONTAINS(ended.err, said);
    }
    const auto solve = [&](const char* file, const char* option) {
        return space.succeed({"solve", fixture_file(file), "--iterations=9", "--option", option});
    };
    CHECK_CONTAINS(printed(solve("index-column.csv", "layout=jobs"), "order"), "105");
    CHECK_CONTAINS(printed(solve("gbk.csv", "encoding=gbk"), "read"), "5 jobs on 3 machines (锯, 铣, 包装)");
    CHECK_CONTAINS(printed(solve("due-and-weight.csv", "columns=saw,weight"), "read"), "(saw, Weight)");
}

TEST_CASE("the printed order of lines and mills gives the printed value, and both outputs pass verify") {
    const Workspace space;
    for (const auto& [file, value] : {std::pair{"two-lines.yaml", "161"}, {"two-mills.yaml", "268"}}) {
        for (const char* output : {"s.json", "s.csv"}) {
            const Ended solved =
                space.succeed({"solve", fixture_file(file), "--iterations", "300", "--output", output});
            CHECK(printed(solved, "makespan").starts_with(value));
            CHECK(printed(space.succeed({"evaluate", fixture_file(file), "--order", printed(solved, "order")}),
                          "makespan")
                      .starts_with(value));
            const Ended verified = space.succeed({"verify", fixture_file(file), output});
            CHECK(verified.err.empty());
        }
    }
    space.write("s.csv", replace_all(replace_all(space.read("s.csv"), "\n", ",x\n"), "end,x", "end,colour"));
    CHECK_CONTAINS(space.succeed({"verify", fixture_file("two-mills.yaml"), "s.csv"}).err, "'colour' is passed over");
}

TEST_CASE("no output replaces an input, or has the ending of another format") {
    const Workspace space;
    const std::string table = read_text(fixture_file("plain.csv"));
    space.write("o/runs.csv", table);
    space.write("shop.yaml", "machines: [saw, mill, pack]\njobs: o/runs.csv\n");
    space.write("s.yaml", "instances: [{files: o/runs.csv}]\nalgorithms: [neh]\n");
    for (const char* line :
         {"solve o/runs.csv --output o/../o/runs.csv", "solve shop.yaml --output o/runs.csv", "run s.yaml --out o"})
        CHECK_CONTAINS(space.shoplab(words_of(line)).err, "is an input");
    CHECK(space.read("o/runs.csv") == table);
    for (const char* line :
         {"solve ta001 --gantt a.png", "solve ta001 --output a.xlsx", "generate flowshop --output a.xlsx"})
        CHECK(space.shoplab(words_of(line)).status == 2);
}

TEST_CASE("a spec says what it read, takes usual tables of best-known values, and may be pasted") {
    const Workspace space;
    space.write("plain.csv", read_text(fixture_file("remarks.csv")));
    space.write("s.yaml", "instances: [{files: plain.csv}]\nalgorithms: [neh]\nbest_known: " +
                              fixture_file("best-known-columns.csv"));
    CHECK_CONTAINS(space.succeed({"run", "s.yaml", "--dry-run"}).out, "5 jobs on 3 machines (saw, mill, pack)");
    space.succeed({"run", "s.yaml", "--out", "o", "--no-report"});
    space.succeed({"report", "o"}, {"env", "PATH="});
    CHECK(column(space.csv("o/runs.csv"), "best_known").front() == "49");
    CHECK_CONTAINS(space.read("o/report.html"), "has notes");
    space.succeed({"run", fixture_file("pasted-spec.yaml"), "--out", "p", "--no-report"});
}

TEST_CASE("analyze takes several blocks, rows of averages, values that are not finite, and wide tables") {
    const Workspace space;
    const auto analyze = [&](const std::string& file,
                             const std::string& flags = "--response rpd --factors algorithm --block instance,seed") {
        std::vector<std::string> words = words_of("analyze --json " + flags);
        words.push_back(exists(space / file) ? file : source_path("tests/fixtures/results/" + file).string());
        return space.succeed(words);
    };
    const Node plain = analyze("long.csv").json();
    CHECK(plain.at("anova").items()[1].at("df").as_integer() == 7);
    for (const auto& [file, said] : {std::pair{"total-row.csv", "averages"}, {"not-finite.csv", "3 rows"}}) {
        CHECK(to_json(analyze(file).json().at("anova")) == to_json(plain.at("anova")));
        CHECK_CONTAINS(analyze(file).err, said);
    }
    space.write("other.csv",
                replace_all(read_text(source_path("tests/fixtures/results/wide.csv")), "Average", "Keskiarvo"));
    for (const char* file : {"wide.csv", "other.csv"}) {
        const Node wide = analyze(file, "--wide --block instance").json();
        CHECK(wide.at("friedman").items()[0].at("blocks").as_integer() == 4);
        std::vector<double> means;
        for (const Node& level : wide.at("means").items())
            means.push_back(std::round(1e4 * level.at("mean").as_real()));
        CHECK(means == std::vector<double>{32975, 8600, 10750});
    }
}

TEST_CASE("a pair has one verdict whatever else ran, a lone algorithm gets none, and a race keeps the ANOVA") {
    const Workspace space;
    const std::string spec = replace_all(read_text(source_path("tests/fixtures/results/verdict.yaml")),
                                         "cpu_seconds: n * m * 0.0001", "iterations: 30");
    const auto last_pair = [&](const std::string& algorithms) {
        space.write("s.yaml", replace_all(spec, "neh, br-neh, ig, auto", algorithms));
        const std::string headline = space.succeed({"run", "s.yaml", "--out", "o"}, {"env", "PATH="}).out;
        const Csv pairs = space.csv("o/tables/pairs.csv");
        CHECK((column(pairs, "Verdict").back() == "tied") ==
              (replace_all(headline, "\n", " ").find("cannot be told") != std::string::npos));
        return column(pairs, "Wilcoxon p").back() + column(pairs, "Verdict").back();
    };
    CHECK(last_pair("ig, auto") == last_pair("neh, br-neh, ig, auto"));
    const std::string anova = space.read("o/tables/anova.csv");
    space.succeed({"tune", "s.yaml", "--out", "o"}, {"env", "PATH="});
    CHECK(space.read("o/tables/anova.csv") == anova);
    CHECK_CONTAINS(space.read("o/run-report.html"), "Analysis of variance");

    space.write("s.yaml", "instances: [{generate: {jobs: 20}}]\nalgorithms: [neh]\n");
    CHECK_CONTAINS(space.succeed({"run", "s.yaml", "--out", "lone"}, {"env", "PATH="}).out, "nothing to compare");
}

}  // namespace
}  // namespace shoplab::testing
