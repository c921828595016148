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
/// From now on, no output of this process will replace or remove a file that read_input() has read.
void protect_inputs();
/// As read_bytes(), for a file that the user gave.
std::string read_input(const std::filesystem::path& path, std::size_t most = largest_file);
/// Whether that file was read so, under any name.
bool is_input(const std::filesystem::path& path);
/// Throws InputError if it was.
void require_no_input(const std::filesystem::path& path);

/// A text file as UTF-8 with `\n` line ends. See decode_text.
std::string read_text(const std::filesystem::path& path, std::size_t most = largest_file);

/// Writes a file under another name and renames it on commit(), so that readers and crashes never see half of it.
/// Makes the folders that are missing, and refuses to replace an input. Devices and pipes are written directly.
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
