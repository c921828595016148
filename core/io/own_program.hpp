#pragma once

#include <filesystem>

namespace shoplab {

// In a bundle, bin/shoplab is a small static launcher, and lib/shoplab has the program with its loader and libraries.

/// Finds out whether a bundle's launcher started this process. Call it first, before any thread starts.
void notice_bundle();

/// The file that starts this program. It is empty if that cannot be told.
std::filesystem::path own_program();

/// Copies this program into `folder`, with all that a bundle carries for it.
void copy_own_program(const std::filesystem::path& folder);
/// The file that starts such a copy.
std::filesystem::path own_program_in(const std::filesystem::path& folder);

}  // namespace shoplab
