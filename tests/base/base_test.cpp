#include <numeric>
#include <set>

#include "base/hash.hpp"
#include "base/host.hpp"
#include "base/memory_limit.hpp"
#include "base/random.hpp"
#include "base/text.hpp"
#include "base/time.hpp"
#include "io/file.hpp"
#include "support/support.hpp"

namespace shoplab::testing {

TEST_CASE("0.1 + 0.2 is 0.3") {
    TimeScale scale;
    const Decimal a = Decimal::parse("0.1", {});
    const Decimal b = Decimal::parse("0.20", {});
    scale.admit(a);
    scale.admit(b);
    CHECK(scale.decimals == 1);
    CHECK(scale.format(scale.ticks(a) + scale.ticks(b)) == "0.3");
}

TEST_CASE("times are read exactly in any notation") {
    CHECK(Decimal::parse("1.5e3", {}).millionths == 1'500'000'000);
    CHECK(Decimal::parse("1E-6", {}).millionths == 1);
    CHECK(Decimal::parse("010", {}).millionths == 10'000'000);
    CHECK(Decimal::parse("999999999999.999999", {}).millionths == 999'999'999'999'999'999);
    CHECK(Decimal::parse("2.5000000000000000000000", {}).millionths == 2'500'000);
    CHECK(TimeScale{3}.format(-50) == "-0.05");
    CHECK(Decimal::parse("0.1234567", {}).millionths == 123'457);
    CHECK(Decimal::parse("1e-16", {}).millionths == 0);
    CHECK_CONTAINS(input_error([] { Decimal::parse("3e-7", {}); }), "too small for six decimals");
    CHECK_CONTAINS(input_error([] { Decimal::parse("-1", {}); }), "negative");
    CHECK_CONTAINS(input_error([] { Decimal::parse("1,5", {}); }), "use a decimal point");
    CHECK_CONTAINS(input_error([] { Decimal::parse("nan", {}); }), "not a number");
    CHECK_CONTAINS(input_error([] { Decimal::parse("1e13", {}); }), "above 10^12");
}

TEST_CASE("seeds and digests match the reference implementations") {
    CHECK(scramble(0) == 0xE220A8397B1DCDAFU);  // The first output of SplitMix64 from state 0.
    CHECK(hash_number("") == 0x2D06800538D394C2U);
    CHECK(hash_text("") == "99aa06d3014798d86001c324468d497f");
}

TEST_CASE("a shuffle gives each order equally often") {
    Random random{1};
    std::multiset<std::vector<int>> seen;
    for (int i = 0; i < 6000; ++i) {
        std::vector<int> items{0, 1, 2};
        random.shuffle(items);
        seen.insert(items);
    }
    std::vector<int> order{0, 1, 2};
    do {
        CHECK(seen.count(order) == doctest::Approx(1000).epsilon(0.1));
    } while (std::next_permutation(order.begin(), order.end()));
}

TEST_CASE("streams differ by seed and by number") {
    CHECK(Random{1, 2}.bits() == Random{1, 2}.bits());
    CHECK(Random{1, 2}.bits() != Random{2, 1}.bits());
    CHECK(Random{1, 2}.bits() != Random{1, 3}.bits());
}

TEST_CASE("a typo gets the nearest name, and anything else gets the choices") {
    CHECK(suggest("betta", {"distribution", "beta"}) == "; did you mean 'beta'?");
    CHECK(suggest("dist", {"distribution", "beta"}) == "; did you mean 'distribution'?");
    CHECK(suggest("colour", {"distribution", "beta"}) == "; choose from distribution, beta");
}

TEST_CASE("text is measured and cut by characters") {
    CHECK(text_width("Säge") == 4);
    CHECK(shorten("äöüß", 3) == "äö…");
    CHECK(format_fixed(-0.0001, 2) == "0.00");
    CHECK(format_duration(3725) == "1 h 02 min");
}

TEST_CASE("the tightest cgroup quota on the way to the root holds") {
    const TemporaryFolder root;
    write_file(root.path() / "jobs/cpu.max", "250000 100000\n");
    write_file(root.path() / "jobs/7/cpu.max", "max 100000\n");
    write_file(root.path() / "old/cpu.cfs_quota_us", "400000\n");
    write_file(root.path() / "old/cpu.cfs_period_us", "100000\n");
    CHECK(cgroup_quota(root.path(), "/jobs/7") == 3);
    CHECK(cgroup_quota(root.path(), "/old") == 4);
    CHECK_FALSE(cgroup_quota(root.path(), "/"));
}

TEST_CASE("the tightest cgroup memory limit on the way to the root holds") {
    const TemporaryFolder root;
    write_file(root.path() / "jobs/memory.max", "3000000\n");
    write_file(root.path() / "jobs/7/memory.max", "max\n");
    write_file(root.path() / "jobs/8/memory.high", "2000000\n");
    write_file(root.path() / "old/memory.limit_in_bytes", "5000000\n");
    CHECK(cgroup_memory(root.path(), "/jobs/7") == 3'000'000);
    CHECK(cgroup_memory(root.path(), "/jobs/8") == 2'000'000);
    CHECK(cgroup_memory(root.path(), "/old") == 5'000'000);
    CHECK_FALSE(cgroup_memory(root.path(), "/"));
}

TEST_CASE("Slurm's memory is that of the node, or of the task's CPUs") {
    setenv("SLURM_MEM_PER_CPU", "3", 1);
    setenv("SLURM_CPUS_PER_TASK", "2", 1);
    setenv("SLURM_MEM_PER_NODE", "0", 1);
    CHECK(slurm_memory() == 6 << 20);
    setenv("SLURM_MEM_PER_NODE", "4", 1);
    CHECK(available_memory() == 4 << 20);
    for (const char* name : {"SLURM_MEM_PER_CPU", "SLURM_CPUS_PER_TASK", "SLURM_MEM_PER_NODE"}) unsetenv(name);
    CHECK_FALSE(slurm_memory());
}

}  // namespace shoplab::testing
