#include "store/store_view.hpp"

#include <fstream>
#include <thread>
#include <utility>

#include "base/clock.hpp"
#include "store/database.hpp"
#include "store/schema.hpp"

namespace shoplab {
namespace {

std::filesystem::path journal_path(const std::filesystem::path& folder) { return store_path(folder) += "-journal"; }

/// Opening the file anew also makes an NFS client look for changes.
std::string first_bytes(const std::filesystem::path& path, std::size_t count) {
    std::string bytes(count, '\0');
    std::ifstream file{path, std::ios::binary};
    file.read(bytes.data(), static_cast<std::streamsize>(count));
    bytes.resize(file.gcount());
    return bytes;
}

}  // namespace

// The offsets are those of SQLite's "Database File Format", sections 1.3 and 3. A journal begins with zeros until it is
// safely on disk, and the database is not touched before that.
std::optional<StoreView::Stamp> StoreView::stamp() const {
    constexpr std::size_t header_size = 100;
    constexpr std::size_t nonce_at = 12;
    constexpr std::size_t nonce_end = 20;
    Stamp found{first_bytes(store_path(folder_), header_size)};
    const std::string journal = first_bytes(journal_path(folder_), nonce_end);
    if (journal.size() == nonce_end && journal.front() != '\0') found.journal = journal.substr(nonce_at);
    if (first_bytes(store_path(folder_), header_size) != found.header) return std::nullopt;
    return found;
}

void StoreView::open(const std::string& uri, int flags) {
    database_.reset();
    auto database = std::make_unique<SQLite::Database>(uri, flags | SQLite::OPEN_URI);
    format_ = format_of(*database, Place::in(store_path(folder_).string()));
    database_ = std::move(database);
}

bool StoreView::read_in_place(const Stamp& before, const std::function<void(SQLite::Database&)>& query) try {
    // An immutable connection never drops its cache, so each state gets a new one.
    if (!database_ || opened_ != before) open(database_uri(store_path(folder_), "immutable=1"), SQLite::OPEN_READONLY);
    opened_ = before;
    query(*database_);
    if (stamp() == before) return true;
    database_.reset();
    return false;
} catch (const std::exception&) {
    database_.reset();
    if (stamp() == before) throw;
    return false;
}

// The journal is copied last, so that it covers every page that its transaction had changed in the first copy.
void StoreView::recover_copy(const Stamp& before) {
    namespace fs = std::filesystem;
    const fs::path folder = copy_.emplace().path();
    std::error_code error;
    if (fs::copy_file(store_path(folder_), store_path(folder), error))
        fs::copy_file(journal_path(folder_), journal_path(folder), error);
    if (const std::optional<Stamp> after = stamp(); !after || after->journal != before.journal) return copy_.reset();
    if (error) {
        throw std::runtime_error{store_path(folder_).string() + " has an unfinished commit, and cannot be copied to " +
                                 folder.parent_path().string() + " to be read: " + error.message() +
                                 "; set TMPDIR to a folder with room"};
    }
    for (const fs::path& file : {store_path(folder), journal_path(folder)})
        fs::permissions(file, fs::perms::owner_read | fs::perms::owner_write);
    open(database_uri(store_path(folder), "nolock=1"), SQLite::OPEN_READWRITE);
}

void StoreView::read(const std::function<void(SQLite::Database&)>& query) try {
    constexpr double longest_commit = 0.3;
    // A network file system may show a new journal late, so one failure does not prove that the store is damaged.
    constexpr int most_failures = 5;
    std::string journal;
    double journal_seen = 0;
    for (int failures = 0; !copy_; std::this_thread::sleep_for(std::chrono::milliseconds{1 + (20 * failures)})) {
        const std::optional<Stamp> before = stamp();
        if (!before) continue;
        if (std::exchange(journal, before->journal) != before->journal) journal_seen = wall_clock();
        try {
            if (journal.empty() && read_in_place(*before, query)) return;
        } catch (const SQLite::Exception&) {
            if (++failures == most_failures) throw;
        }
        if (!journal.empty() && wall_clock() > journal_seen + longest_commit) recover_copy(*before);
    }
    query(*database_);
} catch (const SQLite::Exception& error) {
    fail_store(folder_, error);
}

}  // namespace shoplab
