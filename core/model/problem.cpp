#include "model/problem.hpp"

#include <fmt/format.h>

#include "base/text.hpp"

namespace shoplab {

const Algorithm& Problem::algorithm(const Node& algorithm_name) const {
    const std::string& wanted = algorithm_name.as_text();
    const Algorithm* found = find_named(algorithms, wanted);
    if (found == nullptr && wanted.starts_with("extern"))
        algorithm_name.fail(
            "a program of your own runs only in a spec, as {name: external, command: [PROGRAM, ARGUMENT, ...]}");
    if (found == nullptr) {
        algorithm_name.fail(
            fmt::format("{} has no algorithm '{}'{}", name, wanted, suggest(wanted, names_of(algorithms))));
    }
    return *found;
}

std::string Problem::describe_changes(const Settings& given) const {
    std::string text;
    for (const Parameter& option : options) {
        const std::string* value = given.find(option.name);
        if (value != nullptr && !option.only_reads && *value != option.former.value_or(option.fallback))
            text += fmt::format(" {}={}", option.name, *value);
    }
    return text;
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
