#include "model/problem.hpp"

#include <fmt/core.h>

#include "base/text.hpp"

namespace shoplab {

const Algorithm& Problem::algorithm(const Node& algorithm_name) const {
    const std::string& wanted = algorithm_name.as_text();
    const Algorithm* found = find_named(algorithms, wanted);
    if (found == nullptr) {
        algorithm_name.fail(
            fmt::format("{} has no algorithm '{}'{}", name, wanted, suggest(wanted, names_of(algorithms))));
    }
    return *found;
}

const Problem& find_problem(const Catalog& catalog, const Node& name) {
    const Problem* found = find_named(catalog, name.as_text());
    if (found == nullptr) {
        name.fail(
            fmt::format("there is no problem '{}'{}", name.as_text(), suggest(name.as_text(), names_of(catalog))));
    }
    return *found;
}

}  // namespace shoplab
