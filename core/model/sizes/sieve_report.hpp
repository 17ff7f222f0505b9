#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/model/sizes/sieve_series.hpp"

namespace gibbsflow {

/// One of `own` or a standard series by its name, or apertures as typed: "45,75,106" or "0,045 mm; 0,075 mm".
/// Throws InputError.
SieveSeries chooseSieves(std::string_view typed, const std::vector<SieveSeries>& own = {});

/// Apertures in µm, in any order. Throws InputError unless they are positive and differ.
SieveSeries makeSieveSeries(std::string name, std::vector<double> apertures);

struct SieveLine {
  Sieve sieve;                     ///< the pan has aperture 0
  std::optional<double> passing;   ///< per cent
  std::optional<double> retained;  ///< on this sieve alone
};

/// What a stack of these sieves would show, coarsest first and the pan last. `passing` gives the share finer than a
/// size in µm. A standard series is cut to the sieves that part the sample.
std::vector<SieveLine> sieveAnalysis(const SieveSeries& series,
                                     const std::function<std::optional<double>(double)>& passing);

/// Aligned columns under their headings, which the reader of size analyses takes back.
std::string formatSieveAnalysis(const std::vector<SieveLine>& lines);

}  // namespace gibbsflow
