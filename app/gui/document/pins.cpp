#include "app/gui/document/pins.hpp"

#include <algorithm>
#include <cmath>

#include "app/gui/text.hpp"

namespace gibbsflow::gui {
namespace {

bool logarithmic(const Pin& pin) {
  return pin.low > 0 && pin.high >= 10 * pin.low;
}

Pin sliderAround(const Tag& tag) {
  const double value = tag.constant.number();
  const Range allowed = tag.field != nullptr ? tag.field->range : Range{};
  Pin pin{tag.text, true, std::min(value / 4, value * 4), std::max(value / 4, value * 4)};
  if (value == 0)
    pin.high = tag.field != nullptr && tag.field->example.number() > 0 ? 2 * tag.field->example.number() : 1;
  if (tag.dimension == &dim::temperature) pin = {tag.text, true, value - 15, value + 15};
  // An end that the range excludes is approached, and not touched.
  const auto inside = [&](double end, double limit) {
    return allowed.contains(end) ? end : allowed.contains(limit) ? limit : allowed.clamp(std::lerp(value, limit, 0.9));
  };
  if (allowed.whole) pin = {tag.text, true, std::floor(pin.low), std::ceil(pin.high)};
  pin.low = shortNumber(inside(pin.low, allowed.low), 6).toDouble();
  pin.high = shortNumber(inside(pin.high, allowed.high), 6).toDouble();
  return pin;
}

void write(Project& project, const std::vector<Pin>& pins) {
  Value list = Value::list();
  for (const Pin& pin : pins) {
    Value& entry = list.items().emplace_back(Value::object({{"tag", pin.tag}}));
    if (pin.slider) entry["range"] = Value::listOf({pin.low, pin.high});
  }
  project.root()["drawing"]["pins"] = std::move(list);
}

}  // namespace

double Pin::valueAt(double position) const {
  return logarithmic(*this) ? low * std::pow(high / low, position) : std::lerp(low, high, position);
}

double Pin::positionOf(double value) const {
  const double inside = std::clamp(value, low, high);
  return logarithmic(*this) ? std::log(inside / low) / std::log(high / low) : (inside - low) / (high - low);
}

std::vector<Pin> pinsOf(const Project& project) {
  const Value* drawing = project.root().find("drawing");
  const Value* list = drawing != nullptr ? drawing->find("pins") : nullptr;
  std::vector<Pin> pins;
  if (list == nullptr) return pins;
  for (const Value& entry : list->items()) {
    const Value* tag = entry.find("tag");
    if (tag == nullptr || !tag->isText()) continue;
    Pin& pin = pins.emplace_back(Pin{tag->text()});
    const Value* range = entry.find("range");
    if (range == nullptr || range->items().size() != 2) continue;
    pin.low = range->items().front().number();
    pin.high = range->items().back().number();
    pin.slider = pin.low < pin.high;
  }
  return pins;
}

bool isPinned(const Project& project, const QString& tag) {
  return std::ranges::count(pinsOf(project), tag.toStdString(), &Pin::tag) > 0;
}

void pin(Document& document, const QString& tag) {
  if (isPinned(document.project(), tag)) return;
  document.edit(QObject::tr("Pin %1").arg(tag), [&](Project& project) {
    const Tag found = document.flowsheet()->resolve(tag.toStdString());
    if (found.field != nullptr && found.field->kind != Field::Kind::number && !found.constant.isNumber()) {
      throw InputError(found.text, found.text + " is not a number, and only numbers can be pinned");
    }
    const bool computed = found.field != nullptr && found.field->written.isFormula();
    const bool slider = found.settable() && found.constant.isNumber() && !computed;
    std::vector<Pin> pins = pinsOf(project);
    pins.push_back(slider ? sliderAround(found) : Pin{found.text});
    std::stable_partition(pins.begin(), pins.end(), [](const Pin& each) { return each.slider; });
    write(project, pins);
  });
}

void unpin(Document& document, const QString& tag) {
  document.edit(QObject::tr("Unpin %1").arg(tag), [&](Project& project) {
    std::vector<Pin> pins = pinsOf(project);
    std::erase_if(pins, [&](const Pin& pin) { return qt(pin.tag) == tag; });
    write(project, pins);
  });
}

void setPinRange(Document& document, const Pin& changed) {
  document.edit(QObject::tr("Change the range of %1").arg(qt(changed.tag)), [&](Project& project) {
    if (!(changed.low < changed.high)) throw InputError(changed.tag, "a slider's low end must be below its high end");
    std::vector<Pin> pins = pinsOf(project);
    std::ranges::replace_if(
        pins, [&](const Pin& pin) { return pin.tag == changed.tag; }, changed);
    write(project, pins);
  });
}

}  // namespace gibbsflow::gui
