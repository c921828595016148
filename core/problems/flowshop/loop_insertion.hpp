#pragma once

#include <optional>

#include "problems/flowshop/placement.hpp"
#include "problems/flowshop/simulation.hpp"
#include "search/run.hpp"

namespace shoplab::flowshop {

/// Gives what Simulation gives, for shops with servers or loops, but simulates only what it must:
/// - The lead, the machines before the first with servers or a second visit, follows the flow shop recurrence.
/// - A server finishes jobs in time order, so a plain queue behind each replaces the heap. A machine that only one
///   server feeds needs no queue at all.
/// - The positions of a job share the simulation of the jobs before them.
/// - A position is dropped once its lead, or the idle time of a machine, shows that it cannot win.
///
/// Operations of no length break the queues' order and huge times do not fit their keys: such shops get Simulation.
class LoopInsertion {
public:
    /// With a run, a long search for a position ends early when its time is out.
    explicit LoopInsertion(const FlowShop& shop, Run* run = nullptr);

    /// The first best place for `job`, which is not in `sequence`. If none is below `cutoff`, the position is -1.
    Placement best_position(std::span<const int> sequence, int job, Time cutoff = never);
    Time makespan(std::span<const int> sequence);

private:
    /// An arrival: time, entry position and step, from the high bits to the low.
    using Key = std::uint64_t;
    static constexpr Key no_arrival = ~Key{0};

    struct Step {
        int machine = 0;
        int first_server = 0;  ///< Among the servers of all machines.
        int servers = 1;
        bool first_visit = false;
        int first_queue = -1;  ///< Of the servers that the job leaves here; none if the next step needs no queue.
    };
    struct Queue {
        Key* front;
        Key* back;  ///< Holds no_arrival.
    };
    /// A simulation under way. Copies share the queues' storage, and each writes only behind its own `back`.
    struct State {
        std::vector<Time> clocks;  ///< The lead's ends, when each server is free, and each machine's demand.
        std::vector<Queue> queues;
        Time makespan = 0;
    };

    void plan_steps();
    void start(std::span<const int> sequence, int job);
    void set_cutoff(Time cutoff);
    void compute_lead_tails(std::span<const int> sequence);
    Time lead_bound(int job, int position) const;
    Time finish_trial(std::span<const int> sequence, int job, int position);
    // These return false once the cutoff is out of reach.
    bool admit(State& state, int position, int job);
    bool drain(State& state, Key until);
    bool serve(State& state, Time time, int position, int step);

    const FlowShop& shop_;
    Run* run_;
    std::optional<Simulation> fallback_;
    Sequence scratch_;

    int lead_ = 0;
    int step_bits_;
    int time_shift_;
    std::vector<Step> steps_;
    int demands_at_ = 0;                     ///< Where the demands begin in State::clocks.
    std::vector<Time> loads_;                ///< By job and machine.
    std::vector<Time> tails_;                ///< By job and machine: its work after the last visit.
    std::vector<Time> capacities_;           ///< By machine: a greater demand cannot end before the cutoff.
    std::vector<Time> lead_tails_;           ///< By position and step of the lead.
    std::vector<const Time*> times_at_;      ///< By entry position.
    std::vector<int> server_of_;             ///< By entry position and machine.
    std::vector<std::vector<Key>> storage_;  ///< By queue.
    State shared_;
    State trial_;
};

}  // namespace shoplab::flowshop
