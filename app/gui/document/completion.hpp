#pragma once

#include <functional>

#include "core/model/flowsheet/flowsheet.hpp"

// Which parameters apply depends on others. These follow that from the declarations alone.
namespace gibbsflow::gui {

/// Checks only what decides the form of one unit or preset, which is quick in a project of any size.
std::shared_ptr<const Flowsheet> checkAlone(Project& project, const Registry& registry, const std::string& name);

/// Makes a change to a unit, a preset or settings, then sets aside the parameters that it put out of use, takes back
/// those that it put into use again, and writes an example for each other that it made necessary.
void changeAndComplete(Project& project, const Registry& registry, const std::string& name,
                       const std::function<void()>& change);

/// Another way to give a parameter, such as a table in place of a number.
struct Alternative {
  enum class Kind {
    tableOrNumber,
    axis,        ///< a table gains or loses its second axis
    sizeColumn,  ///< passing, retained or shares
  };

  Kind kind;
  std::string label;
  std::string subject;  ///< the path of the number or table that changes form
  std::string reverse;  ///< the label of the way back
  Member list;          ///< the path of the axis or column, and an axis's first values, or null if it goes
};

/// `form` holds the fields that now apply, `field` among them, and `surveys` those of every unit type.
std::vector<Alternative> alternativesTo(const Field& field, std::span<const Field> form,
                                        std::span<const std::vector<Field>> surveys);

/// "agglomeration.rate" for "agglomeration.rate.order", and "order".
std::string_view parentOf(std::string_view path);
std::string_view lastKeyOf(std::string_view path);
/// Joins with a dot, unless the second is empty.
std::string join(std::string_view name, std::string_view path);
const Field* findField(std::span<const Field> fields, std::string_view path);
bool isOffLine(const Flowsheet& flowsheet, std::string_view unit);

}  // namespace gibbsflow::gui
