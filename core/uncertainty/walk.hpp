#pragma once

#include "search/run.hpp"
#include "uncertainty/sampled_insertion.hpp"

namespace shoplab::uncertainty {

/// One search on samples. It keeps no estimate of how good its plan is, so none can flatter it.
class Walk {
public:
    virtual ~Walk() = default;

    /// Changes `plan` for about `work` nanoseconds, or until time is out, and returns the work done. `progress` goes
    /// from 0 to 1 over a cooling whose whole work is `total`; the further it is, the surer a move must be.
    virtual double advance(Encoding& plan, double work, double progress, double total, Run& run) = 0;
};

/// For the makespan of a plain flow shop. Each job in turn goes to its best position on a batch of fresh samples. The
/// error of a small batch works like heat, and the batches grow as it cools.
std::unique_ptr<Walk> insertion_walk(const Noise& noise, const SamplePool& pool, double scale, Random random);

/// For any shop. A random move races against the plan on a set of samples, and is given up as soon as it looks worse.
/// The set is renewed often, and grows as it cools.
std::unique_ptr<Walk> racing_walk(const Noise& noise, Random random);

}  // namespace shoplab::uncertainty
