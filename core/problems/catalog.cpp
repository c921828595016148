#include "problems/catalog.hpp"

namespace shoplab {

const Catalog& catalog() {
    static const Catalog problems{};
    return problems;
}

}  // namespace shoplab
