#include "experiment/engine.hpp"

#include <tbb/flow_graph.h>
#include <tbb/global_control.h>
#include <tbb/task_arena.h>

#include "experiment/estimate.hpp"

namespace shoplab {
namespace {

struct Job {
    std::size_t index = 0;
    int threads = 1;
    std::shared_ptr<SharedInstance> instance;
    Outcome outcome;
};
using JobPointer = std::shared_ptr<Job>;

/// Walks through the plan without listing it.
class JobSource {
public:
    JobSource(const Campaign& campaign, const Backlog& backlog, int threads)
        : campaign_{campaign}, backlog_{backlog}, left_{backlog.missing}, threads_{threads} {
        for (std::size_t entry = 0; entry < campaign.plan.entries.size(); ++entry)
            on_wall_clock_ |= campaign.plan.budget(0, entry).seconds.has_value();
    }

    JobPointer next() {
        if (left_ == 0) return nullptr;
        while (backlog_.done[index_]) ++index_;
        const Slot slot = campaign_.plan.slot(index_);
        if (!instance_ || instance_->in_case() != slot.in_case)
            instance_ = std::make_shared<SharedInstance>(campaign_, slot.in_case);
        // While runs are plenty, one thread each is the most efficient. The last ones may take the threads that fall
        // idle, unless that would take them from a run on the wall clock.
        const bool may_spread = !on_wall_clock_ && left_ <= std::size_t{2} * threads_;
        --left_;
        return std::make_shared<Job>(
            Job{index_++, may_spread ? threads_ : campaign_.plan.budget(slot).threads, instance_});
    }

private:
    const Campaign& campaign_;
    const Backlog& backlog_;
    std::size_t left_;
    int threads_;
    bool on_wall_clock_ = false;
    std::size_t index_ = 0;
    std::shared_ptr<SharedInstance> instance_;
};

}  // namespace

const Instance& SharedInstance::get() {
    const std::lock_guard lock{mutex_};
    if (!instance_) instance_ = campaign_.load(in_case_);
    return *instance_;
}

Outcome solve_run(const Campaign& campaign, const Slot& slot, SharedInstance& instance, int threads,
                  const std::atomic<bool>& stop) try {
    const Plan& plan = campaign.plan;
    const RunSetup setup{plan.budget(slot), static_cast<std::uint64_t>(plan.run_seed(slot)), threads, &stop};
    const Configuration& configuration = plan.configurations[slot.configuration];
    const Method& method = campaign.method(slot.configuration);
    if (!method.program) return run_algorithm(instance.get(), *method.algorithm, configuration.settings, setup);
    const Recipe& recipe = campaign.recipes[slot.in_case];
    const Subject subject{*campaign.problem, instance.get(), recipe.origin, recipe.options,
                          plan.cases[slot.in_case].instance};
    return method.program->run({subject, slot.configuration + 1, slot.in_case + 1, configuration.levels, setup});
} catch (const std::exception& error) {
    // An exception that reached oneTBB would cancel the other runs.
    return {std::string{status::error}, error.what()};
}

void with_threads(int threads, const std::function<void()>& work) {
    const tbb::global_control limit{tbb::global_control::max_allowed_parallelism, static_cast<std::size_t>(threads)};
    tbb::task_arena{threads}.execute(work);
}

void execute_runs(const Campaign& campaign, const Backlog& backlog, int threads, const std::atomic<bool>& stop,
                  const std::function<void(std::size_t, Outcome)>& deliver) {
    namespace flow = tbb::flow;
    JobSource jobs{campaign, backlog, threads};
    const int concurrency = concurrent_runs(campaign.plan, threads);
    with_threads(threads, [&] {
        flow::graph graph;
        flow::input_node<JobPointer> plan{graph, [&](tbb::flow_control& control) {
                                              JobPointer job = stop ? nullptr : jobs.next();
                                              if (!job) control.stop();
                                              return job;
                                          }};
        flow::limiter_node<JobPointer> limiter{graph, static_cast<std::size_t>(concurrency)};
        flow::function_node<JobPointer, JobPointer> solver{
            graph, flow::unlimited, [&](const JobPointer& job) {
                job->outcome = solve_run(campaign, campaign.plan.slot(job->index), *job->instance, job->threads, stop);
                return job;
            }};
        flow::function_node<JobPointer> checker{graph, flow::unlimited, [&](const JobPointer& job) {
                                                    if (job->outcome.interrupted) return flow::continue_msg{};
                                                    if (job->outcome.ok())
                                                        check_outcome(job->instance->get(), job->outcome);
                                                    deliver(job->index, std::move(job->outcome));
                                                    return flow::continue_msg{};
                                                }};
        make_edge(plan, limiter);
        make_edge(limiter, solver);
        make_edge(solver, checker);
        make_edge(checker, limiter.decrementer());
        plan.activate();
        graph.wait_for_all();
    });
}

}  // namespace shoplab
