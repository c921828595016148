#pragma once

#include "base/random.hpp"
#include "problems/group_machines/roster.hpp"
#include "search/run.hpp"

namespace shoplab::group_machines {

/// The order in which a job's possible partners are tried, by their saving.
enum class PartnerOrder { largest, smallest, random };

/// Steps 5 to 7 of the paper's section 4.3: makes a pair of two jobs and puts it on the weakest mill. A partner that
/// either leaves behind goes to the mill that was weakest before they parted.
void join(const Jobs& jobs, Roster& roster, int job, int other);

/// The moves of Yuan, Wang and Li, which keep pairs together. Whenever time runs out they return early, with a whole
/// roster.
class BlockMoves {
public:
    BlockMoves(const Jobs& jobs, Run& run, Random& random);

    /// Section 4.3: joins a random job of the bottleneck with each of its first `candidates` new partners, and keeps
    /// the best outcome. Changes nothing if no job of the bottleneck can pair.
    void destroy_and_rebuild(Roster& roster, int candidates, PartnerOrder order);

    /// Section 4.4: moves the bottleneck's shortest pair, or else its shortest single job, to the weakest mill.
    /// Like exchange(), only if both mills then end before the makespan.
    bool insert(Roster& roster);

    /// Swaps a pair or single job of the bottleneck with the shorter one of the weakest mill that evens them best.
    /// The paper calibrates this move and the next without describing them.
    bool exchange(Roster& roster);

    /// Joins single jobs that can nest and puts them on the weakest mill, as long as that lowers the work. False if
    /// it joined none.
    bool relocate(Roster& roster);

private:
    struct Sized {
        Block block;
        Time length = 0;
    };
    struct Partner {
        Time rank = 0;
        int turn = 0;
        int job = 0;

        auto operator<=>(const Partner&) const = default;
    };

    static void list_blocks(const Roster& roster, int mill, std::vector<Sized>& blocks);
    /// Draws a job of the bottleneck that can pair, and lists its partners. Nobody if there is none.
    int draw_active_job(const Roster& roster, PartnerOrder order);
    bool trade(Roster& roster, const Block& given, const Block& taken);
    bool join_two_singles(Roster& roster);

    const Jobs& jobs_;
    Run& run_;
    Random& random_;
    Roster trial_;
    Roster best_;
    std::vector<Partner> partners_;
    std::vector<Sized> long_mill_;
    std::vector<Sized> short_mill_;
    std::vector<int> drawn_;
    std::vector<char> inactive_;  ///< Jobs that are known to pair with no other.
    std::vector<char> settled_;   ///< Jobs of which no two can nest, so that they need not be compared again.
};

}  // namespace shoplab::group_machines
