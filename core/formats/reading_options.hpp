#pragma once

#include "model/parameter.hpp"

namespace shoplab {

/// `own`, and then the options that say how a file is read. Only a problem that reads matrices gets `diagonal`.
Parameters with_reading_options(Parameters own, bool reads_matrices = true);

/// The value of such an option, or "" where the file is to decide.
std::string reading_option(const Settings& options, std::string_view name);

/// For a bare matrix or table whose rows could be jobs or machines.
inline constexpr const char* square_complaint =
    "with as many jobs as machines, a row could be either; say which with --option layout=jobs or --option "
    "layout=machines, or with layout in a spec's scenario";

/// For a set-up matrix with a number on its diagonal.
inline constexpr const char* diagonal_complaint =
    "the diagonal of a set-up matrix is not 0, and files differ on what that means; give --option diagonal=ignore if "
    "it "
    "means nothing, or --option diagonal=initial if it is the set-up before a line's first job";

/// For an option that Instance::to_node() leaves out. A document for an external program names it under `options`.
Parameter kept_beside(Parameter option);

}  // namespace shoplab
