#include "app/gui/document/set_aside.hpp"

#include <algorithm>
#include <functional>
#include <set>

namespace gibbsflow::gui {
namespace {

std::string textAt(const Value& entry, std::string_view key) {
  const Value* text = entry.find(key);
  return text != nullptr ? text->text() : "";
}

void eraseKept(Project& project, const std::function<bool(const Value&)>& goes) {
  Value* drawing = project.root().find("drawing");
  Value* kept = drawing != nullptr ? drawing->find("set_aside") : nullptr;
  if (kept == nullptr) return;
  std::erase_if(kept->items(), goes);
  if (kept->items().empty()) drawing->erase("set_aside");
  if (drawing->members().empty()) project.root().erase("drawing");
}

}  // namespace

void setAside(Project& project, const std::string& tag, const std::string& form, Value value) {
  takeBack(project, tag, form);
  Value entry = Value::object({{"tag", tag}});
  if (!form.empty()) entry["form"] = form;
  entry["value"] = std::move(value);
  Value& kept = project.root()["drawing"]["set_aside"];
  if (!kept.isList()) kept = Value::list();
  kept.items().push_back(std::move(entry));
}

std::optional<Value> takeBack(Project& project, const std::string& tag, const std::string& form) {
  std::optional<Value> found;
  eraseKept(project, [&](const Value& entry) {
    if (textAt(entry, "tag") != tag || textAt(entry, "form") != form) return false;
    if (const Value* value = entry.find("value")) found = *value;
    return true;
  });
  return found;
}

void forgetRemoved(Project& project, const Project& before) {
  if (project.root().find("scenarios") == nullptr && project.root().find("drawing") == nullptr) return;
  std::vector<std::string> names = before.names();
  std::set<std::string, std::less<>> removed(names.begin(), names.end());
  for (const std::string& name : project.names()) removed.erase(name);
  if (removed.empty()) return;
  eraseKept(project, [&](const Value& entry) { return removed.contains(splitTag(textAt(entry, "tag")).name); });
  Value* scenarios = project.root().find("scenarios");
  if (scenarios == nullptr) return;
  for (Member& scenario : scenarios->members()) {
    std::erase_if(scenario.value.members(),
                  [&](const Member& setting) { return removed.contains(splitTag(setting.key).name); });
  }
}

}  // namespace gibbsflow::gui
