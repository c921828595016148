#include "base/text.hpp"
#include "io/document.hpp"
#include "io/file.hpp"
#include "problems/fms/requests.hpp"

namespace shoplab::fms {
namespace {

const std::string two_sheets_xml = R"(<?xml version="1.0"?>
<SPInstance type="FORPFSSPSD">
  <jobs count="2"><operations count="3"/></jobs>
  <flowVector><component index="0" value="0"/><component index="1" value="1"/><component index="2" value="1"/></flowVector>
  <processingTimes default="3"><p j="1" op="0" value="4"/></processingTimes>
  <setupTimes default="2">
    <s j1="0" op1="1" j2="0" op2="2" value="20"/>
    <s j1="1" op1="1" j2="1" op2="2" value="20"/>
    <s j1="1" op1="1" j2="0" op2="2" value="15"/>
  </setupTimes>
  <relativeDueDates><d j1="1" op1="2" j2="1" op2="0" value="40"/></relativeDueDates>
</SPInstance>)";

RequestPointer from_xml(const std::string& text, const std::string& part = "") {
    return read_request(convert_xml(text, part, Place::in("test.xml")).value());
}

TEST_CASE("a request comes back from its native form") {
    Random random{2};
    for (int trial = 0; trial < 100; ++trial) {
        const auto request = trial % 2 == 0 ? random_request(5, trial % 4, random) : small_request(trial % 4, random);
        const auto copy = request_of(to_yaml(request->to_node()));
        CHECK(copy->digest() == request->digest());
        CHECK(enumerated_optimum(*copy) == enumerated_optimum(*request));
    }
}

TEST_CASE("a bad request is refused with its place and cause") {
    const std::string good = R"(route: [feed, print, print]
types: [{name: body, processing: [1, 2, 2], travel: [0, 6], deadline: [null, 10]}]
changeover: {print: {body: {body: 1}}}
jobs: [body, {type: body, count: 2}]
constraints: [{from: [J1, 2], to: [J2, 3], setup: 4}])";
    const auto error = [&](const char* from, const char* to) {
        return testing::input_error([&] { request_of(replace_all(good, from, to)); });
    };
    CHECK(error("feed", "load") == "no error");
    CHECK(error("[feed,", "[print,") == "no error");
    CHECK_CONTAINS(error("name: body,", "name: body, skip: [2],"), "J1 has no step 2, which its type 'body' skips");
    CHECK_CONTAINS(error("name: body,", "name: body, skip: 2,"), "a list of steps, such as [2]");
    CHECK_CONTAINS(error("name: body,", "name: body, skip: [1, 1],"), "step 1 is skipped twice");
    CHECK_CONTAINS(error("name: body,", "name: body, skip: [1, 2, 3],"), "at least one step");
    CHECK_CONTAINS(error("print, print]", "print, print, feed]"), "'feed' is a second re-entrant machine");
    CHECK_CONTAINS(error("[0, 6]", "[6]"), "travel needs 2 times");
    CHECK_CONTAINS(error("[1, 2, 2]", "[1, 0, 2]"), "must take more than 0");
    CHECK_CONTAINS(error("[1, 2, 2]", "[1, -2, 2]"), "negative");
    CHECK_CONTAINS(error("jobs: [body", "jobs: [bdoy"), "test.yaml:4:8: there is no type 'bdoy'; did you mean 'body'?");
    CHECK_CONTAINS(error("{print:", "{pirnt:"), "did you mean 'print'?");
    CHECK_CONTAINS(error("count: 2", "count: 1000000"), "more than 1000000 jobs");
    CHECK_CONTAINS(error("J2, 3", "J4, 3"), "the jobs are J1 to J3");
    CHECK_CONTAINS(error("J2, 3", "J2, 1"), "two operations on one machine");
    CHECK_CONTAINS(error("[0, 6]", "[0.000001, 4e9]"), "2^53");
}

TEST_CASE("XML without an independent section has its travel times among the set-ups") {
    const auto request = from_xml(two_sheets_xml);
    CHECK(request->line().types.size() == 2);
    // J2 is fed from 5 to 9. J1 returns 15 after that pass, at 27, and J2 follows at 32.
    const Schedule schedule = request->decode({1, 0});
    CHECK(schedule[4].start == 9);
    CHECK(schedule[2].start == 27);
    CHECK(schedule[5].start == 32);
    CHECK(enumerated_optimum(*from_xml(replace_all(two_sheets_xml, R"("40")", R"("26")"))) == never);
}

