#pragma once

#include "model/instance.hpp"

namespace shoplab {

/// The names in text such as `saw,"mill, fine"`.
std::vector<std::string> split_names(std::string_view text);

/// The jobs of these names, by line. Throws InputError at `place` unless they are every job once.
JobOrder job_order_of(const Shop& shop, const std::vector<std::vector<std::string>>& names, const Place& place);

/// The order in text such as `J3,J1/J2,"pipe, long"`, where `/` parts lines or mills.
JobOrder read_job_order(const Shop& shop, const Node& text);
/// The text that read_job_order() takes back.
std::string format_job_order(const Shop& shop, const JobOrder& order);

}  // namespace shoplab
