#include "experiment/store_reader.hpp"

#include <fmt/core.h>

#include <unordered_map>

#include "base/host.hpp"
#include "base/text.hpp"
#include "experiment/database.hpp"
#include "experiment/packing.hpp"
#include "io/document.hpp"
#include "search/checked_run.hpp"

namespace shoplab {
namespace {

std::string_view view(const SQLite::Column& column) {
    const auto* bytes = static_cast<const char*>(column.getBlob());
    return {bytes, static_cast<std::size_t>(column.getBytes())};
}

float pace_in(std::string_view message) {
    if (!message.starts_with(pace_mark)) return 0;
    return static_cast<float>(parse_real(message.substr(pace_mark.size())).value_or(0));
}

/// Finds the runs of a plan that a row stands for. There are several if the plan has one instance or setting twice.
class RowMatcher {
public:
    RowMatcher(SQLite::Database& database, const Plan& plan) : plan_{plan} {
        const auto instances = ids(database, "SELECT digest, id FROM instances");
        const auto configurations = ids(database, "SELECT algorithm || ' ' || parameters, id FROM configurations");
        const auto budgets = ids(database, "SELECT limits, id FROM budgets");
        for (std::size_t index = 0; index < plan.cases.size(); ++index) {
            cases_[find(instances, plan.cases[index].digest)].push_back(index);
            for (std::size_t entry = 0; entry < plan.entries.size(); ++entry)
                budgets_.push_back(find(budgets, plan.budget(index, entry).describe()));
        }
        for (std::size_t index = 0; index < plan.configurations.size(); ++index) {
            configurations_[find(configurations,
                                 plan.entry_of(index).algorithm + " " + plan.configurations[index].settings.describe())]
                .push_back(index);
        }
    }

    void match(std::int64_t instance, std::int64_t configuration, std::int64_t budget, std::int64_t seed,
               std::vector<std::size_t>& indices) const {
        indices.clear();
        const auto cases = cases_.find(instance);
        const auto configurations = configurations_.find(configuration);
        if (cases == cases_.end() || configurations == configurations_.end()) return;
        for (const std::size_t in_case : cases->second) {
            for (const std::size_t index : configurations->second) {
                const Configuration& item = plan_.configurations[index];
                if (budgets_[(in_case * plan_.entries.size()) + item.entry] != budget) continue;
                const std::int64_t replication = seed - (item.seeded ? plan_.run_seed({in_case}) : no_seed);
                if (replication >= 0 && replication < plan_.runs_of(index))
                    indices.push_back(plan_.index({in_case, index, static_cast<int>(replication)}));
            }
        }
    }

private:
    using Ids = std::unordered_map<std::string, std::int64_t>;

    static Ids ids(SQLite::Database& database, const char* query) {
        Ids found;
        for (SQLite::Statement rows{database, query}; rows.executeStep();)
            found.emplace(rows.getColumn(0).getString(), rows.getColumn(1).getInt64());
        return found;
    }

    static std::int64_t find(const Ids& known, const std::string& key) {
        const auto found = known.find(key);
        return found == known.end() ? -1 : found->second;
    }

