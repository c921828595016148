#include "problems/catalog.hpp"

#include "problems/blocking_flowshop/instance.hpp"
#include "problems/blocking_flowshop/problem.hpp"
#include "problems/flowshop/problem.hpp"
#include "problems/flowshop/space.hpp"
#include "problems/fms/problem.hpp"
#include "problems/group_machines/problem.hpp"
#include "problems/hybrid_flowshop/completions.hpp"
#include "problems/hybrid_flowshop/problem.hpp"
#include "problems/operations.hpp"
#include "uncertainty/with_noise.hpp"

namespace shoplab {

Catalog& editable_catalog() {
    static Catalog problems{
        uncertainty::with_noise(flowshop::problem(), flowshop_operations, flowshop::space_of),
        uncertainty::with_noise(hybrid_flowshop::problem(), hybrid_operations, hybrid_flowshop::space_of),
        uncertainty::with_noise(blocking_flowshop::problem(), blocking_operations, blocking_flowshop::space_of),
        uncertainty::refusing_noise(group_machines::problem()),
        uncertainty::refusing_noise(fms::problem()),
    };
    return problems;
}

const Catalog& catalog() { return editable_catalog(); }

}  // namespace shoplab
