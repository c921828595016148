#include "problems/catalog.hpp"

#include "problems/blocking_flowshop/problem.hpp"
#include "problems/flowshop/problem.hpp"
#include "problems/fms/problem.hpp"
#include "problems/group_machines/problem.hpp"
#include "problems/hybrid_flowshop/problem.hpp"

namespace shoplab {

const Catalog& catalog() {
    static const Catalog problems{
        flowshop::problem(), hybrid_flowshop::problem(), blocking_flowshop::problem(), group_machines::problem(),
        fms::problem(),
    };
    return problems;
}

}  // namespace shoplab
