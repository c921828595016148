#include <unistd.h>

#include "base/text.hpp"
#include "end_to_end/program.hpp"
#include "io/document.hpp"
#include "render/escape.hpp"

namespace shoplab::testing {
namespace {

const std::vector<std::string> awkward_labels{
    "<script>alert(1)</script>", "a_b & 50%", "=1+1", "`touch ran`", "Säge \"2\"", R"(\input{x}@y &#x3c;)"};

/// A campaign in `o` in which those labels name algorithms, scenarios, jobs and machines.
void run_awkward_campaign(const Workspace& space) {
    Node jobs = Node::list();
    Node algorithms = Node::list();
    Node scenarios = Node::map();
    for (const std::string& label : awkward_labels) {
        const auto number = std::ssize(jobs.items());
        Node times = Node::list();
        for (int machine = 0; machine < std::ssize(awkward_labels); ++machine)
            times.push(Node::integer(1 + (((number * 7) + 3) * (machine + 2) % 23)));
        jobs.push(Node::map({{"name", Node::string(label)}, {"processing", times}}));
        algorithms.push(Node::map({{"name", Node::string("br-neh")},
                                   {"label", Node::string(label)},
                                   {"budget", Node::map({{"iterations", Node::integer(1 + (3 * number))}})}}));
        scenarios.add(label, Node::map({{"servers", Node::integer(1 + number)}}));
    }
    space.write("`touch ran` 50%.yaml",
                to_yaml(Node::map({{"machines", Node::strings(awkward_labels)}, {"jobs", jobs}})));
    space.write("s.yaml", "instances: [{files: '*%.yaml'}, {taillard: 11-12}]\n" +
                              to_yaml(Node::map({{"title", Node::string(awkward_labels[0])},
                                                 {"algorithms", algorithms},
                                                 {"scenarios", scenarios}})));
    const Ended ended = space.succeed({"run", "s.yaml", "--out", "o"});
    for (const std::string& label : awkward_labels) CHECK_CONTAINS(ended.out, label);
}

std::size_t occurrences(const std::string& text, const std::string& part) {
    return (text.size() - replace_all(text, part, "").size()) / part.size();
}

TEST_CASE("users' labels stay text in every output, and run nothing") {
    if (!has_program("gnuplot")) return;
    const Workspace space;
    run_awkward_campaign(space);
    const std::string page = space.read("o/report.html");
    CHECK(occurrences(page, "<script") == 1);
    CHECK(occurrences(page, "is missing") == 0);
    for (const std::string& label : awkward_labels) {
        INFO(label);
        CHECK_CONTAINS(page, "<td>" + escape_xml(label) + "</td>");
        CHECK(std::ranges::count(column(space.csv("o/runs.csv"), "algorithm"), label) == 18);
        CHECK(std::ranges::count(column(space.csv("o/tables/summary.csv"), "Configuration"), label) == 1);
    }
    CHECK(occurrences(space.read("o/runs.csv"), ",=1+1") == 0);
    for (const auto& file : std::filesystem::recursive_directory_iterator{space / ""}) {
        CHECK(file.path().filename() != "ran");
        if (file.path().extension() == ".svg") CHECK(occurrences(read_text(file), "<script") == 0);
    }
    CHECK_CONTAINS(space.succeed({"run", "o/recommended.yaml", "--out", "again", "--no-report"}).out,
                   "18 of 18 runs done");

    if (has_program("pdftotext")) {
        for (const char* figure :
             {"o/figures/boxes.pdf", "o/figures/convergence.pdf", "o/figures/critical-difference.pdf"}) {
            const std::string text = replace_all(space.run({"pdftotext", "-raw", figure, "-"}).out, "\u200B", "");
            for (const std::string& label : awkward_labels)
                CHECK_CONTAINS(replace_all(text, " ", ""), replace_all(label, " ", ""));
        }
    }
    if (has_program("pdflatex")) {
        std::string document =
            R"(\documentclass{article}\usepackage{booktabs}\usepackage[T1]{fontenc}\begin{document})";
        for (const auto& file : std::filesystem::directory_iterator{space / "o/tables"}) {
            if (file.path().extension() == ".tex")
                document += "\\input{o/tables/" + file.path().filename().string() + "}\n\n";
        }
        space.write("all.tex", document + escape_latex("β ≤ 5 µs, 工場 Łódź [a] ~^") + "\\end{document}");
        const Ended latex =
            space.run({"pdflatex", "-halt-on-error", "-no-shell-escape", "-interaction=batchmode", "all.tex"});
        CHECK_MESSAGE(latex.status == 0, latex.out);
    }
    if (!has_program("chromium")) return;
    std::vector<std::string> browser = words_of(
        "chromium --headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
        "--disable-component-update --disable-sync --dump-dom");
    if (geteuid() == 0) browser.emplace_back("--no-sandbox");
    browser.insert(browser.end(),
                   {"--user-data-dir=" + (space / "profile").string(), "file://" + (space / "o/report.html").string()});
    const std::string dom = space.run(browser).out;
    for (const char* id : {"table-summary", "table-anova", "table-friedman", "figure-means-algorithm", "figure-boxes",
                           "figure-convergence", "figure-quality-against-time", "figure-critical-difference",
                           "figure-performance-profile", "figure-time-to-target"}) {
        CHECK_CONTAINS(dom, std::string{"id=\""} + id + "\"");
    }
    CHECK(occurrences(dom, "<svg") == occurrences(dom, "<figure"));
    CHECK(occurrences(dom, "class=\"gantt\"") == 3);
    CHECK(occurrences(dom, "<script") == 1);
    // The page's own script has run, under its security policy.
    CHECK_CONTAINS(dom, "<button title=\"Sort by this column\">Configuration</button>");
    CHECK_CONTAINS(dom, "aria-label=\"Filter Configuration\"");
    CHECK_CONTAINS(dom, "<option>" + escape_xml(awkward_labels[0]) + "</option>");
    const std::size_t boxes = dom.find("id=\"figure-boxes\"");
    const std::string figure = replace_all(dom.substr(boxes, dom.find("</figure>", boxes) - boxes), "\u200B", "");
    for (const std::string& label : awkward_labels)
        CHECK_CONTAINS(figure, ">" + replace_all(escape_xml(label), "&quot;", "\"") + "<");
}

TEST_CASE("several campaigns stand side by side, on the instances that all have") {
    const Workspace space;
    space.write("a.yaml", "instances: [{taillard: 1-3}]\nalgorithms: [neh]");
    space.write("b.yaml",
                "instances: [{taillard: 2-4, prefix: x}]\nreplications: 2\nbudget: {iterations: 9}\n"
                "algorithms: [{name: ig, parameters: {destruction: [2, 3]}}]");
    space.write("c.yaml", "problem: group-machines\ninstances: [{generate: {}}]\nalgorithms: [greedy]");
    for (const std::string name : {"a", "b", "c"}) space.succeed({"run", name + ".yaml", "--out", name, "--no-report"});
    CHECK_CONTAINS(space.succeed({"report", "a", "b", "--out", "o"}).out, "only the 2 instances");
    const Csv summary = space.csv("o/tables/summary.csv");
    CHECK(join(summary.header).ends_with("To best (s), Algorithm, destruction"));
    CHECK(join(column(summary, "Runs")) == "4, 4, 2");
    // The best-known values of ta002 and ta003 are 1359 and 1081.
    const std::vector<std::string> own = column(space.csv("a/runs.csv"), "makespan");
    CHECK(column(summary, "Configuration").back() == "a: neh");
    CHECK(parse_real(column(summary, "ARPD (%)").back()).value() ==
          doctest::Approx((50 * ((std::stod(own[1]) / 1359) + (std::stod(own[2]) / 1081))) - 100));
    CHECK(join(column(space.csv("o/tables/campaigns.csv"), "Shared")) == "2, 2");

    space.succeed({"report", "a", "b", "c", "--out", "o"}, {"env", "PATH="});
    CHECK(space.csv("o/tables/summary-flowshop-makespan.csv").rows.size() == 3);
    CHECK(space.csv("o/tables/summary-group-machines-makespan.csv").rows.size() == 1);
    CHECK_FALSE(exists(space / "o/tables/summary.csv"));
    CHECK(space.shoplab({"report", "a", "b", "--out", "a"}).status == 2);
    CHECK_CONTAINS(space.shoplab({"report", "a", "./a/"}).err, "named twice");
}

TEST_CASE("a gnuplot without cairo still draws the SVG files") {
    if (!has_program("gnuplot")) return;
    const Workspace space;
    space.write("bin/gnuplot", "#!/bin/sh\nsed s/pdfcairo/unheard_of/ \"$2\" | " +
                                   quote_shell(find_program("gnuplot")->string()) + "\n");
    permissions(space / "bin/gnuplot", std::filesystem::perms::owner_all);
    const std::vector<std::string> mocked{"env", "PATH=" + (space / "bin").string() + ":/usr/bin:/bin"};
    space.write("s.yaml", "instances: [{taillard: 1}]\nalgorithms: [neh]");
    CHECK_CONTAINS(space.succeed({"run", "s.yaml", "--out", "o"}, mocked).err, "no PDF files");
    CHECK_CONTAINS(space.read("o/figures/boxes.svg"), "</svg>");
    CHECK_FALSE(exists(space / "o/figures/boxes.pdf"));
    CHECK_CONTAINS(space.read("o/report.html"), "id=\"figure-boxes\"><svg");
    CHECK_CONTAINS(space.shoplab({"solve", "ta001", "--gantt", "a.pdf"}, mocked).err, "cairo");
}

TEST_CASE("a calibration's report has its factors, and without gnuplot still its tables") {
    const Workspace space;
    const std::string spec = R"(
instances: [{taillard: [11-14, 41-42]}]
algorithms:
  - neh
  - name: br-neh
    parameters: {distribution: [geometric, triangular], beta: {values: [0.05, 0.3], when: {distribution: geometric}}}
  - name: ig
    parameters: {destruction: [2, 4], temperature: [0.2, 0.8], partial_search: [true, false]}
    paired: [destruction, temperature]
replications: 2
budget: {iterations: 10}
published: {f: {beta: 12.5}}
)";
    space.write("s.yaml", spec + "analysis: {interactions: true, features: [n]}");
    CHECK_CONTAINS(space.succeed({"run", "s.yaml", "--out", "o"}, {"env", "PATH="}).out, "Recommended: ig ");
    CHECK_CONTAINS(space.read("o/report.html"), "apt install gnuplot-nox");
    CHECK(exists(space / "o/figures/boxes.gp"));
    const Csv biased = space.csv("o/tables/anova-br-neh.csv");
    CHECK(join(column(biased, "Source")) ==
          "distribution, beta, n, instance, distribution:beta, distribution:n, beta:n, Residual");
    CHECK(join(column(biased, "df")) == "1, 1, 1, 4, 0, 1, 1, 26");
    CHECK(column(biased, "Published F")[1] == "12.5");
    CHECK(column(space.csv("o/tables/anova-ig.csv"), "Source")[0] == "destruction+temperature");
    // NEH counts once per instance: 6 * (1 + 7 * 2) runs, less 6 blocks, 7 configurations and 7 interactions.
    CHECK(column(space.csv("o/tables/anova-algorithms.csv"), "df").back() == "70");

    space.write("o/tables/mine.csv", "kept");
    space.write("s.yaml", spec + "analysis: {means: configuration}\nreport: {group_by: [m]}");
    space.succeed({"run", "s.yaml", "--out", "o"}, {"env", "PATH="});
    CHECK(join(column(space.csv("o/tables/anova-ig.csv"), "df")) == "1, 1, 1");
    CHECK_FALSE(exists(space / "o/tables/arpd-by-n-m.csv"));
    CHECK(exists(space / "o/tables/mine.csv"));
}

}  // namespace
}  // namespace shoplab::testing
