#pragma once

#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

namespace shoplab::stats {

/// A categorical column.
class Factor {
public:
    /// The code of an observation to which the factor does not apply.
    static constexpr int absent = -1;

    explicit Factor(std::string factor_name) : name{std::move(factor_name)} {}

    std::string name;
    std::vector<std::string> levels;  ///< Each has at least one observation.
    std::vector<int> codes;           ///< By observation.

    /// Appends an observation. Null is `absent`.
    void add(const std::string* level);
    int size() const { return static_cast<int>(levels.size()); }
    bool is_conditional() const;
    /// Whether `other` has one code wherever this has one code.
    bool determines(const Factor& other) const;
    /// Puts the levels in ascending order if all are numbers. No observation may be added after this.
    void sort_numbers();

private:
    std::unordered_map<std::string, int> known_;
};

/// Observations to analyse.
struct Design {
    std::string response_name;
    /// What was taken off every response, to keep the digits that differ.
    double offset = 0;
    std::vector<double> response;
    std::vector<Factor> factors;
    std::optional<Factor> block;

    /// Whether a factor is a property of the blocks, such as the size of an instance.
    bool is_nested(const Factor& factor) const { return block && block->determines(factor); }
};

/// The combinations of some factors that occur, as one factor with levels such as "a=1 b=2". A lone factor keeps its
/// own.
Factor cross(const std::vector<const Factor*>& factors, std::string name);

}  // namespace shoplab::stats
