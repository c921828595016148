#include <bit>
#include <cmath>

#include "search/acceptance.hpp"
#include "search/lines/costed_line.hpp"
#include "search/lines/line_space.hpp"

namespace shoplab::sequencing {
namespace {

/// Sweeps each line from the front, so that the heads before a move are known and a move that is taken costs nothing
/// more. At each position it tries blocks of moves, and puts the best of each block to the Metropolis rule.
class LineChain final : public Chain {
public:
    LineChain(const LineSpace& space, Random random, Run& run)
        : space_{space},
          guide_{space.guide_tables().costs()},
          random_{random},
          run_{run},
          kernel_{space.guide_tables()},
          lines_(space.lines(), CostedLine{space.line_shop(), guide_}),
          costs_(space.lines()),
          counts_(space.lines()) {}

    void go_on_from(const Lineup& plan) override {
        for (int index = 0; index < space_.lines(); ++index) lines_[index].assign(plan.lines[index]);
        for (int index = 0; index < space_.lines(); ++index) set_cost(index, lines_[index].cost());
        note_plan();
        begin_line(0);
    }

    double advance(double work, double heat) override {
        done_ = 0;
        for (double looked = 0; done_ < work && best_.cost() > run_.lower_bound(); ++position_) {
            if (done_ > looked + 20'000) {
                if (run_.out_of_time()) break;
                looked = done_;
            }
            while (position_ >= lines_[line_].size()) begin_line((line_ + 1) % space_.lines());
            temperature_ = heat * space_.mean_time() * slopes_[std::min<std::size_t>(position_, slopes_.size() - 1)];
            done_ += 10;
            move_within(Edit::insert);
            move_within(Edit::erase);
            move_within(Edit::replace);
            if (space_.lines() > 1) move_across(true);
            if (space_.lines() > 1) move_across(false);
        }
        return done_;
    }

    Lineup current() override {
        Lineup plan{{}, total(costs_)};
        for (const CostedLine& line : lines_) plan.lines.push_back(line.jobs());
        return plan;
    }

private:
    using Edit = Variants::Edit;

    Time total(const std::vector<Time>& costs) const {
        Time sum = 0;
        for (const Time cost : costs) sum = guide_.combine(sum, cost);
        return sum;
    }

    void set_cost(int index, Time cost) {
        costs_[index] = cost;
        if (!guide_.is_count()) return;
        CostedLine& line = lines_[index];
        counts_[index] = 0;
        for (int position = 0; position < line.size(); ++position)
            counts_[index] += space_.costs().term(line.jobs()[position], line.completion(position));
        done_ += space_.kernel_work(line.size());
    }

    void note_plan() {
        const Time cost = total(guide_.is_count() ? counts_ : costs_);
        if (cost >= best_.value) return;
        best_.lines.resize(lines_.size());
        for (std::size_t index = 0; index < lines_.size(); ++index) best_.lines[index] = lines_[index].jobs();
        best_.value = cost;
    }

    /// A delay early in a line holds up more jobs than a late one. With one temperature for all positions, the front
    /// would freeze while the end is still in disorder.
    void begin_line(int index) {
        line_ = index;
        position_ = 0;
        CostedLine& line = lines_[index];
        const bool is_linear = guide_.is_sum() && !guide_.is_count();
        slopes_.assign(line.size() + 1, guide_.is_count() ? 6 : is_linear ? 4 * guide_.mean_weight() : 2);
        for (int position = line.size() - 1; position >= 0 && is_linear; --position) {
            const Time own = guide_.slope(line.jobs()[position], line.completion(position));
            slopes_[position] = slopes_[position + 1] + static_cast<double>(own);
        }
        if (!is_linear) return;
        // Going only half the way to the true slopes measured best.
        const double middle = slopes_[0] / 2;
        for (double& slope : slopes_) slope = std::sqrt(middle * slope);
    }

    /// The cost of the lines other than these two, as far as it does not cancel out.
    Time apart_from(int first, int second) const {
        Time greatest = 0;
        for (int index = 0; !guide_.is_sum() && index < space_.lines(); ++index) {
            if (index != first && index != second) greatest = std::max(greatest, costs_[index]);
        }
        return greatest;
    }

    /// Where the costliest line decides, the others count too: they must make room for its jobs.
    Time energy(Time own, Time other, Time apart) const {
        return own + other + (guide_.is_sum() || space_.lines() == 1 ? 0 : std::max({own, other, apart}));
    }

    /// The variant with the least `energy_of`, if the Metropolis rule takes it; or -1. Ties are drawn.
    template <class Energy>
    int choose(int count, Time before, const Energy& energy_of) {
        int chosen = 0;
        Time least = never;
        for (int step = 0, variant = random_.below(count); step < count; ++step) {
            const Time value = energy_of(variant);
            chosen = value < least ? variant : chosen;
            least = std::min(least, value);
            variant = variant + 1 < count ? variant + 1 : 0;
        }
        return accept_at_temperature(least - before, temperature_, random_) ? chosen : -1;
    }

