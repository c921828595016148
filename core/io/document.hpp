#pragma once

#include <filesystem>
#include <string>

#include "io/node.hpp"

namespace shoplab {

/// One strict YAML document. Repeated keys, merge keys, tags, further documents, cyclic aliases and aliases that
/// expand beyond a million values are errors.
Node parse_yaml(const std::string& text, const Place& place);

/// Strict JSON: repeated keys are errors too.
Node parse_json(const std::string& text, const Place& place);

/// JSON if it begins like JSON, else YAML. The file's name has no say.
Node parse_document(const std::string& text, const Place& place);
Node read_document(const std::filesystem::path& path);

/// JSON on one line. Instance digests are taken of this text, so its form may never change.
std::string to_json(const Node& node);
/// JSON with a line for each key and for each item of a list of mappings.
std::string to_readable_json(const Node& node);
std::string to_yaml(const Node& node);

}  // namespace shoplab
