#include "problems/flowshop/guide.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace shoplab::flowshop {
namespace {

struct KnobSetting {
    double value;
    double step;
};

/// In the order of Knob.
constexpr std::array<KnobSetting, static_cast<std::size_t>(Knob::count)> knob_settings{{
    {5.39, 0.6},    // tilt
    {3.1, 0.6},     // tilt_end
    {3.71, 1.4},    // bow
    {-14.56, 1.4},  // bow_end
    {0.62, 0.2},    // load
    {0.79, 0.35},   // load_ahead
    {0.67, 0.12},   // idle
    {-3.03, 0.6},   // balance
    {0.72, 0.4},    // balance_end
    {-2.82, 0.4},   // balance_last
    {1.68, 0.3},    // softness
    {1.67, 0.4},    // peak
    {0.94, 0.35},   // slope
    {0.56, 0.35},   // slope_end
    {1.45, 1.5},    // slope_first
    {-0.07, 0.15},  // work
    {0.28, 0.15},   // work_end
    {-0.11, 0.2},   // shortfall
    {-0.67, 0.25},  // shortfall_end
    {4.25, 0.7},    // shortfall_tilt
    {4.92, 0.7},    // shortfall_tilt_end
    {0.04, 0.3},    // target
    {1.41, 0.25},   // target_end
    {3.43, 0.35},   // target_tilt
    {-2.7, 0.3},    // probe
    {2.23, 0.25},   // probe_time
    {0.42, 0.06},   // prefix_share
    {-0.7, 0.25},   // turn
}};

/// No value that a search may drift to makes a rank overflow.
float value_of(Guide guide, Knob knob) {
    return std::clamp(static_cast<float>(guide[static_cast<std::size_t>(knob)]), -25.0F, 25.0F);
}

/// Near enough to exp(x) for weights, and several times as fast.
float rough_exp(float x) {
    float power = std::max(0.0F, 1 + (x / 256));
    for (int squarings = 0; squarings < 8; ++squarings) power *= power;
    return power;
}

/// From -0.5 on the first machine to 0.5 on the last.
float place_in_line(int machine, int machines) {
    return machines == 1 ? 0 : (static_cast<float>(machine) / static_cast<float>(machines - 1)) - 0.5F;
}

/// Turns logarithms into weights that sum to 1.
void normalise(std::vector<float>& logarithms) {
    const float top = std::ranges::max(logarithms);
    float sum = 0;
    for (float& weight : logarithms) sum += weight = rough_exp(std::max(weight - top, -30.0F));
    for (float& weight : logarithms) weight *= 1 / sum;
}

/// Brings the spread to about 256, unless a job's work, a mean time or a makespan would then be too large.
double scale_for(const FlowShop& shop, const std::vector<double>& means, double spread) {
    Time most_work = 1;
    for (int job = 0; job < shop.job_count(); ++job) most_work = std::max(most_work, shop.work(job));
    const double scale = std::min({256 / std::max(spread, 1e-3), 60'000 / static_cast<double>(most_work),
                                   3'000 / std::max(std::ranges::max(means), 1e-3),
                                   5e8 / static_cast<double>(shop.longest_makespan() + 1)});
    return scale >= 1 ? std::floor(scale) : scale;
}

}  // namespace

std::vector<double> default_guide() {
    std::vector<double> values(knob_settings.size());
    std::ranges::transform(knob_settings, values.begin(), &KnobSetting::value);
    return values;
}

std::vector<double> knob_steps() {
    std::vector<double> steps(knob_settings.size());
    std::ranges::transform(knob_settings, steps.begin(), &KnobSetting::step);
    return steps;
}

ScaledShop::ScaledShop(const FlowShop& original) : shop{original}, machines{original.steps()} {
    const int jobs = shop.job_count();
    std::vector<double> means(machines);
    for (int job = 0; job < jobs; ++job) {
        for (int machine = 0; machine < machines; ++machine)
            means[machine] += static_cast<double>(shop.time(job, machine)) / jobs;
    }
    double squares = 0;
    for (int job = 0; job < jobs; ++job) {
        double work = 0;
        double slope = 0;
        for (int machine = 0; machine < machines; ++machine) {
            const double excess = static_cast<double>(shop.time(job, machine)) - means[machine];
            squares += excess * excess;
            work += excess;
            slope += excess * place_in_line(machine, machines);
        }
        works.push_back(static_cast<float>(work / machines));
        slopes.push_back(static_cast<float>(slope / machines));
    }
    const double deviation = std::sqrt(squares / static_cast<double>(shop.times().size()));
    scale = scale_for(shop, means, deviation);
    spread = std::max(1.0F, static_cast<float>(deviation * scale));
    for (float& work : works) work *= static_cast<float>(scale);
    for (float& slope : slopes) slope *= static_cast<float>(scale);

    for (int side = 0; side < 2; ++side) {
        loads[side].resize(machines);
        for (int job = 0; job < jobs; ++job) {
            for (int machine = 0; machine < machines; ++machine) {
                const Time time = shop.time(job, side == 0 ? machine : machines - 1 - machine);
                times[side].push_back(static_cast<std::uint16_t>(std::lround(static_cast<double>(time) * scale)));
                loads[side][machine] += times[side].back();
            }
        }
    }
}

