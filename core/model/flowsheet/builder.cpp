#include "core/model/flowsheet/builder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "core/base/messages/suggest.hpp"
#include "core/model/flowsheet/declarations.hpp"
#include "core/model/flowsheet/editing.hpp"
#include "core/model/flowsheet/liquor_law_choice.hpp"
#include "core/model/flowsheet/variables.hpp"
#include "core/model/formulas/formulas.hpp"
#include "core/model/parameters/quantity.hpp"
#include "core/model/project/formula_text.hpp"
#include "core/model/project/json.hpp"

namespace gibbsflow {
namespace {

using Purpose = Reading::Purpose;

/// Each further message may cost a search for a suggestion, and nobody reads them.
constexpr std::size_t mostErrors = 200;

std::optional<std::string> whyNotAdjustable(const Tag& tag, const Project& project) {
  if (project.sectionOf(splitTag(tag.text).name) == Section::settings)
    return "a controller cannot move the project's settings";
  if (tag.kind == Tag::Kind::variable) return std::nullopt;
  if (tag.field == nullptr) return "this is a result, and only a parameter or a variable can be adjusted";
  if (tag.field->kind != Field::Kind::number || tag.field->range.whole)
    return "only a continuous number can be adjusted";
  if (!tag.field->active) return "this parameter has no effect while its group is left out or switched off";
  return std::nullopt;
}

bool switchedOff(const Value& controller) {
  const Value* on = controller.find("on");
  return on != nullptr && (*on == Value(false) || *on == Value(0));
}

/// In a unit's formula, `this` is that unit. A preset's formula that says it has a value only in the preset's units.
void resolveThis(Reading& reading, Section section) {
  constexpr std::string_view self = "this";
  if ((section != Section::units && section != Section::presets) || reading.project->sectionOf(self)) return;
  std::erase_if(reading.formulas, [&](FormulaUse& use) {
    Value named = renameInFormula(use.formula.text(), self, reading.name);
    if (named == use.formula) return false;
    named.span = use.formula.span;
    use.formula = std::move(named);
    if (section == Section::units) return false;
    const auto field = std::ranges::find(reading.fields, splitTag(use.tag).path, &Field::path);
    if (field != reading.fields.end()) field->value = {};
    return true;
  });
}

}  // namespace

void FlowsheetBuilder::note(Severity severity, std::string tag, const TextSpan& span, std::string text) {
  sheet_.messages_.push_back({severity, std::move(tag), std::move(text),
                              span.empty() && severity != Severity::error ? Place{} : project_->placeOf(span)});
}

void FlowsheetBuilder::refuse(std::string tag, const TextSpan& span, std::string text) {
  note(Severity::error, std::move(tag), span, std::move(text));
}

std::vector<std::string> FlowsheetBuilder::namesIn(Section section) const {
  std::vector<std::string> names;
  if (sheet_.messages_.size() > mostErrors) return names;
  for (const Member& entry : project_->entries(section)) names.push_back(entry.key);
  return names;
}

bool FlowsheetBuilder::owns(const Member& entry, Section section) const {
  const auto found = sheet_.entries_.find(entry.key);
  return found != sheet_.entries_.end() && found->second.section == section;
}

Reading FlowsheetBuilder::read(const Member& entry, Purpose purpose, const Value* preset, const Declare& declare) {
  Reading reading{purpose, entry.key, &entry.value, preset, &sheet_.grid_, project_, values_};
  reading.laws = &sheet_.laws_;
  if (!entry.value.isObject()) {
    refuse(entry.key, entry.value.span,
           fmt::format("{:.80} must be a group of parameters, in {{ }}", inlineJson(entry.value)));
    return reading;
  }
  reading.fields = std::move(spareFields_);
  reading.run(declare);
  if (!reading.formulas.empty()) resolveThis(reading, sheet_.entries_.at(entry.key).section);
  // One list is reused for every reading, and each entry keeps a copy of just the right size.
  sheet_.entries_.at(entry.key).fields.assign(std::move_iterator(reading.fields.begin()),
                                              std::move_iterator(reading.fields.end()));
  reading.fields.clear();
  spareFields_ = std::move(reading.fields);
  sheet_.messages_.insert(sheet_.messages_.end(), reading.messages.begin(), reading.messages.end());
  uses_.insert(uses_.end(), reading.formulas.begin(), reading.formulas.end());
  return reading;
}

void FlowsheetBuilder::readSettings() {
  const auto entry = [this](const char* name) {
    const Value* written = project_->root().find(name);
    return Member{name, written != nullptr && written->isObject() ? *written : Value::object()};
  };
  read(entry("size_grid"), Purpose::check, nullptr, [this](Parameters& in) {
    SizeGrid grid = declareSizeGrid(in);
    if (in.sound()) sheet_.grid_ = std::move(grid);
  });
  read(entry("solver"), Purpose::check, nullptr, [this](Parameters& in) {
    const SolverSettings settings = declareSolver(in);
    if (in.sound()) sheet_.settings_ = settings;
  });
  if (project_->sectionOf(liquorLawsName) == Section::settings) readLiquorLaws(entry(liquorLawsName));
}

void FlowsheetBuilder::readLiquorLaws(const Member& entry) {
  // What a law's formula reads of the project is itself a formula, and so is checked and evaluated with the others.
  const ProjectConstant constant = [&](std::string_view law, const std::string& tag) -> std::optional<double> {
    const auto [name, path] = splitTag(tag);
    const std::optional<Section> section = project_->sectionOf(name);
    if (path.empty() && section != Section::variables && section != Section::controllers && tag != "pi")
      return std::nullopt;
    FormulaUse& use =
        uses_.emplace_back(FormulaUse{fmt::format("{}.{}.formula.{}", entry.key, law, tag), "=" + tagInFormula(tag)});
    use.formula.span = entry.value.find(law)->find("formula")->span;
    return values_ != nullptr && values_->contains(use.tag) ? values_->at(use.tag) : NAN;
  };
  read(entry, Purpose::check, nullptr, [&](Parameters& in) {
    LiquorLaws laws = declareLiquorLaws(in, constant);
    if (in.sound()) sheet_.laws_ = std::move(laws);
  });
}

void FlowsheetBuilder::readUnit(const Member& entry) {
  sheet_.entries_.at(entry.key).index = sheet_.units_.size();
  PlacedUnit& unit = sheet_.units_.emplace_back(PlacedUnit{.name = entry.key, .own = &entry.value});
  const Value* presetName = entry.value.find("preset");
  bool presetLost = false;
  if (presetName != nullptr && presetName->isText()) {
    const auto found = presets_.find(presetName->text());
    presetLost = found == presets_.end();
    if (!presetLost) unit.preset = found->second;
    if (presetLost) {
      refuse(entry.key + ".preset", presetName->span,
             fmt::format("there is no preset named \"{}\"{}", presetName->text(),
                         suggestOrList(presetName->text(), namesIn(Section::presets))));
    }
  }

  const Value* type = entry.value.find("type");
  if (type == nullptr && unit.preset != nullptr) type = unit.preset->find("type");
  unit.type = type != nullptr ? findType(registry_, type->text()) : nullptr;
  if (unit.type == nullptr) {
    std::vector<std::string> names;
    for (const UnitType& known : registry_) names.emplace_back(known.name);
    refuse(entry.key + ".type", (type != nullptr ? *type : entry.value).span,
           type != nullptr ? fmt::format("unknown type {:.80}{}", inlineJson(*type), suggestOrList(type->text(), names))
                           : "a unit is a group with a \"type\", one of " + listInWords(names, "or"));
    return;
  }
  if (unit.preset != nullptr) presetUsers_.try_emplace(presetName->text(), unit.type);
  read(entry, presetLost ? Purpose::preset : Purpose::check, unit.preset, [&unit](Parameters& in) {
    std::shared_ptr<const Unit> model = declareUnit(in, *unit.type);
    if (!unit.model) unit.model = std::move(model);  // a survey for suggestions may run this again
  });
  unit.outletNames = unit.model->outletNames();
  unit.inletNames = unit.model->inletNames();
  unit.ports.count = unit.inletNames.size();
}

const UnitType* FlowsheetBuilder::typeOfPreset(const Member& preset) const {
  if (const Value* named = preset.value.find("type");
      named != nullptr && findType(registry_, named->text()) != nullptr) {
    return findType(registry_, named->text());
  }
  if (const auto user = presetUsers_.find(preset.key); user != presetUsers_.end()) return user->second;
  const UnitType* best = nullptr;
  std::ptrdiff_t mostKnown = -1;
  for (const UnitType& type : registry_) {
    const std::vector<Field> fields = surveyUnit(type);
    const auto known = std::count_if(fields.begin(), fields.end(),
                                     [&](const Field& field) { return preset.value.find(field.path) != nullptr; });
    if (known > mostKnown) best = &type;
    mostKnown = std::max(known, mostKnown);
  }
  return best;
}

void FlowsheetBuilder::readPreset(const Member& entry) {
  if (const Value* nested = entry.value.find("preset"))
    refuse(entry.key + ".preset", nested->span, "a preset cannot name another");
  if (const UnitType* type = typeOfPreset(entry)) {
    read(entry, Purpose::preset, nullptr, [type](Parameters& in) { declareUnit(in, *type); });
  }
}

void FlowsheetBuilder::readVariable(const Member& entry) {
  if (entry.value.isObject())
    std::ranges::move(checkVariableGroup(entry, *project_), std::back_inserter(sheet_.messages_));
  std::shared_ptr<const Dimension>& dimension = sheet_.entries_.at(entry.key).dimension;
  if (dimension == nullptr) dimension = dimensionInUnit(unitOfVariable(entry.value));  // once, since tags point to it
  const Value& written = valueOfVariable(entry.value);
  FormulaUse use{.tag = entry.key, .formula = written, .standIn = written.number()};
  try {
    if (!written.isNumber() && !written.isText()) {
      throw QuantityError(
          fmt::format(R"({:.80} must be a number, a formula, or {{"value": …, "unit": …}})", inlineJson(written)));
    }
    if (written.isText() && !written.isFormula())
      use.standIn = parseQuantity(written.text(), dimension->unit.empty() ? dim::fraction : *dimension);
  } catch (const QuantityError& error) {
    refuse(entry.key, written.span, error.what());
    use.formula = use.standIn = 1;
  }
  uses_.push_back(std::move(use));
}

void FlowsheetBuilder::readController(const Member& entry) {
  std::optional<Controller> controller;
  const Reading reading = read(entry, Purpose::check, nullptr, [&](Parameters& in) {
    const Controller declared =
        declareController(in, [&](std::string_view key, const std::string& text) -> std::optional<Tag> {
          try {
            Tag tag = sheet_.resolve(text);
            if (const auto rule =
                    key == "adjust" && !switchedOff(entry.value) ? whyNotAdjustable(tag, *project_) : std::nullopt)
              in.refuse(key, *rule);
            if (tag.kind == Tag::Kind::solver) in.refuse(key, "this is known only after the solve");
            return tag;
          } catch (const InputError& error) {
            in.refuse(key, "unknown tag: " + error.messages().front().text);
            return std::nullopt;
          }
        });
    if (!controller) controller = declared;
  });
  if (!controller || reading.faulty) return;
  if (!controller->on) {  // its name then reads as the parameter that it leaves alone
    uses_.push_back({.tag = entry.key, .formula = "=" + tagInFormula(controller->adjust)});
    return;
  }

  const auto refuseAdjust = [&](const std::string& rule) {
    refuse(entry.key + ".adjust", entry.value.find("adjust")->span,
           fmt::format("\"{}\": {}", controller->adjust, rule));
  };
  const std::optional<Tag> adjusted = sheet_.lookUp(controller->adjust);
  if (!adjusted || whyNotAdjustable(*adjusted, *project_)) return;  // reported once its formulas have values
  const Section section = sheet_.entries_.at(std::string(splitTag(adjusted->text).name)).section;
  if (section == Section::controllers) return refuseAdjust("a controller cannot move another");
  for (const Controller& other : sheet_.controllers_) {
    if (other.adjust == controller->adjust)
      return refuseAdjust(fmt::format("the controller \"{}\" already moves this", other.name));
  }
  const Value* written = sheet_.project_.find(controller->adjust);
  if (written != nullptr && valueOfVariable(*written).isFormula())
    return refuseAdjust("a formula gives this value; adjust a variable that it reads");

  controller->name = entry.key;
  // The value in the project is where the search starts.
  const auto start =
      starts_.try_emplace(entry.key, adjusted->constant.isNumber() ? adjusted->constant.number() : NAN).first;
  const bool inside = start->second >= controller->low && start->second <= controller->high;
  controller->start = inside ? start->second : (controller->low + controller->high) / 2;
  uses_.push_back({.tag = entry.key, .standIn = controller->start});
  sheet_.controllers_.push_back(std::move(*controller));
}

void FlowsheetBuilder::readEverything(const Project& project, const FormulaValues* values) {
  project_ = &project;
  values_ = values;
  sheet_.units_.clear();
  sheet_.streams_.clear();
  sheet_.controllers_.clear();
  uses_.clear();
  const auto forEach = [this](Section section, const std::function<void(const Member&)>& action) {
    for (const Member& entry : project_->entries(section)) {
      if (owns(entry, section)) action(entry);
    }
  };
  readSettings();
  forEach(Section::presets, [this](const Member& entry) { presets_[entry.key] = &entry.value; });
  forEach(Section::units, [this](const Member& entry) { readUnit(entry); });
  forEach(Section::presets, [this](const Member& entry) { readPreset(entry); });
  connectStreams();
  forEach(Section::variables, [this](const Member& entry) { readVariable(entry); });
  forEach(Section::controllers, [this](const Member& entry) { readController(entry); });
}

// To the rest of the engine, an adjusted parameter is a formula that reads its controller.
void FlowsheetBuilder::handOverToControllers() {
  sheet_.controlled_ = std::make_unique<Project>(sheet_.project_);
  for (const Controller& controller : sheet_.controllers_) {
    setParameter(*sheet_.controlled_, registry_, controller.adjust, "=" + tagInFormula(controller.name));
  }
}

void FlowsheetBuilder::compileFormulas(std::vector<Message>& messages) {
  sheet_.formulas_ = std::make_unique<Formulas>(sheet_, uses_, messages);
  for (const Formula& formula : sheet_.formulas_->all()) {
    const TagParts parts = splitTag(formula.use.tag);
    const Section section = sheet_.entries_.at(std::string(parts.name)).section;
    const bool setting = section == Section::settings || (section == Section::controllers && !parts.path.empty());
    if (!setting || (!formula.readsResults && !formula.controlled)) continue;
    messages.push_back({Severity::error, formula.use.tag,
                        "this is needed before the solve, so its formula cannot read results or controllers",
                        project_->placeOf(formula.use.formula.span)});
  }
}

void FlowsheetBuilder::tidyMessages() {
  // A fault in a preset is met again by every unit that uses it.
  std::set<std::tuple<int, int, std::string>> seen;
  std::vector<Message>& messages = sheet_.messages_;
  std::stable_partition(messages.begin(), messages.end(),
                        [this](const Message& m) { return presets_.contains(std::string(splitTag(m.tag).name)); });
  std::erase_if(messages, [&seen](const Message& m) {
    return m.place.line > 0 && !seen.emplace(m.place.line, m.place.column, m.text).second;
  });
  // A key that is missing because it is misspelt is one fault.
  std::set<std::string> meant;
  for (const Message& message : messages) {
    const std::size_t guess = message.text.find("did you mean ");
    if (message.text.starts_with("unknown key") && guess != std::string::npos)
      meant.insert(message.text.substr(guess + 13));
  }
  std::erase_if(messages, [&meant](const Message& m) {
    return meant.contains(m.text.substr(0, m.text.find(" is required")) + "?");
  });
  std::stable_sort(messages.begin(), messages.end(), [](const Message& a, const Message& b) {
    return std::tie(b.severity, a.place.line) < std::tie(a.severity, b.place.line);
  });
  if (messages.size() <= mostErrors || messages[mostErrors].severity != Severity::error) return;
  const std::size_t hidden = messages.size() - mostErrors;
  messages.resize(mostErrors);
  messages.push_back({Severity::error, "", fmt::format("and {} more messages", hidden)});
}

void FlowsheetBuilder::build() {
  if (!checkOutline()) return;
  declareNames();
  if (!checkRoom()) return;
  std::vector<Message> lasting = sheet_.messages_;
  readEverything(sheet_.project_, nullptr);

  // Formulas may read any parameter, so the parameters are read first without their values and then with them.
  // Controllers' ranges may be formulas too, and their starts follow from those.
  const int rounds = uses_.empty() ? 0 : sheet_.controllers_.empty() ? 1 : 2;
  if (!sheet_.controllers_.empty()) {
    handOverToControllers();
    readEverything(*sheet_.controlled_, nullptr);
  }
  FormulaValues values;
  for (int round = 0; round < rounds; ++round) {
    sheet_.messages_ = lasting;
    compileFormulas(sheet_.messages_);
    values = sheet_.formulas_->byTag(sheet_.formulas_->startValues());
    readEverything(*project_, &values);
    const auto startsAsCompiled = [&values](const Controller& c) {
      return values.contains(c.name) && values.at(c.name) == c.start;
    };
    if (std::all_of(sheet_.controllers_.begin(), sheet_.controllers_.end(), startsAsCompiled)) break;
  }
  for (const Controller& controller : sheet_.controllers_) {
    const auto [name, path] = splitTag(controller.adjust);
    const Value* written = sheet_.project_.find(controller.adjust);
    for (Field& field : sheet_.entries_.at(std::string(name)).fields) {
      if (field.path == path) field.written = written != nullptr ? *written : Value();
    }
  }
  tidyMessages();
}

}  // namespace gibbsflow
