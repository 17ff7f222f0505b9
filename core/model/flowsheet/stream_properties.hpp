#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "core/model/parameters/dimension.hpp"
#include "species/size_grid.hpp"
#include "species/stream.hpp"

namespace gibbsflow {

struct StreamProperty {
  std::string_view key;  ///< ends in NN if the tag carries a number
  const Dimension* dimension;
  std::string_view help;
  std::optional<double> (*read)(const Stream&, const SizeGrid&, double number);
  std::string_view label = {};  ///< for people, where the key in words would not do
  /// As `read`, which takes the default liquor laws, but under a project's.
  std::optional<double> (*readUnder)(const Stream&, const SizeGrid&, double number, const LiquorLaws&) = nullptr;
};

std::span<const StreamProperty> streamProperties();

/// A property with its number: "d50" is dNN with 50.
struct StreamQuery {
  const StreamProperty* property = nullptr;
  double number = 0;
  const LiquorLaws* laws = &defaultLiquorLaws();

  /// Give it the flowsheet's laws, which must outlive it.
  static std::optional<StreamQuery> parse(std::string_view key, const LiquorLaws& laws = defaultLiquorLaws());
  std::optional<double> read(const Stream& stream, const SizeGrid& grid) const {
    return property->readUnder(stream, grid, number, *laws);
  }
  std::string meaning() const;
};

/// Every property's key, with the usual numbers for those that carry one.
std::vector<std::string> usualStreamKeys();

/// The property with this key, which must be a valid one.
std::optional<double> readStream(const Stream& stream, const SizeGrid& grid, std::string_view key,
                                 const LiquorLaws& laws = defaultLiquorLaws());

}  // namespace gibbsflow
