#include "problems/catalog.hpp"

#include "problems/blocking_flowshop/problem.hpp"
#include "problems/flowshop/problem.hpp"
#include "problems/fms/problem.hpp"
#include "problems/group_machines/problem.hpp"
#include "problems/hybrid_flowshop/problem.hpp"

namespace shoplab {

Catalog& editable_catalog() {
    static Catalog problems{
        flowshop::problem(), hybrid_flowshop::problem(), blocking_flowshop::problem(), group_machines::problem(),
        fms::problem(),
    };
    return problems;
}

const Catalog& catalog() { return editable_catalog(); }

}  // namespace shoplab
