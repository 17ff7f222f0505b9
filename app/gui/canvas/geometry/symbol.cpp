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

Symbol::Port readPort(const QXmlStreamAttributes& attributes, const QRectF& body) {
  const QStringView side = attributes.value("side");
  const QPoint out = side == u"left"    ? QPoint(-1, 0)
                     : side == u"right" ? QPoint(1, 0)
                     : side == u"top"   ? QPoint(0, -1)
                                        : QPoint(0, 1);
  return {attributes.value("name").toString().toStdString(),
          nozzleOn(body, {attributes.value("x").toInt(), attributes.value("y").toInt()}, out)};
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
      symbol.inlets.push_back(readPort(attributes, symbol.box));
    } else if (xml.name() == u"outlet") {
      symbol.outlets.push_back(readPort(attributes, symbol.box));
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

/// By name, or else in order. Fewer than asked for if the symbol has too few.
std::vector<Nozzle> nozzlesFor(std::span<const Symbol::Port> ports, std::span<const std::string> names) {
  std::vector<Nozzle> nozzles;
  for (const std::string& name : names) {
    if (const auto known = std::ranges::find(ports, name, &Symbol::Port::name); known != ports.end())
      nozzles.push_back(known->nozzle);
  }
  if (nozzles.size() == names.size()) return nozzles;
  nozzles.clear();
  for (const Symbol::Port& port : ports.first(std::min(ports.size(), names.size()))) nozzles.push_back(port.nozzle);
  return nozzles;
}

/// Replaces these nozzles with `count` on an upright pipe to the right of the body, or with `side` −1 to its left.
void addHeader(Shape& shape, std::vector<Nozzle>& nozzles, std::size_t count, int side) {
  const Nozzle source = nozzles.front();
  const QPoint top(snapped(side > 0 ? shape.body.right() : shape.body.left()) + side * gridStep, source.gate.y());
  const QPoint bottom = top + QPoint(0, headerPitch * (static_cast<int>(count) - 1));
  shape.header.insert(shape.header.end(), {{source.at, source.gate}, {source.gate, top}, {top, bottom}});
  shape.body |= boxAround(top - QPoint(side, 0), bottom + QPoint(0, 1), 0);
  nozzles.clear();
  for (QPoint at = top; at.y() <= bottom.y(); at.ry() += headerPitch) nozzles.push_back({at, {side, 0}, at});
  for (auto* all : {&shape.inlets, &shape.outlets}) {
    for (Nozzle& nozzle : *all) nozzle = nozzleOn(shape.body, nozzle.at, nozzle.out);
  }
}

}  // namespace

const Symbol& symbolFor(std::string_view type) {
  static const auto symbols = readSymbols();
  const auto found = symbols.find(type);
  return found != symbols.end() ? found->second : symbols.at("generic");
}

Shape Shape::of(const Symbol& symbol, std::span<const std::string> outletNames, bool hasInlet,
                std::span<const std::string> inletNames) {
  Shape shape{.symbol = &symbol,
              .body = symbol.box,
              .inlets = nozzlesFor(symbol.inlets, inletNames),
              .outlets = nozzlesFor(symbol.outlets, outletNames),
              .inletNames = {inletNames.begin(), inletNames.end()}};
  const bool outletHeader = shape.outlets.size() < outletNames.size();
  for (const Symbol::Port& port : symbol.inlets) {
    const bool behindHeader = outletHeader && port.nozzle.out.x() > 0;
    if (hasInlet && inletNames.empty() && !behindHeader) shape.inlets.push_back(port.nozzle);
  }
  if (outletHeader) addHeader(shape, shape.outlets, outletNames.size(), 1);
  if (shape.inlets.size() < inletNames.size()) addHeader(shape, shape.inlets, inletNames.size(), -1);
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
