#pragma once

#include "app/gui/document/completion.hpp"
#include "app/gui/document/document.hpp"
#include "app/gui/document/notation.hpp"

namespace gibbsflow::gui {

/// A parameter as it stands in all the things that are edited together.
struct SharedField : Field {
  bool mixed = false;       ///< their values differ
  bool overrides = false;   ///< one of them has its own value in place of its preset's
  bool inScenario = false;  ///< the present scenario sets it
  QString preset;           ///< if all their values come from one

  std::string_view key() const { return lastKeyOf(path); }
  std::string_view parent() const { return parentOf(path); }
};

/// Reads and edits the parameters that some units share, or those of one preset, stream, variable, controller or
/// group of settings. Each change is one undo step, and leaves the units complete: see changeAndComplete.
class ParameterEditor {
 public:
  ParameterEditor(Document& document, QStringList names)
      : document_(&document), names_(std::make_shared<QStringList>(std::move(names))) {}

  Document& document() const { return *document_; }
  const QStringList& names() const { return *names_; }
  /// Turns this editor and its copies to other things.
  void retarget(QStringList names) { *names_ = std::move(names); }
  /// In the first of them.
  QString tag(std::string_view path) const;
  std::vector<SharedField> fields() const;

  void set(const std::string& path, const Value& value, const QString& mergeKey = {}) const;
  /// By path; null removes.
  void setAll(const std::vector<Member>& values) const;
  /// Throws InputError with the rule if the text is no value for this field. Empty text clears it.
  void setTyped(const Field& field, const QString& typed) const;
  /// Returns to the preset's value or the default.
  void reset(const std::string& path) const;

  /// The preset that they all use, if there is one.
  QString sharedPreset() const;
  bool presetHas(const std::string& path) const;
  /// Sets the value in that preset, and drops their own.
  void setInPreset(const std::string& path, const Value& value) const;

  /// Those of them in which a flag, or an optional group, is on or off.
  QStringList namesWhere(const Field& field, bool on) const;
  void switchForm(const Alternative& form) const;
  void switchGroup(const Field& group, bool on) const;
  void addItem(const Field& list) const;
  void removeItem(const std::string& path) const;
  /// Shares are named after outlets, so the stream that leaves by one follows it.
  void addShare(const Field& shares) const;
  void renameShare(const SharedField& share, const QString& name) const;
  void removeShare(const SharedField& share) const;

 private:
  using Step = std::function<void(Project&, const std::string& name)>;
  void forEach(std::string_view path, const Step& step, const QString& mergeKey = {}) const;

  bool engineAccepts(const std::string& path, const Value& value) const;

  Document* document_;
  std::shared_ptr<QStringList> names_;
};

}  // namespace gibbsflow::gui
