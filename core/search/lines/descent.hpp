#pragma once

#include "base/random.hpp"
#include "search/lines/kernels.hpp"

namespace shoplab::sequencing {

/// Local search. Within a line, single jobs move. The longest line also gives a job to another line, swaps one with
/// it, or exchanges ends with it, if both then finish before the longest did.
class Descent {
public:
    Descent(const LaneTables& tables, Run& run);

    /// Improves `lines` until no move helps or time is out. A line that is the same in `settled` is taken to have no
    /// improving move within it.
    void improve(Lines& lines, const Lineup* settled, Random& random);

private:
    struct Exchange {
        enum class Kind { none, give, swap, ends };

        Kind kind = Kind::none;
        int position = 0;  ///< In the longest line.
        int other = 0;
        int other_position = 0;
        Time cost = never;
    };

    void improve_within(Line& line, Random& random);
    Exchange best_exchange(Lines& lines, int longest);
    void find_gifts(Lines& lines, int longest);
    void find_swaps(Lines& lines, int longest);
    void find_ends(Line& line, Line& other, int index);
    /// Notes `exchange` if it is the best so far, given the makespans after it.
    void consider(Exchange exchange, Time own, Time other, Time other_before);
    void apply(const Exchange& exchange, Line& line, Line& other);
    /// Sets members_ and position_of_.
    void list_members(const Line& line);
    bool is_late(int rows);

    const LaneTables& tables_;
    const LineShop& shop_;
    Run& run_;
    Kernels kernels_;
    std::int64_t unclocked_ = 0;
    bool late_ = false;
    Time makespan_ = 0;
    Exchange best_;
    std::vector<JobWord> members_;
    std::vector<JobWord> wanted_;
    std::vector<JobWord> replaces_;  ///< For each job, the set of those in the longest line that it can replace.
    std::vector<int> position_of_;
    std::vector<Time> without_;  ///< By position, the longest line's makespan without that job.
    Sequence first_;
    Sequence second_;
};

}  // namespace shoplab::sequencing
