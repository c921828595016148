#pragma once

#include <optional>

#include "plan/plan.hpp"
#include "stats/elimination.hpp"

namespace shoplab {

/// Where a race gets its results.
class Track {
public:
    virtual ~Track() = default;

    /// How many further runs it would like to know of.
    virtual std::size_t foresight() const = 0;
    /// The cost of each needed run, or NaN if it failed; nothing if interrupted. `ahead` may be needed next.
    virtual std::optional<std::vector<double>> obtain(const std::vector<Slot>& needed,
                                                      const std::vector<Slot>& ahead) = 0;
};

/// The terms of one race. A sampled space takes one for each round.
struct Heat {
    std::vector<std::size_t> entrants;  ///< Configurations. The survivors of earlier rounds come first.
    std::vector<int> blocks;            ///< In the order of their use.
    double budget = 0;
    std::size_t survivors = 1;      ///< It is decided when so few are left.
    std::size_t veterans = 0;       ///< So many entrants are not dropped...
    std::size_t proven_blocks = 0;  ///< ...until the others have had these blocks too.
    int patience = INT32_MAX;       ///< It is also decided after so many tests in a row that drop nobody.
};

/// What a run takes from the total budget.
double race_charge(const Plan& plan, const Slot& slot);

/// Runs a heat, and keeps plan.race up to date. Its decisions follow from the costs alone.
class Race {
public:
    Race(Plan& plan, Heat heat);

    /// Ending::none if it is interrupted.
    RaceRecord::Ending run(Track& track);

    /// Each run that it has used, unless that failed, with its cost.
    const std::vector<std::pair<Slot, double>>& results() const { return results_; }
    double spent() const { return spent_; }
    /// How many of the heat's blocks it has used.
    std::size_t position() const { return position_; }

private:
    /// The runs of all that are left on a block, and what the new ones among them cost.
    std::pair<std::vector<Slot>, double> step_at(std::size_t position) const;
    std::vector<Slot> runs_ahead(std::size_t most, double budget) const;
    void book(const std::vector<Slot>& slots);
    /// Returns false if all failed.
    bool add_block(const std::vector<double>& costs, double tick);
    void judge();
    void drop(const std::vector<bool>& leaving, RaceRecord::Fate fate);
    bool is_decided() const;

    const Plan& plan_;
    RaceRecord& record_;
    Heat heat_;
    std::vector<std::size_t> alive_;
    stats::Samples samples_;  ///< For each of alive_.
    std::vector<std::pair<Slot, double>> results_;
    std::size_t position_ = 0;
    int counted_ = 0;  ///< The blocks in samples_.
    int idle_tests_ = 0;
    double spent_ = 0;
};

}  // namespace shoplab
