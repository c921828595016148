#pragma once

#include <memory>
#include <optional>
#include <string>

#include "base/error.hpp"

struct zip;

namespace shoplab {

/// A ZIP file in memory.
class ZipArchive {
public:
    /// `bytes` must outlive it. All that is read from it may unpack to at most `most` bytes.
    ZipArchive(std::string_view bytes, Place place, std::size_t most);

    /// Nothing if it has no such file. Throws InputError if the file is damaged, or passes the limit.
    std::optional<std::string> read(const std::string& name);

private:
    Place place_;
    std::size_t most_;
    std::size_t left_;
    std::unique_ptr<zip, void (*)(zip*)> archive_;
};

}  // namespace shoplab
