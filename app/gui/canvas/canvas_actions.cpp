#include "app/gui/canvas/canvas_actions.hpp"

#include <QApplication>
#include <QClipboard>
#include <QMenu>
#include <QMimeData>
#include <algorithm>

#include "app/gui/canvas/canvas_view.hpp"
#include "app/gui/canvas/label_menu.hpp"
#include "app/gui/canvas/painting/export.hpp"
#include "app/gui/canvas/plant_commands.hpp"
#include "app/gui/document/completion.hpp"
#include "app/gui/paths.hpp"
#include "app/gui/text.hpp"
#include "app/gui/theme/theme.hpp"
#include "app/gui/widgets/controls.hpp"

namespace gibbsflow::gui::pfd {
namespace {

using std::placeholders::_1;
using std::placeholders::_2;

QList<QKeySequence> usual(QKeySequence::StandardKey key) {
  return QKeySequence::keyBindings(key);
}

}  // namespace

CanvasActions::CanvasActions(CanvasView& canvas, Editor& editor) : QObject(&canvas), canvas_(canvas), editor_(editor) {
  makeEdit();
  makePlant();
  makeView();
  makeArrange();
  makeExports();
  QAction* labels = make("chooseLabels", labels_->text(), {}, [this] { labels_->menu()->popup(QCursor::pos()); });
  toolbar = {named("zoomOut"), named("zoomIn"), named("fit"), separator(), named("layOut"), named("addNote"), labels};
  const std::pair<QAction*, const char*> icons[]{
      {named("zoomOut"), "zoom_out"}, {named("zoomIn"), "zoom_in"}, {named("fit"), "fit"},  {named("layOut"), "layout"},
      {named("addNote"), "note"},     {labels, "labels"},           {named("copy"), "copy"}};
  for (const auto& [action, name] : icons) action->setIcon(icon(name));
  canvas.installEventFilter(this);
  connect(&editor, &Editor::changed, this, &CanvasActions::updateEnabled);
  updateEnabled();
}

bool CanvasActions::eventFilter(QObject* /*watched*/, QEvent* event) {
  if (event->type() == QEvent::Show || event->type() == QEvent::Hide) updateEnabled();
  return false;
}

void CanvasActions::updateEnabled() {
  for (const auto& [action, enabled] : conditions_)
    action->setEnabled((canvas_.isVisible() || exports.contains(action)) && (!enabled || enabled()));
  const std::vector<std::string> units = switchableUnits(editor_);
  const auto isOff = [this](const std::string& unit) { return isOffLine(*editor_.document().flowsheet(), unit); };
  named("online")->setText(!units.empty() && std::ranges::all_of(units, isOff) ? tr("Put on &line")
                                                                               : tr("Take off &line"));
}

QAction* CanvasActions::make(const char* name, const QString& text, const QList<QKeySequence>& keys,
                             const std::function<void()>& run, const Enabled& enabled) {
  auto* action = new QAction(text, this);
  action->setObjectName(name);
  action->setShortcuts(keys);
  connect(action, &QAction::triggered, this, run);
  canvas_.addAction(action);
  conditions_.emplace_back(action, enabled);
  return action;
}

QAction* CanvasActions::separator() {
  auto* action = new QAction(this);
  action->setSeparator(true);
  return action;
}

CanvasActions::Enabled CanvasActions::withUnits(std::size_t count) const {
  return [this, count] { return editor_.chosen().units.size() >= count; };
}

void CanvasActions::makeEdit() {
  const Enabled copyable = [this] { return !editor_.chosen().empty(); };
  const auto count = [&chosen = editor_.chosen()] {
    return chosen.units.size() + chosen.streams.size() + chosen.notes.size();
  };
  const auto copy = [this] { QApplication::clipboard()->setText(editor_.copyChosen()); };
  const auto remove = [this] { editor_.removeChosen(); };
  const auto cut = [copy, remove] {
    copy();
    remove();
  };
  const auto paste = [this] {
    const QMimeData* data = QApplication::clipboard()->mimeData();
    const std::set<std::size_t>& streams = editor_.chosen().streams;
    const bool onStream = streams.size() == 1 && editor_.chosen().empty();
    if (!onStream || data == nullptr || !canvas_.holdAnalysis(*streams.begin(), *data))
      canvas_.paste(QApplication::clipboard()->text());
  };
  const auto duplicate = [this] { editor_.paste(editor_.copyChosen(), {}); };
  edit = {make("cut", tr("Cu&t"), usual(QKeySequence::Cut), cut, copyable),
          make("copy", tr("&Copy"), usual(QKeySequence::Copy), copy, copyable),
          make("paste", tr("&Paste"), usual(QKeySequence::Paste), paste),
          make("duplicate", tr("D&uplicate"), {tr("Ctrl+D")}, duplicate, copyable),
          make("delete", tr("&Delete"), {Qt::Key_Delete, Qt::Key_Backspace}, remove, [count] { return count() > 0; }),
          separator(),
          make("selectAll", tr("Select &all"), usual(QKeySequence::SelectAll), [this] { editor_.chooseAll(); }),
          make(
              "rename", tr("Re&name"), {Qt::Key_F2}, [this] { canvas_.editChosenText(); },
              [count] { return count() == 1; }),
          make("addNote", tr("Add a n&ote"), {tr("Ctrl+T")}, [this] { canvas_.addNote(); })};
  // These keys mean something else in a table or a field.
  for (QAction* action : std::as_const(edit)) action->setShortcutContext(Qt::WidgetShortcut);
  named("addNote")->setShortcutContext(Qt::WindowShortcut);
}

void CanvasActions::makePlant() {
  const Enabled one = [&chosen = editor_.chosen()] { return chosen.units.size() + chosen.streams.size() == 1; };
  const QList<QAction*> commands{
      make(
          "online", {}, {tr("Ctrl+E")}, [this] { toggleOnline(editor_); },
          [this] { return !switchableUnits(editor_).empty(); }),
      make(
          "connect", tr("Connect &to…"), {tr("Ctrl+K")}, [this] { askConnection(&canvas_, editor_); }, one),
      make("insertRow", tr("Insert a ro&w of tanks…"), {tr("Ctrl+R")}, [this] { canvas_.insertRow(); }),
      make("next", tr("Select the ne&xt unit"), {Qt::Key_PageDown}, [this] { chooseAlongFlow(editor_, 1); }),
      make("previous", tr("Select the pre&vious unit"), {Qt::Key_PageUp}, [this] { chooseAlongFlow(editor_, -1); })};
  for (const char* name : {"next", "previous"}) named(name)->setShortcutContext(Qt::WidgetShortcut);
  edit << separator() << commands;
}

void CanvasActions::makeView() {
  constexpr double zoomStep = 1.25;
  const auto zoomBy = [this](double factor) { return [this, factor] { canvas_.setZoom(canvas_.zoom() * factor); }; };
  grid = make("grid", tr("Show the &grid"), {}, [this] { canvas_.viewport()->update(); });
  grid->setCheckable(true);
  grid->setChecked(true);
  labels_ = makeLabelMenu(editor_, &canvas_)->menuAction();
  labels_->setObjectName("labels");
  ownLabels_ = makeOwnLabelMenu(editor_, &canvas_)->menuAction();
  view = {make("zoomIn", tr("Zoom &in"), {tr("Ctrl++"), tr("Ctrl+=")}, zoomBy(zoomStep)),
          make("zoomOut", tr("Zoom &out"), {tr("Ctrl+-")}, zoomBy(1 / zoomStep)),
          make("fit", tr("&Fit the drawing"), {tr("Ctrl+0")}, [this] { canvas_.fit(); }),
          make("actualSize", tr("&Actual size"), {}, [this] { canvas_.setZoom(1); }),
          separator(),
          grid,
          labels_};
}

void CanvasActions::makeArrange() {
  auto* menu = new QMenu(tr("&Align"), &canvas_);
  alignments_ = menu->menuAction();
  const std::tuple<const char*, QString, Alignment> sides[]{
      {"alignTop", tr("&Tops"), Alignment::top},          {"alignMiddle", tr("&Middles"), Alignment::middle},
      {"alignBottom", tr("&Bottoms"), Alignment::bottom}, {"alignLeft", tr("&Left sides"), Alignment::left},
      {"alignCentre", tr("&Centres"), Alignment::centre}, {"alignRight", tr("&Right sides"), Alignment::right}};
  for (const auto& [name, text, side] : sides) {
    const auto run = [this, to = side] { editor_.arrange(tr("Align"), std::bind(align, _1, _2, to)); };
    menu->addAction(make(name, text, {}, run, withUnits(2)));
  }
  const auto space = [this](Qt::Orientation orientation) {
    return [this, orientation] { editor_.arrange(tr("Space evenly"), std::bind(spaceEvenly, _1, _2, orientation)); };
  };
  menu->addSeparator();
  menu->addAction(make("spaceAcross", tr("Space evenly &across"), {}, space(Qt::Horizontal), withUnits(3)));
  menu->addAction(make("spaceDown", tr("Space evenly &down"), {}, space(Qt::Vertical), withUnits(3)));

  const auto layOut = [this] {
    editor_.layOutAgain();
    canvas_.fit();
  };
  snap = make("snap", tr("&Snap to neighbours"), {}, [] {});
  snap->setCheckable(true);
  snap->setChecked(true);
  arrange = {
      make("layOut", tr("&Lay out automatically"), {tr("Ctrl+L")}, layOut),
      make(
          "reroute", tr("&Route automatically"), {}, [this] { editor_.resetRoutes(); },
          [&chosen = editor_.chosen()] { return !chosen.units.empty() || !chosen.streams.empty(); }),
      separator(),
      alignments_,
      make(
          "mirror", tr("&Mirror"), {tr("Ctrl+M")}, [this] { editor_.arrange(tr("Mirror"), mirror); }, withUnits(1)),
      separator(),
      snap};
}

void CanvasActions::makeExports() {
  const Enabled drawn = [this] { return !editor_.picture().draft().bounds.isEmpty(); };
  const auto format = [&](const char* name, const QString& suffix) {
    const auto run = [this, suffix] { askExport(tr("%1 drawing (*.%2)").arg(suffix.toUpper(), suffix), suffix); };
    return make(name, tr("Drawing as %1…").arg(suffix.toUpper()), {}, run, drawn);
  };
  const auto copy = [this] {
    QApplication::clipboard()->setImage(imageOf(editor_.picture(), qt(editor_.document().flowsheet()->title())));
  };
  exports = {format("exportSvg", "svg"), format("exportPng", "png"), format("exportPdf", "pdf"),
             make("copyPicture", tr("Copy the drawing as a picture"), {}, copy, drawn)};
}

void CanvasActions::askExport(const QString& filter, const QString& suffix) {
  std::filesystem::path suggestion = editor_.document().project().path();
  if (suggestion.empty()) suggestion = "flowsheet";
  const QString title = tr("Export the drawing");
  const QString path = askSavePath(&canvas_, title, filter, qtPath(suggestion.replace_extension(pathOf(suffix))));
  if (path.isEmpty() || !reportingFailure(&canvas_, title, [&] { canvas_.exportTo(pathOf(path)); })) return;
  emit editor_.hint(tr("Exported %1").arg(path));
}

QList<QAction*> CanvasActions::context() const {
  const Chosen& chosen = editor_.chosen();
  if (chosen.empty() && chosen.streams.empty()) {
    return {named("paste"), named("insertRow"), named("addNote"), named("selectAll"),
            nullptr,        named("fit"),       named("layOut"),  labels_};
  }
  QList<QAction*> actions{named("rename"), named("cut"), named("copy"),   named("duplicate"),
                          named("delete"), nullptr,      named("mirror"), named("reroute")};
  actions = QList<QAction*>{named("online"), named("connect"), named("insertRow"), nullptr} + actions;
  if (chosen.empty()) actions.push_front(named("paste"));
  if (chosen.units.size() > 1) actions.push_back(alignments_);
  if (named("reroute")->isEnabled()) actions.push_back(ownLabels_);
  actions.removeIf([](const QAction* action) { return action != nullptr && !action->isEnabled(); });
  return actions;
}

}  // namespace gibbsflow::gui::pfd
