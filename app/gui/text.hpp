#pragma once

#include <QString>
#include <string_view>

namespace gibbsflow::gui {

/// The engine's text is UTF-8. QString::toStdString goes the other way.
inline QString qt(std::string_view text) {
  return QString::fromUtf8(text.data(), static_cast<qsizetype>(text.size()));
}

}  // namespace gibbsflow::gui
