#include "base/text.hpp"
#include "command.hpp"
#include "io/file.hpp"
#include "plan/starter.hpp"
#include "problems/catalog.hpp"
#include "render/escape.hpp"

namespace shoplab::cli {
namespace {

int init(const Arguments& arguments) {
    StarterWishes wishes{nullptr, arguments.operands, arguments.pairs("option"),
                         arguments.path("output").value_or("spec.yaml")};
    if (arguments.has("problem")) wishes.problem = &find_problem(catalog(), arguments.at("problem"));
    if (wishes.files.size() == 1 && wishes.problem == nullptr) {
        const std::string& word = wishes.files.front();
        if (word.find_first_of("./#") == std::string::npos && !std::filesystem::is_regular_file(word)) {
            wishes.problem = &find_problem(catalog(), Node::string(word));
            wishes.files.clear();
        }
    }
    if (!arguments.has("output")) return print(starter_spec(catalog(), wishes)), exit_status::done;

    require_ending(arguments.at("output"), {".yaml", ".yml"});
    if (is_regular_file(wishes.path))
        arguments.at("output").fail(wishes.path.string() + " exists already; remove it, or choose another name");
    FileWriter file{wishes.path};
    file.write(starter_spec(catalog(), wishes));
    file.commit();
    print("Spec: " + wishes.path.string() + "\nNext: shoplab run " + quote_shell(wishes.path.string()) + "\n");
    return exit_status::done;
}

}  // namespace

Command init_command() {
    return {
        "init",
        {"[PROBLEM|FILE...]"},
        "Writes a first spec, with comments. Name a problem for random instances of it, or your own instance files.",
        {{"problem", "P", "The problem, if the files name none. Default: flowshop."},
         {"option", "K=V", "An option of the problem, such as objective=tardiness. May be repeated."},
         {"output", "FILE", "A new file for the spec. Default: standard output."}},
        "shoplab init instances/examples/doors.csv --output doors.yaml",
        init};
}

}  // namespace shoplab::cli
