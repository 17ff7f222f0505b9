#include "core/model/flowsheet/flowsheet.hpp"

#include <chrono>

#include "core/model/flowsheet/builder.hpp"
#include "core/model/formulas/formulas.hpp"

namespace gibbsflow {

Flowsheet::Flowsheet(Project project) : project_(std::move(project)), formulas_(std::make_unique<Formulas>()) {}

Flowsheet::~Flowsheet() = default;

std::shared_ptr<const Flowsheet> Flowsheet::check(Project project, const Registry& registry) {
  const auto start = std::chrono::steady_clock::now();
  const std::shared_ptr<Flowsheet> flowsheet(new Flowsheet(std::move(project)));
  FlowsheetBuilder(*flowsheet, registry).build();
  flowsheet->buildSeconds_ = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  return flowsheet;
}

std::shared_ptr<const Flowsheet> Flowsheet::compile(Project project, const Registry& registry) {
  std::shared_ptr<const Flowsheet> flowsheet = check(std::move(project), registry);
  if (!flowsheet->solvable()) throw InputError(flowsheet->messages());
  return flowsheet;
}

std::string Flowsheet::title() const {
  const Value* title = project_.root().find("title");
  return title != nullptr ? title->text() : "";
}

const Flowsheet::Entry* Flowsheet::findEntry(std::string_view name) const {
  const auto found = entries_.find(std::string(name));
  return found == entries_.end() ? nullptr : &found->second;
}

std::optional<std::size_t> Flowsheet::findUnit(std::string_view name) const {
  const Entry* entry = findEntry(name);
  return entry != nullptr && entry->section == Section::units ? entry->index : std::nullopt;
}

std::optional<std::size_t> Flowsheet::findStream(std::string_view name) const {
  if (const Entry* entry = findEntry(name)) return entry->section == Section::streams ? entry->index : std::nullopt;
  const auto [unitName, outlet] = splitTag(name);
  const std::optional<std::size_t> unit = findUnit(unitName);
  for (std::size_t k = 0; unit && k < units_[*unit].outletNames.size(); ++k) {
    if (units_[*unit].outletNames[k] == outlet) return units_[*unit].firstOutlet + k;
  }
  return std::nullopt;
}

std::span<const Field> Flowsheet::fields(std::string_view name) const {
  const Entry* entry = findEntry(name);
  return entry != nullptr ? std::span(entry->fields) : std::span<const Field>();
}

std::shared_ptr<const Unit> Flowsheet::buildUnit(std::size_t unit, const SizeGrid& grid,
                                                 const FormulaValues& values) const {
  const PlacedUnit& placed = units_.at(unit);
  Reading reading{Reading::Purpose::build, placed.name, placed.own, placed.preset, &grid, &project_, &values};
  reading.laws = &laws_;
  std::shared_ptr<const Unit> model;
  reading.run([&](Parameters& in) { model = placed.type->make(in); });
  if (reading.faulty) throw InputError(std::move(reading.messages));
  if (reading.provisional) throw InputError(placed.name, "one of its formulas has no value");
  return model;
}

}  // namespace gibbsflow
