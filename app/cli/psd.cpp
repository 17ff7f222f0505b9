#include <fmt/core.h>

#include <algorithm>
#include <ostream>

#include "app/cli/command.hpp"
#include "core/base/text/folding.hpp"
#include "core/import/size_analysis.hpp"
#include "core/model/parameters/quantity.hpp"
#include "core/model/sizes/sieve_report.hpp"

namespace gibbsflow::cli {
namespace {

struct Answer {
  std::string tag;
  std::optional<double> value;
  std::string_view unit;
  bool inPan = false;  ///< else in the oversize, where there is no value
};

Answer answer(const std::string& tag, const MeasuredCurve& curve) {
  const std::string key = foldText(tag);
  const std::size_t digits = std::min(key.find_first_not_of("abcdefghijklmnopqrstuvwxyz_"), key.size());
  const std::string kind = key.substr(0, digits);
  try {
    const double number = parseQuantity(key.substr(digits), kind == "d" ? dim::none : dim::size);
    if (kind == "d" && number > 0 && number <= 100) {
      return {tag, curve.percentile(number / 100), dim::size.unit, number / 100 < curve.pan()};
    }
    if (kind == "passing_" && number > 0) {
      const std::optional<double> share = curve.passing(number);
      return {tag, share ? std::optional(100 * *share) : share, dim::percent.unit, number < curve.points()[0].size};
    }
  } catch (const QuantityError&) {  // the rule below says it better
  }
  throw InputError(tag, "a size analysis gives dNN, with NN above 0 and up to 100, and passing_NN, with NN in µm");
}

std::string describeEnd(const MeasuredCurve& curve, bool pan) {
  if (pan) return fmt::format("the pan, {:.3g} % under {:.5g} µm", 100 * curve.pan(), curve.points().front().size);
  return fmt::format("the oversize, {:.3g} % over {:.5g} µm", 100 * curve.oversize(), curve.points().back().size);
}

void printAnswers(const std::vector<std::string>& tags, const MeasuredCurve& curve, Console console) {
  std::string text;
  for (const std::string& tag : tags) {
    const Answer found = answer(tag, curve);
    text +=
        fmt::format("{}\t{}\t{}\n", tag, found.value ? fmt::format("{:.12g}", *found.value) : "undefined", found.unit);
    if (!found.value)
      console.err << describe({Severity::notice, tag, "it lies in " + describeEnd(curve, found.inPan)}) << '\n';
  }
  console.out << text;
}

void printSummary(const SizeSample& sample, std::ostream& out) {
  out << "Sample: " << sample.name << '\n';
  for (const std::string& line : sample.understood) out << line << '\n';
  out << '\n';
  for (const int percent : {10, 50, 90}) {
    const Answer found = answer(fmt::format("d{}", percent), sample.curve);
    out << fmt::format(
        "  {}  {}", found.tag,
        found.value ? fmt::format("{:8.5g} µm", *found.value) : "in " + describeEnd(sample.curve, found.inPan));
    for (const PrintedPercentile& printed : sample.printed) {
      if (printed.percent == percent)
        out << fmt::format("   the file prints {:.5g}{}", printed.size, printed.agrees ? "" : ", which DISAGREES");
    }
    out << '\n';
  }
  for (const bool pan : {true, false}) {
    if ((pan ? sample.curve.pan() : sample.curve.oversize()) > 0)
      out << "\nNot resolved: " << describeEnd(sample.curve, pan) << '\n';
  }
}

void printSamples(const SizeAnalysis& analysis, std::ostream& out) {
  out << fmt::format("{:>4}{:>11}{:>11}{:>11}  Sample\n", "", "d10 (µm)", "d50 (µm)", "d90 (µm)");
  int number = 0;
  for (const SizeSample& sample : analysis.samples) {
    out << fmt::format("{:>4}", sample.doubtful ? "" : std::to_string(++number));
    for (const double share : {0.1, 0.5, 0.9}) {
      const std::optional<double> size = sample.curve.percentile(share);
      out << fmt::format("{:>11}", size ? fmt::format("{:.5g}", *size) : "undefined");
    }
    out << "  " << sample.name << (sample.doubtful ? " (probably not a sample)" : "") << '\n';
  }
}

ExitStatus psd(const Arguments& arguments, Console console) {
  const auto typed = [&](const char* option) { return arguments.one(option).value_or(""); };
  SizeOptions options = parseSizeOptions(typed("--unit"), typed("--values"), typed("--edge"), typed("--sample"));
  options.basis = parseSizeBasis(typed("--basis"));
  options.sheet = typed("--sheet");
  const auto sieves = arguments.has("--sieves") ? std::optional(chooseSieves(typed("--sieves"))) : std::nullopt;
  const SizeAnalysis analysis = readSizeAnalysis(typed("FILE"), options);
  const SizeSample& sample = analysis.sample();
  for (const Message& message : sample.messages) console.err << describe(message) << '\n';

  if (arguments.has("--get")) printAnswers(arguments.all("--get"), sample.curve, console);
  if (arguments.has("--list")) printSamples(analysis, console.out);
  if (sieves)
    console.out << formatSieveAnalysis(sieveAnalysis(*sieves, [&](double size) { return sample.curve.passing(size); }));
  if (!arguments.has("--get") && !arguments.has("--list") && !sieves) printSummary(sample, console.out);
  return ExitStatus::done;
}

}  // namespace

Command psdCommand() {
  return {"psd",
          "Read a size analysis: an instrument's export or a sieve sheet",
          {{"FILE", "", "Text, .xlsx, .xls or .ods", true},
           {"--sheet", "NAME", "Which sheet of a workbook, by name or number"},
           {"--sample", "NAME", "Which sample, by name or number; otherwise the first"},
           {"--unit", "UNIT", "Of the sizes: um, mm, nm, m, inch, mesh (US), tyler, bs or phi"},
           {"--values", "KIND", "What the values are: shares (in each class), or cumulative passing or retained"},
           {"--edge", "EDGE", "Where each size stands in its class: lower, upper or middle"},
           {"--basis", "BASIS", "What the distribution counts: mass (or volume), number, length or area"},
           {"--get", "TAG", "Print dNN or passing_NN", false, true},
           {"--sieves", "SERIES", "Print it on sieves: astm, tyler, bs, iso, phi, or apertures such as 45,75,106"},
           {"--list", "", "List every sample"}},
          {"gibbsflow psd seed.csv", "gibbsflow psd sieves.xlsx --sample S02 --unit mm --get d50 --get passing_45"},
          psd};
}

}  // namespace gibbsflow::cli
