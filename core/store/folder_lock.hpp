#pragma once

#include <filesystem>
#include <string>
#include <thread>

namespace shoplab {

/// The right to write to an output folder.
///
/// It does not rely on the file system's locks, which may hold only within a node. The writer names itself in the file
/// runs.writer, and touches that every second. On its own node, others see at once whether it is alive. From another
/// node it counts as dead after 30 seconds of silence.
class FolderLock {
public:
    /// Makes the folder if it is missing. Throws InputError if a living process holds it.
    explicit FolderLock(std::filesystem::path folder);
    FolderLock(const FolderLock&) = delete;
    FolderLock& operator=(const FolderLock&) = delete;
    ~FolderLock();

    /// Writes nothing.
    static bool is_held(const std::filesystem::path& folder);

    const std::filesystem::path& folder() const { return folder_; }
    bool file_system_has_locks() const { return has_locks_; }
    /// Throws if another writer has taken over, as it may while this one is suspended. Call it before each commit.
    void confirm() const;

private:
    void take_kernel_lock();
    void claim();
    /// Returns false if the folder is claimed already.
    bool try_to_claim() const;
    void wait_for_death(const std::string& holder) const;

    std::filesystem::path folder_;
    int descriptor_ = -1;
    bool has_locks_ = true;
    std::string claim_;
    std::jthread heartbeat_;
};

}  // namespace shoplab
