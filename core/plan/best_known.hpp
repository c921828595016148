#pragma once

#include <map>

#include "model/instance.hpp"
#include "plan/plan.hpp"

namespace shoplab {

/// A spec's own best-known costs.
class BestKnownTable {
public:
    BestKnownTable(const PublishedValues& values, std::string problem);

    /// The value for a case, if there is one. A row without a scenario holds only where no option changes the instance.
    /// Throws InputError if the row's n or m, or the instance's lower bound, shows that it is for another instance.
    std::optional<Cost> find(const Case& item, const Instance& instance, bool has_options) const;

private:
    std::multimap<std::string, const PublishedValue*> by_instance_;
    std::string problem_;
};

}  // namespace shoplab
