#include "app/gui/window/solve_status.hpp"

#include <algorithm>

#include "app/gui/text.hpp"
#include "app/gui/theme/theme.hpp"
#include "app/gui/wording.hpp"

namespace gibbsflow::gui {

SolveStatusButton::SolveStatusButton(const Document& document) : document_(&document) {
  setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
  setIconSize({14, 14});
  setFocusPolicy(Qt::NoFocus);
  connect(&document, &Document::solutionChanged, this, &SolveStatusButton::refresh);
  refresh();
}

void SolveStatusButton::show(const QIcon& symbol, const QString& text) {
  constexpr int widest = 640;
  setIcon(symbol);
  setText(fontMetrics().elidedText(text, Qt::ElideRight, widest).replace('&', "&&"));
  setToolTip(plainTip(text));
}

void SolveStatusButton::refresh() {
  if (document_->settling()) return;
  const std::vector<Message> messages = document_->messages();
  switch (document_->state()) {
    case Document::State::incomplete:
      if (messages.empty()) return show(severityIcon(Severity::notice), tr("Nothing to solve yet"));
      return show(severityIcon(Severity::error), tr("Not solved. %1").arg(lineOf(messages.front())));
    case Document::State::waiting:
      return show(severityIcon(Severity::warning), tr("Live solving is off: press F5 to solve"));
    case Document::State::solving:
      return show(gui::icon("live"), tr("Solving…"));
    case Document::State::failed:
      return show(severityIcon(Severity::error),
                  tr("Not solved: %1").arg(humanText(document_->attempt()->statusText())));
    case Document::State::solved:
      break;
  }
  const Solution& solution = *document_->solution();
  const QString passes = solution.passes == 1 ? tr("1 pass") : tr("%1 passes").arg(solution.passes);
  const QString time =
      solution.seconds < 1 ? shortNumber(1000 * solution.seconds, 2) + " ms" : shortNumber(solution.seconds, 2) + " s";
  if (messages.empty() || messages.front().severity == Severity::notice) {
    return show(successIcon(), tr("Solved in %1, %2").arg(passes, time));
  }
  show(severityIcon(Severity::warning), tr("Solved, with a warning. %1").arg(lineOf(messages.front())));
}

}  // namespace gibbsflow::gui
