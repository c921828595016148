#include "search/biased_sampler.hpp"

#include <algorithm>
#include <cmath>

namespace shoplab {

Parameters Bias::parameters(std::string default_beta) {
    return {Parameter::range("beta", std::move(default_beta), 0, 1,
                             "The chance of taking the best candidate: 1 is greedy, 0 is uniform. With a range, each "
                             "start draws its own.")
                .only_with("distribution", "geometric"),
            Parameter::choice("distribution", {"geometric", "triangular"}, "How the chance falls along the list.")};
}

Bias Bias::from(const Settings& settings) {
    const bool geometric = settings.text("distribution") == "geometric";
    return {geometric ? Distribution::geometric : Distribution::triangular, settings.range("beta")};
}

BiasedSampler::BiasedSampler(const Bias& bias, std::size_t longest) : bias_{bias}, tails_(longest + 1) {
    tails_[0] = 1;
}

void BiasedSampler::begin_start(Random& random) {
    started_ = true;
    const double beta = bias_.beta.low + (random.unit() * (bias_.beta.high - bias_.beta.low));
    if (beta == beta_) return;
    beta_ = beta;
    // No draw can tell a smaller tail from 0, and subnormal numbers are slow.
    constexpr double negligible = 0x1p-60;
    for (std::size_t k = 1; k < tails_.size(); ++k)
        tails_[k] = tails_[k - 1] < negligible ? 0 : tails_[k - 1] * (1 - beta);
}

int BiasedSampler::draw(std::size_t count, Random& random) const {
    if (!started_) return 0;
    const int last = static_cast<int>(count) - 1;
    if (bias_.distribution == Bias::Distribution::triangular) {
        return std::min(last, static_cast<int>(static_cast<double>(count) * (1 - std::sqrt(random.unit()))));
    }
    if (tails_[count] > 1 - 1e-9) return random.below(count);

    // Cutting the distribution off at `count` gives the same weights as the papers' draw modulo `count`.
    const double level = tails_[count] + (random.unit() * (1 - tails_[count]));
    int position = 0;
    while (position < last && level < tails_[position + 1]) ++position;
    return position;
}

void BiasedSampler::permute(std::span<int> items, Random& random) const {
    for (std::size_t done = 0; done + 1 < items.size(); ++done) {
        for (std::size_t at = done + draw(items.size() - done, random); at > done; --at)
            std::swap(items[at], items[at - 1]);
    }
}

}  // namespace shoplab
