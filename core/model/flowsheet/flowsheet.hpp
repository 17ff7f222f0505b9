#pragma once

#include <memory>
#include <unordered_map>

#include "core/model/flowsheet/solver_settings.hpp"
#include "core/model/flowsheet/tag.hpp"
#include "core/model/flowsheet/unit.hpp"
#include "core/model/parameters/reading.hpp"
#include "core/model/project/project.hpp"
#include "species/liquor_laws.hpp"

namespace gibbsflow {

class Formulas;

struct PlacedUnit {
  std::string name;
  const UnitType* type = nullptr;     ///< null if the type is unknown
  std::shared_ptr<const Unit> model;  ///< with stand-ins for formulas that need a solve
  std::vector<std::string> outletNames;
  std::vector<std::size_t> inlets;  ///< streams, in order of their names
  std::size_t firstOutlet = 0;      ///< its outlets are this stream and the following ones
  const Value* own = nullptr;
  const Value* preset = nullptr;
  std::vector<std::string> inletNames;  ///< empty unless it has named inlets
  InletPorts ports;                     ///< which of them each of `inlets` enters
};

/// Every outlet has a stream, whether or not the project names one.
struct PlacedStream {
  std::string name;  ///< the user's, or else "unit.outlet"
  bool declared = false;
  std::size_t from = 0;
  std::optional<std::size_t> to;  ///< none if it leaves the flowsheet
  std::size_t port = 0;           ///< which of that unit's named inlets, if it has any
};

struct Controller {
  std::string name;
  std::string adjust;
  Tag target;
  double value = 0;
  double low = 0;
  double high = 0;
  double start = 0;
  bool on = true;
  // In time. Without a gain it keeps the value that it started with.
  std::optional<double> gain;  ///< the change of the parameter for each unit by which the result is below `value`
  double integralTime = 0;     ///< h, as are these two, which are 0 where there is none
  double sample = 0;
  double delay = 0;
};

/// A project after checking, with presets, tags and formulas resolved. It never changes, and threads can share it.
class Flowsheet {
 public:
  /// Never throws for bad input: `messages()` has every fault, and whatever could be understood is still there.
  static std::shared_ptr<const Flowsheet> check(Project project, const Registry& registry);
  /// Throws InputError with every message if there is an error.
  static std::shared_ptr<const Flowsheet> compile(Project project, const Registry& registry);
  ~Flowsheet();

  const std::vector<Message>& messages() const { return messages_; }
  bool solvable() const { return !hasErrors(messages_); }

  const Project& project() const { return project_; }
  std::string title() const;
  const SizeGrid& grid() const { return grid_; }
  const LiquorLaws& laws() const { return laws_; }
  const SolverSettings& settings() const { return settings_; }
  /// In the user's order.
  const std::vector<PlacedUnit>& units() const { return units_; }
  /// By unit and outlet.
  const std::vector<PlacedStream>& streams() const { return streams_; }
  const std::vector<Controller>& controllers() const { return controllers_; }
  const Formulas& formulas() const { return *formulas_; }
  std::optional<std::size_t> findUnit(std::string_view name) const;
  std::optional<std::size_t> findStream(std::string_view name) const;

  /// The parameters that apply to a unit, preset or controller, or to "size_grid" or "solver", in form order.
  std::span<const Field> fields(std::string_view name) const;

  /// Throws InputError, with a suggestion, if there is no such tag.
  Tag resolve(std::string_view tag) const;
  /// Every tag, with d10, d50, d90 and passing_45 standing for their families.
  std::vector<Tag> tags() const;

  /// A unit's model on another grid, or with other values of its formulas. Throws InputError if they break a rule.
  std::shared_ptr<const Unit> buildUnit(std::size_t unit, const SizeGrid& grid, const FormulaValues& values) const;
  /// The time that checking took, which includes making the models' tables.
  double buildSeconds() const { return buildSeconds_; }

 private:
  friend class FlowsheetBuilder;
  struct Entry {
    Section section = Section::settings;
    std::optional<std::size_t> index;  ///< of a unit or stream; none for a stream that could not be connected
    std::vector<Field> fields;
    std::shared_ptr<const Dimension> dimension;  ///< of a variable that has a unit
  };

  explicit Flowsheet(Project project);
  const Entry* findEntry(std::string_view name) const;
  std::optional<Tag> lookUp(std::string_view tag) const;
  std::optional<Tag> lookUpInUnit(std::size_t unit, std::string_view path) const;
  std::vector<std::string> pathsOf(const Entry& entry, std::string_view name) const;

  Project project_;
  std::unique_ptr<Project> controlled_;  // with each adjusted parameter reading its controller
  SizeGrid grid_;
  LiquorLaws laws_;
  SolverSettings settings_;
  std::vector<PlacedUnit> units_;
  std::vector<PlacedStream> streams_;
  std::vector<Controller> controllers_;
  std::unordered_map<std::string, Entry> entries_;
  std::unique_ptr<Formulas> formulas_;
  std::vector<Message> messages_;
  double buildSeconds_ = 0;
};

}  // namespace gibbsflow
