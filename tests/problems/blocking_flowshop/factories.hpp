#pragma once

#include <numeric>

#include "base/random.hpp"
#include "io/document.hpp"
#include "problems/blocking_flowshop/instance.hpp"
#include "problems/blocking_flowshop/problem.hpp"
#include "support/support.hpp"

namespace shoplab::blocking_flowshop {

using FactoryPointer = std::shared_ptr<const Factory>;

inline FactoryPointer factory_from(const Node& document, const std::string& options = "{}") {
    return std::dynamic_pointer_cast<const Factory>(
        problem().read(document, problem().read_options(testing::yaml(options))));
}

inline FactoryPointer example(const std::string& options = "{}") {
    return factory_from(read_document(testing::source_path("instances/examples/two-lines.yaml")), options);
}

inline FactoryPointer generated(const std::string& settings, std::uint64_t seed = 1) {
    return std::dynamic_pointer_cast<const Factory>(
        problem().make(Settings{problem().generator, testing::yaml(settings)}, seed, problem().read_options({})));
}

/// Times from 0 to a limit that is often tiny, so that ties and jobs of no length occur, all multiplied by `unit`.
/// Either transfer rule may hold.
inline FactoryPointer random_factory(Random& random, int jobs, int machines, int lines, Time unit = 1) {
    const int most_time = random.below(3) == 0 ? 2 : 99;
    const int most_setup = std::array{0, 1, 30, 200}[random.below(4)];
    Shop shop{numbered_names("J", jobs)};
    for (const std::string& name : numbered_names("M", machines)) shop.machines.push_back({name, lines});
    std::vector<Time> times;
    for (int count = 0; count < jobs * machines; ++count) times.push_back(unit * random.between(0, most_time));
    std::vector<Time> setups;
    for (int previous = 0; previous <= jobs; ++previous) {
        for (int job = 0; job <= jobs; ++job) {
            for (int machine = 0; machine < machines; ++machine)
                setups.push_back(job == previous || job == jobs ? 0 : unit * random.between(0, most_setup));
        }
    }
    return std::make_shared<Factory>(shop, times, setups,
                                     random.below(2) == 0 ? Transfer::after_leave : Transfer::after_setup);
}

/// Figure 1 of the paper, with its indices: completion[k][j] is when the kth job leaves machine j. Under
/// its option ii, a job also waits for the set-up of the next machine.
inline std::vector<std::vector<Time>> plain_departures(const Factory& factory, const Sequence& line) {
    std::vector completion(line.size() + 1, std::vector<Time>(factory.machines() + 2));
    for (std::size_t k = 1; k <= line.size(); ++k) {
        const int previous = k > 1 ? line[k - 2] : factory.no_job();
        for (int j = 1; j <= factory.machines(); ++j) {
            const Time ready = completion[k - 1][j] + factory.setup(previous, line[k - 1], j - 1);
            const Time end = std::max(ready, completion[k][j - 1]) + factory.times(line[k - 1])[j - 1];
            const bool waits = factory.transfer() == Transfer::after_setup && j < factory.machines();
            completion[k][j] =
                std::max(end, completion[k - 1][j + 1] + (waits ? factory.setup(previous, line[k - 1], j) : 0));
        }
    }
    return completion;
}

inline Time plain_makespan(const Factory& factory, const Sequence& line) {
    return plain_departures(factory, line).back()[factory.machines()];
}

/// The best order of every set of jobs, and then the best split into lines.
inline Time brute_force(const Factory& factory) {
    const unsigned sets = 1U << factory.job_count();
    std::vector<Time> one_line(sets, never);
    for (unsigned set = 0; set < sets; ++set) {
        Sequence line;
        for (int job = 0; job < factory.job_count(); ++job) {
            if (((set >> job) & 1U) != 0) line.push_back(job);
        }
        do {
            one_line[set] = std::min(one_line[set], plain_makespan(factory, line));
        } while (std::next_permutation(line.begin(), line.end()));
    }
    std::vector<Time> best = one_line;
    for (int lines = 2; lines <= factory.lines(); ++lines) {
        for (unsigned set = sets - 1; set > 0; --set) {
            for (unsigned part = set; part > 0; part = (part - 1) & set)
                best[set] = std::min(best[set], std::max(one_line[part], best[set ^ part]));
        }
    }
    return best.back();
}

inline Sequence shuffled_jobs(const Factory& factory, Random& random) {
    Sequence jobs(factory.job_count());
    std::iota(jobs.begin(), jobs.end(), 0);
    random.shuffle(jobs);
    return jobs;
}

}  // namespace shoplab::blocking_flowshop
