#include "store/store_merger.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>
#include <unordered_map>
#include <variant>

#include "base/text.hpp"
#include "store/database.hpp"
#include "store/schema.hpp"
#include "store/store_view.hpp"

namespace shoplab {
namespace {

struct Blob {
    std::string bytes;
};
using Value = std::variant<std::monostate, std::int64_t, double, std::string, Blob>;
using Record = std::vector<Value>;

Value value_of(const SQLite::Column& column) {
    if (column.isInteger()) return column.getInt64();
    if (column.isFloat()) return column.getDouble();
    if (column.isText()) return column.getString();
    return column.isNull() ? Value{} : Blob{column.getString()};
}

void bind_value(SQLite::Statement& statement, int position, const Value& value) {
    if (const auto* whole = std::get_if<std::int64_t>(&value)) return statement.bind(position, *whole);
    if (const auto* real = std::get_if<double>(&value)) return statement.bind(position, *real);
    if (const auto* text = std::get_if<std::string>(&value)) return statement.bind(position, *text);
    if (const auto* blob = std::get_if<Blob>(&value))
        return statement.bind(position, static_cast<const void*>(blob->bytes.data()),
                              static_cast<int>(blob->bytes.size()));
    statement.bind(position);
}

/// Copies rows of one table, with new ids. Rows that agree in the columns `keys` are the same row.
class TableCopier {
public:
    TableCopier(StoreView& from, SQLite::Database& to, std::string table, std::vector<std::string> keys = {})
        : from_{from},
          to_{to},
          table_{std::move(table)},
          keys_{std::move(keys)},
          shape_{to, "SELECT * FROM " + table_},
          insert_{to, fmt::format("INSERT INTO {} VALUES (NULL, {})", table_,
                                  join(std::vector<std::string>(shape_.getColumnCount() - 1, "?")))} {}

    std::vector<Record> load(std::span<const std::int64_t> ids) {
        std::vector<Record> records;
        from_.read([&](SQLite::Database& database) {
            records.clear();
            SQLite::Statement row{
                database, fmt::format("SELECT * FROM {} WHERE id = ?", table_as_newest(table_, from_.format()))};
            for (const std::int64_t id : ids) {
                row.bind(1, id);
                if (!row.executeStep()) throw SQLite::Exception{"a row is missing, so the store is damaged"};
                Record& record = records.emplace_back();
                for (int column = 0; column < row.getColumnCount(); ++column)
                    record.push_back(value_of(row.getColumn(column)));
                row.reset();
            }
        });
        return records;
    }

    Value& field(Record& record, const char* column) const { return record[shape_.getColumnIndex(column)]; }

    std::int64_t insert(const Record& record) {
        for (int column = 1; column < std::ssize(record); ++column) bind_value(insert_, column, record[column]);
        insert_.exec();
        insert_.reset();
        return to_.getLastInsertRowid();
    }

    /// Turns an id of the source into that of the same row here, which is copied if it is new.
    void translate(Value& id) {
        const std::int64_t old = std::get<std::int64_t>(id);
        std::int64_t& known = ids_[old];
        if (known == 0) {
            Record record = load({&old, 1}).front();
            SQLite::Statement find{to_,
                                   fmt::format("SELECT id FROM {} WHERE {} = ?", table_, join(keys_, " = ? AND "))};
            int position = 0;
            for (const std::string& key : keys_) bind_value(find, ++position, field(record, key.c_str()));
            known = find.executeStep() ? find.getColumn(0).getInt64() : insert(record);
        }
        id = known;
    }

private:
    StoreView& from_;
    SQLite::Database& to_;
    std::string table_;
    std::vector<std::string> keys_;
    SQLite::Statement shape_;
    SQLite::Statement insert_;
    std::unordered_map<std::int64_t, std::int64_t> ids_;
};

TableCopier build_copier(StoreView& from, SQLite::Database& to) {
    return {from, to, "builds", {"name", "compiler", "host", "processor", "vector_target"}};
}

}  // namespace

StoreMerger::StoreMerger(const FolderLock& lock) try : lock_{lock}, database_{open_for_writing(lock)} {
    database_->exec("BEGIN IMMEDIATE");
} catch (const SQLite::Exception& error) {
    fail_store(lock.folder(), error);
}

StoreMerger::~StoreMerger() = default;

void StoreMerger::adopt_campaign(const std::filesystem::path& source) try {
    StoreView from{source};
    std::int64_t last = 0;
    from.read(
        [&](SQLite::Database& database) { last = database.execAndGet("SELECT max(id) FROM campaigns").getInt64(); });
    TableCopier campaigns{from, *database_, "campaigns"};
    Record record = campaigns.load({&last, 1}).front();
    SQLite::Statement same{
        *database_, "SELECT 1 FROM campaigns WHERE id = (SELECT max(id) FROM campaigns) AND spec = ? AND plan = ?"};
    bind_value(same, 1, campaigns.field(record, "spec"));
    bind_value(same, 2, campaigns.field(record, "plan"));
    if (same.executeStep()) return;
    build_copier(from, *database_).translate(campaigns.field(record, "build"));
    campaigns.insert(record);
} catch (const SQLite::Exception& error) {
    fail_store(lock_.folder(), error);
}

void StoreMerger::copy_runs(const std::filesystem::path& source, const std::vector<std::int64_t>& rows) try {
    constexpr std::size_t span = 2'000;
    StoreView from{source};
    TableCopier instances{from, *database_, "instances", {"digest"}};
    TableCopier configurations{from, *database_, "configurations", {"algorithm", "parameters"}};
    TableCopier budgets{from, *database_, "budgets", {"limits"}};
    TableCopier builds = build_copier(from, *database_);
    TableCopier runs{from, *database_, "runs"};
    for (std::size_t first = 0; first < rows.size(); first += span) {
        for (Record& run : runs.load(std::span{rows}.subspan(first, std::min(span, rows.size() - first)))) {
            instances.translate(runs.field(run, "instance"));
            configurations.translate(runs.field(run, "configuration"));
            budgets.translate(runs.field(run, "budget"));
            builds.translate(runs.field(run, "build"));
            runs.insert(run);
        }
    }
} catch (const SQLite::Exception& error) {
    throw std::runtime_error{fmt::format("cannot merge {} into {}: {}; nothing is merged", store_path(source).string(),
                                         lock_.folder().string(), error.what())};
}

void StoreMerger::commit() try {
    lock_.confirm();
    database_->exec("COMMIT");
} catch (const SQLite::Exception& error) {
    fail_store(lock_.folder(), error);
}

}  // namespace shoplab
