#include "base/log.hpp"
#include "command.hpp"
#include "problems/fms/stream_io.hpp"

namespace shoplab::cli {
namespace {

int stream(const Arguments& arguments) {
    const Node algorithm = arguments.has("algorithm") ? arguments.at("algorithm") : Node::string("auto");
    log_info(fms::serve_stream(arguments.operands.front(), algorithm, arguments.pairs("set"), stdin, print));
    return exit_status::done;
}

}  // namespace

Command stream_command() {
    return {
        "stream",
        {"MACHINE_FILE"},
        "Schedules the sheets of a duplex printer as they come. MACHINE_FILE is an instance of fms, whose jobs are "
        "not used. Each line of standard input is JSON such as \"body\" or {\"type\": \"body\", \"count\": 8}. Each "
        "sheet gets a JSON line as soon as its times are final, and each bad line an error line. The line "
        "{\"flush\": true} empties the loop, so that all sheets so far are written.",
        {{"algorithm", "A", "auto (the default, which is beam here), beam, md-bhcs or bhcs."},
         {"set", "K=V",
          "A parameter of the algorithm; or lookahead, the most sheets that wait for their times, 100 by default; or "
          "decision_seconds, a time limit for each decision. May be repeated."}},
        R"(echo '{"type": "body", "count": 500}' | shoplab stream instances/examples/booklets.yaml)",
        stream};
}

}  // namespace shoplab::cli
