#pragma once

#include "core/model/flowsheet/unit.hpp"

// Declarations and checks that several units share.
namespace gibbsflow {

inline constexpr double lowestTemperature = 0;
inline constexpr double highestTemperature = 300;

inline Number temperatureParameter(std::string_view key, std::string_view help) {
  return Number(key, dim::temperature, help).between(lowestTemperature, highestTemperature);
}

inline bool readOnline(Parameters& in) {
  return in.flag("online", "Off line, it passes its feed on unchanged", true);
}

/// Fails the solve if a heat balance has led outside the temperatures that a parameter could have.
void checkTemperature(double temperature, UnitReport& report);

/// Refuses a list that does not rise, or has fewer than `least` items. Returns whether it can be used.
bool requireRising(Parameters& in, std::string_view key, std::span<const double> values, std::size_t least);

/// Refuses a list that does not have one item to each `what`. Returns whether it can be used.
bool requireCount(Parameters& in, std::string_view key, std::size_t given, std::size_t needed, std::string_view what);

/// Where a value lies in a rising list, for linear interpolation that holds the end values beyond the ends.
struct Interpolation {
  Interpolation(std::span<const double> points, double value);
  double of(std::span<const double> values) const { return values[low] + share * (values[high] - values[low]); }

  std::size_t low = 0;
  std::size_t high = 0;
  double share = 0;
};

}  // namespace gibbsflow
