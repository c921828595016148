#pragma once

#include "problems/group_machines/instance.hpp"
#include "search/run.hpp"

namespace shoplab::group_machines {

Algorithm auto_algorithm();
Algorithm greedy_algorithm();
Algorithm iga_algorithm();
Algorithm iga_o_algorithm();
Algorithm gvns_algorithm();
Algorithm hbrga_algorithm();
Algorithm mip_algorithm();

inline Solution solution_of(const MillInstance& instance, const Sequences& sequences, std::int64_t iterations) {
    return {instance.encode(sequences), Cost{instance.makespan(sequences)}, iterations};
}

}  // namespace shoplab::group_machines
