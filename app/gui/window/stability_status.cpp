#include "app/gui/window/stability_status.hpp"

#include "app/gui/text.hpp"
#include "app/gui/theme/theme.hpp"
#include "core/dynamics/stability.hpp"

namespace gibbsflow::gui {
namespace {

void showStability(QToolButton& button, const Document& document) {
  const Solution* solution = document.solution().get();
  const bool known = solution != nullptr && !document.stale() && solution->stability;
  const bool coming = solution != nullptr && (!document.stale() || document.state() == Document::State::solving);
  if (known) {
    button.setText(sentence(qt(describeStability(*solution))));
    button.setIcon(solution->stability->rate > 0.0 ? severityIcon(Severity::warning) : icon("time"));
  } else if (!coming) {
    button.setText({});
  }
  button.setEnabled(known);
  button.setVisible(!button.text().isEmpty());
}

}  // namespace

QToolButton* makeStabilityStatus(const Document& document) {
  auto* button = new QToolButton;
  button->setObjectName("stability");
  button->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
  button->setIconSize({14, 14});
  button->setFocusPolicy(Qt::NoFocus);
  button->setToolTip(
      QObject::tr("A circuit has settled when a disturbance has fallen to a twentieth.\nClick to follow one in time."));
  QObject::connect(&document, &Document::solutionChanged, button,
                   [button, &document] { showStability(*button, document); });
  return button;
}

}  // namespace gibbsflow::gui
