#pragma once

#include <memory>

#include "formats/job_table.hpp"
#include "model/parameter.hpp"
#include "problems/hybrid_flowshop/plant.hpp"

namespace shoplab::hybrid_flowshop {

/// A plant from its native document. Throws InputError.
std::shared_ptr<const Plant> read_plant(const Node& document, Dispatch dispatch, const Settings& options = {});

/// Problem::read_table: the columns are `family`, each machine, and `setup` with each machine.
Node read_plant_table(JobTable& table, const Node& document);

}  // namespace shoplab::hybrid_flowshop
