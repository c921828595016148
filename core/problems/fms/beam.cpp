// An interleaving is a path in the lattice of (first passes done, second passes done). The beam keeps a few partial
// solutions at every point and compares only those. They have done the same work, so it needs no guess at what a fuller
// loop is worth. With three passes or more, the points with as many passes done count as one.
//
// The earliest are not the best: a loop that was filled in a burst is early, but its deadlines will force a stall. So
// the beam keeps solutions whose loops are filled in unlike ways.
#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <tuple>

#include "problems/fms/escort.hpp"
#include "problems/fms/interleaving.hpp"

namespace shoplab::fms {
namespace {

class BeamStrategy final : public Strategy {
public:
    explicit BeamStrategy(BeamShape shape) : shape_{std::move(shape)}, escort_{shape_.load} {}

    Job look_back(const Sheets& sheets) const override { return sheets.has_simple_loop() ? 8 : 48; }

    /// The parents are in order of their levels, and so are the children.
    void expand(const Sheets& sheets, Job reach, std::vector<Window>& parents, std::vector<Window>& children,
                WindowPool& pool) override {
        const Row row = plan_row(sheets, reach, parents, pool);
        width_ = limit.afford(shape_.width);
        auto parent = parents.begin();
        for (Job level = parent->level(); level <= row.most && (parent != parents.end() || !here_.empty()); ++level) {
            if (limit.is_late()) width_ = 1;
            for (; parent != parents.end() && parent->level() == level; ++parent) here_.push_back(std::move(*parent));
            for (Window& window : here_)
                branch(sheets, reach, std::move(window), level >= row.fewest, level < row.most, pool);
            here_.clear();
            select(sheets.line(), leaving_, level == row.departure, children, pool);
            select(sheets.line(), entering_, level >= row.arrival && level < row.departure, here_, pool);
        }
        parents.clear();
    }

    /// A solution that is a little ahead of bhcs may have no good future, and the way back to the rhythm of bhcs can
    /// cost a turn of the loop. So until a stream has a lead that would pay for that, it takes only detours that
    /// have rejoined bhcs for as many passes as its loop holds.
    const Window& favourite(const Sheets& sheets, const std::vector<Window>& windows) const override {
        const Window& best = Strategy::favourite(sheets, windows);
        const Window* escort = escort_.window();
        if (escort == nullptr) return best;
        if (sheets.has_simple_loop() && lost_time(best) + sheets.longest_loop() <= lost_time(*escort)) return best;
        if (!sheets.has_simple_loop()) return *std::ranges::max_element(windows, {}, &Window::streak);
        const Job settled = escort->entered() - escort->left() + 1;
        return *std::ranges::min_element(windows, {}, [&](const Window& window) {
            return std::pair{-std::min(window.streak, settled), lost_time(window)};
        });
    }

private:
    /// The levels at which a sheet may leave. The guide arrives in this row of the lattice at the level `arrival`, and
    /// goes on to `departure`.
    struct Row {
        Job fewest = 0;
        Job most = never;
        Job arrival = 0;
        Job departure = -1;
    };

    Row plan_row(const Sheets& sheets, Job reach, const std::vector<Window>& parents, WindowPool& pool) {
        const Job job = parents.front().left();
        if (const std::vector<Job>& departures = shape_.guide.departures; !departures.empty()) {
            const Job departure = departures[job];
            return {departure - shape_.radius, departure + shape_.radius, job > 0 ? departures[job - 1] : 0, departure};
        }
        if (!shape_.escorted) return {};
        escort_.advance(sheets, reach, parents, pool);
        if (escort_.window() == nullptr) return {};
        const Job departure = escort_.window()->level();
        if (sheets.has_simple_loop()) return {.arrival = escort_.arrival(), .departure = departure};
        return {departure - shape_.radius, departure + shape_.radius, escort_.arrival(), departure};
    }

