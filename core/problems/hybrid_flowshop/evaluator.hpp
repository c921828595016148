#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "problems/hybrid_flowshop/plant.hpp"

namespace shoplab::hybrid_flowshop {

/// The makespan of simulate() without an event list, and without allocating. Two facts make it fast:
///  - Routes only go forward, so each machine can be run to its end before the next.
///  - Jobs of one family never overtake each other: they share route and priority, and ties go by entry position.
///    A machine therefore only chooses among the front jobs of its families. Only releases can bring the jobs of a
///    family that skips the first machine out of entry order; its line is then sorted before each machine.
class Evaluator {
public:
    explicit Evaluator(const Plant& plant);
    Evaluator(const Evaluator&) = delete;
    Evaluator& operator=(const Evaluator&) = delete;

    /// `order` has some or all of the jobs.
    Time makespan(std::span<const int> order);

    /// When `job` finished its route in the last evaluation. Takes time linear in the size of its family.
    Time completion(int job) const;
    /// The same for all jobs of that order, by job.
    void write_completions(std::span<Time> completions) const;

    /// From now on the times are these, as Completions takes them.
    void set_times(std::span<const Time> times, Time factor);

private:
    /// A job on its way. Those of a family lie together in entry order, followed by one that is never ready.
    struct Lot {
        Time ready = 0;  ///< When it left its last machine.
        int position = 0;
        int member = 0;  ///< Its number within the family.
    };

    /// The jobs of one family that a machine has yet to serve.
    struct Line {
        Lot* front = nullptr;
        const Step* times = nullptr;  ///< By member.
        int rank = 0;                 ///< 0 for the machine's highest priority, and for all under fifo.
        int family = 0;
        int step = 0;  ///< Of the family's route.
    };

    struct Station {
        std::vector<Line> lines;  ///< By rank.
        std::vector<Step> times;
        int visits = 0;
        int batch_size = 1;
        bool prefers_family = false;
    };

    struct Arrival {
        Time time;
        int position;
        int line;
    };

    /// Up to this many lines, looking at each for every choice is faster than a heap.
    static constexpr int few_lines = 16;

    // Each serves all jobs of a machine, and returns when the last one ends.
    static Time serve_one_family(Station& station);
    static Time serve_singly(Station& station);
    Time serve_batches(Station& station);
    Time serve_many_families(Station& station);

    Time enter(std::span<const int> order);
    template <bool has_releases>
    Time line_up(std::span<const int> order);
    void sort_by_arrival(const Line& line);
    Time take_batch(Station& station, int size, Time now);

    const Plant& plant_;
    std::vector<Station> stations_;
    std::vector<Lot> lots_;
    std::vector<Lot*> first_lot_;  ///< By family.
    std::vector<Lot*> next_lot_;   ///< By family.
    std::vector<int> member_;      ///< By job.
    std::vector<Step> entry_;      ///< By job: its times on the first machine.
    std::vector<char> enters_;     ///< By family: whether it visits the first machine, if that is no batch machine.
    std::vector<Time> releases_;   ///< By job, or empty.
    std::vector<std::size_t> first_step_;  ///< By job, among the steps of all jobs.
    std::vector<Lot*> batch_;
    std::vector<Arrival> arrivals_;
    std::vector<std::uint64_t> queue_;
};

}  // namespace shoplab::hybrid_flowshop
