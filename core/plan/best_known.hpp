#pragma once

#include <map>

#include "formats/origin.hpp"
#include "plan/plan.hpp"

namespace shoplab {

/// A spec's own best-known costs.
///
/// A row is for the instance under the spec's shared options, or under those of the scenario that it names. Columns
/// that are named as options, such as `objective` or `lines`, change those. The row holds for each case that is that
/// very instance.
class BestKnownTable {
public:
    BestKnownTable(const PublishedValues& values, const Problem& problem, Settings shared_options);

    /// The value for a case, which is `origin` loaded with `options`. Throws InputError if the row's n or m, or the
    /// instance's lower bound, shows that it is for another instance.
    std::optional<Cost> find(const Case& item, const Instance& instance, const ParsedOrigin& origin,
                             const Settings& options) const;

private:
    /// The options that a row is for, as far as `options` do not only say how the file is read.
    std::optional<Settings> options_of(const PublishedValue& row, const Settings& options) const;
    bool is_same_instance(const Instance& instance, const Settings& options, const ParsedOrigin& origin,
                          const Settings& others) const;

    std::multimap<std::string, const PublishedValue*> by_instance_;
    std::multimap<std::string, const PublishedValue*> by_stem_;
    const Problem& problem_;
    Settings shared_options_;
};

}  // namespace shoplab
