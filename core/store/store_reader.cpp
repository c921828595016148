#include "store/store_reader.hpp"

#include <fmt/format.h>

#include "base/host.hpp"
#include "io/document.hpp"
#include "search/checked_run.hpp"
#include "store/database.hpp"
#include "store/packing.hpp"
#include "store/run_matcher.hpp"
#include "store/schema.hpp"
#include "store/store_view.hpp"

namespace shoplab {
namespace {

struct KeyedRun {
    RunKey key;
    StoredRun run;
};

/// The runs whose ids are above `first`, up to `last`.
void read_runs(SQLite::Database& database, int format, std::int64_t first, std::int64_t last,
               std::vector<KeyedRun>& runs) {
    SQLite::Statement rows{
        database,
        fmt::format("SELECT instance, configuration, budget, seed, id, cost, makespan, lower_bound, iterations, "
                    "cpu_seconds, wall_seconds, time_to_best, build, checked, pace, status, message, measures, "
                    "coalesce(cost_error, -1) FROM {} "
                    "WHERE id > {} AND id <= {} ORDER BY id",
                    table_as_newest("runs", format), first, last)};
    const auto whole = [&](int column) { return rows.getColumn(column).getInt64(); };
    const auto real = [&](int column) { return rows.getColumn(column).getDouble(); };
    const auto text = [&](int column) { return rows.getColumn(column).getString(); };
    runs.clear();
    while (rows.executeStep()) {
        const bool ok = text(15) == status::ok;
        runs.push_back({{whole(0), whole(1), whole(2), whole(3)},
                        {{whole(4), Cost{whole(5)}, whole(6), Cost{whole(7)}, whole(8), real(9), real(10), real(11),
                          static_cast<int>(whole(12)), ok, ok && whole(13) == 0, static_cast<float>(real(14)),
                          static_cast<float>(real(18))},
                         text(15),
                         text(16),
                         text(17)}});
    }
}

/// A view of the folder's store, if it has one with any tables.
std::unique_ptr<StoreView> view_of(const std::filesystem::path& folder) {
    if (std::error_code ignored; !exists(store_path(folder), ignored)) return nullptr;
    auto view = std::make_unique<StoreView>(folder);
    view->read([](SQLite::Database& /*database*/) {});
    return view->format() > 0 ? std::move(view) : nullptr;
}

}  // namespace

Build Build::current() { return {build_name(), compiler_name(), host_name(), processor_name(), vector_target_name()}; }

bool StoreReader::exists(const std::filesystem::path& folder) { return view_of(folder) != nullptr; }

StoreReader::StoreReader(std::filesystem::path folder) : folder_{std::move(folder)}, view_{view_of(folder_)} {
    if (!view_)
        throw InputError{Place::in(folder_.string()),
                         "this is no output folder of shoplab run: it has no store runs.sqlite"};
}

StoreReader::~StoreReader() = default;

std::vector<std::vector<std::string>> StoreReader::select(const std::string& query, const std::string& argument) const {
    std::vector<std::vector<std::string>> found;
    view_->read([&](SQLite::Database& database) {
        found.clear();
        SQLite::Statement rows{database, query};
        if (!argument.empty()) rows.bind(1, argument);
        while (rows.executeStep()) {
            std::vector<std::string>& cells = found.emplace_back();
            for (int column = 0; column < rows.getColumnCount(); ++column)
                cells.push_back(rows.getColumn(column).getString());
        }
    });
    return found;
}

StoreReader::LastCampaign StoreReader::last_campaign() const {
    const Place place = Place::in(store_path(folder_).string());
    const auto rows = select("SELECT plan, spec, started FROM campaigns ORDER BY id DESC LIMIT 1");
    if (rows.empty()) throw InputError{place, "no campaign has started in this store"};
    return {Plan::from_json(rows[0][0], place), rows[0][1], rows[0][2]};
}

std::string StoreReader::last_plan_text() const {
    const auto rows = select("SELECT plan FROM campaigns ORDER BY id DESC LIMIT 1");
    return rows.empty() ? "" : rows[0][0];
}

std::map<int, Build> StoreReader::builds() const {
    std::map<int, Build> builds;
    for (const auto& row : select("SELECT id, name, compiler, host, processor, vector_target FROM builds"))
        builds[std::stoi(row[0])] = {row[1], row[2], row[3], row[4], row[5]};
    return builds;
}

std::size_t StoreReader::scan(const Plan& plan, const std::function<void(std::size_t, const StoredRun&)>& visit) const {
    // A commit spoils the read that it overlaps, so reads are short. Runs never change, so the reads fit together.
    constexpr std::int64_t span = 5'000;
    const std::int64_t last = std::stoll(select("SELECT coalesce(max(id), 0) FROM runs")[0][0]);
    RunMatcher::Tables tables;
    view_->read([&](SQLite::Database& database) { tables = RunMatcher::read_tables(database); });
    const RunMatcher matcher{tables, plan};
    std::size_t others = 0;
    std::vector<KeyedRun> runs;
    std::vector<std::size_t> indices;
    for (std::int64_t done = 0; done < last; done += span) {
        view_->read([&](SQLite::Database& database) {
            read_runs(database, view_->format(), done, std::min(done + span, last), runs);
        });
        for (const auto& [key, run] : runs) {
            matcher.match(key, indices);
            others += indices.empty() ? 1 : 0;
            for (const std::size_t index : indices) visit(index, run);
        }
    }
    return others;
}

std::vector<Trace> StoreReader::traces(const std::vector<std::int64_t>& rows) const {
    std::vector<Trace> found;
    view_->read([&](SQLite::Database& database) {
        found.clear();
        SQLite::Statement query{database, "SELECT trace FROM runs WHERE id = ?"};
        for (const std::int64_t row : rows) {
            query.bind(1, row);
            found.push_back(unpack_trace(query.executeStep() ? query.getColumn(0).getString() : ""));
            query.reset();
        }
    });
    return found;
}

Encoding StoreReader::solution(std::int64_t row) const {
    const auto rows = select(fmt::format("SELECT solution FROM runs WHERE id = {}", row));
    return unpack_encoding(rows.empty() ? "" : rows[0][0]);
}

Recipe StoreReader::recipe(const Case& item) const {
    const Place place = Place::in(store_path(folder_).string());
    const auto rows =
        select("SELECT kind, source, part, content, options FROM instances WHERE digest = ?", item.digest);
    if (rows.empty()) throw InputError{place, fmt::format("the instance {} is missing", item.instance)};
    const std::vector<std::string>& row = rows.front();
    return {{static_cast<Origin::Kind>(std::stoi(row[0])), row[1], row[2], std::make_shared<const std::string>(row[3])},
            Settings::from_node(parse_json(row[4], place))};
}

}  // namespace shoplab
