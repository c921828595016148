#pragma once

#include <cstdio>
#include <filesystem>
#include <functional>
#include <string>

#include "io/node.hpp"

namespace shoplab::fms {

/// What `shoplab stream` does: reads sheets as JSON lines from `input` to its end, and calls `write` with a JSON line
/// for each sheet and for each bad line. `settings` is a mapping of `lookahead`, `decision_seconds` and the algorithm's
/// parameters. Returns a summary for the log.
std::string serve_stream(const std::filesystem::path& machine_file, const Node& algorithm, const Node& settings,
                         std::FILE* input, const std::function<void(const std::string&)>& write);

}  // namespace shoplab::fms
