#pragma once

#include <memory>

#include "problems/fms/request.hpp"
#include "search/cbc.hpp"

namespace shoplab::fms {

/// What the mixed-integer models share: a begin time for each operation, and the rules within and between the jobs.
/// A subclass adds the order on the machines.
class MipModel {
public:
    virtual ~MipModel() = default;

    const LinearModel& model() const { return model_; }
    virtual Encoding interleaving(const std::vector<double>& values) const = 0;
    /// cbc's bound in ticks.
    Time makespan_bound(const CbcResult& result) const;

protected:
    /// Some optimal schedule must end by `horizon`.
    MipModel(const Request& request, Time horizon);

    double units(Time time) const { return static_cast<double>(time) / unit_; }
    /// The variable of an operation.
    int start(Visit visit) const { return variables_[(visit.job * line_.steps()) + visit.step]; }
    Time gap(Visit from, Visit to) const { return request_.processing(from) + request_.setup(from, to); }
    /// Between two passes in this order, whatever comes between them.
    Time least_gap(Visit from, Visit to) const { return metric_ ? gap(from, to) : request_.processing(from); }

    void add_row(LinearModel::Terms terms, double least);
    void require(Visit from, Visit to, Time lag) { add_row({{1, start(to)}, {-1, start(from)}}, units(lag)); }
    /// The travel and the deadline from `visit` to the sheet's next step.
    void add_way_on(Visit visit);
    void add_links(Job job);
    void add_objective();

    const Request& request_;
    const Line& line_;
    Job jobs_;
    bool metric_;
    std::vector<Time> earliest_;  ///< By variable, as is the next.
    std::vector<Time> latest_;
    LinearModel model_;

private:
    double unit_ = 1;  ///< In ticks.
    std::vector<int> variables_;
    int rows_ = 0;
};

/// For each sheet, the first one that cannot share the loop with it.
std::vector<Job> reaches(const Request& request);

/// A binary for each first pass that may or may not precede a second pass. `known_makespan` may be `never`.
std::unique_ptr<MipModel> duplex_model(const Request& request, Time known_makespan);
/// For any line: a binary for each two passes whose order is open. It is the weaker of the two.
std::unique_ptr<MipModel> ordering_model(const Request& request, Time known_makespan);

}  // namespace shoplab::fms
