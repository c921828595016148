#pragma once

#include "formats/matrix_file.hpp"
#include "model/problem.hpp"

namespace shoplab::blocking_flowshop {

Parameters option_parameters();
InstancePointer read_native(const Node& document, const Settings& options);
InstancePointer read_matrix(const Matrix& matrix, const Settings& options, const Place& place);

Parameters generator_parameters();
/// An instance from the distributions of Ribas and Companys (2021). A seed gives the same processing times at every
/// level of set-ups.
InstancePointer make_factory(const Settings& settings, std::uint64_t seed, const Settings& options);

}  // namespace shoplab::blocking_flowshop
