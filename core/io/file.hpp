#pragma once

#include <cstdio>
#include <filesystem>
#include <string>
#include <string_view>

#include "io/encoding.hpp"

namespace shoplab {

/// The limit on specs and instances.
inline constexpr std::size_t largest_file = std::size_t{256} << 20U;

/// Refuses a file of more than `most` bytes before it is read.
std::string read_bytes(const std::filesystem::path& path, std::size_t most = largest_file);
/// A text file as UTF-8 with `\n` line ends. See decode_text.
std::string read_text(const std::filesystem::path& path, std::size_t most = largest_file);

/// Writes a file under another name and renames it on commit(), so that readers and crashes never see half of it.
/// Makes the folders that are missing. Devices and pipes are written directly.
class FileWriter {
public:
    explicit FileWriter(std::filesystem::path path);
    FileWriter(const FileWriter&) = delete;
    FileWriter& operator=(const FileWriter&) = delete;
    ~FileWriter();

    void write(std::string_view text);
    void commit();

private:
    [[noreturn]] void fail() const;

    std::filesystem::path path_;
    std::filesystem::path draft_;
    std::FILE* file_ = nullptr;
};

void write_file(const std::filesystem::path& path, std::string_view text);

/// A new private folder that is removed with everything in it.
class TemporaryFolder {
public:
    explicit TemporaryFolder(const std::filesystem::path& parent = std::filesystem::temp_directory_path());
    TemporaryFolder(const TemporaryFolder&) = delete;
    TemporaryFolder& operator=(const TemporaryFolder&) = delete;
    ~TemporaryFolder();

    const std::filesystem::path& path() const { return path_; }

private:
    std::filesystem::path path_;
};

}  // namespace shoplab
