#pragma once

#include "core/model/flowsheet/flowsheet.hpp"

// One size distribution, written in other ways. `path` is its group in the unit or preset `name`.
namespace gibbsflow::gui {

/// Whether this is the `model` of a size distribution, such as a feed's or a survey's sample.
bool choosesDistribution(const Field& field);

/// The group of a size table with `column`, which is passing, retained or shares, in place of its present one.
/// Throws InputError if the table is faulty.
Value sizeTableAs(const Flowsheet& flowsheet, const std::string& name, const std::string& path,
                  const std::string& column);

/// The parameters with which another law has the same median and spread, or a table the same curve. None if the
/// distribution is faulty, or the law is none of these.
std::optional<Value> distributionAs(const Flowsheet& flowsheet, const std::string& name, const std::string& path,
                                    const std::string& law);

}  // namespace gibbsflow::gui
