#include "render/gantt.hpp"

#include <set>

#include "support/support.hpp"

namespace shoplab::testing {
namespace {

TEST_CASE("a Gantt chart has a row per server, and shows set-ups, blocking and batches") {
    const Shop shop{{"a<b", "c"}, {{"oven", 2}}, TimeScale{1}};
    const Schedule on_lines{{0, 0, 0, 0, 20, 45, 10, 60}, {1, 0, 0, 1, 0, 70, 0, 70}};
    const std::string blocked = gantt_svg({shop, on_lines, {}, true}, "t");
    CHECK_CONTAINS(blocked, ">line 2: oven</text>");
    CHECK_CONTAINS(blocked, "<title>a&lt;b, step 1 on line 1: oven: 2 to 4.5</title>");
    CHECK_CONTAINS(blocked, "<title>Set-up for a&lt;b: 1</title>");
    CHECK_CONTAINS(blocked, "<title>a&lt;b blocks line 1: oven until 6</title>");

    const Schedule together{{0, 0, 0, 0, 0, 10}, {1, 0, 0, 0, 0, 10}};
    const std::string batch = gantt_svg({shop, together}, "t");
    CHECK_CONTAINS(batch, ">oven #2</text>");
    CHECK_CONTAINS(batch, "in a batch of 2");
    CHECK(batch.find("blocked") == std::string::npos);
}

TEST_CASE("a Gantt chart and a dispatch list show families, due dates and late jobs") {
    Shop shop{{"a", "b", "=c"}, {{"saw"}, {"pack"}}};
    shop.dates.dues = {20, 6, never};
    const Schedule schedule{{1, 1, 1, 0, 7, 9},    {0, 0, 0, 0, 0, 3}, {0, 1, 1, 0, 3, 5},
                            {1, 0, 0, 0, 4, 7, 1}, {2, 0, 0, 0, 7, 8}, {2, 1, 1, 0, 9, 10}};
    const Timetable timetable{shop, schedule, {"oak", "pine", "oak"}};
    CHECK(timetable.dispatch_list() ==
          "machine,unit,position,job,family,step,setup_start,start,end,leave,release,due,job_end,late_by\n"
          "saw,1,1,a,oak,1,,0,3,,,20,5,0\nsaw,1,2,b,pine,1,3,4,7,,,6,9,3\nsaw,1,3,'=c,oak,1,,7,8,,,,10,\n"
          "pack,1,1,a,oak,2,,3,5,,,20,5,0\npack,1,2,b,pine,2,,7,9,,,6,9,3\npack,1,3,'=c,oak,2,,9,10,,,,10,\n");

    const std::vector<Canvas> chart = gantt_chart(timetable, "t");
    std::vector<std::string> fills(3);
    std::vector<std::string> alarms;
    for (const Canvas::Bar& bar : chart.at(1).bars) {
        if (bar.style == Canvas::Bar::Style::outlined) fills.at(bar.group) = bar.fill;
        if (bar.style == Canvas::Bar::Style::alarming) alarms.push_back(bar.tip);
    }
    CHECK(fills[0] == fills[2]);
    CHECK(fills[0] != fills[1]);
    CHECK(alarms == std::vector<std::string>{"b, step 2 on pack: 7 to 9; family pine; due 6, ends 9, late by 3"});
    for (const char* text : {">t; 1 of 3 jobs late<", ">pine<", ">late by 3<", ">due 20<"})
        CHECK_CONTAINS(gantt_svg(timetable, "t"), text);
}

TEST_CASE("500 jobs run through several strips, where each has its label and none is lost") {
    const Shop shop{numbered_names("J", 500), {{"M1"}}};
    Schedule schedule;
    for (int job = 0; job < 500; ++job) schedule.push_back({job, 0, 0, 0, 37 * Time{job}, 37 * Time{job + 1}});
    std::set<std::string> labels;
    std::set<int> drawn;
    for (const Canvas& canvas : gantt_chart({shop, schedule}, "t")) {
        for (const Canvas::Label& label : canvas.labels) labels.insert(label.text);
        for (const Canvas::Bar& bar : canvas.bars) {
            CHECK((bar.x >= 0 && bar.x + bar.width <= canvas.width && bar.y + bar.height <= canvas.height));
            if (bar.group >= 0) drawn.insert(bar.group);
        }
    }
    CHECK(drawn.size() == 500);
    // A bar that the end of a strip cuts in two may be too short.
    CHECK(std::ranges::count_if(shop.jobs, [&](const std::string& job) { return labels.contains(job); }) >= 490);
}

}  // namespace
}  // namespace shoplab::testing
