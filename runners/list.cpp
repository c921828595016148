#include "command.hpp"
#include "problems/catalog.hpp"
#include "report/catalog_text.hpp"
#include "report/spec_schema.hpp"

namespace shoplab::cli {
namespace {

std::string listing(const Arguments& arguments) {
    const std::vector<std::string>& names = arguments.operands;
    for (const char* flag : {"markdown", "schema"}) {
        if (arguments.has(flag) && !names.empty())
            arguments.at(flag).fail("this lists everything, so it takes no problem");
    }
    if (arguments.has("schema")) return spec_schema(catalog());
    if (names.empty()) return arguments.has("markdown") ? reference_page(catalog()) : describe_catalog(catalog());
    const Problem& problem = find_problem(catalog(), Node::string(names[0]));
    return names.size() == 1 ? describe_problem(problem)
                             : describe_algorithm(problem.algorithm(Node::string(names[1])));
}

int list(const Arguments& arguments) {
    print(listing(arguments));
    return exit_status::done;
}

}  // namespace

Command list_command() {
    return {"list",
            {"[PROBLEM]", "[ALGORITHM]"},
            "Lists the problems, a problem's algorithms and options, or an algorithm's parameters.",
            {{"markdown", "", "List everything, as a Markdown page."},
             {"schema", "", "Print a JSON Schema of specs, for editors."}},
            "shoplab list flowshop br-neh",
            list};
}

}  // namespace shoplab::cli
