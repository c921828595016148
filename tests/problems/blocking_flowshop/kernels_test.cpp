#include "search/lines/kernels.hpp"

#include <hwy/targets.h>

#include "problems/blocking_flowshop/factories.hpp"
#include "search/lines/descent.hpp"

namespace shoplab::blocking_flowshop {
namespace {

Sequence inserted(Sequence line, int position, int job) {
    line.insert(line.begin() + position, job);
    return line;
}

Sequence erased(Sequence line, int position) {
    line.erase(line.begin() + position);
    return line;
}

Insertion plain_insertion(const Factory& factory, const Sequence& line, int job, int barred = -1) {
    Insertion best;
    for (int position = 0; position <= std::ssize(line); ++position) {
        const Time makespan = plain_makespan(factory, inserted(line, position, job));
        if (position != barred && makespan < best.value) best = {position, makespan};
    }
    return best;
}

TEST_CASE("blocking-flowshop: insertion by heads and tails equals the plain recurrence while a line changes") {
    Random random{1};
    for (int trial = 0; trial < 200; ++trial) {
        const auto factory = random_factory(random, random.between(1, 14), random.between(1, 7), 1);
        Line line{*factory};
        for (const int job : shuffled_jobs(*factory, random)) {
            const Insertion plain = plain_insertion(*factory, line.jobs(), job);
            const Insertion fast = line.best_insertion(job);
            CHECK(fast.value == plain.value);
            CHECK(fast.position == plain.position);

            line.insert(random.between(0, line.size()), job);
            const int position = random.below(line.size());
            const Sequence without = erased(line.jobs(), position);
            CHECK(makespan_across(*factory, line.gap(position, position + 1)) == plain_makespan(*factory, without));
            if (random.below(6) == 0) line.erase(position);
            if (random.below(6) == 0) line.assign(without);
            CHECK(line.makespan() == plain_makespan(*factory, line.jobs()));
        }
    }
}

/// Some of the jobs on a line, and what the kernels must say of them and of the others.
class KernelTrial {
public:
    KernelTrial(Random& random, Time unit)
        : factory_{random_factory(random, random.between(3, 70), random.between(1, 6), 1, unit)}, line_{*factory_} {
        const Sequence jobs = shuffled_jobs(*factory_, random);
        line_.assign(std::span{jobs}.first(random.between(2, std::min(14, factory_->job_count() - 1))));
        from_ = random.below(line_.size());
        to_ = from_ + random.below(2);
        const Sequence around = to_ > from_ ? erased(line_.jobs(), from_) : line_.jobs();
        for (int job = 0; job < factory_->job_count(); ++job) {
            surcharges_.push_back(job % 2 * (factory_->longest_delay() / 2));
            const auto at = static_cast<int>(std::ranges::find(line_.jobs(), job) - line_.jobs().begin());
            flip_job(at < line_.size() ? inside_ : outside_, job);
            if (at < line_.size()) {
                const Insertion best = plain_insertion(*factory_, erased(line_.jobs(), at), job, at);
                moves_.push_back({job, best.position + (best.position > at ? 1 : 0), best.value});
                continue;
            }
            fillings_.push_back({job, 0, plain_makespan(*factory_, inserted(around, from_, job))});
            const auto rows = plain_departures(*factory_, inserted(line_.jobs(), line_.size(), job));
            const auto sum = [&](int row) { return std::accumulate(rows[row].begin(), rows[row].end(), Time{0}); };
            appendings_.push_back({job, 0, sum(line_.size() + 1) - sum(line_.size()) + surcharges_.back()});
        }
    }

    LaneWidth check() {
        Run run{{}, Cost{}};
        const LaneTables tables{*factory_, line_.makespan(), run};
        Kernels kernels{tables};
        kernels.set_surcharges(surcharges_);
        for (const Time limit : {never, fillings_[0].value, appendings_[0].value, line_.makespan(), Time{-1}}) {
            expect(kernels.fillings(line_.gap(from_, to_), outside_, limit), fillings_, limit);
            expect(kernels.appendings(line_.last(), line_.front(), outside_, limit), appendings_, limit);
            std::vector<Hit> moves;
            for (int block = 0; block < tables.blocks(); ++block) {
                for (const Hit& hit : kernels.best_moves(line_.jobs(), block, inside_, limit)) moves.push_back(hit);
            }
            expect(moves, moves_, limit);
        }
        return tables.width();
    }

private:
    static void expect(std::span<const Hit> found, std::vector<Hit> all, Time limit) {
        std::erase_if(all, [&](const Hit& hit) { return hit.value >= limit; });
        CHECK(std::ranges::equal(found, all, [](const Hit& a, const Hit& b) {
            return a.job == b.job && a.position == b.position && a.value == b.value;
        }));
    }

    FactoryPointer factory_;
    Line line_;
    int from_ = 0;
    int to_ = 0;
    JobWord inside_[3] = {};
    JobWord outside_[3] = {};
    std::vector<Time> surcharges_;
    std::vector<Hit> fillings_;
    std::vector<Hit> appendings_;
    std::vector<Hit> moves_;
};

TEST_CASE("blocking-flowshop: the kernels equal the plain recurrence on every vector target and lane width") {
    Random random{2};
    std::array<int, 3> widths{};
    for (int count = 0; count < 250; ++count) {
        // The units put makespans on both sides of where lanes widen.
        KernelTrial trial{random, std::array<Time, 5>{1, 20, 50, 2'000'000, 10'000'000'000}[count % 5]};
        for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
            hwy::SetSupportedTargetsForTest(target);
            ++widths[static_cast<int>(trial.check())];
        }
        hwy::SetSupportedTargetsForTest(0);
    }
    CHECK(std::ranges::min(widths) > 0);
}

TEST_CASE("blocking-flowshop: after a descent no job can move or swap to shorten the longest line") {
    Random random{3};
    for (int trial = 0; trial < 60; ++trial) {
        const auto factory = random_factory(random, random.between(2, 36), random.between(1, 4), random.between(2, 5));
        Lines lines{*factory};
        for (const int job : shuffled_jobs(*factory, random)) lines[random.below(lines.size())].append(job);
        Run run{{}, Cost{}};
        const LaneTables tables{*factory, lines.makespan(), run};
        Descent{tables, run}.improve(lines, nullptr, random);

        const Sequence& longest = lines[lines.longest()].jobs();
        Time best = never;
        for (int from = 0; from < std::ssize(longest); ++from) {
            const Sequence rest = erased(longest, from);
            best = std::min(best, plain_insertion(*factory, rest, longest[from]).value);
            for (const Line& other : lines) {
                if (&other.jobs() == &longest) continue;
                best = std::min(best, std::max(plain_makespan(*factory, rest),
                                               plain_insertion(*factory, other.jobs(), longest[from]).value));
                for (int to = 0; to < other.size(); ++to) {
                    const Sequence own = inserted(rest, from, other.jobs()[to]);
                    const Sequence far = inserted(erased(other.jobs(), to), to, longest[from]);
                    best = std::min(best, std::max(plain_makespan(*factory, own), plain_makespan(*factory, far)));
                }
            }
        }
        CHECK((longest.empty() || best == lines.makespan()));
    }
}

}  // namespace
}  // namespace shoplab::blocking_flowshop
