#pragma once

#include <optional>
#include <string>

#include "core/model/flowsheet/stream_properties.hpp"
#include "core/model/parameters/field.hpp"

namespace gibbsflow {

/// A tag that has been looked up in one flowsheet. It points into that flowsheet.
struct Tag {
  enum class Kind {
    parameter,
    variable,  ///< or a controller's name, which reads as the value that it chose
    stream,
    contents,  ///< a stream property of what is in a vessel
    result,    ///< of a unit
    solver,
  };

  std::string text;
  Kind kind = Kind::parameter;
  const Dimension* dimension = &dim::none;
  std::string meaning;

  std::size_t index = 0;         ///< of the stream or unit
  const Field* field = nullptr;  ///< of a parameter
  Value constant;                ///< a parameter's value, unless a formula gives it
  StreamQuery query;

  bool settable() const { return kind == Kind::parameter || kind == Kind::variable; }
};

/// A number in the tag's default unit, the text of a choice or list, or neither where the value does not exist.
struct TagValue {
  std::optional<double> number;
  std::string text;
};

/// As the command line prints it: 12 significant digits, the text, or "undefined".
std::string formatValue(const TagValue& value);

}  // namespace gibbsflow
