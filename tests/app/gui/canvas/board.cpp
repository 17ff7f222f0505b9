#include "tests/app/gui/canvas/board.hpp"

#include <QAbstractButton>
#include <QApplication>
#include <QBoxLayout>

namespace gibbsflow::testing {

using namespace gui::pfd;

Board::Board(Project opened, const Registry& registry) : document(registry), canvas(document), palette(canvas) {
  auto* row = new QHBoxLayout(&window);
  row->addWidget(&palette);
  row->addWidget(&canvas, 1);
  window.resize(1400, 700);
  window.show();
  activate();
  QObject::connect(&canvas, &gui::CanvasView::hint, &window, [this](const QString& text) { hint = text; });
  QObject::connect(&document, &gui::Document::editRefused, &window, [this](const QString& text) { hint = text; });
  document.setLiveSolving(false);
  document.reset(std::move(opened));
  if (canvas.zoom() > 1) canvas.setZoom(1);
}

void Board::activate() {
  window.activateWindow();
  REQUIRE(QTest::qWaitForWindowActive(&window));
  canvas.setFocus();
}

const Draft::Unit& Board::unit(std::string_view name) const {
  return picture().draft().units.at(document.flowsheet()->findUnit(name).value());
}

const Draft::Stream& Board::stream(std::string_view name) const {
  return picture().draft().streams.at(document.flowsheet()->findStream(name).value());
}

QPoint Board::along(std::string_view name) const {
  const Route& route = stream(name).route;
  const auto length = [&route](qsizetype i) { return (route[i + 1] - route[i]).manhattanLength(); };
  qsizetype longest = 0;
  for (qsizetype i = 1; i + 1 < route.size(); ++i) longest = length(i) > length(longest) ? i : longest;
  return (route[longest] + route[longest + 1]) / 2;
}

std::string Board::endsOf(const std::string& name) const {
  const Value* from = document.project().find(name + ".from");
  const Value* to = document.project().find(name + ".to");
  return from == nullptr ? "none" : from->text() + " > " + (to != nullptr ? to->text() : "out");
}

void Board::press(QPointF point, Qt::KeyboardModifiers modifiers) {
  move(point);
  QTest::mousePress(canvas.viewport(), Qt::LeftButton, modifiers, canvas.mapFromScene(point));
}

void Board::move(QPointF point, Qt::KeyboardModifiers modifiers) {
  const QPoint position = canvas.mapFromScene(point);
  QMouseEvent event(QEvent::MouseMove, position, canvas.viewport()->mapToGlobal(position), Qt::NoButton,
                    QApplication::mouseButtons(), modifiers);
  QApplication::sendEvent(canvas.viewport(), &event);
}

void Board::release(QPointF point, Qt::KeyboardModifiers modifiers) {
  QTest::mouseRelease(canvas.viewport(), Qt::LeftButton, modifiers, canvas.mapFromScene(point));
}

void Board::click(QPointF point, Qt::KeyboardModifiers modifiers) {
  press(point, modifiers);
  release(point, modifiers);
}

void Board::doubleClick(QPointF point) {
  click(point);
  QTest::mouseDClick(canvas.viewport(), Qt::LeftButton, {}, canvas.mapFromScene(point));
}

void Board::drag(QPointF from, QPointF to, Qt::KeyboardModifiers modifiers) {
  press(from);
  move((from + to) / 2, modifiers);
  move(to, modifiers);
  release(to, modifiers);
}

void Board::select(std::initializer_list<std::string_view> names) {
  for (const std::string_view name : names)
    click(at(name), name == *names.begin() ? Qt::NoModifier : Qt::ShiftModifier);
}

void Board::place(const QString& type, QPointF point) {
  QTest::mouseClick(palette.findChild<QAbstractButton*>(type), Qt::LeftButton);
  click(point);
}

void Board::connect(std::string_view name, std::string_view to) {
  drag(stream(name).route.front(), at(to));
}

void Board::key(Qt::Key key, Qt::KeyboardModifiers modifiers) {
  QTest::keyClick(window.focusWidget(), key, modifiers);
}

void Board::type(const QString& text) {
  QTest::keyClicks(window.focusWidget(), text);
}

void Board::trigger(const char* action) {
  auto* found = canvas.findChild<QAction*>(action);
  REQUIRE(found->isEnabled());
  found->trigger();
}

void Board::waitForSolve() {
  document.solveNow();
  REQUIRE(QTest::qWaitFor([this] { return document.state() != gui::Document::State::solving; }, 120'000));
}

Project sampleCircuit() {
  return Project::load(sourcePath("flowsheets/bayer_circuit.json"));
}

Project shortRow() {
  Project project = Project::parse(R"({"format": 1, "units": {},
    "streams": {"S1": {"from": "feed", "to": "T1"}, "S2": {"from": "T1", "to": "T2"},
                "S3": {"from": "T2", "to": "T3"}, "product": {"from": "T3"}},
    "drawing": {"units": {"feed": {"at": [0, 0]}, "T1": {"at": [200, 20]},
                          "T2": {"at": [400, 20]}, "T3": {"at": [600, 20]}}}})");
  const Project tank = Project::load(sourcePath("flowsheets/single_tank.json"));
  project.root()["units"]["feed"] = *tank.find("feed");
  for (const char* name : {"T1", "T2", "T3"}) project.root()["units"][name] = *tank.find("tank");
  return Project::parse(project.text());
}

}  // namespace gibbsflow::testing
