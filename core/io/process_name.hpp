#pragma once

#include <optional>
#include <string>

namespace shoplab {

/// A line that tells this process from every other, on any host and at any time.
std::string own_process_name();

/// Whether the process of that name still runs. Nothing if that cannot be seen from here, as on another host.
std::optional<bool> is_process_alive(const std::string& name);

/// "process 4711 on node12".
std::string describe_process(const std::string& name);

}  // namespace shoplab
