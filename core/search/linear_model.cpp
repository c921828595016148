#include "search/linear_model.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <utility>

#include "base/text.hpp"
#include "io/file.hpp"

namespace shoplab {
namespace {

std::string format_bound(double value) {
    if (std::isinf(value)) return value < 0 ? "-inf" : "+inf";
    return format_real(value);
}

}  // namespace

int LinearModel::add_variable(std::string name, Domain domain, double least, double most) {
    variables_.push_back({std::move(name), domain, least, most});
    return static_cast<int>(variables_.size()) - 1;
}

void LinearModel::add_constraint(std::string name, Terms terms, Sense sense, double limit) {
    if (!terms.empty()) return constraints_.push_back({std::move(name), std::move(terms), sense, limit});
    if ((limit < 0 && sense != Sense::at_least) || (limit > 0 && sense != Sense::at_most)) {
        throw std::logic_error{fmt::format("the constraint {} has no terms and cannot hold", name)};
    }
}

std::string LinearModel::format_sum(const std::string& name, const Terms& terms) const {
    constexpr std::size_t width = 100;  // Readers limit the length of a line.
    std::string text = " " + name + ":";
    std::size_t line_start = 0;
    for (const Term& term : terms) {
        if (text.size() - line_start > width) {
            line_start = text.size();
            text += "\n  ";
        }
        text += term.coefficient < 0 ? " - " : " + ";
        if (std::abs(term.coefficient) != 1) text += format_real(std::abs(term.coefficient)) + " ";
        text += variables_[term.variable].name;
    }
    return text;
}

bool LinearModel::write_lp(const std::filesystem::path& path, const std::function<bool()>& stop) const {
    FileWriter file{path};
    if (!comment.empty()) file.write("\\ " + one_line(comment) + "\n");
    file.write("Minimize\n" + format_sum("objective", objective_) + "\nSubject To\n");
    for (const Constraint& constraint : constraints_) {
        if (stop()) return false;
        constexpr std::array signs{"<=", "=", ">="};
        file.write(fmt::format("{} {} {}\n", format_sum(constraint.name, constraint.terms),
                               signs[static_cast<int>(constraint.sense)], format_real(constraint.limit)));
    }
    file.write("Bounds\n");
    for (const Variable& variable : variables_) {
        if (variable.domain == Domain::binary) continue;
        file.write(
            fmt::format(" {} <= {} <= {}\n", format_bound(variable.least), variable.name, format_bound(variable.most)));
    }
    for (auto [domain, heading] : {std::pair{Domain::integer, "Generals\n"}, std::pair{Domain::binary, "Binaries\n"}}) {
        for (const Variable& variable : variables_) {
            if (variable.domain != domain) continue;
            if (stop()) return false;
            file.write(fmt::format("{} {}\n", std::exchange(heading, ""), variable.name));
        }
    }
    file.write("End\n");
    file.commit();
    return true;
}

}  // namespace shoplab
