#include "problems/fms/stream.hpp"

#include <fmt/format.h>

#include "base/text.hpp"
#include "model/algorithm.hpp"
#include "problems/fms/graph.hpp"

namespace shoplab::fms {
namespace {

void require_passable(const Line& line, int type) {
    const Request alone{{.machines = line.machines,
                         .route = line.route,
                         .first_pass = line.first_pass,
                         .second_pass = line.second_pass,
                         .types = {line.types[type]},
                         .changeovers = std::vector<Changeover>(line.machines.size()),
                         .default_setup = line.setup(line.first_pass, type, type),
                         .scale = line.scale},
                        {0}};
    if (const std::string conflict = time_interleaving(alone, {0}).conflict; !conflict.empty())
        throw NoSchedule{fmt::format("a sheet of type '{}' cannot pass alone: {}", line.types[type].name, conflict)};
}

}  // namespace

Stream::Stream(const Line& line, std::unique_ptr<Strategy> strategy, Job lookahead, Receiver receiver)
    : lookahead_{lookahead},
      receiver_{std::move(receiver)},
      frontier_{Sheets{line}, std::move(strategy), true},
      checker_{line},
      longest_{line.longest_stays()} {
    for (int type = 0; type < std::ssize(line.types); ++type) require_passable(line, type);
}

void Stream::add(int type) {
    if (horizon_ + longest_[type] > never / 2)
        throw InputError{"the times of this stream could pass 2^60 of their last decimal place; begin a new one"};
    horizon_ += longest_[type];
    frontier_.sheets().add(type);
    waiting_.push_back(type);
    while (frontier_.is_ready()) decide();

    if (std::ssize(waiting_) < lookahead_) return;
    if (frontier_.decided() == released_) decide();
    if (std::ssize(waiting_) < lookahead_) return;
    if (frontier_.frozen() == released_) frontier_.freeze();
    for (bool insist = true; release(insist);) insist = false;
}

void Stream::finish() {
    while (frontier_.decided() < frontier_.sheets().count()) decide();
    frontier_.finish();
    while (!waiting_.empty()) release(true);
    checker_.finish();
    require_no_faults();
}

void Stream::decide() {
    if (!frontier_.decide())
        throw std::logic_error{"the stream has no feasible option, although its loop can be emptied"};
    for (bool more = true; more;) more = release(false);
}

bool Stream::release(bool insist) {
    const std::span<const Time> starts = frontier_.final_starts(released_, insist);
    if (starts.empty()) return false;
    const int type = waiting_.front();
    waiting_.pop_front();
    checker_.add(type, starts);
    require_no_faults();
    receiver_(released_++, type, starts);
    return true;
}

void Stream::require_no_faults() const {
    if (!checker_.faults().empty())
        throw std::runtime_error{"the stream's schedule is invalid: " + join_first(checker_.faults(), 3)};
}

}  // namespace shoplab::fms
