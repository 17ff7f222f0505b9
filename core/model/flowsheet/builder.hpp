#pragma once

#include "core/model/flowsheet/flowsheet.hpp"

namespace gibbsflow {

/// Checks a project and fills in its flowsheet, collecting every fault on the way.
class FlowsheetBuilder {
 public:
  FlowsheetBuilder(Flowsheet& flowsheet, const Registry& registry) : sheet_(flowsheet), registry_(registry) {}

  void build();

 private:
  // builder.cpp
  void readEverything(const Project& project, const FormulaValues* values);
  Reading read(const Member& entry, Reading::Purpose purpose, const Value* preset, const Declare& declare);
  void readSettings();
  void readLiquorLaws(const Member& entry);
  void readUnit(const Member& entry);
  void readPreset(const Member& entry);
  void readVariable(const Member& entry);
  void readController(const Member& entry);
  const UnitType* typeOfPreset(const Member& preset) const;
  void handOverToControllers();
  void compileFormulas(std::vector<Message>& messages);
  void tidyMessages();

  // structure.cpp
  bool checkOutline();
  void declareNames();
  void connectStreams();
  void connect(const Member& entry, const std::string& from, const std::string& to);
  /// The unit that a stream enters, and which of its named inlets.
  std::optional<std::pair<std::size_t, std::size_t>> findInlet(const Member& entry, const std::string& to);
  std::optional<std::size_t> findOutlet(const Member& entry, const std::string& from);

  // room.cpp
  bool checkRoom();

  void note(Severity severity, std::string tag, const TextSpan& span, std::string text);
  void refuse(std::string tag, const TextSpan& span, std::string text);
  std::vector<std::string> namesIn(Section section) const;
  /// Whether the entry holds its name, and is not a second use of it.
  bool owns(const Member& entry, Section section) const;

  Flowsheet& sheet_;
  const Registry& registry_;
  const Project* project_ = &sheet_.project_;
  const FormulaValues* values_ = nullptr;
  std::vector<FormulaUse> uses_;
  std::vector<Field> spareFields_;
  std::unordered_map<std::string, const Value*> presets_;
  std::unordered_map<std::string, const UnitType*> presetUsers_;
  std::unordered_map<std::string, double> starts_;
};

}  // namespace gibbsflow
