#include "core/model/project/named_files.hpp"

#include <algorithm>

#include "core/base/system.hpp"

namespace gibbsflow {
namespace {

namespace fs = std::filesystem;
using Visitor = std::function<void(Value&)>;

void visitIfName(Value* name, const Visitor& visit) {
  if (name != nullptr && !name->text().empty() && !name->isFormula()) visit(*name);
}

/// At any depth, as a parameter or as the end of a tag.
void visitPaths(Value& group, const Visitor& visit) {
  for (Value& item : group.items()) visitPaths(item, visit);
  for (Member& member : group.members()) {
    if (member.key == "split") continue;  // its keys are the user's names for outlets
    if (namesFile(member.key, member.value.text())) visitIfName(&member.value, visit);
    if (Value* flow = member.value.find("flow"); flow != nullptr && namesFile(member.key + ".flow", flow->text()))
      visitIfName(flow, visit);
    visitPaths(member.value, visit);
  }
}

fs::path folderOf(const fs::path& file) {
  std::error_code ignored;
  return fs::weakly_canonical(fs::absolute(file.has_parent_path() ? file.parent_path() : ".", ignored), ignored);
}

bool isThere(const fs::path& file) {
  std::error_code unknown;
  return fs::exists(file, unknown);
}

/// Without its "..", which after a link to a folder does not lead back the same way.
fs::path straightened(const fs::path& file) {
  const fs::path plain = file.lexically_normal();
  return folderOf(plain) == folderOf(file) ? plain : folderOf(file) / file.filename();
}

}  // namespace

bool namesFile(std::string_view tag, std::string_view text) {
  if (tag == "agitation.flow" || tag.ends_with(".agitation.flow")) return text != shippedFlowName;
  return (tag == "path" || tag.ends_with(".path")) && !tag.ends_with(".split.path");
}

void forEachFileName(Value& root, const Visitor& visit) {
  for (Member& section : root.members()) {
    // What the window has set aside comes back when its law is chosen again.
    if (Value* kept = section.value.find("set_aside"); kept != nullptr && section.key == "drawing")
      visitPaths(*kept, visit);
    if (section.key == "variables" || section.key == "drawing") continue;
    for (Member& entry : section.value.members()) {
      if (section.key == "studies") forEachTableName(entry.value, visit);
      if (section.key != "scenarios") {
        visitPaths(entry.value, visit);
        continue;
      }
      // Here a key without a dot is a variable's name.
      visitPaths(entry.value, [&](Value& name) {
        if (&name != entry.value.find("path")) visit(name);
      });
    }
  }
}

void forEachTableName(Value& study, const Visitor& visit) {
  const auto visitTable = [&](Value& table) { visitIfName(table.isObject() ? table.find("data") : &table, visit); };
  for (Member& member : study.members()) {
    if (member.key == "data" || member.key == "schedule" || member.key == "measured") visitTable(member.value);
    if (member.key == "courses") std::ranges::for_each(member.value.items(), visitTable);
  }
}

fs::path locateFile(const fs::path& folder, const std::string& name) {
  if (fs::path file = folder / pathFromUtf8(name); name.find('\\') == std::string::npos || isThere(file)) return file;
  std::string forward = name;
  std::ranges::replace(forward, '\\', '/');
  return folder / pathFromUtf8(forward);
}

void followMove(Value& root, const fs::path& from, const fs::path& to) {
  const fs::path oldFolder = folderOf(from);
  const fs::path newFolder = folderOf(to);
  if (oldFolder == newFolder) return;
  forEachFileName(root, [&](Value& name) {
    const bool onDrive = name.text().find(":\\") == 1 || name.text().starts_with("\\\\");  // of a Windows machine
    if (onDrive || pathFromUtf8(name.text()).is_absolute()) return;
    const fs::path file = locateFile(oldFolder, name.text());
    if (from.empty() && !isThere(file)) return;
    const TextSpan span = name.span;
    name = portableUtf8(straightened(file).lexically_proximate(newFolder));
    name.span = span;
  });
}

}  // namespace gibbsflow
