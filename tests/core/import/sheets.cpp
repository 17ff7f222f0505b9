#include "tests/core/import/sheets.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "tests/support/testing.hpp"

namespace gibbsflow::testing {
namespace {

void checkReading(const std::string& text, const std::string& warning, const SizeOptions& options,
                  const std::function<void(const MeasuredCurve&)>& checkCurve) {
  CAPTURE(text);
  SizeSample sample;
  CHECK_NOTHROW(sample = readSheet(text, options));
  if (sample.curve.points().empty()) return;
  const std::string warnings = said(sample, Severity::warning);
  CAPTURE(warnings);
  checkCurve(sample.curve);
  CHECK((warning.empty() ? warnings.empty() : contains(warnings, warning)));
}

}  // namespace

SizeSample readSheet(std::string text, const SizeOptions& options) {
  if (!text.starts_with("PK")) std::ranges::replace(text, '|', '\n');
  return parseSizeAnalysis(text, "sheet", options).sample();
}

std::string said(const SizeSample& sample, Severity severity) {
  std::string text;
  for (const Message& message : sample.messages) text += message.severity == severity ? message.text + "\n" : "";
  return text;
}

void checkSheet(const std::string& text, const std::string& warning, const SizeOptions& options) {
  checkReading(text, warning, options, [](const MeasuredCurve& curve) {
    std::string passing;
    for (const double size : {150, 106, 75, 53, 38}) {
      passing += std::to_string(std::lround(1000 * curve.passing(size).value_or(-1))) + " ";
    }
    CHECK(passing == "950 800 500 250 100 ");
  });
}

void checkMedian(const std::string& text, double d50, const std::string& warning, const SizeOptions& options) {
  checkReading(text, warning, options,
               [&](const MeasuredCurve& curve) { CHECK(curve.percentile(0.5).value_or(0) == within(1e-3, d50)); });
}

void checkRefused(const std::string& text, const std::string& reason, const SizeOptions& options) {
  CAPTURE(text);
  CHECK_THROWS_WITH_AS(readSheet(text, options), doctest::Contains(reason.c_str()), InputError);
}

}  // namespace gibbsflow::testing
