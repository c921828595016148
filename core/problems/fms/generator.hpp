#pragma once

#include <memory>

#include "model/parameter.hpp"
#include "problems/fms/request.hpp"

namespace shoplab::fms {

Parameters generator_parameters();

/// A print request of one of the five categories of the paper's section 6.1.
std::shared_ptr<const Request> generate_request(const Settings& settings, std::uint64_t seed);

}  // namespace shoplab::fms