// A beam that changes sides often is full of the same few prefixes crossed with the same few suffixes. But at first
// the turns are short, so that neither side takes all the jobs that make a good start.
int next_side(Guide guide, const PassProgress& progress) {
    const int level = progress.level();
    const float turn = rough_exp(value_of(guide, Knob::turn)) * static_cast<float>(level);
    if (progress.in_a_row > 0 && static_cast<float>(progress.in_a_row) < turn) return progress.side;
    return progress.placed[0] > std::clamp<double>(value_of(guide, Knob::prefix_share), 0.05, 0.95) * level ? 1 : 0;
}

void weigh_level(const ScaledShop& scaled, Guide guide, const PassProgress& progress, const std::int32_t* bounds,
                 LevelWeights& weights) {
    const int machines = scaled.machines;
    const auto jobs = static_cast<float>(scaled.shop.job_count());
    const float left = jobs - static_cast<float>(progress.level());
    const auto knob = [&](Knob which) { return value_of(guide, which); };
    const auto ramp = [&](Knob start, Knob end) { return knob(end) + ((knob(start) - knob(end)) * left / jobs); };

    const float fading = (left - 1) / (left + 3);  // The last job needs no outlook.
    const float opening =
        rough_exp(-4 * static_cast<float>(progress.placed[progress.side]) / static_cast<float>(machines));
    weights.balance = rough_exp(ramp(Knob::balance, Knob::balance_end)) + (rough_exp(knob(Knob::balance_last)) / left);
    weights.softness = scaled.spread * rough_exp(knob(Knob::softness));
    weights.peak = rough_exp(knob(Knob::peak)) / left;
    weights.probe = fading * rough_exp(knob(Knob::probe));
    weights.slope_price = (progress.side == 0 ? 1.0F : -1.0F) *
                          (ramp(Knob::slope, Knob::slope_end) + (opening * knob(Knob::slope_first)));
    weights.work_price = ramp(Knob::work, Knob::work_end);
    for (auto* vector : {&weights.idle, &weights.shortfall, &weights.target, &weights.probe_time})
        vector->resize(machines);

    // A difference in load matters as far as the jobs that are left cannot make up for it by chance.
    const float per_time = 1 / (scaled.spread * std::sqrt(left + 10));
    const std::vector<std::int32_t>& loads = scaled.loads[progress.side];
    const float tilt = ramp(Knob::tilt, Knob::tilt_end);
    const float bow = ramp(Knob::bow, Knob::bow_end);
    const float shortfall_tilt = ramp(Knob::shortfall_tilt, Knob::shortfall_tilt_end);
    const float target = ramp(Knob::target, Knob::target_end);
    std::int32_t load_ahead = 0;
    for (int machine = machines - 1; machine >= 0; --machine) {
        const float place = place_in_line(machine, machines);
        load_ahead = std::max(load_ahead, loads[machine]);
        const float pressure = (knob(Knob::load) * static_cast<float>(loads[machine] - loads[0])) +
                               (knob(Knob::load_ahead) * static_cast<float>(load_ahead - loads[0])) +
                               (knob(Knob::idle) * static_cast<float>(bounds[machine] - loads[machine]));
        weights.idle[machine] = (((bow * place) - tilt) * place) + (per_time * pressure);
        weights.shortfall[machine] = weights.idle[machine] + (shortfall_tilt * place);

        const float mean_before = static_cast<float>(loads[std::max(machine - 1, 0)]) / jobs;
        weights.target[machine] = std::min(
            8191.0F, 1 + mean_before + (scaled.spread * rough_exp(target + (knob(Knob::target_tilt) * place))));
        weights.probe_time[machine] =
            std::clamp(mean_before + (scaled.spread * knob(Knob::probe_time)), 0.0F, 65535.0F);
    }
    normalise(weights.idle);
    normalise(weights.shortfall);
    const float shortfall = fading * rough_exp(ramp(Knob::shortfall, Knob::shortfall_end));
    for (int machine = 0; machine < machines; ++machine)
        weights.shortfall[machine] *= shortfall / weights.target[machine];
}

}  // namespace shoplab::flowshop
