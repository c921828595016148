#pragma once

#include "analysis/studies.hpp"

namespace shoplab {

std::string title_of(const Study& study, const Plan& plan);
/// What ends the names of its files, if the campaign has several studies.
std::string suffix_of(const Study& study, const Plan& plan);
/// What the study rests on, or why it has no analysis.
std::string introduction_to(const Study& study, const Plan& plan);

/// "instance", or "case" where each instance is run in several scenarios.
std::string case_noun(const Plan& plan);
/// "ta004", or "ta004 (loop)".
std::string case_name(const Plan& plan, std::size_t in_case);

/// The reference in words, such as "the best lower bound".
std::string describe_reference(const Plan& plan);
/// "ARPD (%)" or "ARDI (%)".
std::string mean_deviation_heading(const Results& results);
/// What the RDI is and why it is used, in two sentences; or "" if it is not.
std::string explain_rdi(const Results& results);

}  // namespace shoplab