    void cost_variants(const Variants& variants, Time before, std::array<Time, variant_block>& costs) {
        std::ranges::transform(kernel_.costs(variants), costs.begin(),
                               [&](Time cost) { return guide_.combine(before, cost); });
        done_ += space_.kernel_work(static_cast<double>(variants.rest.size()));
    }

    /// How far away a block of moves begins, up to `most`. Each order of magnitude is about as likely.
    int draw_distance(int most) {
        if (most <= 0) return 0;
        const int octave = random_.below(std::bit_width(static_cast<unsigned>(most / variant_block)) + 2);
        return octave == 0
                   ? 0
                   : std::min(most,
                              random_.between(1, std::min(most + (variant_block / 2), variant_block << (octave - 1))));
    }

    /// `insert` takes the job at the position to a later one, `erase` brings a later job here, and `replace` swaps
    /// them.
    void move_within(Edit edit) {
        CostedLine& line = lines_[line_];
        // All three would exchange neighbours; one is enough.
        const int nearest = position_ + (edit == Edit::insert ? 1 : 2);
        if (nearest >= line.size()) return;
        const int target = nearest + draw_distance(line.size() - nearest - variant_block);
        Variants variants = line.split(position_, edit == Edit::erase ? position_ : position_ + 1);
        variants.count = std::min(variant_block, line.size() - target);
        variants.openers = edit == Edit::insert ? nullptr : &line.jobs()[target];
        variants.edit = edit;
        variants.first = target - position_ - (edit == Edit::replace ? 1 : 0);
        variants.job = line.jobs()[position_];
        cost_variants(variants, line.cost_before(position_), own_);

        const Time apart = apart_from(line_, line_);
        const int chosen = choose(variants.count, energy(costs_[line_], 0, apart),
                                  [&](int variant) { return energy(own_[variant], 0, apart); });
        if (chosen < 0) return;
        if (edit == Edit::insert) line.insert(target + chosen, line.erase(position_));
        if (edit == Edit::erase) line.insert(position_, line.erase(target + chosen));
        if (edit == Edit::replace) line.replace(position_, line.replace(target + chosen, variants.job));
        set_cost(line_, own_[chosen]);
        note_plan();
    }

    /// Gives the job at the position to another line, or swaps it with one there, mostly at about the same depth.
    void move_across(bool swaps) {
        const int index = (line_ + random_.between(1, space_.lines() - 1)) % space_.lines();
        CostedLine& line = lines_[line_];
        CostedLine& other = lines_[index];
        const int places = other.size() + (swaps ? 0 : 1);
        if (places == 0) return;
        const int count = std::min(variant_block, places);
        const int shift = draw_distance(places - count) * (random_.below(2) == 0 ? 1 : -1);
        const int target = std::clamp(position_ - (count / 2) + shift, 0, places - count);

        Variants there = other.split(target, target);
        there.count = count;
        there.edit = swaps ? Edit::replace : Edit::insert;
        there.job = line.jobs()[position_];
        cost_variants(there, other.cost_before(target), other_);
        Variants here = line.split(position_, position_ + 1);
        here.count = swaps ? count : 1;
        here.openers = swaps ? &other.jobs()[target] : nullptr;
        cost_variants(here, line.cost_before(position_), own_);
        if (!swaps) own_.fill(own_[0]);

        const Time apart = apart_from(line_, index);
        const int chosen = choose(count, energy(costs_[line_], costs_[index], apart),
                                  [&](int variant) { return energy(own_[variant], other_[variant], apart); });
        if (chosen < 0) return;
        if (swaps) line.replace(position_, other.replace(target + chosen, there.job));
        if (!swaps) other.insert(target + chosen, line.erase(position_));
        set_cost(line_, own_[chosen]);
        set_cost(index, other_[chosen]);
        note_plan();
    }

    const LineSpace& space_;
    const JobCosts& guide_;
    Random random_;
    Run& run_;
    VariantKernel kernel_;
    std::vector<CostedLine> lines_;
    std::vector<Time> costs_;     ///< By line, under the guide.
    std::vector<Time> counts_;    ///< By line, the late jobs, if those are the cost.
    std::vector<double> slopes_;  ///< By position, what a tick of delay there cost when the line's sweep began.
    int line_ = 0;
    int position_ = 0;
    double temperature_ = 0;
    double done_ = 0;
    std::array<Time, variant_block> own_{};
    std::array<Time, variant_block> other_{};
};

}  // namespace

std::unique_ptr<Chain> LineSpace::chain(Random random, Run& run) const {
    return std::make_unique<LineChain>(*this, random, run);
}

}  // namespace shoplab::sequencing
