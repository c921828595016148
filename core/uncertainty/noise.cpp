#include "uncertainty/noise.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/text.hpp"

namespace shoplab::uncertainty {
namespace {

constexpr double z_of_95 = 1.959963984540054;

/// The least of the sorted costs that at least `share` of them do not exceed.
std::size_t rank_of(double share, std::size_t count) {
    const double rank = std::ceil((share * static_cast<double>(count)) - 1e-9);
    return static_cast<std::size_t>(std::clamp(rank, 1.0, static_cast<double>(count))) - 1;
}

/// The greatest power of ten, up to `most`, by which `size` can be multiplied within `limit`; as its exponent.
int spare_decimals(double size, double limit, int most) {
    int decimals = 0;
    while (decimals < most && size * static_cast<double>(power_of_ten(decimals + 1)) <= limit) ++decimals;
    return decimals;
}

}  // namespace

const std::vector<std::string>& distribution_names() {
    static const std::vector<std::string> names{"lognormal", "gamma", "uniform"};
    return names;
}

Noise::Noise(const Instance& instance, Operations operations, NoiseSettings settings, const Place& place)
    : instance_{instance}, operations_{std::move(operations)}, settings_{std::move(settings)}, costs_{instance.shop()} {
    const Shop& shop = instance.shop();
    settings_.own_cvs.resize(shop.machines.size());
    for (const std::optional<double>& cv : settings_.own_cvs)
        tables_.push_back(Multipliers::of(settings_.distribution, cv.value_or(settings_.cv)));
    double work = 0;
    double most_excess = 0;
    for (std::size_t operation = 0; operation < operations_.times.size(); ++operation) {
        const auto time = static_cast<double>(operations_.times[operation]);
        work += time;
        most_excess += time * multipliers(operation).greatest();
        mean_cv_ += time * settings_.own_cvs[operations_.machines[operation]].value_or(settings_.cv);
    }
    mean_cv_ /= std::max(work, 1.0);

    // Set-ups and releases count too. Another order's may be far longer than this one's, so there is a wide margin.
    std::vector<int> jobs(shop.jobs.size());
    std::iota(jobs.begin(), jobs.end(), 0);
    const double span =
        most_excess + (1e3 * static_cast<double>(makespan_of(instance.decode(instance.encode_order(jobs)))));
    double greatest_cost = 0;
    for (const int job : jobs)
        greatest_cost += (span + std::max<double>(-static_cast<double>(costs_.origin(job)), 0)) *
                         static_cast<double>(costs_.weight(job));
    if (most_excess > static_cast<double>(most_work))
        throw InputError{place,
                         "these times are too large to vary; give them in a larger unit, or with fewer decimals"};
    factor_ = power_of_ten(spare_decimals(span, static_cast<double>(most_work), 4));
    for (const Time time : operations_.times)
        means_.push_back(static_cast<double>(time) * static_cast<double>(factor_));
    cost_scale_ = shop.cost_scale();
    if (varies()) cost_scale_.decimals += spare_decimals(greatest_cost, static_cast<double>(most_cost), 4);
}

std::string Noise::statistic() const {
    return settings_.percentile ? "p" + format_real(*settings_.percentile) : "mean";
}

std::string Noise::describe() const {
    std::string text =
        distribution_names()[static_cast<int>(settings_.distribution)] + ", cv " + format_real(settings_.cv);
    const Node own = own_cvs();
    for (const Node& key : own.keys())
        text += fmt::format(", {} on {}", own.at(key.as_text()).as_text(), key.as_text());
    return text;
}

Node Noise::own_cvs() const {
    Node own = Node::map();
    for (std::size_t machine = 0; machine < tables_.size(); ++machine) {
        if (const std::optional<double>& cv = settings_.own_cvs[machine])
            own.add(instance_.shop().machines[machine].name, Node::real(*cv));
    }
    return own;
}

void Noise::draw(std::uint64_t seed, std::int64_t sample, std::vector<Time>& times) const {
    constexpr std::size_t draws_in_a_word = 64 / Multipliers::bits;
    Random random{seed, static_cast<std::uint64_t>(sample)};
    times.resize(means_.size());
    for (std::size_t first = 0; first < means_.size(); first += draws_in_a_word) {
        std::uint64_t word = random.bits();
        for (std::size_t at = first; at < std::min(first + draws_in_a_word, means_.size()); ++at) {
            const double time = means_[at] * multipliers(at).at(word % (1U << Multipliers::bits));
            times[at] = static_cast<Time>(time + 0.5);  // NOLINT(bugprone-incorrect-roundings): it is not negative.
            word >>= Multipliers::bits;
        }
    }
}

std::uint64_t Noise::measuring_seed() const {
    std::call_once(seed_once_, [this] {
        for (const unsigned char letter : instance_.digest()) seed_ = derive_seed(seed_, letter);
    });
    return seed_;
}

double Noise::cost_of(std::span<const Time> completions) const {
    const auto factor = static_cast<double>(factor_);
    double cost = 0;
    for (int job = 0; job < costs_.jobs(); ++job) {
        const double excess =
            static_cast<double>(completions[job]) - (static_cast<double>(costs_.origin(job)) * factor);
        if (excess <= 0) continue;
        const double term = costs_.is_count() ? factor : excess * static_cast<double>(costs_.weight(job));
        cost = costs_.is_sum() ? cost + term : std::max(cost, term);
    }
    return cost / factor;
}

double Noise::statistic_of(std::vector<double>& costs) const {
    if (!settings_.percentile)
        return std::accumulate(costs.begin(), costs.end(), 0.0) / static_cast<double>(costs.size());
    const auto at = costs.begin() + static_cast<std::ptrdiff_t>(rank_of(*settings_.percentile / 100, costs.size()));
    std::ranges::nth_element(costs, at);
    return *at;
}

Measurement Noise::measure(const Encoding& encoding) const {
    const Shop& shop = instance_.shop();
    const int count = varies() ? measuring_samples : 1;
    const Operations::Replay replay = operations_.make_replay();
    // The replay shares no code with the checker, whose schedule at the mean times it must give.
    if (!std::ranges::equal(replay(encoding, operations_.times, 1), completions_of(shop, instance_.decode(encoding))))
        throw std::logic_error{"the simulation disagrees with the schedule at the mean times"};

    Measurement result{.samples = count, .on_time = std::vector<double>(shop.dates.dues.size())};
    std::vector<double> costs;
    std::vector<Time> times;
    for (int sample = 0; sample < count; ++sample) {
        draw(measuring_seed(), sample, times);
        const std::span<const Time> completions = replay(encoding, times, factor_);
        costs.push_back(cost_of(completions));
        for (int job = 0; job < std::ssize(result.on_time); ++job)
            result.on_time[job] += (completions[job] + factor_ - 1) / factor_ <= shop.dates.due(job) ? 1 : 0;
    }
    for (double& share : result.on_time) share /= count;

    std::ranges::sort(costs);
    const double tick = shop.cost_scale().tick();
    const auto at_share = [&](double share) { return costs[rank_of(share, costs.size())] * tick; };
    for (int number = 1; number < 100; ++number) result.percentiles.push_back(at_share(number / 100.0));
    result.mean = std::accumulate(costs.begin(), costs.end(), 0.0) / count * tick;
    for (const double cost : costs) result.deviation += ((cost * tick) - result.mean) * ((cost * tick) - result.mean);
    result.deviation = std::sqrt(result.deviation / std::max(count - 1, 1));
    result.error = z_of_95 * result.deviation / std::sqrt(count);
    if (settings_.percentile) {
        // The count of samples below the true percentile is binomial, whatever the distribution.
        const double share = *settings_.percentile / 100;
        const double reach = z_of_95 * std::sqrt(share * (1 - share) / count);
        result.error = (at_share(share + reach) - at_share(share - reach)) / 2;
    }
    const auto finer = static_cast<double>(power_of_ten(cost_scale_.decimals - shop.cost_scale().decimals));
    result.cost = Cost{
        static_cast<std::int64_t>(std::llround(std::min(statistic_of(costs) * finer, static_cast<double>(most_cost))))};
    return result;
}

const Noise* noise_of(const Instance& instance) {
    const auto* noise = dynamic_cast<const Noise*>(instance.uncertainty());
    return noise != nullptr && noise->varies() ? noise : nullptr;
}

}  // namespace shoplab::uncertainty
