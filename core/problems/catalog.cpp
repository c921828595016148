#include "problems/catalog.hpp"

#include "problems/flowshop/problem.hpp"

namespace shoplab {

const Catalog& catalog() {
    static const Catalog problems{
        flowshop::problem(),
    };
    return problems;
}

}  // namespace shoplab
