#pragma once

#include <string>

#include "core/import/size_analysis.hpp"

// A made-up sheet is written with | for its line ends.
namespace gibbsflow::testing {

SizeSample readSheet(std::string text, const SizeOptions& options = {});
std::string said(const SizeSample& sample, Severity severity);

/// 95, 80, 50, 25 and 10 % must pass 150, 106, 75, 53 and 38 µm. Without `warning` there must be none.
void checkSheet(const std::string& text, const std::string& warning = "", const SizeOptions& options = {});
void checkMedian(const std::string& text, double d50, const std::string& warning = "", const SizeOptions& options = {});
void checkRefused(const std::string& text, const std::string& reason, const SizeOptions& options = {});

}  // namespace gibbsflow::testing
