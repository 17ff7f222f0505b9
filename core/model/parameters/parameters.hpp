#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <span>

#include "core/base/messages/message.hpp"
#include "core/model/parameters/field.hpp"
#include "species/liquor.hpp"
#include "species/size_grid.hpp"

namespace gibbsflow {

struct Reading;
class Parameters;

/// One of the laws that a `model` key chooses between.
template <typename Law>
struct Model {
  std::string_view name;
  std::string_view help;
  Law (*read)(Parameters&);
  std::string_view label = {};  ///< for people, where the name in words would not do: "White–Bateman"
};

struct NamedShare {
  std::string name;
  std::optional<double> share;  ///< none for "rest"
};

/// One group of a unit's parameters. Asking for a parameter is also its one declaration: every call is recorded
/// as a Field. A fault is noted and a harmless value is returned, so that one reading finds all faults.
class Parameters {
 public:
  explicit Parameters(Reading& reading);

  double number(const Number& declared);
  std::optional<double> optionalNumber(const Number& declared);
  /// Gives nothing if `word` is written in the place of the number.
  std::optional<double> numberOrWord(const Number& declared, std::string_view word);
  /// Whether the quantity at `key` is written in a unit of this dimension, for parameters that take two kinds.
  bool isWrittenAs(std::string_view key, const Dimension& dimension) const;
  /// Whether the list at `key` has both bare numbers above 0 and quantities with a unit.
  bool mixesUnits(std::string_view key) const;
  std::vector<double> numbers(const Number& each, const std::vector<double>& example);
  std::vector<std::vector<double>> rows(const Number& each, const std::vector<std::vector<double>>& example);
  std::vector<NamedShare> shares(std::string_view key, std::string_view help, const Value& example);
  bool flag(std::string_view key, std::string_view help, bool byDefault);
  std::string text(std::string_view key, std::string_view help, bool required = true);
  /// The index of the choice. The first is the default, or only the example if the choice is required.
  std::size_t choice(std::string_view key, std::string_view help, std::vector<Choice> choices, bool required = false);

  Parameters group(std::string_view key, std::string_view help);
  /// A group that may be left out. Its parameters are still declared, and `active()` tells whether they count.
  Parameters optionalGroup(std::string_view key, std::string_view help);
  /// An optional group with the switch `on`.
  Parameters mechanism(std::string_view key, std::string_view help);
  std::vector<Parameters> groups(std::string_view key, std::string_view help, bool required);

  /// Reads the key `model`, and the parameters of the law that it names. The first is the default.
  template <typename Law, std::size_t Count>
  Law model(const Model<Law> (&models)[Count], bool required = false) {
    std::vector<Choice> choices;
    for (const Model<Law>& each : models) choices.push_back({each.name, each.help, each.label});
    Law law{};
    chooseModel(std::move(choices), required, [&](std::size_t index, Parameters& in) { law = models[index].read(in); });
    return law;
  }

  /// Declares parameters that apply only sometimes. `condition` completes "applies only …".
  void when(bool applies, std::string_view condition, const std::function<void()>& declare);

  bool given(std::string_view key) const;
  bool isGroup(std::string_view key) const;
  bool active() const { return active_; }
  /// Whether the values so far are real, valid and in use, so that rules between them can be judged.
  bool sound() const;
  /// Notes a broken rule, with the key's value and place. An empty key means this group. Does nothing unless sound.
  void refuse(std::string_view key, std::string rule);
  void warn(std::string_view key, std::string text, Severity severity = Severity::warning);

  const SizeGrid& grid() const;
  /// The project's. A unit that needs them later keeps a copy.
  const LiquorLaws& laws() const;
  /// The folder that file names are relative to.
  std::filesystem::path folder() const;

 private:
  struct Found {
    const Value* value = nullptr;
    Field::Origin origin = Field::Origin::unset;
  };

  Found find(std::string_view key) const;
  Found take(std::string_view key);
  std::string pathOf(std::string_view key) const;
  Field* record(Field::Kind kind, std::string_view key, std::string_view help, const Found& found, bool required);
  Field* record(Field::Kind kind, const Number& declared, const Found& found, bool required);
  void fault(const std::string& path, const Value* at, std::string rule);
  void missing(std::string_view key, std::string_view help);
  std::optional<double> readNumber(const Number& declared, bool required);
  double convert(const Number& declared, const std::string& path, const Value& written);
  std::vector<double> convertList(const Number& each, const std::string& path, const Value& written);
  Parameters enter(std::string_view key, std::string_view help, bool optional);
  void chooseModel(std::vector<Choice> choices, bool required,
                   const std::function<void(std::size_t, Parameters&)>& read);

  Reading* reading_;
  std::string path_;
  const Value* own_;
  const Value* preset_;
  bool active_;
};

}  // namespace gibbsflow
