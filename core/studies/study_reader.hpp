#pragma once

#include <set>

#include "core/studies/search.hpp"
#include "core/studies/study.hpp"

namespace gibbsflow {

/// Reads the parts that studies have in common. A fault is thrown as InputError; `attempt` and `each` catch it and
/// go on, so that one reading finds them all.
class StudyReader {
 public:
  explicit StudyReader(const Study& study) : study_(&study) {}

  const Value& root() const { return study_->written; }
  const Flowsheet& flowsheet() const { return *study_->flowsheet; }

  void attempt(const std::function<void()>& read);
  /// Visits the items of the study's list at `key`. If `needed` is not empty, it says why there must be some.
  void each(std::string_view key, std::string_view needed, const std::function<void(const Value&)>& read);
  void throwFaults() const;
  [[noreturn]] void refuse(const Value& at, std::string tag, const std::string& rule) const;

  /// Notes every other key of the group as a fault.
  void allowKeys(const Value& group, std::vector<std::string> keys);
  /// The same for the study itself, which may always have a type, a note, and tags to get.
  void allowStudyKeys(std::vector<std::string> keys);
  const Value& required(const Value& group, std::string_view key) const;
  bool flag(const Value& group, std::string_view key) const;
  /// A number, or text with a unit, in the tag's default unit.
  double quantity(const Value& written, const Tag& tag) const;
  /// The file at the key "data", for programs written against 0.2. `tableSourceOf` also takes sheets and pasted rows.
  std::filesystem::path dataFile() const;

  /// These take "T1.volume" or {"tag": "T1.volume"}.
  Tag anyTag(const Value& item) const;
  Tag numericTag(const Value& item) const;
  /// A numeric parameter that this study has not named before.
  Tag settableTag(const Value& item);
  void claim(const Value& at, const Tag& parameter);

  /// {"tag", "low", "high"}
  Adjustment adjustment(const Value& item);
  /// The list at "adjust".
  std::vector<Adjustment> adjustments();
  /// The list at "get".
  std::vector<Tag> requested(std::string_view needed = {});

 private:
  const Study* study_;
  std::vector<Message> faults_;
  std::set<std::string> claimed_;
};

}  // namespace gibbsflow
