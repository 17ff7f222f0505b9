#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/messages/message.hpp"
#include "core/model/sizes/measured_curve.hpp"

namespace gibbsflow {

struct Table;

enum class SizeUnit { um, mm, nm, inch, mesh, tyler, bs, phi, m };  ///< `mesh` is US mesh

/// What the numbers beside the sizes are: amounts in each class, or one of the two cumulative curves.
enum class SizeValues { shares, passing, retained };

/// Where a size stands in its class. What lies on a sieve stands beside the lower edge.
enum class SizeEdge { lower, upper, middle };

/// What a distribution counts. By volume is by mass, since the particles have one density.
enum class SizeBasis { mass, number, length, area };

/// The user's corrections. What is left unset is found from the file.
struct SizeOptions {
  std::optional<SizeUnit> unit;
  std::optional<SizeValues> values;
  std::optional<SizeEdge> edge;
  std::string sample;  ///< its name, a part of it, or its number from 1
  std::optional<SizeBasis> basis;
  std::string sheet;  ///< of a workbook: its name, or its number from 1
};

/// The word for each choice, in the order of its enum.
inline constexpr std::string_view sizeUnitNames[] = {"um", "mm", "nm", "inch", "mesh", "tyler", "bs", "phi", "m"};
inline constexpr std::string_view sizeValuesNames[] = {"shares", "passing", "retained"};
inline constexpr std::string_view sizeEdgeNames[] = {"lower", "upper", "middle"};
inline constexpr std::string_view sizeBasisNames[] = {"mass", "number", "length", "area"};

/// The same for people.
inline constexpr std::string_view sizeUnitMeanings[] = {"µm",         "mm",      "nm",  "inches", "US mesh",
                                                        "Tyler mesh", "BS mesh", "phi", "metres"};
inline constexpr std::string_view sizeValuesMeanings[] = {"Amounts in each class", "Cumulative, finer",
                                                          "Cumulative, coarser"};
inline constexpr std::string_view sizeEdgeMeanings[] = {"As a sieve's aperture does", "At the top", "At the centre"};
inline constexpr std::string_view sizeBasisMeanings[] = {"By mass or volume", "By number", "By length", "By area"};

/// From the words as typed, empty for "find out". Throws InputError.
SizeOptions parseSizeOptions(std::string_view unit, std::string_view values, std::string_view edge,
                             std::string_view sample);
std::optional<SizeBasis> parseSizeBasis(std::string_view basis);

/// A percentile that the file itself states.
struct PrintedPercentile {
  double percent;
  double size;  ///< µm
  bool agrees = true;
};

struct SizeSample {
  std::string name;     ///< unique in its file
  MeasuredCurve curve;  ///< by mass
  SizeUnit unit = SizeUnit::um;
  SizeValues values = SizeValues::shares;
  SizeEdge edge = SizeEdge::lower;
  /// Where the sizes and the values stand and what they are, a line each. The chosen sample also has the rules that
  /// decided, and all that was left out.
  std::vector<std::string> understood;
  std::vector<PrintedPercentile> printed;
  std::vector<Message> messages;      ///< what was assumed, and what does not agree
  bool doubtful = false;              ///< more likely a tare or an assay than a sample; read only when asked for
  SizeBasis basis = SizeBasis::mass;  ///< of the file's values
};

struct SizeAnalysis {
  std::vector<SizeSample> samples;  ///< the doubtful ones last
  std::size_t chosen = 0;

  const SizeSample& sample() const { return samples[chosen]; }
};

/// Finds the size analyses in an instrument's export or a sieve sheet, or failing those its statistics.
/// Throws InputError if there is no curve, if the table is faulty, or if the options do not fit it.
SizeAnalysis readSizeAnalysis(const std::filesystem::path& path, const SizeOptions& options = {});
/// The same for a file's bytes or pasted text. `name` serves only in messages.
SizeAnalysis parseSizeAnalysis(std::string_view bytes, const std::string& name, const SizeOptions& options = {});
SizeAnalysis findSizeAnalysis(const std::vector<Table>& tables, const SizeOptions& options = {});

}  // namespace gibbsflow
