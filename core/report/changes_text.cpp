#include "report/changes_text.hpp"

#include <fmt/format.h>

#include <array>

#include "base/text.hpp"
#include "render/escape.hpp"
#include "render/table.hpp"

namespace shoplab {
namespace {

/// "+0.52".
std::string format_change(double percent, int decimals) {
    const std::string text = format_fixed(percent, decimals);
    return parse_real(text) > 0 ? "+" + text : text;
}

std::string describe_difference(const Difference& item) {
    using Kind = Difference::Kind;
    const std::string subjects = join_first(item.subjects, 3);
    const std::string values = fmt::format("{}, was {}.", join_first(item.now, 3), join_first(item.before, 3));
    switch (item.kind) {
        case Kind::only_new:
            return "The baseline lacks this campaign.";
        case Kind::only_base:
            return "Only the baseline has this campaign.";
        case Kind::setting:
            return fmt::format("The {} differs: {}", subjects, values);
        case Kind::content:
            return fmt::format("The content or options of {} differ, so the baseline's runs count as missing.",
                               subjects);
        case Kind::parameters:
            return fmt::format("The parameters of {} differ.", subjects);
        case Kind::budget:
            return fmt::format("The budget differs, as for {}: {}", join(item.subjects, " on "), values);
        case Kind::no_baseline:
            return fmt::format("The baseline has no result for {}.",
                               count_of(static_cast<std::size_t>(item.amount), "run"));
        case Kind::pace:
            break;
    }
    return fmt::format("The machine's pace differs by {}%, which is allowed for.", format_change(item.amount, 0));
}

std::vector<std::string> notes_on(const CampaignChanges& campaign) {
    std::vector<std::string> notes;
    for (const Difference& item : campaign.differences) notes.push_back(describe_difference(item));
    return notes;
}

struct Measured {
    std::string name;
    const Change& change;
    int decimals;

    std::string interval() const {
        if (!change.interval) return "";
        return format_change(change.interval->first, decimals) + " to " +
               format_change(change.interval->second, decimals);
    }
};

std::array<Measured, 2> measured_of(const CampaignChanges& campaign, const ConfigurationChanges& item) {
    return {{{campaign.cost_noun, item.cost, 2}, {"throughput", item.throughput, 1}}};
}

const char* verdict_name(Change::Verdict verdict) {
    return std::array{"too few runs", "same", "better", "WORSE"}[static_cast<int>(verdict)];
}

Table change_table(const CampaignChanges& campaign) {
    Table table{"changes",
                campaign.name,
                {"Configuration", "Of", "Pairs", "Raw (%)", "Change (%)", "Interval", "p", "Verdict"}};
    for (const ConfigurationChanges& item : campaign.configurations) {
        for (const Measured& figure : measured_of(campaign, item)) {
            const Change& change = figure.change;
            if (change.pairs == 0) continue;
            table.rows.push_back({item.name, figure.name, Cell::count(change.pairs),
                                  Cell::number(format_change(change.raw, figure.decimals)),
                                  Cell::number(format_change(change.percent, figure.decimals)), figure.interval(),
                                  Cell::probability(change.p), verdict_name(change.verdict)});
            table.rows.back().back().strong = change.verdict == Change::Verdict::worse;
        }
        if (item.missing + item.failed == 0) continue;
        table.rows.push_back(
            {item.name, "runs", "", "", "", "", "", fmt::format("{} missing, {} failed", item.missing, item.failed)});
        table.rows.back().back().strong = true;
    }
    table.notes = notes_on(campaign);
    return table;
}

std::string describe_rule(const Changes& changes) {
    const Tolerances& tolerances = changes.tolerances;
    return fmt::format(
        "A change counts from {}% in {} or {}% in throughput, if its p with Holm's correction is at most {}.",
        tolerances.cost, changes.cost_noun(), tolerances.throughput, tolerances.alpha);
}

std::string headline(const std::vector<std::string>& regressions) {
    return regressions.empty() ? "No regression."
                               : "Regression in " + count_of(regressions.size(), "configuration") + ":";
}

class JunitSuite {
public:
    explicit JunitSuite(const CampaignChanges& campaign) : campaign_{campaign} {
        for (const ConfigurationChanges& item : campaign.configurations) {
            add(item.name + ": runs", item.missing + item.failed > 0 ? "failure" : "",
                fmt::format("{} missing, {} failed", item.missing, item.failed));
            for (const Measured& figure : measured_of(campaign, item)) add_change(item.name, figure);
        }
    }

