#pragma once

#include <vector>

namespace shoplab {

/// Shares effort among methods by what each has lately gained for it. Gains are rare and come by chance, so a method
/// that has none keeps a part of its prior share, and can win the rest back.
class Portfolio {
public:
    /// `priors` are the shares before anything is known. A method with none gets no turn.
    explicit Portfolio(const std::vector<double>& priors);

    /// The method that is furthest behind its share.
    int next() const;
    void record(int method, double effort, double gain);

private:
    struct Method {
        double prior = 0;
        double effort = 0;  ///< Both fade as more effort is spent.
        double gain = 0;
    };

    std::vector<Method> methods_;
    double total_effort_ = 0;
};

}  // namespace shoplab
