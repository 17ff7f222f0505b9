#include "app/gui/canvas/geometry/symbol.hpp"

#include <QDir>
#include <QFile>
#include <QXmlStreamReader>
#include <algorithm>
#include <map>

namespace gibbsflow::gui::pfd {
namespace {

constexpr int headerPitch = 50;  // room for the label of a stream that leaves

Nozzle nozzleOn(const QRectF& body, QPoint at, QPoint out) {
  QPoint gate = snapped(at);
  while (grown(body, 1).contains(gate)) gate += out * gridStep;
  return {at, out, gate};
}

Nozzle readNozzle(const QXmlStreamAttributes& attributes, const QRectF& body) {
  const QStringView side = attributes.value("side");
  const QPoint out = side == u"left"    ? QPoint(-1, 0)
                     : side == u"right" ? QPoint(1, 0)
                     : side == u"top"   ? QPoint(0, -1)
                                        : QPoint(0, 1);
  return nozzleOn(body, {attributes.value("x").toInt(), attributes.value("y").toInt()}, out);
}

Symbol readSymbol(const QString& path) {
  Symbol symbol;
  if (QFile file(path); file.open(QFile::ReadOnly)) symbol.svg = file.readAll();
  for (QXmlStreamReader xml(symbol.svg); !xml.atEnd();) {
    if (xml.readNext() != QXmlStreamReader::StartElement) continue;
    const QXmlStreamAttributes attributes = xml.attributes();
    if (xml.name() == u"svg") {
      const QList<QStringView> box = attributes.value("viewBox").split(u' ');
      symbol.box = QRect(box.value(0).toInt(), box.value(1).toInt(), box.value(2).toInt(), box.value(3).toInt());
    } else if (xml.name() == u"naming") {
      symbol.prefix = attributes.value("prefix").toString().toStdString();
    } else if (xml.name() == u"inlet") {
      symbol.inlets.push_back(readNozzle(attributes, symbol.box));
    } else if (xml.name() == u"outlet") {
      symbol.outlets.push_back({attributes.value("name").toString().toStdString(), readNozzle(attributes, symbol.box)});
    }
  }
  return symbol;
}

std::map<std::string, Symbol, std::less<>> readSymbols() {
  std::map<std::string, Symbol, std::less<>> symbols;
  for (const QFileInfo& file : QDir(":/resources/symbols").entryInfoList()) {
    symbols[file.baseName().toStdString()] = readSymbol(file.filePath());
  }
  return symbols;
}

void addHeader(Shape& shape, std::size_t outletCount) {
  const Nozzle& source = shape.symbol->outlets.front().nozzle;
  const QPoint top(snapped(shape.body.right()) + gridStep, source.gate.y());
  const QPoint bottom = top + QPoint(0, headerPitch * (static_cast<int>(outletCount) - 1));
  shape.header = {{source.at, source.gate}, {source.gate, top}, {top, bottom}};
  shape.body |= QRectF(top - QPoint(1, 0), bottom + QPoint(0, 1));
  shape.outlets.clear();
  for (QPoint at = top; at.y() <= bottom.y(); at.ry() += headerPitch) {
    shape.outlets.push_back(nozzleOn(shape.body, at, {1, 0}));
  }
  for (Nozzle& inlet : shape.inlets) inlet = nozzleOn(shape.body, inlet.at, inlet.out);
  std::erase_if(shape.inlets, [](const Nozzle& inlet) { return inlet.out.x() > 0; });
}

}  // namespace

const Symbol& symbolFor(std::string_view type) {
  static const auto symbols = readSymbols();
  const auto found = symbols.find(type);
  return found != symbols.end() ? found->second : symbols.at("generic");
}

Shape Shape::of(const Symbol& symbol, std::span<const std::string> outletNames, bool hasInlet) {
  Shape shape{.symbol = &symbol, .body = symbol.box};
  if (hasInlet) shape.inlets = symbol.inlets;
  for (const std::string& name : outletNames) {
    const auto known = std::ranges::find(symbol.outlets, name, &Symbol::Outlet::name);
    if (known != symbol.outlets.end()) shape.outlets.push_back(known->nozzle);
  }
  if (shape.outlets.size() < outletNames.size()) {
    shape.outlets.clear();
    for (const Symbol::Outlet& outlet : symbol.outlets) {
      if (shape.outlets.size() < outletNames.size()) shape.outlets.push_back(outlet.nozzle);
    }
  }
  if (shape.outlets.size() < outletNames.size()) addHeader(shape, outletNames.size());
  return shape;
}

Shape Shape::placed(Placement placement) const {
  Shape moved = *this;
  moved.place = placement;
  const int flip = facing() * moved.facing();
  const auto turned = [flip](QPoint step) { return QPoint(flip * step.x(), step.y()); };
  const auto map = [&](QPoint point) { return placement.at + turned(point - place.at); };
  moved.body = boxAround(map(body.topLeft().toPoint()), map(body.bottomRight().toPoint()), 0);
  for (auto* nozzles : {&moved.inlets, &moved.outlets}) {
    for (Nozzle& nozzle : *nozzles) nozzle = {map(nozzle.at), turned(nozzle.out), map(nozzle.gate)};
  }
  for (QLine& line : moved.header) line = {map(line.p1()), map(line.p2())};
  return moved;
}

}  // namespace gibbsflow::gui::pfd
