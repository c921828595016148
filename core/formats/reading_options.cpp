#include "formats/reading_options.hpp"

namespace shoplab {

Parameters with_reading_options(Parameters own) {
    own.push_back(Parameter::choice("layout", {"auto", "jobs", "machines"},
                                    "What the rows of a bare matrix are. Only a square one needs this."));
    own.back().only_reads = true;
    return own;
}

}  // namespace shoplab
