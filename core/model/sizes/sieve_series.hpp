#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace gibbsflow {

struct Sieve {
  double aperture;   ///< µm
  std::string mesh;  ///< its number, in a series that has them
};

struct SieveSeries {
  std::string name;
  std::string description;
  std::vector<Sieve> sieves;  ///< finest first
};

/// `astm`, `tyler`, `bs`, `iso` and `phi`.
const std::vector<SieveSeries>& standardSieveSeries();

/// In µm, for a series with mesh numbers.
std::optional<double> apertureOfMesh(std::string_view series, double mesh);

/// Whether a sieve of a standard series has this aperture, to the rounding of older tables.
bool isStandardAperture(double size);

}  // namespace gibbsflow
