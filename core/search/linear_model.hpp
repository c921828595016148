#pragma once

#include <filesystem>
#include <functional>
#include <limits>
#include <string>
#include <vector>

namespace shoplab {

/// A mixed-integer linear program that minimises. Names must be unique, start with a letter other than `e`, which
/// some readers take for an exponent, and hold only letters, digits and underscores.
class LinearModel {
public:
    enum class Domain { real, integer, binary };
    enum class Sense { at_most, equal, at_least };
    struct Term {
        double coefficient = 0;
        int variable = 0;
    };
    /// A sum in which no variable occurs twice.
    using Terms = std::vector<Term>;
    struct Variable {
        std::string name;
        Domain domain = Domain::real;
        double least = 0;
        double most = 0;
    };

    static constexpr double infinity = std::numeric_limits<double>::infinity();

    /// Returns its number, counted from 0. The bounds of a binary variable are ignored.
    int add_variable(std::string name, Domain domain, double least = 0, double most = infinity);
    /// A constraint without terms is left out. Throws std::logic_error if it does not hold.
    void add_constraint(std::string name, Terms terms, Sense sense, double limit);
    void minimize(Terms terms) { objective_ = std::move(terms); }

    const std::vector<Variable>& variables() const { return variables_; }

    /// Writes the model in CPLEX's LP format. If `stop` returns true on the way, writes nothing and returns false.
    bool write_lp(const std::filesystem::path& path, const std::function<bool()>& stop) const;

    std::string comment;  ///< A line for the head of the file.

private:
    struct Constraint {
        std::string name;
        Terms terms;
        Sense sense = Sense::equal;
        double limit = 0;
    };

    std::string format_sum(const std::string& name, const Terms& terms) const;

    std::vector<Variable> variables_;
    std::vector<Constraint> constraints_;
    Terms objective_;
};

}  // namespace shoplab
