// An interleaving is a path in the lattice of (first passes done, second passes done). The beam keeps a few partial
// solutions at every point and compares only those. They have done the same work, so it needs no guess at what a fuller
// loop is worth.
//
// The earliest are not the best: a loop that was filled in a burst is early, but its deadlines will force a stall. So
// the beam keeps solutions whose loops are filled in unlike ways.
#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <tuple>

#include "problems/fms/strategies.hpp"

namespace shoplab::fms {
namespace {

class BeamStrategy final : public Strategy {
public:
    explicit BeamStrategy(BeamShape shape) : shape_{std::move(shape)} {}

    Job look_back() const override { return 8; }

    /// The parents are in order of their first passes, and so are the children.
    void expand(const Sheets& sheets, Job reach, std::vector<Window>& parents, std::vector<Window>& children,
                WindowPool& pool) override {
        const Job job = parents.front().left();
        const bool guided = !shape_.guide.empty();
        // The guide arrives in this row of the lattice with `arrival` first passes, and goes on to `departure`.
        const Job arrival = guided && job > 0 ? job + shape_.guide[job - 1] : 0;
        const Job departure = guided ? job + 1 + shape_.guide[job] : -1;
        const Job fewest = std::max(job + 1, departure - shape_.radius);
        const Job most = guided ? std::min(reach, departure + shape_.radius) : reach;

        auto parent = parents.begin();
        for (Job entered = parent->entered(); entered <= most; ++entered) {
            for (; parent != parents.end() && parent->entered() == entered; ++parent)
                here_.push_back(std::move(*parent));
            for (Window& window : here_) {
                bool go_on = entered < most;
                if (entered >= fewest) {
                    Window child = pool.copy(window);
                    const bool feasible = child.leave();
                    feasible ? leaving_.push_back(std::move(child)) : pool.recycle(std::move(child));
                    go_on &= feasible || !sheets.setups_are_metric();
                }
                go_on&& window.enter() ? entering_.push_back(std::move(window)) : pool.recycle(std::move(window));
            }
            here_.clear();
            select(sheets.line(), leaving_, entered == departure, children, pool);
            select(sheets.line(), entering_, entered >= arrival && entered < departure, here_, pool);
        }
        parents.clear();
    }

private:
    static constexpr int samples = 4;

    struct Profile {
        /// Of some sheets spread over the loop: the time since the first pass, and the time of the second.
        std::array<float, 2 * samples> times{};
        float lateness = 0;
        float novelty = INFINITY;  ///< The distance to the nearest solution that is kept.
        bool kept = false;
    };

    /// Times count from `origin`, so that floats are precise enough for any length of request.
    Profile profile_of(const Line& line, const Window& window, Time origin) const {
        const Time now = window.start(window.last_pass());
        const Job in_loop = window.entered() - window.left();
        Profile profile;
        Time waiting = 0;
        for (int sample = 0; sample < samples && in_loop > 0; ++sample) {
            const Time* starts = window.starts(window.left() + ((in_loop - 1) * sample / (samples - 1)));
            profile.times[sample] = static_cast<float>(now - starts[line.first_pass]);
            profile.times[samples + sample] = static_cast<float>(starts[line.second_pass] - origin);
            waiting += starts[line.second_pass] - now;
        }
        // With an empty loop, what is left to differ in is when the machines after it are free.
        if (in_loop == 0) profile.times.fill(static_cast<float>(window.end() - origin));
        profile.lateness = static_cast<float>(now - origin) +
                           (static_cast<float>(shape_.loop_weight) * static_cast<float>(waiting) / samples);
        return profile;
    }

    /// Keeps the earliest, and then always the one that is furthest from those kept, less its lateness.
    void keep_diverse() {
        const auto greed = static_cast<float>(shape_.greed);
        Profile* next = &*std::ranges::min_element(profiles_, {}, &Profile::lateness);
        for (int count = 1; next != nullptr; ++count) {
            next->kept = true;
            if (count == shape_.width) return;
            const std::array<float, 2 * samples> newest = std::exchange(next, nullptr)->times;
            float best = -INFINITY;
            for (Profile& profile : profiles_) {
                std::array<float, samples> apart;
                for (int sample = 0; sample < samples; ++sample) {
                    apart[sample] = std::abs(newest[sample] - profile.times[sample]) +
                                    std::abs(newest[samples + sample] - profile.times[samples + sample]);
                }
                const float distance = ((apart[0] + apart[2]) + (apart[1] + apart[3])) / samples;
                profile.novelty = std::min(profile.novelty, distance);
                const float worth = profile.novelty - (greed * profile.lateness);
                if (worth <= best || profile.novelty == 0) continue;
                best = worth;
                next = &profile;
            }
        }
    }

    /// A detour has paid only once the loop has gone round on the guide's path. So this keeps the solution that has
    /// followed the guide longest, and each that joined later but is earlier.
    void keep_followers(const std::vector<Window>& candidates) {
        order_.resize(candidates.size());
        std::iota(order_.begin(), order_.end(), 0);
        std::ranges::sort(order_, {}, [&](int index) {
            return std::tuple{-candidates[index].streak, profiles_[index].lateness, index};
        });
        float earliest = INFINITY;
        int room = 2 * shape_.width;
        for (const int index : order_) {
            if (profiles_[index].lateness >= earliest) continue;
            earliest = profiles_[index].lateness;
            profiles_[index].kept = true;
            if (--room == 0) return;
        }
    }

    /// Moves the best of `candidates` to the end of `kept`.
    void select(const Line& line, std::vector<Window>& candidates, bool on_guide, std::vector<Window>& kept,
                WindowPool& pool) {
        if (candidates.empty()) return;
        const Time origin = candidates.front().start(candidates.front().last_pass());
        profiles_.clear();
        for (Window& window : candidates) {
            window.streak = on_guide ? window.streak + 1 : 0;
            profiles_.push_back(profile_of(line, window, origin));
        }
        keep_diverse();
        if (on_guide) keep_followers(candidates);
        for (std::size_t index = 0; index < candidates.size(); ++index) {
            Window& window = candidates[index];
            profiles_[index].kept ? kept.push_back(std::move(window)) : pool.recycle(std::move(window));
        }
        candidates.clear();
    }

    BeamShape shape_;
    std::vector<Window> here_;
    std::vector<Window> leaving_;
    std::vector<Window> entering_;
    std::vector<Profile> profiles_;
    std::vector<int> order_;
};

}  // namespace

std::unique_ptr<Strategy> beam_strategy(BeamShape shape) { return std::make_unique<BeamStrategy>(std::move(shape)); }

}  // namespace shoplab::fms
