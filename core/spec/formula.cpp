#include "spec/formula.hpp"

#include <fmt/format.h>

#include <cctype>
#include <charconv>
#include <cmath>

#include "base/text.hpp"

namespace shoplab {
namespace {

class Parser {
public:
    Parser(std::string_view text, double n, double m, const Place& place)
        : text_{text}, rest_{text}, n_{n}, m_{m}, place_{place} {}

    double whole() {
        if (text_.size() > 500) fail("it is longer than 500 characters");
        const double value = sum();
        if (!trim(rest_).empty()) fail(fmt::format("expected an operator before '{}'", trim(rest_)));
        return value;
    }

private:
    [[noreturn]] void fail(const std::string& cause) const {
        throw InputError{place_, fmt::format("cannot read the formula '{}': {}", shorten(text_, 60), cause)};
    }

    bool take(char symbol) {
        rest_ = trim(rest_);
        if (!rest_.starts_with(symbol)) return false;
        rest_.remove_prefix(1);
        return true;
    }

    void expect(char symbol) {
        if (!take(symbol)) fail(fmt::format("a '{}' is missing", symbol));
    }

    double sum() {
        for (double value = product();;) {
            if (take('+')) {
                value += product();
            } else if (take('-')) {
                value -= product();
            } else {
                return value;
            }
        }
    }

    double product() {
        for (double value = power();;) {
            if (take('*')) {
                value *= power();
            } else if (take('/')) {
                value /= power();
            } else {
                return value;
            }
        }
    }

    double power() {
        if (take('-')) return -power();
        const double base = atom();
        return take('^') ? std::pow(base, power()) : base;
    }

    double atom() {
        if (take('(')) {
            const double value = sum();
            expect(')');
            return value;
        }
        std::size_t letters = 0;
        while (letters < rest_.size() && std::isalpha(static_cast<unsigned char>(rest_[letters])) != 0) ++letters;
        if (letters > 0) {
            const std::string name{rest_.substr(0, letters)};
            rest_.remove_prefix(letters);
            return named(name);
        }
        double value = 0;
        const auto [end, error] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), value);
        if (error != std::errc{})
            fail(rest_.empty() ? "it ends too early" : fmt::format("expected a number, n or m at '{}'", rest_));
        rest_.remove_prefix(end - rest_.data());
        return value;
    }

    double named(const std::string& name) {
        if (name == "n" || name == "m") return name == "n" ? n_ : m_;
        const bool binary = name == "min" || name == "max";
        if (!binary && name != "sqrt" && name != "log")
            fail(fmt::format("'{}' is not known; use n, m, min, max, sqrt or log", name));
        expect('(');
        double value = sum();
        if (binary) {
            expect(',');
            value = name == "min" ? std::min(value, sum()) : std::max(value, sum());
        } else {
            value = name == "sqrt" ? std::sqrt(value) : std::log(value);
        }
        expect(')');
        return value;
    }

    std::string_view text_;
    std::string_view rest_;
    double n_;
    double m_;
    const Place& place_;
};

}  // namespace

double evaluate_formula(std::string_view text, double n, double m, const Place& place) {
    return Parser{text, n, m, place}.whole();
}

}  // namespace shoplab
