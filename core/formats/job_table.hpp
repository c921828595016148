#pragma once

#include "formats/headings.hpp"
#include "io/csv.hpp"
#include "model/parameter.hpp"

namespace shoplab {

/// What ends every message about a doubtful column.
inline constexpr const char* columns_cure = "--option columns=A,B,… names the machines' columns";

/// A spreadsheet with a row for each job. It hands out its cells as nodes that know their line.
///
/// A problem's reader takes the columns that it knows, calls take_names() and settle_rest(), and then reads the rows.
class JobTable {
public:
    /// `options` has the reading options. Refuses a table without jobs.
    JobTable(Csv csv, const Settings& options);

    /// Brings a flow shop's table of any shape to a header and a row for each job.
    void reshape();
    /// Whether only habit says that its rows are jobs.
    bool is_guessed() const {
        return layout_.empty() && meanings_.front() != Meaning::name &&
               (meanings_.front() != Meaning::id || header().front().empty());
    }
    /// Its shape in words.
    const std::string& shape() const { return shape_; }

    const std::vector<Csv::Row>& rows() const { return csv_.rows; }
    const std::vector<std::string>& header() const { return csv_.header; }
    Place header_place() const { return csv_.place.at(csv_.header_line); }
    /// The names that the option `columns` gives.
    const std::vector<std::string>& chosen() const { return chosen_; }
    Meaning meaning(std::size_t column) const { return meanings_[column]; }
    /// Such as "the column 'due'".
    std::string describe(std::size_t column) const;

    /// The column of this name, in any case. It counts as used.
    std::optional<std::size_t> take(std::string_view name);
    std::size_t require(std::string_view name);
    void use(std::size_t column) { used_[column] = true; }
    bool is_used(std::size_t column) const { return used_[column]; }
    /// The column that names the jobs best, if there is one.
    std::optional<std::size_t> take_names();
    /// For a problem with job dates: takes their columns, whose values job() then adds. `document` may name the
    /// objective.
    void take_dates(const Node& document);
    /// Removes the rows that sum up the others in these columns.
    void drop_summary_rows(const std::vector<std::size_t>& columns);
    /// Passes over the columns that are left, with a notice, or refuses those that may matter. `known` is for the
    /// message.
    void settle_rest(const std::vector<std::string>& known);
    /// Refuses columns whose headings name different units of time.
    void require_one_unit(const std::vector<std::size_t>& columns) const;

    Node text(const Csv::Row& row, std::size_t column) const;
    /// Also of a clock time. A table may not mix those with plain numbers.
    Node number(const Csv::Row& row, std::size_t column);
    /// A mapping for a job, with its dates, and with its name if `names` is a column.
    Node job(const Csv::Row& row, std::optional<std::size_t> names);
    Node new_list() const { return {Node::Kind::list, "", header_place()}; }

private:
    void read_header();
    void take_date(const char* key, Meaning meaning, bool is_needed);
    void settle(std::size_t column, const std::vector<std::string>& known) const;
    bool all_are(std::size_t column, double value) const;

    Csv csv_;
    std::string layout_;
    std::string objective_;
    std::vector<std::pair<const char*, std::size_t>> dates_;  ///< Keys, with their columns.
    std::vector<std::string> chosen_;
    std::string shape_ = "a table with a row for each job";
    bool turned_ = false;
    bool summaries_dropped_ = false;
    std::vector<Meaning> meanings_;
    std::vector<double> units_;
    std::vector<bool> used_;
    std::vector<std::size_t> timed_;                       ///< The columns of times, once take_dates() has looked.
    std::optional<std::pair<int, std::string>> notation_;  ///< The fields of the first time, and its text.
};

/// `document` with another value under `key`.
Node with_key(const Node& document, const std::string& key, Node value);

}  // namespace shoplab
