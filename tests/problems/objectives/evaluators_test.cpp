#include "problems/blocking_flowshop/instance.hpp"
#include "problems/flowshop/completions.hpp"
#include "problems/flowshop/shops.hpp"
#include "problems/flowshop/space.hpp"
#include "problems/hybrid_flowshop/completions.hpp"
#include "problems/objectives/dated_shops.hpp"
#include "search/lines/costed_line.hpp"
#include "search/lines/line_space.hpp"

namespace shoplab::dated {
namespace {

using sequencing::Variants;

/// The variant written out, as the one line of an encoding that lacks some jobs.
std::vector<int> jobs_of(const Variants& variants, int variant) {
    std::vector<int> jobs{variants.rest.begin(), variants.rest.end()};
    const auto at = jobs.begin() + (variants.edit == Variants::Edit::none ? 0 : variants.first + variant);
    if (variants.edit == Variants::Edit::insert) jobs.insert(at, variants.job);
    if (variants.edit == Variants::Edit::erase) jobs.erase(at);
    if (variants.edit == Variants::Edit::replace) *at = variants.job;
    if (variants.openers != nullptr) jobs.insert(jobs.begin(), variants.openers[variant]);
    return jobs;
}

TEST_CASE("objectives: the kernel equals the plain recurrence on every vector target, also where sums pass 2^31") {
    Random random{1};
    std::vector<Family> families = serial_flowshops();
    for (const Family& family : blocking_shops()) families.push_back(family);
    std::array<int, 3> widths{};
    int large_sums = 0;
    for (int trial = 0; trial < 385; ++trial) {
        // The units put times on both sides of where lanes widen.
        const Family& family = families[trial % families.size()];
        const ShopWriter writer{family, random.between(24, 44), random,
                                std::array{1, 25, 1'000, 200'000, 100'000'000}[trial % 5]};
        const InstancePointer instance = writer.read(Objective::all()[trial % 7]);
        INFO(trial);
        const sequencing::SpacePointer any =
            family.problem[0] == 'f' ? flowshop::space_of(*instance) : blocking_flowshop::space_of(*instance);
        const auto& space = dynamic_cast<const sequencing::LineSpace&>(*any);
        const sequencing::VariantTables& tables = trial % 2 == 0 ? space.cost_tables() : space.guide_tables();
        const std::vector<int> jobs = flowshop::shuffled(instance->job_count(), random);
        sequencing::CostedLine line{space.line_shop(), tables.costs()};
        line.assign(std::span{jobs}.subspan(1));
        const int shared = random.below(4);
        Variants variants = line.split(shared, shared);
        variants.edit = static_cast<Variants::Edit>(random.below(4));
        variants.count = random.below(2) == 0 ? sequencing::variant_block : random.between(1, 15);
        const int last = line.size() - shared - variants.count + (variants.edit == Variants::Edit::insert ? 1 : 0);
        variants.first = std::clamp(random.between(-3, last + 3), 0, last);
        variants.job = jobs[0];
        variants.openers = random.below(2) == 0 ? &jobs[3] : nullptr;

        std::vector<Time> expected;
        for (int variant = 0; variant < variants.count; ++variant) {
            std::vector<int> whole = jobs_of(variants, variant);
            whole.insert(whole.begin(), line.jobs().begin(), line.jobs().begin() + shared);
            sequencing::CostedLine plain{space.line_shop(), tables.costs()};
            plain.assign(whole);
            expected.push_back(plain.cost());
        }
        flowshop::on_every_target([&] {
            sequencing::VariantKernel kernel{tables};
            const std::span<const Time> costs = kernel.costs(variants);
            for (int variant = 0; variant < variants.count; ++variant)
                CHECK(tables.costs().combine(line.cost_before(shared), costs[variant]) == expected[variant]);
        });
        ++widths[static_cast<int>(tables.width())];
        large_sums += tables.width() != LaneWidth::wide && expected[0] > INT32_MAX ? 1 : 0;
    }
    CHECK(std::ranges::min(widths) > 0);
    CHECK(large_sums > 0);
}

std::vector<Time> processing_times(const Instance& instance) {
    if (const auto* shop = dynamic_cast<const flowshop::FlowShop*>(&instance)) return shop->times();
    if (const auto* shop = dynamic_cast<const blocking_flowshop::Factory*>(&instance))
        return {shop->times(0), shop->times(shop->jobs())};
    return hybrid_flowshop::Completions{dynamic_cast<const hybrid_flowshop::Plant&>(instance)}.own_times();
}

std::vector<Time> completions_under(const Instance& instance, const Encoding& encoding, const std::vector<Time>& times,
                                    Time factor) {
    const auto by = [&](auto completions) {
        const std::span<const Time> ends = completions.of(encoding, times, factor);
        return std::vector<Time>{ends.begin(), ends.end()};
    };
    if (const auto* shop = dynamic_cast<const flowshop::FlowShop*>(&instance)) return by(flowshop::Completions{*shop});
    if (const auto* shop = dynamic_cast<const blocking_flowshop::Factory*>(&instance))
        return by(sequencing::LineCompletions{*shop});
    return by(hybrid_flowshop::Completions{dynamic_cast<const hybrid_flowshop::Plant&>(instance)});
}

TEST_CASE("objectives: completions in finer ticks equal those of the decoded schedule, which passes the checker") {
    Random random{2};
    for (int trial = 0; trial < 40; ++trial) {
        for (const Family& family : all_families()) {
            const int jobs = random.between(1, 25);
            Random same = random;
            const ShopWriter writer{family, jobs, random};
            const ShopWriter finer{family, jobs, same, 1'000};
            INFO(writer.text());
            const InstancePointer instance = writer.read({});
            Encoding encoding = first_encoding(family, *instance);
            random.shuffle(encoding);
            const Schedule schedule = instance->decode(encoding);
            CHECK(instance->check(schedule) == std::vector<std::string>{});
            std::vector<Time> expected = completions_of(instance->shop(), schedule);
            for (Time& end : expected) end *= 1'000;
            CHECK(completions_under(*instance, encoding, processing_times(*finer.read({})), 1'000) == expected);
        }
    }
}

TEST_CASE("objectives: an instance comes back from its native form, and its digest covers the objective") {
    Random random{3};
    for (const Family& family : all_families()) {
        const ShopWriter writer{family, 5, random};
        const Problem& problem = problem_named(family.problem);
        const InstancePointer instance = writer.read(Objective::all()[4]);
        Settings options = problem.read_options({});
        if (options.find("transfer") != nullptr) options.set("transfer", family.transfer);
        CHECK(problem.read(instance->to_node(), options)->digest() == instance->digest());
        CHECK(writer.read(Objective::all()[3])->digest() != instance->digest());
    }
}

}  // namespace
}  // namespace shoplab::dated
