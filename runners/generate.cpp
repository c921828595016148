#include "base/text.hpp"
#include "command.hpp"
#include "io/document.hpp"
#include "io/file.hpp"
#include "problems/catalog.hpp"

namespace shoplab::cli {
namespace {

int generate(const Arguments& arguments) {
    const Problem& problem = find_problem(catalog(), Node::string(arguments.operands.front()));
    const Settings settings{problem.generator, arguments.pairs("set"), "the generator of " + problem.name};
    const Node document = problem.generate(settings, arguments.seed());
    if (arguments.has("output")) {
        require_ending(arguments.at("output"), {".yaml", ".yml", ".json"});
        const std::string& path = arguments.at("output").as_name();
        write_file(path, lower_case(path).ends_with(".json") ? to_readable_json(document) : to_yaml(document));
    } else {
        print(to_yaml(document));
    }
    return exit_status::done;
}

}  // namespace

Command generate_command() {
    return {"generate",
            {"PROBLEM"},
            "Makes a random instance. The same settings and seed always give the same one.",
            {{"set", "K=V", "A setting of the generator; see shoplab list PROBLEM. May be repeated."},
             {"seed", "N", "Default: 1."},
             {"output", "FILE", "Write JSON if the name ends in .json, else YAML. Default: YAML on standard output."}},
            "shoplab generate flowshop --set jobs=50 --set machines=10 --seed 7 --output shop.yaml",
            generate};
}

}  // namespace shoplab::cli
