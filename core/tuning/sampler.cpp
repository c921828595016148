#include "tuning/sampler.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "base/text.hpp"
#include "tuning/ranges.hpp"
#include "tuning/space_points.hpp"

namespace shoplab {
namespace {

std::size_t draw_weighted(const std::vector<double>& weights, Random& random) {
    double left = random.unit() * std::accumulate(weights.begin(), weights.end(), 0.0);
    std::size_t index = 0;
    for (; index + 1 < weights.size() && left >= weights[index]; ++index) left -= weights[index];
    return index;
}

bool is_categorical(const ParameterSpace& space, std::size_t index) {
    return space.dimensions[index].type == ParameterSpace::Dimension::Type::categorical;
}

std::vector<std::size_t> shuffled_numbers(std::size_t count, Random& random) {
    std::vector<std::size_t> numbers(count);
    std::iota(numbers.begin(), numbers.end(), 0);
    random.shuffle(numbers);
    return numbers;
}

}  // namespace

Sampler::Sampler(const Campaign& campaign, std::uint64_t seed)
    : campaign_{campaign}, patterns_(campaign.plan.entries.size()), random_{seed} {
    for (const Configuration& pattern : campaign.plan.configurations) patterns_[pattern.entry].push_back(pattern);
}

int Sampler::dimensions() const {
    std::size_t most = 1;
    for (const Entry& entry : campaign_.plan.entries) most = std::max(most, entry.factors.size());
    return static_cast<int>(most);
}

Coordinates Sampler::coordinates_of(const Configuration& configuration) const {
    Coordinates coordinates{configuration.entry};
    if (const ParameterSpace* space = campaign_.methods[configuration.entry].space()) {
        const std::vector<double> shares = shares_of(*space, configuration.levels);
        for (std::size_t index = 0; index < shares.size(); ++index) {
            is_categorical(*space, index) ? coordinates.levels.push_back(std::to_string(shares[index]))
                                          : coordinates.shares.push_back(shares[index]);
        }
        return coordinates;
    }
    for (const std::string& factor : campaign_.plan.entries[configuration.entry].factors) {
        const std::string* level = configuration.levels.find(factor);
        if (const Grid::Range* range = find_named(campaign_.methods[configuration.entry].ranges, factor)) {
            coordinates.shares.push_back(level != nullptr ? share_of(*range, *level) : NAN);
        } else {
            coordinates.levels.push_back(level != nullptr ? *level : "");
        }
    }
    return coordinates;
}

Configuration Sampler::filled_in(const Configuration& pattern, const std::vector<double>& shares) const {
    Configuration configuration = pattern;
    const std::vector<Grid::Range>& ranges = campaign_.methods[pattern.entry].ranges;
    for (std::size_t index = 0; index < ranges.size(); ++index) {
        if (pattern.levels.find(ranges[index].name) == nullptr) continue;
        const std::string value = value_at(ranges[index], shares[index]);
        configuration.settings.set(ranges[index].name, value);
        configuration.levels.set(ranges[index].name, value);
    }
    campaign_.complete(configuration);
    return configuration;
}

// Each try draws more of the shares afresh, so the result stays near the first if it can.
Configuration Sampler::in_space(std::size_t entry, std::vector<double> shares) {
    constexpr int most_tries = 100'000;
    const ParameterSpace& space = *campaign_.methods[entry].space();
    for (int tries = 0; tries < most_tries; ++tries) {
        if (std::optional<Settings> point = point_of(space, shares)) {
            Configuration configuration = patterns_[entry].front();
            for (const auto& [name, value] : point->entries()) configuration.settings.set(name, value);
            configuration.levels = std::move(*point);
            campaign_.complete(configuration);
            return configuration;
        }
        shares[random_.below(static_cast<int>(shares.size()))] = random_.unit();
    }
    throw InputError{
        Place{space.dimensions.front().place.source},
        fmt::format("{} draws in a row were forbidden; turn some of those rules into conditions", most_tries)};
}

std::vector<double> Sampler::shares_near(const ParameterSpace& space, const Configuration& parent, double reach) {
    std::vector<double> shares = shares_of(space, parent.levels);
    for (std::size_t index = 0; index < shares.size(); ++index) {
        const auto levels = static_cast<double>(space.dimensions[index].levels.size());
        const bool is_new = std::isnan(shares[index]);
        if (!is_new && !is_categorical(space, index)) {
            shares[index] = share_near(shares[index], std::max(reach, levels > 0 ? 0.4 / levels : 0));
        } else if (is_new || random_.unit() < 2 * reach / (1 + reach)) {
            // With two levels, the other one gets the weight `reach`, as in a spec's list.
            shares[index] = random_.unit();
        }
    }
    return shares;
}

// A Latin hypercube: each of `count` equal parts of a range gets one value.
std::vector<Configuration> Sampler::draw_evenly(std::size_t count) {
    std::vector<Configuration> drawn;
    for (std::size_t entry = 0; entry < patterns_.size(); ++entry) {
        const std::size_t own =
            std::max<std::size_t>((count - std::min(count, drawn.size())) / (patterns_.size() - entry), 1);
        const ParameterSpace* space = campaign_.methods[entry].space();
        const std::vector<std::size_t> patterns = shuffled_numbers(patterns_[entry].size(), random_);
        std::vector<std::vector<std::size_t>> parts(space != nullptr ? space->dimensions.size()
                                                                     : campaign_.methods[entry].ranges.size());
        for (std::vector<std::size_t>& part : parts) part = shuffled_numbers(own, random_);
        for (std::size_t index = 0; index < own; ++index) {
            std::vector<double> shares;
            for (const std::vector<std::size_t>& part : parts)
                shares.push_back((static_cast<double>(part[index]) + random_.unit()) / static_cast<double>(own));
            Configuration configuration = space != nullptr
                                              ? in_space(entry, shares)
                                              : filled_in(patterns_[entry][patterns[index % patterns.size()]], shares);
            if (seen_.insert(configuration.name).second) drawn.push_back(std::move(configuration));
        }
    }
    return drawn;
}

const Configuration& Sampler::pattern_near(const Configuration& parent, double reach) {
    std::vector<std::string> listed = campaign_.plan.entries[parent.entry].factors;
    std::erase_if(listed, [&](const std::string& name) {
        return find_named(campaign_.methods[parent.entry].ranges, name) != nullptr;
    });
    std::vector<double> weights;
    for (const Configuration& pattern : patterns_[parent.entry]) {
        double& weight = weights.emplace_back(1);
        for (const std::string& name : listed)
            weight *= pattern.settings.text(name) == parent.settings.text(name) ? 1 : reach;
    }
    return patterns_[parent.entry][draw_weighted(weights, random_)];
}

// A normal deviate by Box and Muller's method, drawn again until it is in the range.
double Sampler::share_near(double share, double reach) {
    while (true) {
        const double radius = std::sqrt(-2 * std::log(1 - random_.unit()));
        const double drawn = share + (reach * radius * std::cos(2 * std::numbers::pi * random_.unit()));
        if (drawn >= 0 && drawn <= 1) return drawn;
    }
}

Configuration Sampler::draw_one_near(const Configuration& parent, double reach) {
    if (const ParameterSpace* space = campaign_.methods[parent.entry].space())
        return in_space(parent.entry, shares_near(*space, parent, reach));
    std::vector<double> shares;
    for (const Grid::Range& range : campaign_.methods[parent.entry].ranges) {
        const std::string* value = parent.levels.find(range.name);
        shares.push_back(value != nullptr ? share_near(share_of(range, *value), reach) : random_.unit());
    }
    return filled_in(pattern_near(parent, reach), shares);
}

std::vector<Configuration> Sampler::draw_near(const std::vector<Configuration>& parents, std::size_t count,
                                              double reach, const Surrogate& surrogate) {
    constexpr int draws_for_each = 8;
    constexpr std::size_t tries_for_each = 5;
    std::vector<double> weights;
    for (std::size_t rank = 0; rank < parents.size(); ++rank)
        weights.push_back(static_cast<double>(parents.size() - rank));
    std::vector<Configuration> drawn;
    for (std::size_t tries = 0; drawn.size() < count && tries < tries_for_each * count; ++tries) {
        std::optional<Configuration> best;
        double least = INFINITY;
        for (int draw = 0; draw < draws_for_each; ++draw) {
            Configuration candidate = draw_one_near(parents[draw_weighted(weights, random_)], reach);
            if (seen_.contains(candidate.name)) continue;
            // The benefit of the doubt keeps the rounds from settling on the first good region.
            const Coordinates at = coordinates_of(candidate);
            const double estimate = surrogate.estimate(at) - (2 * surrogate.doubt(at));
            if (estimate >= least) continue;
            least = estimate;
            best = std::move(candidate);
        }
        if (!best) continue;
        seen_.insert(best->name);
        drawn.push_back(std::move(*best));
    }
    return drawn;
}

}  // namespace shoplab
