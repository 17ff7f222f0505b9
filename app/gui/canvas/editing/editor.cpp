#include "app/gui/canvas/editing/editor.hpp"

#include <algorithm>

#include "app/gui/canvas/editing/excerpt.hpp"
#include "app/gui/text.hpp"
#include "core/base/limits.hpp"
#include "core/base/messages/suggest.hpp"

namespace gibbsflow::gui::pfd {
namespace {

void forgetRoute(Diagram::Stream& stream) {
  stream.corners.clear();
  stream.end.reset();
}

/// The `from` of the stream that carries a unit's main flow on.
std::string mainSource(const Diagram::Unit& unit, std::span<const std::string> outlets) {
  if (outlets.size() == 1) return unit.name;
  const auto main = std::ranges::find(outlets, unit.shape.symbol->outlets.front().name);
  return unit.name + '.' + (main != outlets.end() ? *main : outlets.front());
}

Group everythingIn(const Diagram& diagram) {
  Group all;
  for (std::size_t i = 0; i < diagram.units.size(); ++i) all.units.insert(i);
  for (std::size_t i = 0; i < diagram.notes.size(); ++i) all.notes.insert(i);
  return all;
}

/// Moves the units and notes of `added` to about `centre`, and clear of the units of `present`.
void settleAmong(Diagram& added, const QRectF& bounds, std::optional<QPointF> centre, Diagram present) {
  const Group all = everythingIn(added);
  if (centre) shift(added, all, snapped(*centre - bounds.center()));
  const bool noteOnNote = std::ranges::find_first_of(present.notes, added.notes) != present.notes.end();
  if (noteOnNote) shift(added, all, {0, roundedUp(bounds.height())});
  Group newcomers;
  for (Diagram::Unit unit : added.units) {
    newcomers.units.insert(present.units.size());
    present.units.push_back(std::move(unit));
  }
  shift(added, all, wayOutWithLabels(std::move(present), newcomers));
}

}  // namespace

Editor::Editor(Document& document, const QFont& font) : document_(&document), picture_(font) {
  connect(document_, &Document::projectChanged, this, &Editor::readProject);
  connect(document_, &Document::solutionChanged, this, &Editor::readResults);
  connect(document_, &Document::selectionChanged, this, [this] {
    chosen_.notes.clear();
    readSelection();
  });
  readProject();
}

void Editor::setFont(const QFont& font) {
  picture_ = Picture(font);
  readProject();
}

void Editor::readProject() {
  const std::size_t noteCount = picture_.notes().size();
  picture_.read(document_->flowsheet(), document_->project());
  picture_.readResults(*document_);
  if (picture_.notes().size() != noteCount) chosen_.notes.clear();
  readSelection();
  emit rebuilt();
}

void Editor::readResults() {
  picture_.readResults(*document_);
  emit changed();
}

void Editor::readSelection() {
  chosen_.units.clear();
  chosen_.streams.clear();
  for (const QString& name : document_->selection()) {
    if (const auto unit = document_->flowsheet()->findUnit(name.toStdString())) chosen_.units.insert(*unit);
    if (const auto stream = document_->flowsheet()->findStream(name.toStdString())) chosen_.streams.insert(*stream);
  }
  emit changed();
}

void Editor::choose(const Chosen& chosen) {
  QStringList names;
  for (const std::size_t unit : chosen.units) names.push_back(qt(picture_.diagram().units[unit].name));
  for (const std::size_t stream : chosen.streams) names.push_back(qt(picture_.diagram().streams[stream].name));
  const std::set<std::size_t> notes = chosen.notes;
  document_->setSelection(names);
  chosen_.notes = notes;
  emit changed();
}

void Editor::chooseAll() {
  choose({everythingIn(picture_.diagram())});
}

Editor::Newcomer Editor::newcomer(const UnitType& type) const {
  Project alone;
  addUnit(alone, type);
  const auto flowsheet = Flowsheet::check(alone, document_->registry());
  Picture picture(picture_.lettering().font(Lettering::Style::note));
  picture.read(flowsheet, alone);
  return {&type, picture.diagram().units.front(), flowsheet->units().front().outletNames};
}

void Editor::add(const Newcomer& newcomer, const Hit& onto) {
  Diagram diagram = picture_.diagram();
  diagram.units.push_back(newcomer.unit);
  std::string& name = diagram.units.back().name;
  document_->edit(tr("Add %1").arg(labelOf(newcomer.type->name).toLower()), [&](Project& project) {
    name = addUnit(project, *newcomer.type);
    eraseEntry(project, Section::units, name);
    if (onto.onStream()) return insertInto(project, diagram, diagram.units.size() - 1, newcomer.outlets, onto);
    storeGeometry(project, diagram);
  });
  document_->setSelection({qt(name)});
  emit hint(tr("Drag from an outlet of %1 to another unit to connect them.").arg(qt(name)));
}

void Editor::addAt(const UnitType& type, QPoint point) {
  Newcomer added = newcomer(type);
  Diagram diagram = picture_.diagram();
  diagram.units.push_back(added.unit);
  diagram.units.back().place = {point};
  added.unit.place = {point + wayOut(diagram, {{diagram.units.size() - 1}})};
  add(added, {});
}

bool Editor::canInsert(std::size_t unit) const {
  const Diagram& diagram = picture_.diagram();
  const Diagram::Unit& drawn = diagram.units[unit];
  return !drawn.shape.inlets.empty() && drawn.inlets.empty() && !drawn.outlets.empty() &&
         std::ranges::none_of(drawn.outlets, [&](std::size_t outlet) { return diagram.streams[outlet].declared; });
}

void Editor::insertInto(Project& project, Diagram diagram, std::size_t unit, std::span<const std::string> outlets,
                        const Hit& onto) const {
  const Route& route = picture_.settledDraft().streams[onto.index].route;
  makeRoom(diagram, unit, {route[onto.segment], route[onto.segment + 1]});
  forgetRoute(diagram.streams[onto.index]);
  storeGeometry(project, diagram);
  pfd::insertInto(project, *document_->flowsheet(), onto.index,
                  inletName(diagram.units[unit].name, diagram.units[unit].shape.inletNames, 0),
                  mainSource(diagram.units[unit], outlets));
}

void Editor::insert(Diagram moved, std::size_t unit, const Hit& onto) {
  document_->edit(tr("Insert %1").arg(qt(moved.units[unit].name)), [&](Project& project) {
    insertInto(project, std::move(moved), unit, document_->flowsheet()->units()[unit].outletNames, onto);
  });
}

void Editor::connectTo(std::size_t stream, std::size_t unit, std::size_t port) {
  Diagram diagram = picture_.diagram();
  if (diagram.streams[stream].to == unit && diagram.streams[stream].port == port) return;
  forgetRoute(diagram.streams[stream]);
  const std::string to = inletName(diagram.units[unit].name, diagram.units[unit].shape.inletNames, port);
  document_->edit(tr("Connect to %1").arg(qt(to)), [&](Project& project) {
    storeGeometry(project, diagram);
    lead(project, *document_->flowsheet(), stream, to);
  });
}

void Editor::leaveAt(std::size_t stream, QPoint point) {
  Diagram diagram = picture_.diagram();
  Diagram::Stream& drawn = diagram.streams[stream];
  forgetRoute(drawn);
  drawn.end = point - placedShape(diagram.units[drawn.from]).outlets[drawn.outlet].gate;
  document_->edit(drawn.declared && !drawn.to ? tr("Move the end of a stream") : tr("Lead a stream out"),
                  [&](Project& project) {
                    drawn.name = lead(project, *document_->flowsheet(), stream, std::nullopt);
                    storeGeometry(project, diagram);
                  });
}

bool Editor::rename(const Hit& hit, const QString& name) {
  const Diagram& diagram = picture_.diagram();
  if (hit.onUnit()) return document_->rename(qt(diagram.units[hit.index].name), name);
  if (diagram.streams[hit.index].declared) return document_->rename(qt(diagram.streams[hit.index].name), name);
  const bool named = document_->edit(tr("Name a stream"), [&](Project& project) {
    lead(project, *document_->flowsheet(), hit.index, std::nullopt, name.toStdString());
  });
  if (named) document_->setSelection({name});
  return named;
}

void Editor::removeChosen() {
  const Diagram& diagram = picture_.diagram();
  Names names;
  for (const std::size_t unit : chosen_.units) names.insert(diagram.units[unit].name);
  for (const std::size_t stream : chosen_.streams) {
    if (diagram.streams[stream].declared) names.insert(diagram.streams[stream].name);
  }
  if (names.empty() && chosen_.notes.empty()) return;
  if (!names.empty()) emit hint(tr("Deleted %1.").arg(qt(listInWords(std::vector(names.begin(), names.end())))));
  document_->edit(tr("Delete"), [&](Project& project) {
    storeGeometry(project, diagram);
    removeAll(project, names);
    std::for_each(chosen_.notes.rbegin(), chosen_.notes.rend(), [&](std::size_t note) { eraseNote(project, note); });
  });
}

void Editor::store(const QString& description, const Diagram& changed, const QString& mergeKey) {
  if (changed == picture_.diagram()) return;
  document_->edit(
      description, [&](Project& project) { storeGeometry(project, changed); }, mergeKey);
}

void Editor::arrange(const QString& description, const std::function<void(Diagram&, const Group&)>& change,
                     const QString& mergeKey) {
  Diagram diagram = picture_.diagram();
  change(diagram, chosen_);
  if (overlaps(diagram, chosen_) && !overlaps(picture_.diagram(), chosen_)) {
    return emit hint(tr("Nothing has moved, because that would set one unit on another."));
  }
  store(description, diagram, mergeKey);
}

void Editor::resetRoutes() {
  Diagram diagram = picture_.diagram();
  for (std::size_t i = 0; i < diagram.streams.size(); ++i) {
    Diagram::Stream& stream = diagram.streams[i];
    const bool attached =
        chosen_.units.contains(stream.from) || chosen_.units.contains(stream.to.value_or(stream.from));
    if (attached || chosen_.streams.contains(i)) forgetRoute(stream);
  }
  store(tr("Route automatically"), diagram);
}

void Editor::layOutAgain() {
  document_->edit(tr("Lay out automatically"), eraseGeometry);
}

void Editor::writeNote(std::size_t index, const Note& note) {
  const bool blank = note.text.trimmed().isEmpty();
  const bool exists = index < picture_.notes().size();
  if (exists ? picture_.notes()[index].text == note.text : blank) return;
  document_->edit(exists ? tr("Edit a note") : tr("Add a note"), [&](Project& project) {
    storeGeometry(project, picture_.diagram());
    blank ? eraseNote(project, index) : storeNote(project, index, note);
  });
}

QString Editor::copyChosen() const {
  Project project = document_->project();
  storeGeometry(project, picture_.diagram());
  Names units;
  for (const std::size_t unit : chosen_.units) units.insert(picture_.diagram().units[unit].name);
  std::vector<Note> notes;
  for (const std::size_t note : chosen_.notes) notes.push_back(picture_.notes()[note]);
  return qt(excerptOf(project, units, notes).text());
}

void Editor::paste(const QString& text, std::optional<QPointF> centre) {
  Picture pasted(picture_.lettering().font(Lettering::Style::note));
  document_->edit(tr("Paste"), [&](Project& project) {
    Project excerpt;
    try {
      if (std::cmp_less_equal(text.size(), limits::projectBytes)) excerpt = Project::parse(text.toStdString());
    } catch (const InputError&) {
      excerpt = {};  // any text may be on the clipboard, and its faults as a project are of no interest
    }
    renameToFit(excerpt, project);
    pasted.read(Flowsheet::check(excerpt, document_->registry()), excerpt);
    if (everythingIn(pasted.diagram()).empty()) throw InputError("", "the clipboard holds no units or notes");
    Diagram added = pasted.diagram();
    settleAmong(added, pasted.draft().bounds, centre, picture_.diagram());
    storeGeometry(excerpt, added);
    storeGeometry(project, picture_.diagram());
    addExcerpt(project, std::move(excerpt));
  });
  Chosen added;
  for (const Diagram::Unit& unit : pasted.diagram().units) {
    if (const auto index = document_->flowsheet()->findUnit(unit.name)) added.units.insert(*index);
  }
  for (std::size_t i = 1; i <= pasted.notes().size(); ++i) added.notes.insert(picture_.notes().size() - i);
  if (!added.empty()) choose(added);
}

}  // namespace gibbsflow::gui::pfd
