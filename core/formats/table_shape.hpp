#pragma once

#include "io/csv.hpp"

namespace shoplab {

// These bring the shapes of a flow shop's table to one: a header, and a row for each job. Each returns whether it
// changed the table. `machines` are the names of the option `columns`.

/// Splits at spaces a table that has no other separator.
bool split_at_spaces(Csv& table);

/// Makes the first row a job if it is no header. The headings are then empty.
bool admit_headerless(Csv& table, const std::vector<std::string>& machines);

/// Takes a row of units from under the header into the headings' `units`, as seconds or else 0.
void take_units(Csv& table, std::vector<double>& units);

/// Gathers a table with a row for each job and machine.
bool gather_long_form(Csv& table, const std::vector<std::string>& machines);

/// Whether the headings say that each row is a machine.
bool has_machines_as_rows(const Csv& table);
void transpose(Csv& table);

}  // namespace shoplab
