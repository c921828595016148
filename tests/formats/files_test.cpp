#include <map>

#include "base/text.hpp"
#include "io/document.hpp"
#include "io/file.hpp"
#include "plan/campaign.hpp"
#include "problems/catalog.hpp"
#include "support/support.hpp"

namespace shoplab::testing {
namespace {

InstancePointer load_origin(const Origin& origin, const std::string& name, const std::string& options = "{}") {
    const Problem& problem = find_problem(catalog(), Node::string(name));
    return ParsedOrigin{catalog(), origin}.load(problem, problem.read_options(yaml(options)));
}

/// The native form of a file's text, as JSON. `table` is the text of jobs.csv beside it.
std::string native(const std::string& text, const std::string& problem = "flowshop", const std::string& options = "{}",
                   const std::string& table = "") {
    Origin origin;
    {
        const TemporaryFolder folder;
        write_file(folder.path() / "f", text);
        if (!table.empty()) write_file(folder.path() / "jobs.csv", table);
        origin = find_origin(catalog(), folder.path() / "f").origin;
        origin = ParsedOrigin{catalog(), origin}.origin();
    }
    return to_json(load_origin(origin, problem, options)->to_node());
}

std::string refusal(const std::string& text, const std::string& problem = "flowshop", const std::string& options = "{}",
                    const std::string& table = "") {
    return input_error([&] { native(text, problem, options, table); });
}

const std::string three_jobs =
    "machines: [M1, M2]\njobs: [{processing: [1, 4]}, {processing: [2, 5.5]}, {processing: [3, 6]}]\n";

TEST_CASE("one instance in every layout") {
    for (const char* text : {"3 2\n1 2 3\n4 5.5 6\n",
                             "3\n2\n1\t4\t\n2\t5.5\t\n3\t6\t\n",
                             "3 2\n0 1 1 4\n0 2 1 5.5\n0 3 1 6\n",
                             "3 2\n1 1 2 4\n1 2 2 5.5\n1 3 2 6\n",
                             "3 2 77 9 9\n1 2 3\n4 5.5 6",
                             "3 2\n1\n1 4\n2 5.5\n3 6",
                             "My shop\n\n3 2\n1 2 3\n4 5.5 6",
                             "3,2,\n1,2,3\n4,5.5,6\n,,",
                             "3;2\n1;4\n2;5,5\n3;6",
                             "Number of jobs, machines :\n3 2\nprocessing times :\n1 2 3\n4 5.5 6",
                             "job,M1,M2\nJ1,1,4\nJ2,2,5.5\nJ3,3,6",
                             "Plan;;\n;M1;M2\n\nJ1;1;4\n J2 ;2;5,5\nJ3;3;6\n;;",
                             "M1,M2,Job\n1,4,J1\n2,5.5,J2\n3,6,J3",
                             "J1,1,4\nJ2,2,5.5\nJ3,3,6",
                             "n = 3, m = 2\n1 4\n2 5.5\n3 6",
                             "Maschinen: 2\nAufträge: 3\nZeiten:\n1 2 3\n4 5.5 6",
                             "job M1 M2\nJ1 1 4\nJ2 2 5.5\nJ3 3 6",
                             ",J1,J2,J3\nM1,1,2,3\nM2,4,5.5,6",
                             "job,M1,M2\n,min,min\nJ1,1,4\nJ2,2,5.5\nJ3,3,6\n\nSource: ERP",
                             "M1\tM2\n1\t4\n2\t5.5\n3\t6"}) {
        CAPTURE(std::string{text});
        CHECK(native(text) == native(three_jobs));
    }
    CHECK(native("machines: [M1, M2]\njobs: jobs.csv", "flowshop", "{}", "Job;m2;m1\nJ1;4;1\nJ2;5,5;2\nJ3;6;3") ==
          native(three_jobs));
    CHECK_CONTAINS(native("Auftrag\tS\xE4ge\n1001\t5\n1002\t7"),
                   R"("Säge"], "jobs": [{"name": "1001", "processing": [5]})");
}

TEST_CASE("a square matrix needs the option layout, which no other may contradict") {
    CHECK_CONTAINS(refusal("2 2\n1 2\n3 4"), "--option layout=jobs");
    CHECK(native("2 2\n1 2\n3 4", "flowshop", "layout: jobs") == native("2 2\n0 1 1 2\n0 3 1 4"));
    CHECK(native("2 2\n1 2\n3 4", "flowshop", "layout: machines") == native("2 2\n0 1 1 3\n0 2 1 4"));
    CHECK(native("3 2\n1 2 3\n4 5 6", "flowshop", "layout: jobs") == native("2 3\n1 2 3\n4 5 6"));
    for (const char* stated : {"jobs: 3\nmachines: 2\n1 2 3\n4 5 6", "3 2 77 9 9\n1 2 3\n4 5 6",
                               "number of jobs, machines\n2 2\nprocessing times\n1 2\n3 4"})
        CHECK_CONTAINS(refusal(stated, "flowshop", "layout: jobs"), "they cannot be");
    CHECK_CONTAINS(refusal("2 2\n0 1 1 2\n0 3 1 4", "flowshop", "layout: machines"), "they cannot be");
}

TEST_CASE("lines and set-ups reach both flow shops") {
    const std::string pairs = "0 1 1 4\n0 2 1 5.5\n0 3 1 6\n";
    for (const std::string& text : {"3 2\n2\n" + pairs, "3 2 2\n" + pairs, std::string{"3\n2\n2\n1 4\n2 5.5\n3 6"}}) {
        CHECK(native(text, "blocking-flowshop") == native(three_jobs + "lines: 2", "blocking-flowshop"));
        CHECK(native(text, "flowshop") == native(three_jobs + "lines: 2", "flowshop"));
    }
    const std::string first = "0 1 2\n3 0 4\n5 6 0\n";
    const std::string second = "0 7 8\n9 0 1\n2 3 0\n";
    const std::string document = three_jobs +
                                 "setups: {M1: {between: [[0, 1, 2], [3, 0, 4], [5, 6, 0]]}, "
                                 "M2: {between: [[0, 7, 8], [9, 0, 1], [2, 3, 0]]}}";
    for (const std::string& text :
         {"3 2\n" + pairs + "SSD\nM0\n" + first + "M1\n" + second, "3\n2\n1 4\n2 5.5\n3 6\n" + first + second}) {
        CHECK(native(text, "blocking-flowshop") == native(document, "blocking-flowshop"));
        CHECK(native(text, "flowshop") == native(document, "flowshop"));
    }
    CHECK_CONTAINS(refusal("3 2\n" + pairs + first, "blocking-flowshop"), "the set-ups on machine 2 of 2 need 3 rows");
    CHECK_CONTAINS(refusal("3 2\n" + pairs + "SSD\nM0\n" + first + "M2\n" + second, "blocking-flowshop"),
                   "f:10: expected M1");
    CHECK_CONTAINS(refusal("3 2\n" + pairs + first + "9" + second, "blocking-flowshop"), "f:8: the diagonal");
}

TEST_CASE("what could be misread is refused with its line") {
    for (const auto& [text, cause] : std::initializer_list<std::pair<const char*, const char*>>{
             {"", "is empty"},
             {"3 2\n1 2 3\n4 5\n", "f:3: this row has 2 numbers"},
             {"3 2\n1 2 3\n4 5 -6\n", "f:3"},
             {"3 2\n1 2 3\n4 5 6\n7 8 9\n", "f:4: the times"},
             {"2000000000 2\n1 2\n", "f:1: expected the number of jobs, from 1 to 1000000"},
             {"Pos-A,10,20\nlid,4,4", "f:1: this could be a job or the header"},
             {"job,a,b\nJ1,5,3\nTotal,5,4", "f:3: the row 'Total' looks like a row of totals"},
             {"job,saw [min],mill (h)\nA,1,2", "different units"},
             {"job,a,b\nA,1:30,20", "in one way"},
             {"job,saw,mill\nA,1,12 min\nB,2,7 min", "f:2"},
             {"job,saw,weight check\nA,1,2", "could be a machine or job data"},
             {"job,machine,time\nA,x,1\nA,y,2\nB,y,3\nB,x,4", "f:5: 'B' visits the machines in another order"},
             {"3 2\n31 22\n30 44\n25 26\n27 28", "f:5: the times"},
             {"3 2\n1 2\n3 4", "need 3 rows"},
             {"saw,mill\n12,30\n7,9", "could be names or times"},
             {"job,a,total\nJ1,5,6", "looks like totals"},
             {"job,a,b\nJ1,5,\nJ2,1,1", "f:2: the column 'b' is empty"},
             {"job,a,b\nJ1,5,1\nJ1,2,2", "f:3: two jobs are named 'J1'"},
             {"job,first,wait,second\nJ1,1,2,3", "--problem group-machines"},
             {"machines: [a]\njobs: gone.csv", "f:2:7: jobs must be a list, or the name of a table"}}) {
        CHECK_CONTAINS(refusal(text), cause);
    }
    CHECK_CONTAINS(refusal("machines: [a]\njobs: jobs.csv", "flowshop", "{}", "job,a,b\nJ1,1,9"),
                   "jobs.csv:1: the column 'b' is of no use");
}

TEST_CASE("tables of jobs for group rolling, the hybrid flow shop and the printer") {
    const std::string slabs = "Slab;Wait;First;Second\nA;3;2;4,5\n";
    CHECK(native(slabs, "group-machines", "machines: 3") ==
          native("machines: 3\njobs: [{name: A, first: 2, wait: 3, second: 4.5}]", "group-machines"));
    CHECK_CONTAINS(refusal(slabs, "group-machines"), "--option machines=N");

    const std::string plant =
        "machines: [cut, bake]\nfamilies: [{name: F, route: [cut, bake]}, {name: G, route: [bake]}]\njobs: ";
    const std::string table = "job,family,cut,bake,Setup cut\nA,F,1,2,0.5\nB,G,,3,\n";
    CHECK(native(plant + "jobs.csv", "hybrid-flowshop", "{}", table) ==
          native(plant + "[{name: A, family: F, processing: {cut: 1, bake: 2}, setup: {cut: 0.5}}, {name: B, family: "
                         "G, processing: {bake: 3}}]",
                 "hybrid-flowshop"));
    CHECK_CONTAINS(refusal(plant + "jobs.csv", "hybrid-flowshop", "{}", table + "C,G,1,3,\n"),
                   "jobs.csv:4: cut is not on the route");
    CHECK_CONTAINS(refusal(table, "hybrid-flowshop"), "in a YAML instance");

    const std::string printer =
        "problem: fms\nroute: [p, p]\ntypes: [{name: a, processing: [1, 1]}, {name: b, processing: [2, 2]}]\njobs: ";
    CHECK(native(printer + "jobs.csv", "fms", "{}", "part,type,count\ncover,b,\nbody,a,2") ==
          native(printer + "[b, a, a]", "fms"));
    CHECK(native(printer + "jobs.csv", "fms", "{}", "Type\nb\na") == native(printer + "[b, a]", "fms"));
}

TEST_CASE("a spec's best-known values apply only to the problem that they are for") {
    const TemporaryFolder folder;
    write_file(folder.path() / "a_Gap.txt", "3 3 0\n1 2 3\n4 5 6\n1 1 1");
    const auto best_known = [&](const std::string& table) {
        write_file(folder.path() / "best.csv", table);
        const Campaign campaign =
            parse_campaign(catalog(),
                           "instances: [{files: a_Gap.txt}]\nscenarios: {plain: {layout: machines}, loop: {loop: "
                           "true}}\nalgorithms: [neh]\nbest_known: best.csv",
                           folder.path() / "s.yaml");
        return std::pair{campaign.plan.cases[0].best_known.value_or(Cost{}).ticks(),
                         campaign.plan.cases[1].best_known.value_or(Cost{}).ticks()};
    };
    CHECK(best_known("Name,n,m,best_known\na,3,3,18") == std::pair<Time, Time>{18, 0});
    CHECK(best_known("instance,scenario,problem,best_known\na_Gap,loop,,40\na_Gap,,blocking-flowshop,19") ==
          std::pair<Time, Time>{0, 40});
    CHECK_CONTAINS(input_error([&] { best_known("name,n,best_known\na,4,18"); }),
                   "best.csv:2: this best-known value is for n = 4");
    CHECK_CONTAINS(input_error([&] { best_known("name,best_known\na,9"); }), "costs less than 17");
}

TEST_CASE("the public files of one instance agree in all their layouts") {
    const auto layouts = shared_data("layouts");
    if (!layouts) return;
    const auto digest = [&](const std::string& file, const std::string& options = "{}") {
        return load_origin(find_origin(catalog(), file.starts_with("ta0") ? file : (*layouts / file).string()).origin,
                           "blocking-flowshop", options)
            ->digest();
    };
    const std::map<std::string, std::vector<std::string>> same{
        {"ta001",
         {"bare_job_major/ta001.txt", "bare_machine_major/tai20_5_0.txt", "five_number_header/Ta001.txt",
          "taillard_single/tai20_5_0.fsp"}},
        {"ta011",
         {"bare_job_major/ta011.txt", "bare_machine_major/tai20_10_0.txt", "five_number_header/Ta011.txt",
          "taillard_single/tai20_10_0.fsp"}},
        {"ta031", {"bare_machine_major/tai50_5_0.txt"}},
        {"vrf_pairs/VFR10_5_1_Gap.txt",
         {"bare_machine_major/VFR10_5_1_Gap.txt", "five_number_header/VFR10_5_1_Gap.txt"}}};
    for (const auto& [name, files] : same) {
        for (const std::string& file : files) CHECK_MESSAGE(digest(file) == digest(name), file);
    }
    CHECK(digest("dpfsp_joc/1.txt") == digest("ta001", "lines: 2"));
    CHECK(digest("dpfsp_joc/2.txt") == digest("ta001", "lines: 3"));
    CHECK_CONTAINS(native(read_text(*layouts / "sdst_joc/SDST10_ta001.txt"), "blocking-flowshop"),
                   R"("between": [[0, 5, 8, 2, 7, 7,)");

    std::size_t instances = 0;
    for (const auto& file : std::filesystem::recursive_directory_iterator{*layouts}) {
        if (!file.is_regular_file()) continue;
        for (const NamedOrigin& named : origins_in_file(catalog(), file.path()))
            instances += load_origin(named.origin, "blocking-flowshop")->job_count() > 0 ? 1 : 0;
    }
    CHECK(instances == 19 + 31);
}

}  // namespace
}  // namespace shoplab::testing
