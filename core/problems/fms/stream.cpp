#include "problems/fms/stream.hpp"

#include <fmt/format.h>

#include "base/text.hpp"
#include "model/algorithm.hpp"
#include "problems/fms/graph.hpp"
#include "problems/fms/interleaving.hpp"

namespace shoplab::fms {
namespace {

void require_passable(const Line& line, int type) {
    const Request alone{{.machines = line.machines,
                         .route = line.route,
                         .passes = line.passes,
                         .types = {line.types[type]},
                         .changeovers = std::vector<Changeover>(line.machines.size()),
                         .default_setup = line.setup(line.first_pass(), type, type),
                         .scale = line.scale},
                        {0}};
    if (const std::string conflict = time_interleaving(alone, one_by_one(alone)).conflict; !conflict.empty())
        throw NoSchedule{fmt::format("a sheet of type '{}' cannot pass alone: {}", line.types[type].name, conflict)};
}

void require_option(bool found) {
    if (!found) throw std::logic_error{"the stream has no feasible option, although its loop can be emptied"};
}

}  // namespace

Stream::Stream(const Line& line, std::unique_ptr<Strategy> strategy, Job lookahead, Receiver receiver)
    : lookahead_{lookahead},
      receiver_{std::move(receiver)},
      frontier_{Sheets{line, {}}, std::move(strategy)},
      checker_{line, {}, lookahead},
      longest_{line.longest_stays()} {
    for (int type = 0; type < std::ssize(line.types); ++type) require_passable(line, type);
    if (frontier_.sheets().holds_back()) retimer_.emplace(line);
}

void Stream::add(int type) {
    if (horizon_ + longest_[type] > never / 2)
        throw InputError{"the times of this stream could pass 2^60 of their last decimal place; begin a new one"};
    horizon_ += longest_[type];
    frontier_.sheets().add(type);
    waiting_.push_back(type);
    while (frontier_.is_ready()) decide();

    // The retimer gives up only when all that is decided has not been enough for it.
    while (std::ssize(waiting_) >= lookahead_) {
        if (retimer_ && agreed_ > released_ && agreed_ == frontier_.decided()) {
            retimer_->give_up();
        } else {
            require_option(frontier_.insist(agreed_));
        }
        release();
    }
}

void Stream::flush() {
    while (frontier_.decided() < frontier_.sheets().count()) decide();
    frontier_.finish();
    release();
    if (retimer_) retimer_->empty_loop();
    release();
    checker_.finish();
    require_no_faults();
}

void Stream::decide() {
    require_option(frontier_.decide());
    release();
}

void Stream::release() {
    for (std::span<const Time> starts; !(starts = frontier_.final_starts(agreed_)).empty(); ++agreed_)
        retimer_ ? retimer_->add(waiting_[agreed_ - released_], starts) : send(starts);
    for (std::span<const Time> starts; retimer_ && !(starts = retimer_->take()).empty();) send(starts);
}

void Stream::send(std::span<const Time> starts) {
    const int type = waiting_.front();
    waiting_.pop_front();
    checker_.add(type, starts);
    require_no_faults();
    receiver_(released_++, type, starts);
}

void Stream::require_no_faults() const {
    if (!checker_.faults().empty())
        throw std::runtime_error{"the stream's schedule is invalid: " + join_first(checker_.faults(), 3)};
}

}  // namespace shoplab::fms
