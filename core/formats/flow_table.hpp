#pragma once

#include "formats/job_table.hpp"

namespace shoplab {

/// Problem::read_table for jobs with a `processing` time for each of the `machines`. If neither the document nor the
/// option `columns` names the machines, the header does.
Node read_flow_table(JobTable& table, const Node& document);

}  // namespace shoplab
