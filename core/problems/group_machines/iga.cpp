#include <numeric>

#include "problems/group_machines/algorithms.hpp"
#include "problems/group_machines/block_moves.hpp"
#include "problems/group_machines/greedy.hpp"
#include "problems/group_machines/job_moves.hpp"
#include "search/acceptance.hpp"

namespace shoplab::group_machines {
namespace {

enum class Style { block, classical, none };

Style style_of(const std::string& word) {
    if (word == "none") return Style::none;
    return word == "block" ? Style::block : Style::classical;
}

PartnerOrder partner_order_of(const std::string& word) {
    if (word == "random") return PartnerOrder::random;
    return word == "largest" ? PartnerOrder::largest : PartnerOrder::smallest;
}

Sequences random_sequences(const MillInstance& instance, Random& random) {
    const int jobs = instance.job_count();
    Encoding encoding(jobs + instance.machine_count() - 1);
    std::iota(encoding.begin(), encoding.end(), 0);
    std::span shuffled = std::span{encoding}.first(jobs + instance.useful_mills() - 1);
    random.shuffle(shuffled);
    Sequences sequences = instance.sequences(encoding);
    sequences.resize(instance.useful_mills());
    return sequences;
}

/// One cycle's changes to a roster, under the chosen levels of the paper's factors.
class Cycle {
public:
    Cycle(const Jobs& jobs, const Settings& settings, Run& run, Random& random)
        : run_{run},
          blocks_{jobs, run, random},
          jobs_{jobs, run, random},
          relocated_{jobs, {}},
          destruction_{style_of(settings.text("destruction"))},
          insert_{style_of(settings.text("insert"))},
          exchange_{style_of(settings.text("exchange"))},
          relocation_{settings.flag("relocation")},
          new_solutions_{static_cast<int>(settings.integer("new_solutions"))},
          partner_order_{partner_order_of(settings.text("partner_order"))} {}

    void apply(Roster& roster) {
        if (destruction_ == Style::block) {
            blocks_.destroy_and_rebuild(roster, new_solutions_, partner_order_);
        } else {
            jobs_.destroy_and_rebuild(roster, new_solutions_);
        }
        descend(roster);
        if (!relocation_) return;
        // Relocation saves work but upsets the balance, so it is judged after another descent.
        relocated_ = roster;
        if (!blocks_.relocate(relocated_)) return;
        descend(relocated_);
        if (relocated_.score() < roster.score()) std::swap(roster, relocated_);
    }

private:
    void descend(Roster& roster) {
        for (bool improved = true; improved && !run_.out_of_time();) improved = insert(roster) || exchange(roster);
    }
    bool insert(Roster& roster) {
        return insert_ == Style::block ? blocks_.insert(roster) : insert_ == Style::classical && jobs_.insert(roster);
    }
    bool exchange(Roster& roster) {
        return exchange_ == Style::block ? blocks_.exchange(roster)
                                         : exchange_ == Style::classical && jobs_.exchange(roster);
    }

    Run& run_;
    BlockMoves blocks_;
    JobMoves jobs_;
    Roster relocated_;
    Style destruction_;
    Style insert_;
    Style exchange_;
    bool relocation_;
    int new_solutions_;
    PartnerOrder partner_order_;
};

/// The paper's Algorithm 1.
Solution solve_iga(const MillInstance& instance, const Settings& settings, Run& run) {
    const Jobs& jobs = instance.jobs();
    const std::int64_t age_limit = settings.text("age") == "inf" ? INT64_MAX : settings.integer("age");
    const double temperature = settings.real("temperature") * static_cast<double>(instance.total_length());
    Random random{run.seed()};
    Cycle cycle{jobs, settings, run, random};

    Roster current{jobs, settings.text("initialization") == "greedy"
                             ? greedy_sequences(jobs, instance.useful_mills(), [&] { return run.out_of_time(); })
                             : random_sequences(instance, random)};
    Roster best = current;
    Roster candidate = current;
    run.found(best.cost());
    std::int64_t cycles = 0;
    for (std::int64_t age = 1; run.should_continue(cycles, best.cost()); ++cycles) {
        candidate = current;
        cycle.apply(candidate);
        run.audit(candidate.cost(), [&] { return instance.encode(candidate.sequences()); });
        if (candidate.makespan() < best.makespan()) {
            best = candidate;
            run.found(best.cost());
        }
        const Time worse_by = candidate.makespan() - current.makespan();
        if (worse_by < 0 || (++age > age_limit && accept_at_temperature(worse_by, temperature, random))) {
            std::swap(current, candidate);
            age = 1;
        }
    }
    return solution_of(instance, best.sequences(), cycles);
}

}  // namespace

Algorithm iga_algorithm() {
    return {
        .name = "iga",
        .help = "The iterated greedy algorithm of Yuan, Wang and Li. The defaults are the levels that they chose.",
        .parameters =
            {Parameter::choice("initialization", {"greedy", "random"}, "The first solution."),
             Parameter::choice("destruction", {"block", "classical"},
                               "block: give a job of the bottleneck a new partner. classical: take random jobs out "
                               "and insert each at its best position."),
             Parameter::choice("insert", {"block", "classical", "none"},
                               "block: move the bottleneck's shortest pair or single job to the weakest mill. "
                               "classical: move any of its jobs to any position."),
             Parameter::choice("exchange", {"block", "classical", "none"},
                               "block: swap a pair or single job of the bottleneck with a shorter one of the weakest "
                               "mill. classical: swap any of its jobs with any job of another mill."),
             Parameter::flag("relocation", true, "Join single jobs that can nest, on the weakest mill."),
             Parameter::integer(
                 "new_solutions", 5, 1, 1000,
                 "The partners that a block destruction tries, or the jobs that a classical one takes out."),
             Parameter::integer("age", 30, 0, 1e9,
                                "The cycles without improvement after which a worse solution may be accepted; the "
                                "paper's phi.")
                 .or_word("inf"),
             Parameter::real("temperature", 1, 0, 1000, "As a multiple of the sum of all times."),
             Parameter::choice("partner_order", {"largest", "smallest", "random"},
                               "Which partners are tried first, by their saving. The paper's text says smallest.")
                 .only_with("destruction", "block")},
        .solve = solver(solve_iga)};
}

}  // namespace shoplab::group_machines
