#pragma once

#include "io/document.hpp"
#include "problems/catalog.hpp"
#include "support/support.hpp"
#include "uncertainty/noise.hpp"

namespace shoplab::testing {

inline const Problem& problem_named(const std::string& name) { return find_problem(catalog(), Node::string(name)); }

inline InstancePointer noisy_from(const std::string& document, const std::string& options,
                                  const std::string& name = "flowshop") {
    return problem_named(name).read(yaml(document), problem_named(name).read_options(yaml(options)));
}

/// A generated instance with due dates, weights and releases if `dated`.
inline Node generated_document(const std::string& name, const std::string& settings, bool dated, std::uint64_t seed) {
    const std::string dates = dated ? ", tardiness_factor: 0.4, release_range: 0.3, max_weight: 5" : "";
    return problem_named(name).generate(Settings{problem_named(name).generator, yaml("{" + settings + dates + "}")},
                                        seed);
}

/// A shop of each kind that takes noise.
struct NoisyKind {
    std::string problem;
    std::string settings;
    std::string options;
};

inline std::vector<NoisyKind> noisy_kinds() {
    const std::string sizes = "jobs: 7, machines: 4";
    return {{"flowshop", sizes, ""},
            {"flowshop", sizes, ", servers: 2"},
            {"flowshop", sizes, ", servers: 2, loop: true"},
            {"flowshop", sizes, ", lines: 2"},
            {"flowshop", sizes, ", no_wait: true"},
            {"blocking-flowshop", sizes, ""},
            {"blocking-flowshop", sizes, ", transfer: after-setup"},
            {"hybrid-flowshop", "jobs: 7", ""}};
}

}  // namespace shoplab::testing
