#include "base/random.hpp"
#include "base/text.hpp"
#include "formats/job_order.hpp"
#include "formats/schedule_file.hpp"
#include "io/document.hpp"
#include "io/file.hpp"
#include "io/process.hpp"
#include "problems/catalog.hpp"
#include "report/solution_text.hpp"
#include "support/support.hpp"

namespace shoplab::testing {
namespace {

/// With a third of the times 0.
Node with_zeros(const Node& node, Random& random, bool is_time = false) {
    if (node.is_scalar()) return is_time && random.below(3) == 0 ? Node::integer(0) : node;
    Node copy{node.kind(), ""};
    if (node.is_list()) {
        for (const Node& item : node.items()) copy.push(with_zeros(item, random, is_time));
        return copy;
    }
    static const std::vector<std::string> keys = words_of("processing first wait second setup between initial");
    for (const Node& key : node.keys())
        copy.add(key,
                 with_zeros(node.at(key.as_text()), random, is_time || std::ranges::count(keys, key.as_text()) > 0));
    return copy;
}

InstancePointer small_instance(const Problem& problem, int seed) {
    Random random{static_cast<std::uint64_t>(seed)};
    Settings settings{problem.generator};
    for (const char* size : {"jobs", "machines", "lines"}) {
        if (settings.find(size) != nullptr) settings.set(size, std::to_string(random.between(1, *size == 'j' ? 5 : 3)));
    }
    const Node document = problem.generate(settings, seed);
    // A printer refuses a pass of no length through its loop, so such a draw is made again.
    while (true) {
        try {
            return problem.read(with_zeros(document, random), problem.read_options({}));
        } catch (const InputError& error) {
            REQUIRE(problem.name == "fms");
            CHECK_CONTAINS(error.what(), "must take more than 0");
        }
    }
}

TEST_CASE("what any algorithm's schedule is written as reads back, and its printed order gives its value") {
    const TemporaryFolder folder;
    // A run of cbc takes far longer than all the others together.
    const int mip_stride = std::getenv("SHOPLAB_THOROUGH") != nullptr ? 1 : 50;
    for (const Problem& problem : catalog()) {
        int orders = 0;
        int runs = 0;
        for (int seed = 0; seed < testing::trials(200); ++seed) {
            const InstancePointer instance = small_instance(problem, seed);
            for (const Algorithm& algorithm : problem.algorithms) {
                if (algorithm.name == "mip" && (seed % mip_stride != 0 || !find_program("cbc"))) continue;
                if (algorithm.refuses && !algorithm.refuses(*instance).empty()) continue;
                INFO(problem.name, " ", algorithm.name, " ", seed);
                SolutionReport report{
                    problem, *instance, "x", &algorithm, {}, 1, solve(problem, *instance, algorithm.name, {{2}})};
                report.schedule = check_outcome(*instance, report.outcome);
                const auto passes = [&](const Node& document) {
                    const Verdict verdict = verify_schedule(*instance, problem, document);
                    CHECK(join(verdict.faults) == "");
                    CHECK(verdict.makespan == report.outcome.makespan);
                };
                passes(parse_json(report.to_json(), {}));
                write_file(folder.path() / "s.csv", operations_to_csv(instance->shop(), report.schedule));
                passes(read_schedule_file(folder.path() / "s.csv"));

                // Another program lists the operations in its own order, and may state neither set-ups nor blocking.
                Schedule bare = report.schedule;
                Random{1}.shuffle(bare);
                for (Operation& operation : bare) operation.setup = operation.leave = std::nullopt;
                CHECK(join(instance->check(bare)) == "");

                ++runs;
                const std::string last = split(trim(report.to_text()), '\n').back();
                if (!last.starts_with("order")) continue;
                ++orders;
                const JobOrder order =
                    read_job_order(instance->shop(), Node::string(std::string{trim(last.substr(5))}));
                CHECK(makespan_of(instance->decode(instance->encode_job_order(order))) == report.outcome.makespan);
            }
        }
        CHECK((problem.name == "fms" ? orders < runs : orders == runs));
    }
}

TEST_CASE("an order keeps names with commas, quotes and slashes") {
    const Shop shop{{"a/b", "a", "b", "5\" pipe", "x, y", " z"}};
    for (const JobOrder& order :
         {JobOrder{{0, 1, 2, 3, 4, 5}}, JobOrder{{3, 1}, {2}, {}, {5, 4, 0}}, JobOrder{{0, 1, 2, 3, 4, 5}, {}}})
        CHECK(read_job_order(shop, Node::string(format_job_order(shop, order))) == order);
    CHECK(read_job_order(shop, Node::string("a/b, a,b,5\" pipe,\"x, y\", z")) == JobOrder{{0, 1, 2, 3, 4, 5}});
}

}  // namespace
}  // namespace shoplab::testing
