#pragma once

#include "app/gui/text.hpp"
#include "core/base/system.hpp"

namespace gibbsflow::gui {

inline std::filesystem::path pathOf(const QString& text) {
  return pathFromUtf8(text.toStdString());
}

inline QString qtPath(const std::filesystem::path& path) {
  return qt(utf8(path));
}

}  // namespace gibbsflow::gui
