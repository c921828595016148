#include "engine/backlog.hpp"

#include <fmt/format.h>

#include "base/host.hpp"
#include "base/log.hpp"
#include "base/text.hpp"
#include "store/store_reader.hpp"

namespace shoplab {

Backlog Backlog::of(const Plan& plan, const std::filesystem::path& folder, const std::vector<bool>& share) {
    Backlog backlog{std::vector<bool>(plan.size()), plan.size()};
    for (std::size_t index = 0; index < share.size(); ++index) {
        backlog.done[index] = !share[index];
        backlog.left_to_others += share[index] ? 0 : 1;
    }
    backlog.missing -= backlog.left_to_others;
    if (!StoreReader::exists(folder)) return backlog;
    const StoreReader store{folder};
    std::map<int, std::size_t> by_build;
    backlog.other_rows = store.scan(plan, [&](std::size_t index, const StoredRun& run) {
        if (!run.figures.ok || backlog.done[index]) return;
        backlog.done[index] = true;
        --backlog.missing;
        ++by_build[run.figures.build];
    });
    for (const auto& [id, build] : store.builds()) {
        if (build.name != build_name() && by_build.contains(id)) backlog.other_builds[build.name] += by_build[id];
    }
    return backlog;
}

void Backlog::warn_of_other_builds() const {
    for (const auto& [build, count] : other_builds) {
        log_warning(
            fmt::format("{} in the store came from another build, {}; this is {}. They are kept: use a new --out "
                        "folder to do them again",
                        count_of(count, "run"), build, build_name()));
    }
}

}  // namespace shoplab
