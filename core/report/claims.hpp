#pragma once

#include <filesystem>
#include <map>
#include <optional>

#include "io/csv.hpp"
#include "io/node.hpp"

namespace shoplab {

/// The CSV files of the campaigns in the subfolders of one folder, each read once.
class CampaignTables {
public:
    explicit CampaignTables(std::filesystem::path folder) : folder_{std::move(folder)} {}

    const std::filesystem::path& folder() const { return folder_; }
    /// The `file` (runs.csv by default) of the `campaign` that `entry` names, or null if that has not been run.
    const Csv* find(const Node& entry);

private:
    std::filesystem::path folder_;
    std::map<std::filesystem::path, Csv> files_;
};

/// The rows that have, in each column that one of the mappings names, its value or one of its list. A later mapping
/// overrides an earlier one, and a null one is passed over. Failed runs are left out.
std::vector<const Csv::Row*> select_rows(const Csv& csv, const std::vector<const Node*>& conditions);

/// The number in a row's `column`, or nothing if the cell is empty.
std::optional<double> number_in(const Csv& csv, const Csv::Row& row, const Node& column);

/// A published result beside ours. docs/papers.md describes its keys.
struct Claim {
    enum class Verdict { reproduced, beaten, not_reproduced, ours_only, not_run };

    std::vector<double> published;
    std::vector<double> ours;  ///< Empty unless all could be computed.
    Verdict verdict = Verdict::not_run;

    /// Throws InputError for a fault in `entry`.
    Claim(const Node& entry, CampaignTables& tables);
};

}  // namespace shoplab