TEST_CASE("each set-up entry that is not between two jobs on one machine always holds") {
    const auto with = [](const std::string& independent, const std::string& entries) {
        return from_xml(replace_all(
            two_sheets_xml, R"(<setupTimes default="2">)",
            "<setupTimesIndependent>" + independent + R"(</setupTimesIndependent><setupTimes default="2">)" + entries));
    };
    CHECK(with("", "")->type_of(0).travel[1] == 20);
    CHECK(with(R"(<s j1="0" op1="1" j2="0" op2="2" value="25"/>)", "")->type_of(0).travel[1] == 25);
    CHECK(with(R"(<s j1="0" op1="1" j2="0" op2="2" value="5"/>)", "")->type_of(0).travel[1] == 20);
    // J1 returns from 26 to 29. J2 is fed no earlier, and the deadline of 40 leaves it time.
    const std::string waits = R"(<s j1="0" op1="2" j2="1" op2="0" value="0"/>)";
    CHECK(enumerated_optimum(*with("", waits)) == 29 + 4 + 3 + 20 + 3);
    CHECK(enumerated_optimum(*with(replace_all(waits, R"(value="0")", R"(value="7")"), waits)) == 66);
    CHECK(enumerated_optimum(*with(waits, replace_all(waits, R"(value="0")", R"(value="7")"))) == 66);
    CHECK(with("", R"(<s j1="0" op1="0" j2="0" op2="2" value="50"/>)")->decode({0, 0})[2].start == 53);
}

TEST_CASE("a simplex sheet in XML is marked as such or lacks a component") {
    const std::string text = replace_all(two_sheets_xml, R"(<s j1="1" op1="1" j2="0" op2="2" value="15"/>)",
                                         R"(<s j1="1" op1="0" j2="1" op2="1" value="6"/>)");
    const auto marked =
        from_xml(replace_all(text, "</SPI", R"(<jobPlexity><t j="0" Type="D"/><t j="1" Type="S"/></jobPlexity></SPI)"));
    const auto lacking = from_xml(replace_all(text, R"(index="1")", R"(job="0" index="1")"));
    CHECK(marked->digest() == lacking->digest());
    CHECK(marked->type_of(0).skipped == 0);
    CHECK(marked->type_of(1).skipped == 0b10);
    CHECK(marked->type_of(1).travel[0] == 6);
    CHECK(marked->type_of(1).deadline[0] == 40);
}

TEST_CASE("bad XML is refused with its line and cause") {
    const auto error = [&](const char* from, const char* to) {
        return testing::input_error([&] { from_xml(replace_all(two_sheets_xml, from, to)); });
    };
    CHECK_CONTAINS(error("</setupTimes>", "</setup>"), "test.xml:10: not valid XML");
    CHECK_CONTAINS(error(R"(value="15")", R"(value="-1")"), "test.xml:9: the time -1 is negative");
    CHECK_CONTAINS(error(R"(<p j="1")", R"(<p j="2")"), "test.xml:5:");
    CHECK_CONTAINS(error(R"( value="4")", ""), "<p> needs the attribute 'value'");
    CHECK_CONTAINS(error("relativeDueDates", "relativeDueDate"), "did you mean 'relativeDueDates'?");
    CHECK_CONTAINS(error(R"(<component index="2" value="1"/>)", ""), "test.xml:4: no job has a machine for index 2");
    CHECK_CONTAINS(error("</SPI", R"(<jobPlexity><t j="0" Type="X"/></jobPlexity></SPI)"), "test.xml:12:");
    CHECK_CONTAINS(error(R"(<s j1="1" op1="1" j2="1")", R"(<s j1="0" op1="1" j2="0")"), "repeats the entry of line 7");

    const std::string line = two_sheets_xml.substr(two_sheets_xml.find("<SPI"));
    const std::string modular = R"(<SPInstance type="Modular">)" + line + line + "</SPInstance>";
    CHECK_CONTAINS(testing::input_error([&] { from_xml(modular); }), "Modular chains 2 lines");
    CHECK_CONTAINS(testing::input_error([&] { from_xml(modular, "3"); }), "none is '#3'");
    CHECK(from_xml(modular, "2")->digest() == from_xml(line)->digest());
}

TEST_CASE("the files of TU Eindhoven's scheduler give its makespans or better") {
    const auto folder = testing::shared_data("printer");
    if (!folder) return;
    for (const auto& [file, theirs] : {std::pair<const char*, Time>{"simple_0.xml", 540},
                                       {"result1_1.xml", 99185781},
                                       {"modular_bookletA_23.xml", 38010548}}) {
        const auto request = from_xml(read_text(*folder / file), "1");
        CHECK(solve(*request, "md-bhcs").solution.cost.ticks() <= theirs);
        CHECK(solve(*request, "auto", "{}", 3).solution.cost.ticks() <= theirs);
    }
    const auto mixed = from_xml(read_text(*folder / "simple_1.xml"));
    CHECK(solve(*mixed, "auto").solution.cost.ticks() == enumerated_optimum(*mixed));
    CHECK_CONTAINS(testing::input_error([&] { from_xml(read_text(*folder / "mixed_plexity_no_end.xml")); }),
                   "'M5' is a second re-entrant machine");
    // No loop: J2 starts at 40, and its second step 100 later.
    CHECK(solve(*from_xml(read_text(*folder / "simple_2.xml")), "bhcs").solution.cost.ticks() == 160);
}

}  // namespace
}  // namespace shoplab::fms
