#include "engine/executor.hpp"

#include <fmt/format.h>
#include <tbb/flow_graph.h>

#include <future>

#include "base/clock.hpp"
#include "base/log.hpp"
#include "plan/workload.hpp"
#include "search/threads.hpp"

namespace shoplab {
namespace {

std::size_t weight_of(const Outcome& outcome) { return 1 + (outcome.solution.encoding.size() / 1'000); }

/// Logs a failed run, if its `number` among the failures is low.
void log_failure(const Plan& plan, std::size_t index, const Outcome& outcome, std::size_t number) {
    constexpr std::size_t most_logged = 10;
    if (number > most_logged) return;
    const Slot slot = plan.slot(index);
    const Case& item = plan.cases[slot.in_case];
    log_error(fmt::format("{} failed on {} (scenario {}, replication {}) with {}: {}{}",
                          plan.configurations[slot.configuration].name, item.instance, item.scenario,
                          slot.replication + 1, outcome.status, outcome.message,
                          number == most_logged ? "; shoplab status lists further failures" : ""));
}

}  // namespace

/// Lanes go round from the loader to the solver and back. The graph's own thread is one of those that run it.
class Executor::Graph {
public:
    Graph(Executor& executor, int threads) {
        std::promise<void> built;
        const std::future<void> ready = built.get_future();
        thread_ = std::jthread{[this, &executor, threads, built = std::move(built)]() mutable {
            with_threads(threads, [&] { serve(executor, built); });
        }};
        ready.wait();
    }
    Graph(const Graph&) = delete;
    Graph& operator=(const Graph&) = delete;
    /// Returns when all lanes rest.
    ~Graph() { graph_->release_wait(); }

    void start(Lane& lane) { loader_->try_put(&lane); }

private:
    using Loader = tbb::flow::multifunction_node<Lane*, std::tuple<Lane*>>;

    void serve(Executor& executor, std::promise<void>& built) {
        namespace flow = tbb::flow;
        flow::graph graph;
        Loader loader{graph, flow::unlimited, [&executor](Lane* lane, Loader::output_ports_type& ports) {
                          if (executor.load(*lane)) std::get<0>(ports).try_put(lane);
                      }};
        flow::function_node<Lane*, Lane*> solver{graph, flow::unlimited, [&executor](Lane* lane) {
                                                     executor.solve(*lane);
                                                     return lane;
                                                 }};
        make_edge(flow::output_port<0>(loader), solver);
        make_edge(solver, loader);
        graph.reserve_wait();
        graph_ = &graph;
        loader_ = &loader;
        built.set_value();
        graph.wait_for_all();
    }

    tbb::flow::graph* graph_ = nullptr;
    Loader* loader_ = nullptr;
    std::jthread thread_;
};

Executor::Executor(const Campaign& campaign, RunSource& source, StoreWriter& store, int threads,
                   const std::atomic<bool>& stop)
    : campaign_{campaign},
      source_{source},
      store_{store},
      stop_{stop},
      lanes_(concurrent_runs(campaign.plan, threads)),
      graph_{std::make_unique<Graph>(*this, threads)} {}

Executor::~Executor() { close(); }

bool Executor::load(Lane& lane) {
    std::shared_ptr<SharedInstance> old;  // It is freed after the lock.
    const std::lock_guard lock{mutex_};
    const bool may_start = !closed_ && !stop_ && unwritten_ < most_unwritten;
    lane.order = may_start ? source_.next() : std::nullopt;
    if (may_start) exhausted_ = !lane.order;
    if (!lane.order) {
        lane.busy = false;
        if (--busy_lanes_ == 0) changed_.notify_all();
        return false;
    }
    lane.given_up = false;
    const std::size_t in_case = campaign_.plan.slot(lane.order->index).in_case;
    const auto has_case = [&](const Lane& other) { return other.instance && other.instance->in_case() == in_case; };
    if (has_case(lane)) return true;
    const auto holder = std::ranges::find_if(lanes_, has_case);
    old = std::exchange(lane.instance, holder != lanes_.end() ? holder->instance
                                                              : std::make_shared<SharedInstance>(campaign_, in_case));
    return true;
}

void Executor::solve(Lane& lane) {
    std::unique_lock lock{mutex_};
    const RunSource::Order order = *lane.order;
    SharedInstance& instance = *lane.instance;
    lock.unlock();
    Outcome outcome = solve_run(campaign_, campaign_.plan.slot(order.index), instance, order.threads, lane.given_up);
    // Slurm signals every process of a job, so a child may have ended early before its lane is told.
    const bool counts = !outcome.interrupted && !stop_;
    lock.lock();
    lane.order.reset();
    if (!counts) return;
    unwritten_ += weight_of(outcome);
    finished_.emplace_back(order.index, std::move(outcome));
    if (eager_) changed_.notify_all();
}

void Executor::wake_lanes() {
    std::vector<Lane*> woken;
    {
        const std::lock_guard lock{mutex_};
        if (closed_ || exhausted_ || stop_ || unwritten_ >= most_unwritten) return;
        for (Lane& lane : lanes_) {
            if (!std::exchange(lane.busy, true)) woken.push_back(&lane);
        }
        busy_lanes_ = lanes();
    }
    for (Lane* lane : woken) graph_->start(*lane);
}

void Executor::revise(const std::function<void()>& change, const std::function<bool(std::size_t)>& is_wanted) {
    {
        const std::lock_guard lock{mutex_};
        change();
        exhausted_ = false;
        for (Lane& lane : lanes_) {
            if (lane.order && !is_wanted(lane.order->index)) lane.given_up = true;
        }
    }
    wake_lanes();
}

void Executor::collect() {
    std::unique_lock lock{mutex_};
    auto finished = std::exchange(finished_, {});
    lock.unlock();
    for (auto& [index, outcome] : finished) {
        pending_weight_ += weight_of(outcome);
        if (!source_.accept(index, outcome)) continue;
        if (!outcome.ok()) log_failure(campaign_.plan, index, outcome, ++failures_);
        if (!starved_ &&
            is_starved(campaign_.plan.budget(campaign_.plan.slot(index)), outcome.cpu_seconds, outcome.wall_seconds)) {
            starved_ = true;
            log_warning(
                fmt::format("a run on the wall clock got only {:.3g} CPU seconds in {:.3g}. If the cores are shared, "
                            "such results are too poor; the report lists them, and a budget in cpu_seconds avoids this",
                            outcome.cpu_seconds, outcome.wall_seconds));
        }
        store_.add(index, std::move(outcome));
    }
}

void Executor::commit() {
    commit_due_ = wall_clock() + 0.5;
    if (!store_.commit()) return;
    const std::lock_guard lock{mutex_};
    unwritten_ -= std::exchange(pending_weight_, 0);
}

bool Executor::pump(bool eager) {
    wake_lanes();
    std::unique_lock lock{mutex_};
    eager_ = eager;
    changed_.wait_for(lock, std::chrono::milliseconds{40}, [&] {
        return (busy_lanes_ == 0 && exhausted_) || (!finished_.empty() && (eager || busy_lanes_ == 0));
    });
    const bool has_more = busy_lanes_ > 0 || !exhausted_;
    lock.unlock();
    collect();
    if (wall_clock() >= commit_due_ || pending_weight_ >= most_unwritten / 2) commit();
    return has_more && !stop_;
}

void Executor::close() {
    {
        const std::lock_guard lock{mutex_};
        closed_ = true;
        for (Lane& lane : lanes_) lane.given_up = true;
    }
    graph_.reset();
}

void Executor::finish() {
    close();
    collect();
    while (!store_.commit() && !stop_) {
    }
}

}  // namespace shoplab