    const Plan& plan_;
    std::unordered_map<std::int64_t, std::vector<std::size_t>> cases_;
    std::unordered_map<std::int64_t, std::vector<std::size_t>> configurations_;
    std::vector<std::int64_t> budgets_;  ///< By case and entry.
};

}  // namespace

Build Build::current() { return {build_name(), compiler_name(), host_name(), processor_name(), vector_target_name()}; }

bool StoreReader::exists(const std::filesystem::path& folder) {
    std::error_code ignored;
    return std::filesystem::exists(store_path(folder), ignored) && open_database(folder, false) != nullptr;
}

StoreReader::StoreReader(std::filesystem::path folder) : folder_{std::move(folder)} {
    std::error_code ignored;
    if (std::filesystem::exists(store_path(folder_), ignored)) database_ = open_database(folder_, false);
    if (!database_)
        throw InputError{Place::in(folder_.string()),
                         "this is no output folder of shoplab run: it has no store runs.sqlite"};
}

StoreReader::~StoreReader() = default;

StoreReader::LastCampaign StoreReader::last_campaign() const try {
    const Place place = Place::in(store_path(folder_).string());
    SQLite::Statement row{*database_, "SELECT plan, spec, started FROM campaigns ORDER BY id DESC LIMIT 1"};
    if (!row.executeStep()) throw InputError{place, "no campaign has started in this store"};
    return {Plan::from_json(row.getColumn(0).getString(), place), row.getColumn(1).getString(),
            row.getColumn(2).getString()};
} catch (const SQLite::Exception& error) {
    fail_store(folder_, error);
}

std::string StoreReader::last_plan_text() const try {
    SQLite::Statement row{*database_, "SELECT plan FROM campaigns ORDER BY id DESC LIMIT 1"};
    return row.executeStep() ? row.getColumn(0).getString() : "";
} catch (const SQLite::Exception& error) {
    fail_store(folder_, error);
}

std::map<int, Build> StoreReader::builds() const {
    std::map<int, Build> builds;
    for (SQLite::Statement rows{*database_, "SELECT id, name, compiler, host, processor, vector_target FROM builds"};
         rows.executeStep();) {
        const auto text = [&](int column) { return rows.getColumn(column).getString(); };
        builds[rows.getColumn(0).getInt()] = {text(1), text(2), text(3), text(4), text(5)};
    }
    return builds;
}

std::size_t StoreReader::scan(const Plan& plan, const std::function<void(std::size_t, const StoredRun&)>& visit) const
    try {
    // A reader holds up the writer's commits, so it reads in short spans.
    constexpr std::int64_t span = 20'000;
    const std::int64_t last = database_->execAndGet("SELECT coalesce(max(id), 0) FROM runs").getInt64();
    const RowMatcher matcher{*database_, plan};
    SQLite::Statement rows{
        *database_,
        "SELECT instance, configuration, budget, seed, id, makespan, lower_bound, iterations, cpu_seconds, "
        "wall_seconds, time_to_best, build, status, message, measures FROM runs WHERE id > ? AND id <= ? ORDER BY id"};
    const auto whole = [&](int column) { return rows.getColumn(column).getInt64(); };
    const auto real = [&](int column) { return rows.getColumn(column).getDouble(); };
    std::size_t others = 0;
    std::vector<std::size_t> indices;
    for (std::int64_t done = 0; done < last; done += span, rows.reset()) {
        rows.bind(1, done);
        rows.bind(2, std::min(done + span, last));
        while (rows.executeStep()) {
            matcher.match(whole(0), whole(1), whole(2), whole(3), indices);
            others += indices.empty() ? 1 : 0;
            const std::string_view state = view(rows.getColumn(12));
            const StoredRun run{
                {whole(4), whole(5), whole(6), whole(7), real(8), real(9), real(10), static_cast<int>(whole(11)),
                 state == status::ok, state == status::ok && view(rows.getColumn(13)) == unchecked_mark,
                 pace_in(view(rows.getColumn(13)))},
                state,
                view(rows.getColumn(13)),
                view(rows.getColumn(14))};
            for (const std::size_t index : indices) visit(index, run);
        }
    }
    return others;
} catch (const SQLite::Exception& error) {
    fail_store(folder_, error);
}

std::string StoreReader::blob(const char* column, std::int64_t row) const {
    SQLite::Statement query{*database_, fmt::format("SELECT {} FROM runs WHERE id = ?", column)};
    query.bind(1, row);
    return query.executeStep() ? query.getColumn(0).getString() : "";
}

Trace StoreReader::trace(std::int64_t row) const { return unpack_trace(blob("trace", row)); }

Encoding StoreReader::solution(std::int64_t row) const { return unpack_encoding(blob("solution", row)); }

Recipe StoreReader::recipe(const Case& item) const {
    const Place place = Place::in(store_path(folder_).string());
    SQLite::Statement row{*database_, "SELECT kind, source, part, content, options FROM instances WHERE digest = ?"};
    row.bind(1, item.digest);
    if (!row.executeStep()) throw InputError{place, fmt::format("the instance {} is missing", item.instance)};
    const auto text = [&](int column) { return row.getColumn(column).getString(); };
    return {{static_cast<Origin::Kind>(row.getColumn(0).getInt()), text(1), text(2),
             std::make_shared<const std::string>(text(3))},
            Settings::from_node(parse_json(text(4), place))};
}

}  // namespace shoplab
