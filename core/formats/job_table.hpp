#pragma once

#include "io/csv.hpp"
#include "io/node.hpp"

namespace shoplab {

/// A spreadsheet with a row for each job. It hands out its cells as nodes that know their line.
class JobTable {
public:
    /// Refuses a table without jobs, without a header, or with a row of totals.
    explicit JobTable(Csv csv);

    const std::vector<Csv::Row>& rows() const { return csv_.rows; }
    const std::vector<std::string>& header() const { return csv_.header; }
    Place header_place() const { return csv_.place.at(csv_.header_line); }

    /// The column of this name, in any case. It counts as used.
    std::optional<std::size_t> take(std::string_view name);
    std::size_t require(std::string_view name);
    /// The column `job` or `name`; or else the first, unless it is used as something else.
    std::optional<std::size_t> take_names();
    /// Refuses any other column that has data. `known` is for the message.
    void require_all_used(const std::vector<std::string>& known) const;

    Node text(const Csv::Row& row, std::size_t column) const;
    Node number(const Csv::Row& row, std::size_t column) const;
    /// A mapping for a job, with its name if `names` is a column.
    Node job(const Csv::Row& row, std::optional<std::size_t> names) const;
    Node new_list() const { return {Node::Kind::list, "", header_place()}; }

private:
    Csv csv_;
    std::vector<bool> used_;
};

/// `document` with another value under `key`.
Node with_key(const Node& document, const std::string& key, Node value);

/// Problem::read_table for jobs with a `processing` time for each of the `machines`. If the document names no machines,
/// the header does.
Node read_flow_table(JobTable& table, const Node& document);

}  // namespace shoplab
