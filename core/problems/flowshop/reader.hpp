#pragma once

#include "formats/matrix_file.hpp"
#include "model/problem.hpp"

namespace shoplab::flowshop {

Parameters option_parameters();
InstancePointer read_native(const Node& document, const Settings& options);
InstancePointer read_matrix(const Matrix& matrix, const Settings& options, const Place& place);

Parameters generator_parameters();
/// Whole times from a uniform distribution, as in Taillard's instances.
InstancePointer make_shop(const Settings& settings, std::uint64_t seed, const Settings& options);

}  // namespace shoplab::flowshop