    std::string to_xml() const {
        return fmt::format(
            "  <testsuite name=\"{}\" tests=\"{}\" failures=\"{}\" errors=\"0\" skipped=\"{}\">\n{}"
            "    <system-out>{}</system-out>\n  </testsuite>\n",
            escape_xml(campaign_.name), tests, failures, skipped_, cases_, escape_xml(join(notes_on(campaign_), " ")));
    }

    int tests = 0;
    int failures = 0;

private:
    void add_change(const std::string& configuration, const Measured& figure) {
        const Change& change = figure.change;
        const std::string name = configuration + ": " + figure.name;
        if (!change.p) return add(name, "skipped", "too few runs, or too short ones");
        add(name, change.verdict == Change::Verdict::worse ? "failure" : "",
            fmt::format("{}% over {}, p {}", format_change(change.percent, figure.decimals),
                        count_of(change.pairs, "pair"), Cell::probability(change.p).text));
    }

    /// `outcome` is the name of an element, or empty for a pass.
    void add(const std::string& name, const std::string& outcome, const std::string& message) {
        ++tests;
        failures += outcome == "failure" ? 1 : 0;
        skipped_ += outcome == "skipped" ? 1 : 0;
        cases_ += fmt::format("    <testcase classname=\"{}\" name=\"{}\">{}</testcase>\n", escape_xml(campaign_.name),
                              escape_xml(name),
                              outcome.empty() ? "<system-out>" + escape_xml(message) + "</system-out>"
                                              : fmt::format("<{} message=\"{}\"/>", outcome, escape_xml(message)));
    }

    const CampaignChanges& campaign_;
    std::string cases_;
    int skipped_ = 0;
};

}  // namespace

std::vector<std::string> regressions_in(const Changes& changes) {
    std::vector<std::string> lines;
    for (const CampaignChanges& campaign : changes.campaigns) {
        for (const ConfigurationChanges& item : campaign.configurations) {
            if (!item.has_regression()) continue;
            std::vector<std::string> found;
            for (const Measured& figure : measured_of(campaign, item)) {
                if (figure.change.verdict == Change::Verdict::worse)
                    found.push_back(figure.name + " " + format_change(figure.change.percent, figure.decimals) + "%");
            }
            if (item.missing > 0) found.push_back(count_of(item.missing, "run") + " missing");
            if (item.failed > 0) found.push_back(count_of(item.failed, "run") + " failed");
            lines.push_back(fmt::format("{}, {}: {}", campaign.name, item.name, join(found)));
        }
    }
    return lines;
}

std::string changes_to_text(const Changes& changes) {
    std::string out;
    for (const CampaignChanges& campaign : changes.campaigns)
        out += change_table(campaign).head(60, "comparison.md").to_text() + "\n";
    const std::vector<std::string> regressions = regressions_in(changes);
    out += describe_rule(changes) + "\n" + headline(regressions) + "\n";
    for (const std::string& line : regressions) out += "  " + one_line(line) + "\n";
    return out;
}

std::string changes_to_markdown(const Changes& changes, const std::string& title) {
    const std::vector<std::string> regressions = regressions_in(changes);
    std::string out = fmt::format("# {}\n\n**{}**\n\n", escape_markdown(title), headline(regressions));
    for (const std::string& line : regressions) out += "- In " + escape_markdown(line) + "\n";
    out += (regressions.empty() ? "" : "\n") + describe_rule(changes) + "\n";
    for (const CampaignChanges& campaign : changes.campaigns) out += "\n" + change_table(campaign).to_markdown();
    return out;
}

std::string changes_to_junit(const Changes& changes) {
    std::string suites;
    int tests = 0;
    int failures = 0;
    for (const CampaignChanges& campaign : changes.campaigns) {
        const JunitSuite suite{campaign};
        suites += suite.to_xml();
        tests += suite.tests;
        failures += suite.failures;
    }
    return fmt::format(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
        "<testsuites name=\"shoplab compare\" tests=\"{}\" failures=\"{}\">\n{}</testsuites>\n",
        tests, failures, suites);
}

}  // namespace shoplab
