#pragma once

#include <functional>

#include "core/model/flowsheet/flowsheet.hpp"

// Which parameters apply depends on others. These follow that from the declarations alone.
namespace gibbsflow::gui {

/// Checks only what decides the form of one unit or preset, which is quick in a project of any size.
std::shared_ptr<const Flowsheet> checkAlone(Project& project, const Registry& registry, const std::string& name);

/// Makes a change to a unit or preset, then drops the parameters that it put out of use, and writes an example for
/// each that it made necessary.
void changeAndComplete(Project& project, const Registry& registry, const std::string& name,
                       const std::function<void()>& change);

/// Another way to give a parameter, such as a table in place of a number.
struct Alternative {
  std::string label;
  std::vector<Member> values;  ///< by path; null removes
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

}  // namespace gibbsflow::gui
