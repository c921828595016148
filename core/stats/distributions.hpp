#pragma once

namespace shoplab::stats {

// Upper tails: the chance of a value at least this great.
double normal_tail(double z);
double t_tail(double t, double df);
double f_tail(double f, double df1, double df2);
double chi_squared_tail(double x, double df);
/// Of the studentized range of `means` means.
double range_tail(double q, double means, double df);

// The values with these upper tails.
double normal_critical(double tail);
double t_critical(double tail, double df);
double range_critical(double tail, double means, double df);

}  // namespace shoplab::stats
