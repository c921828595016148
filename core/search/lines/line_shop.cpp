#include "search/lines/line_shop.hpp"

#include <bit>
#include <numeric>

#include "base/hash.hpp"

namespace shoplab::sequencing {
namespace {

std::string hash_times(const std::vector<Time>& times) {
    static_assert(std::endian::native == std::endian::little, "digests must be the same on every platform");
    return hash_text({reinterpret_cast<const char*>(times.data()), times.size() * sizeof(Time)});
}

}  // namespace

LineShop::LineShop(int machines, int lines, std::vector<Time> times, std::vector<Time> setups, Transfer transfer,
                   std::vector<Time> releases)
    : jobs_{static_cast<int>(times.size() / machines)},
      machines_{machines},
      lines_{lines},
      transfer_{transfer},
      times_{std::move(times)},
      busy_{std::move(setups)},
      releases_{std::move(releases)} {
    times_.resize(times_.size() + machines_);
    releases_.resize(jobs_ + 1);
    for (int job = 0; job < jobs_; ++job)
        total_work_ += work_.emplace_back(std::accumulate(this->times(job), this->times(job + 1), Time{0}));

    if (std::ranges::any_of(busy_, [](Time setup) { return setup != 0; })) table_size_ = times_.size();
    std::vector<Time> longest(machines_);
    for (std::size_t table = 0; table < busy_.size(); table += times_.size()) {
        for (std::size_t row = 0; row < times_.size(); row += machines_) {
            for (int machine = 0; machine < machines_; ++machine) {
                longest[machine] = std::max(longest[machine], busy_[table + row + machine]);
                busy_[table + row + machine] += times_[row + machine];
            }
        }
    }
    if (!has_setups()) busy_ = std::vector<Time>{times_};
    if (!has_setups() && transfer_ == Transfer::after_setup) transfer_ = Transfer::after_leave;
    longest_delay_ = std::ranges::max(work_) + (transfer_ == Transfer::after_setup
                                                    ? std::accumulate(longest.begin(), longest.end(), Time{0})
                                                    : std::ranges::max(longest));
}

std::vector<Time> LineShop::least_busy() const {
    if (jobs_ == 1 || !has_setups()) return {times(0), times(jobs_)};
    std::vector<Time> least(static_cast<std::size_t>(jobs_) * machines_, never);
    for (int previous = 0; previous < jobs_; ++previous) {
        for (int job = 0; job < jobs_; ++job) {
            if (job == previous) continue;
            const Time* own = busy(previous, job);
            Time* row = &least[job * machines_];
            for (int machine = 0; machine < machines_; ++machine) row[machine] = std::min(row[machine], own[machine]);
        }
    }
    return least;
}

std::string LineShop::hash_of_times() const { return hash_times(times_); }

std::string LineShop::hash_of_busy() const { return hash_times(busy_); }

}  // namespace shoplab::sequencing
