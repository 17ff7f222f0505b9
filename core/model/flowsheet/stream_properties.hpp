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
};

std::span<const StreamProperty> streamProperties();

/// A property with its number: "d50" is dNN with 50.
struct StreamQuery {
  const StreamProperty* property = nullptr;
  double number = 0;

  static std::optional<StreamQuery> parse(std::string_view key);
  std::optional<double> read(const Stream& stream, const SizeGrid& grid) const {
    return property->read(stream, grid, number);
  }
  std::string meaning() const;
};

/// Every property's key, with the usual numbers for those that carry one.
std::vector<std::string> usualStreamKeys();

/// The property with this key, which must be a valid one.
std::optional<double> readStream(const Stream& stream, const SizeGrid& grid, std::string_view key);

}  // namespace gibbsflow
