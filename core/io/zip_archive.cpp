#include "io/zip_archive.hpp"

#include <fmt/format.h>
#include <zip.h>

#include <array>

namespace shoplab {

ZipArchive::ZipArchive(std::string_view bytes, Place place, std::size_t most)
    : place_{std::move(place)}, most_{most}, left_{most}, archive_{nullptr, zip_discard} {
    zip_source_t* source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
    archive_.reset(source != nullptr ? zip_open_from_source(source, ZIP_RDONLY, nullptr) : nullptr);
    if (archive_) return;
    zip_source_free(source);
    throw InputError{place_, "this workbook is damaged or cut short; save it again"};
}

std::optional<std::string> ZipArchive::read(const std::string& name) {
    zip_stat_t facts;
    if (zip_stat(archive_.get(), name.c_str(), ZIP_FL_NOCASE, &facts) != 0) return std::nullopt;
    if (facts.size > left_)
        throw InputError{place_, fmt::format("unpacked, this is larger than the limit of {} MiB", most_ >> 20U)};
    left_ -= facts.size;
    const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file{zip_fopen_index(archive_.get(), facts.index, 0),
                                                                 zip_fclose};
    // The stated size may be false, so no more than that is ever unpacked.
    std::string bytes;
    std::array<char, 65536> chunk{};
    zip_int64_t count = -1;
    while (file && bytes.size() <= facts.size && (count = zip_fread(file.get(), chunk.data(), chunk.size())) > 0)
        bytes.append(chunk.data(), count);
    if (count != 0 || bytes.size() != facts.size)
        throw InputError{place_, fmt::format("the part {} of this workbook is damaged or locked; save it again", name)};
    return bytes;
}

}  // namespace shoplab
