#include "io/document.hpp"
#include "io/file.hpp"
#include "report/claims_page.hpp"
#include "support/support.hpp"

namespace shoplab {
namespace {

struct ClaimedCampaign {
    TemporaryFolder folder;
    CampaignTables tables{folder.path()};

    ClaimedCampaign() {
        write_file(folder.path() / "c" / "report.html", "");
        write_file(folder.path() / "c" / "runs.csv",
                   "instance,scenario,algorithm,status,makespan\n"
                   "i1,s,a,ok,100\ni2,s,a,ok,200\ni1,s,b,ok,110\ni2,s,b,ok,260\ni1,t,a,ok,150\ni2,t,a,error,1\n");
    }

    Claim claim(const std::string& keys) { return {testing::yaml("{result: r, campaign: c, " + keys + "}"), tables}; }
};

TEST_CASE("a claim takes means, counts, paired percentages and ratios of the successful runs") {
    ClaimedCampaign campaign;
    CHECK(campaign.claim("mean: makespan, each: [{scenario: s}, {scenario: t}]").ours == std::vector{167.5, 150.0});
    CHECK(campaign.claim("mean: makespan, instances_with: {makespan: 260}").ours == std::vector{230.0});
    CHECK(campaign.claim("count: {makespan: [100, 150, 1]}").ours == std::vector{2.0});
    CHECK(campaign.claim("mean: makespan, where: {algorithm: b}, percent_above: {algorithm: a}").ours ==
          std::vector{20.0});
    CHECK(campaign.claim("mean: makespan, where: {algorithm: a, scenario: t}, percent_above: {scenario: s}").ours ==
          std::vector{50.0});
    CHECK(campaign.claim("mean: makespan, where: {scenario: s, instance: i2, algorithm: b}, divided_by: {algorithm: a}")
              .ours == std::vector{1.3});
}

TEST_CASE("a claim is judged by its rule") {
    using enum Claim::Verdict;
    ClaimedCampaign campaign;
    const auto verdict = [&](const std::string& rule) {
        // Ours are 150 and 185.
        return campaign.claim("mean: makespan, where: {scenario: s}, each: [{algorithm: a}, {algorithm: b}], " + rule)
            .verdict;
    };
    CHECK(verdict("published: [152, 187], within: 2, better: lower") == reproduced);
    CHECK(verdict("published: [152, 188], within: 2, better: lower") == beaten);
    CHECK(verdict("published: [149, 188], within: 2, better: lower") == not_reproduced);
    CHECK(verdict("published: [1, 2], same: order") == reproduced);
    CHECK(verdict("published: [2, 1], same: least") == not_reproduced);
    CHECK(verdict("published: [1, 2], same: greatest, within: 5") == not_reproduced);
    CHECK(verdict("why: none") == ours_only);
    CHECK(campaign.claim("mean: makespan, where: {algorithm: z}, published: 1, within: 1").verdict == not_run);
    CHECK_CONTAINS(testing::input_error([&] { verdict("published: [1, 2]"); }), "needs a rule");
    CHECK_CONTAINS(testing::input_error([&] { verdict("published: 1, within: 1"); }), "expected 2 values");
    CHECK_CONTAINS(testing::input_error([&] { campaign.claim("mean: makespam"); }), "did you mean 'makespan'?");
}

TEST_CASE("the page of claims has the verdicts and links to the reports") {
    ClaimedCampaign campaign;
    const Page page = claims_page(testing::yaml(R"(
title: All
papers:
  - name: Doe
    claims: [{result: Mean, campaign: c, mean: makespan, published: 300, better: lower}]
    figures: [{name: f, caption: F, campaign: c, axis: Makespan, boxes: [{column: makespan, by: scenario}]}])"),
                                  campaign.tables);
    CHECK_CONTAINS(page.to_html(), "beaten");
    CHECK_CONTAINS(page.to_html(), R"(<a href="./c/report.html">)");
    CHECK_CONTAINS(std::get<Figure>(page.blocks.back()).data, "100\t107.5\t155\t215\t260\ts");
}

TEST_CASE("every claim of the papers is well formed and names a spec") {
    ClaimedCampaign campaign;
    const Node document = read_document(testing::source_path("instances/published/claims.yaml"));
    CHECK_CONTAINS(claims_page(document, campaign.tables).to_text(), "not run");
    for (const Node& paper : document.at("papers").items()) {
        for (const Node& claim : paper.at("claims").items())
            CHECK(exists(testing::source_path("configs/papers/" + claim.at("campaign").as_text() + ".yaml")));
    }
}

}  // namespace
}  // namespace shoplab
