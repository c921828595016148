#include "base/text.hpp"
#include "formats/taillard.hpp"
#include "io/csv.hpp"
#include "io/table_file.hpp"
#include "problems/blocking_flowshop/factories.hpp"

namespace shoplab::blocking_flowshop {
namespace {

using testing::yaml;

/// A and B on line 1; C, D and E on line 2.
Schedule example_schedule() { return example()->decode({0, 1, 5, 2, 3, 4}); }

std::string faults_after(const std::function<void(Schedule&)>& change) {
    Schedule schedule = example_schedule();
    change(schedule);
    return join(example()->check(schedule), "; ");
}

std::string refusal(const std::string& text) {
    return testing::input_error([&] { factory_from(yaml(text)); });
}

TEST_CASE("blocking-flowshop: a schedule is timed as worked by hand") {
    // A leaves the machines at 7, 16 and 18. B is mixed from 8 to 10 and blocks the mixer until 16. It then waits on
    // the filler for the set-up to end.
    const Schedule schedule = example_schedule();
    CHECK(schedule[3] == Operation{1, 0, 0, 0, 8, 10, 1, 16});
    CHECK(schedule[4] == Operation{1, 1, 1, 0, 18, 21, 2, 21});
    CHECK(schedule[5] == Operation{1, 2, 2, 0, 21, 29, 0, 29});
    // C leaves at 5, 9 and 13, D at 9, 18 and 21, and E at 19, 21 and 26.
    CHECK(schedule.back() == Operation{4, 2, 2, 1, 21, 26, 0, 26});
    CHECK(example()->check(schedule).empty());

    CHECK_THROWS(example()->decode({0, 5, 1, 5, 2, 3, 4}));
    CHECK_THROWS(example()->decode({0, 1, 5, 2, 3, 3}));
}

TEST_CASE("blocking-flowshop: the checker names each broken rule") {
    CHECK_CONTAINS(faults_after([](Schedule& s) { s.pop_back(); }), "E step 3 is missing");
    CHECK_CONTAINS(faults_after([](Schedule& s) { s[0].unit = 2; }), "is on unit 3");
    CHECK_CONTAINS(faults_after([](Schedule& s) { s[5].unit = 1; }), "the job began on line 1");
    CHECK_CONTAINS(faults_after([](Schedule& s) { s[5].machine = 1; }), "belongs on Pack");
    CHECK_CONTAINS(faults_after([](Schedule& s) { ++s[3].end; }), "its processing time is 2");
    CHECK_CONTAINS(faults_after([](Schedule& s) { s[3].setup = 0; }), "has a set-up of 0, but needs one of 1");
    CHECK_CONTAINS(faults_after([](Schedule& s) { s[3].leave = 9; }), "leaves before it ends");
    CHECK_CONTAINS(faults_after([](Schedule& s) { s[3].leave = 10; }), "leaves at 10, but A blocks it until 16");
    CHECK_CONTAINS(faults_after([](Schedule& s) { s[3].leave = 19; }), "starts before the job leaves step 1");
    CHECK_CONTAINS(faults_after([](Schedule& s) { s[5].leave = 30; }), "nothing blocks the last machine");
    const auto earlier = [](int index, Time by) {
        return faults_after([&](Schedule& schedule) {
            schedule[index].start -= by;
            schedule[index].end -= by;
        });
    };
    CHECK_CONTAINS(earlier(0, 1), "A step 1 starts before its set-up can end, at 2");
    CHECK_CONTAINS(earlier(4, 1), "B step 2 starts before its set-up can end, at 18");
    CHECK_CONTAINS(earlier(3, 2), "starts while A holds the machine, until 7");

    // E would fit after D's mixing, which ends at 7, if D did not block the mixer until 9.
    CHECK_CONTAINS(faults_after([](Schedule& s) {
                       for (Operation& operation : s) operation.leave.reset();
                       s[12].start = 11;
                       s[12].end = 17;
                   }),
                   "E step 1 starts before its set-up can end, at 13");
}

TEST_CASE("blocking-flowshop: the checker accepts feasible schedules that no algorithm would make") {
    CHECK(faults_after([](Schedule& s) { s[3].leave = 18; }).empty());
    CHECK(faults_after([](Schedule& s) { s[5] = {1, 2, 2, 0, 40, 48}; }).empty());
    CHECK(faults_after([](Schedule& s) {
              for (Operation& op : s) op = {op.job, op.step, op.machine, 1 - op.unit, op.start + 3, op.end + 3};
              std::ranges::reverse(s);
          }).empty());
}

TEST_CASE("blocking-flowshop: decoding follows the recurrence, and no schedule beats the bound") {
    Random random{1};
    for (int trial = 0; trial < 300; ++trial) {
        const auto factory = random_factory(random, random.between(1, 5), random.between(1, 4), random.between(1, 6));
        Lineup plan{std::vector<Sequence>(factory->lines()), 0};
        for (const int job : shuffled_jobs(*factory, random))
            plan.lines[random.below(plan.lines.size())].push_back(job);
        for (const Sequence& line : plan.lines) plan.value = std::max(plan.value, plain_makespan(*factory, line));
        const Schedule schedule = factory->decode(plan.encoding());
        CHECK(makespan_of(schedule) == plan.value);
        CHECK(join(factory->check(schedule)) == "");
        CHECK(factory->lower_bound().ticks() <= brute_force(*factory));
    }
}

TEST_CASE("blocking-flowshop: the bound sees blocking and set-ups") {
    // The machines' loads prove only 39. But the six gaps between departures from the first machine are at least 5,
    // 5, 5, 10, 10 and 10, with 1 before them and 5 after, which is the optimum.
    const std::string quick = "{processing: [1, 5]}";
    const std::string slow = "{processing: [10, 5]}";
    const auto blocked =
        factory_from(yaml("{machines: [a, b], jobs: [" + join({quick, quick, quick, quick, slow, slow, slow}) + "]}"));
    CHECK(blocked->lower_bound().ticks() == 51);
    // One machine: 2 to set up, 3 and 4 to process, and at least 1 between them.
    const auto single =
        factory_from(yaml("{machines: [a], jobs: [{processing: [3]}, {processing: [4]}], "
                          "setups: {a: {initial: [2, 9], between: [[0, 1], [6, 0]]}}}"));
    CHECK(single->lower_bound().ticks() == 10);
    // Each machine has a round of the jobs without set-ups, but one is the other backwards. So in any order the two
    // steps cost 40 over both machines, or 20 for the mean one, beside 3 of work and 1 of head and tail.
    const auto opposed = factory_from(
        yaml("{machines: [a, b], jobs: [{processing: [1, 1]}, {processing: [1, 1]}, {processing: [1, 1]}], setups: {"
             "a: {initial: [0, 0, 0], between: [[0, 0, 20], [20, 0, 0], [0, 20, 0]]}, "
             "b: {initial: [0, 0, 0], between: [[0, 20, 0], [0, 0, 20], [20, 0, 0]]}}}"));
    CHECK(opposed->lower_bound().ticks() == 24);
}

TEST_CASE("blocking-flowshop: an instance has one digest, however it was made") {
    const std::string settings = "{jobs: 9, machines: 3, lines: 3, setups: high}";
    const Node document = problem().generate(Settings{problem().generator, yaml(settings)}, 1);
    const std::string digest = generated(settings)->digest();
    CHECK(factory_from(yaml(to_yaml(document)))->digest() == digest);
    CHECK(factory_from(document, "{lines: 2}")->digest() != digest);
    CHECK(generated("{jobs: 9, machines: 3, lines: 3, setups: low}")->digest() != digest);

    const std::string plain = "machines: [a]\njobs: [{processing: [0.25]}]\n";
    CHECK(factory_from(yaml(plain + "setups: {a: {initial: [0]}}"))->digest() == factory_from(yaml(plain))->digest());
    const auto decimal = factory_from(yaml(plain + "setups: {a: {initial: [0.001]}}"));
    CHECK(decimal->shop().scale.format(makespan_of(decimal->decode({0}))) == "0.251");
}

TEST_CASE("blocking-flowshop: the generator draws from the paper's ranges") {
    for (const auto& [level, most] : {std::pair{"low", 20}, {"medium", 50}, {"high", 120}}) {
        const auto factory = generated(std::string{"{jobs: 100, machines: 20, setups: "} + level + "}");
        std::vector<Time> setups;
        for (int job = 1; job < 100; ++job) {
            for (int machine = 0; machine < 20; ++machine) setups.push_back(factory->setup(0, job, machine));
        }
        CHECK(std::ranges::min(setups) == 1);
        CHECK(std::ranges::max(setups) == most);
        CHECK(*std::min_element(factory->times(0), factory->times(100)) == 1);
        CHECK(*std::max_element(factory->times(0), factory->times(100)) == 99);
    }
    CHECK_FALSE(generated("{setups: none}")->has_setups());
    CHECK_CONTAINS(testing::input_error([] { generated("{jobs: 5000, machines: 20}"); }), "the limit is 20000000");
}

TEST_CASE("blocking-flowshop: bad instances are refused with their cause") {
    const std::string two = "machines: [M1]\njobs: [{processing: [1]}, {processing: [2]}]\n";
    CHECK_CONTAINS(refusal(two + "line: 2"), "did you mean 'lines'");
    CHECK_CONTAINS(refusal(two + "lines: 0"), "test.yaml:3");
    CHECK_CONTAINS(refusal(two + "setups: {M2: {}}"), "'M2'");
    CHECK_CONTAINS(refusal(two + "setups: {M1: {intial: [1, 1]}}"), "did you mean 'initial'");
    CHECK_CONTAINS(refusal(two + "setups: {M1: {initial: [1]}}"), "one set-up time for each job, 2 in all");
    CHECK_CONTAINS(refusal(two + "setups: {M1: {between: [[0, 1]]}}"), "one row for each job");
    CHECK_CONTAINS(refusal(two + "setups: {M1: {between: [[0, -1], [1, 0]]}}"), "negative");
    CHECK_CONTAINS(refusal(two + "setups: {M1: {between: [[0, 1], [1, 7]]}}"), "diagonal=ignore");
    CHECK_CONTAINS(refusal("machines: [M1, M2]\njobs: [{processing: [1]}]"), "one time for each machine");
    CHECK_CONTAINS(refusal("machines: [{name: M1, servers: 2}]\njobs: [{processing: [1]}]"), "'servers'");
    CHECK_CONTAINS(refusal("machines: [M1]\njobs: []"), "at least one job");
}

std::optional<Time> best_known(const Matrix& matrix, const std::string& options = "{}") {
    const auto known = problem().best_known(*problem().read_matrix(matrix, problem().read_options(yaml(options)), {}));
    return known ? std::optional{known->ticks()} : std::nullopt;
}

TEST_CASE("blocking-flowshop: best-known values hold for Taillard's matrices on one line without set-ups") {
    Matrix matrix = taillard_instances().front().matrix();
    CHECK(best_known(matrix) == 1374);
    CHECK_FALSE(best_known(matrix, "{lines: 2}"));
    Node document = problem().read_matrix(matrix, problem().read_options({}), {})->to_node();
    document.add("setups", yaml("M1: {initial: [" + join(std::vector<std::string>(20, "1")) + "]}"));
    CHECK_FALSE(problem().best_known(*factory_from(document)));
    matrix.at(3, 3) = Decimal::whole(100);
    CHECK_FALSE(best_known(matrix));

    const auto path = testing::shared_data("best-known/blocking_taillard.csv");
    if (!path) return;
    const Csv table = read_csv(*path);
    for (const Csv::Row& row : table.rows) {
        CHECK(best_known(find_named(taillard_instances(), row.cells[0])->matrix()) ==
              parse_integer(row.cells[table.column("best_known")]));
    }
}

}  // namespace
}  // namespace shoplab::blocking_flowshop