    /// Adds the solutions that are one pass longer than `window` to leaving_ and entering_.
    void branch(const Sheets& sheets, Job reach, Window&& window, bool may_leave, bool go_on, WindowPool& pool) {
        const auto offer = [&](bool feasible, Window&& child, std::vector<Window>& candidates) {
            feasible ? candidates.push_back(std::move(child)) : pool.recycle(std::move(child));
        };
        if (may_leave && window.can_leave()) {
            Window child = pool.copy(window);
            const bool feasible = child.leave();
            offer(feasible, std::move(child), leaving_);
            const bool is_overdue = !feasible && sheets.setups_are_metric() && sheets.has_simple_loop();
            go_on &= window.leaves_by_pass() && !is_overdue;
        }
        if (!go_on || !sheets.line().has_loop()) return pool.recycle(std::move(window));
        for (int pass = sheets.line().pass_count() - 2; pass > 0; --pass) {
            if (!window.can_take(pass, reach)) continue;
            Window child = pool.copy(window);
            const bool feasible = child.take(pass);
            offer(feasible, std::move(child), entering_);
        }
        const bool feasible = window.can_take(0, reach) && window.take(0);
        offer(feasible, std::move(window), entering_);
    }

    static constexpr int samples = 4;

    struct Profile {
        /// Of some sheets spread over the loop: the time since the first pass, and the time of the second.
        std::array<float, 2 * samples> times{};
        float lateness = 0;
        float novelty = INFINITY;  ///< The distance to the nearest solution that is kept.
        bool kept = false;
    };

    /// Times count from those of `first`, so that floats are precise enough for any length of request.
    Profile profile_of(const Line& line, const Window& window, const Window& first) const {
        const Time origin = first.now();
        const Time now = window.now();
        const Job in_loop = window.entered() - window.left();
        Profile profile;
        Time waiting = 0;
        for (int sample = 0; sample < samples && in_loop > 0; ++sample) {
            const Time* starts = window.starts(window.left() + ((in_loop - 1) * sample / (samples - 1)));
            profile.times[sample] = static_cast<float>(now - starts[line.first_pass()]);
            profile.times[samples + sample] = static_cast<float>(starts[line.last_pass()] - origin);
            waiting += starts[line.last_pass()] - now;
        }
        // With an empty loop, what is left to differ in is when the machines after it are free.
        if (in_loop == 0) profile.times.fill(static_cast<float>(window.end() - origin));
        profile.lateness = static_cast<float>(lost_time(window) - lost_time(first)) +
                           (static_cast<float>(shape_.loop_weight) * static_cast<float>(waiting) / samples);
        return profile;
    }

    /// Keeps the earliest, and then always the one that is furthest from those kept, less its lateness.
    void keep_diverse() {
        const auto greed = static_cast<float>(shape_.greed);
        Profile* next = &*std::ranges::min_element(profiles_, {}, &Profile::lateness);
        for (int count = 1; next != nullptr; ++count) {
            next->kept = true;
            if (count == width_) return;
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
        int room = 2 * width_;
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
        const std::vector<Visit>& passes = shape_.guide.passes;
        profiles_.clear();
        for (Window& window : candidates) {
            const bool same_pass = passes.empty() || window.placed() == 0
                                       ? escort_.may_share_last_pass(window)
                                       : passes[window.placed() - 1] == window.last_pass();
            window.streak = on_guide && same_pass ? window.streak + 1 : 0;
            profiles_.push_back(profile_of(line, window, candidates.front()));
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
    int width_ = 0;
    Escort escort_;
    std::vector<Window> here_;
    std::vector<Window> leaving_;
    std::vector<Window> entering_;
    std::vector<Profile> profiles_;
    std::vector<int> order_;
};

}  // namespace

Guide::Guide(const Request& request, const Encoding& interleaving)
    : passes{pass_order(request, interleaving)}, departures(request.job_count()) {
    Job level = 0;
    for (const auto [job, step] : passes) {
        level += step != request.line().last_pass() ? 1 : 0;
        departures[job] = level;
    }
    for (std::size_t job = 1; job < departures.size(); ++job)
        departures[job] = std::max(departures[job], departures[job - 1]);
}

std::unique_ptr<Strategy> beam_strategy(BeamShape shape) { return std::make_unique<BeamStrategy>(std::move(shape)); }

}  // namespace shoplab::fms
