#include "app/gui/scenarios/comparison.hpp"

#include <algorithm>

#include "app/gui/document/pins.hpp"
#include "app/gui/results/charts.hpp"
#include "app/gui/text.hpp"
#include "core/model/flowsheet/scenarios.hpp"
#include "core/model/flowsheet/tag_labels.hpp"
#include "core/model/parameters/labels.hpp"
#include "core/results/reports/circuit_summary.hpp"

namespace gibbsflow::gui {
namespace {

TagValue valueIn(const Way& way, const Tag& tag) {
  if (tag.constant.isBoolean()) return {std::nullopt, tag.constant.boolean() ? "Yes" : "No"};
  for (const Choice& choice : tag.field != nullptr ? tag.field->choices : std::vector<Choice>()) {
    if (choice.name == tag.constant.text()) return {std::nullopt, humanName(choice)};
  }
  if (way.solution != nullptr) return way.solution->read(tag);
  const bool given = tag.constant.isNumber() && (tag.field == nullptr || !tag.field->written.isFormula());
  return {given ? std::optional(tag.constant.number()) : std::nullopt};
}

ComparedRow rowOfTag(const std::string& text, const std::vector<Way>& ways) {
  ComparedRow row{qt(humanTag(text)), qt(text), &dim::none};
  for (const Way& way : ways) {
    TagValue& value = row.values.emplace_back();
    const std::optional<Tag> tag = way.flowsheet != nullptr ? lookUp(*way.flowsheet, text) : std::nullopt;
    if (!tag) continue;
    // A feed's flow may be a volume in one way and a mass in another.
    if (row.dimension != &dim::none && row.dimension != tag->dimension) {
      value.text = shortQuantity(valueIn(way, *tag).number, *tag->dimension).toStdString();
      continue;
    }
    row.label = qt(humanName(*tag));
    row.dimension = tag->dimension;
    value = valueIn(way, *tag);
  }
  return row;
}

/// The tags that a scenario sets; for a whole group, those in it.
std::vector<std::string> tagsSet(const Project& written, const std::vector<Way>& ways) {
  std::vector<std::string> tags;
  const std::function<void(const std::string&, const Value&)> add = [&](const std::string& tag, const Value& value) {
    for (const Member& member : value.members()) add(tag + "." + member.key, member.value);
    if (value.members().empty() && std::ranges::count(tags, tag) == 0) tags.push_back(tag);
  };
  for (const Member& scenario : std::span(scenariosOf(written)).first(ways.size() - 1)) {
    for (const Member& setting : scenario.value.members()) add(setting.key, setting.value);
  }
  return tags;
}

void addSummary(std::vector<ComparedRow>& rows, const std::vector<Way>& ways) {
  const std::size_t first = rows.size();
  for (std::size_t w = 0; w < ways.size(); ++w) {
    std::size_t place = first;
    for (const CircuitFigure& figure :
         ways[w].solution != nullptr ? circuitSummary(*ways[w].solution) : std::vector<CircuitFigure>()) {
      if (place == rows.size())
        rows.push_back({qt(figure.label), qt(figure.meaning), figure.dimension, std::vector<TagValue>(ways.size())});
      rows[place++].values[w].number = figure.value;
    }
  }
}

/// Adds a chart of one way to that of the others.
void overlay(Chart& all, Chart own, const Way& way, int colour) {
  std::erase_if(own.series, [](const Series& series) { return series.style == Series::Style::points; });
  for (Series& series : own.series) {
    series.name = way.name;
    series.colour = colour;
    series.inLegend = &series == &own.series.front();
    for (double& place : own.x.categories.empty() ? std::span<double>() : std::span(series.x)) {
      const QString& tank = own.x.categories[qRound(place)];
      if (!all.x.categories.contains(tank)) all.x.categories << tank;
      place = static_cast<double>(all.x.categories.indexOf(tank));
    }
    all.series.push_back(std::move(series));
  }
  const Axis before = std::exchange(all.x, own.x);
  all.x.categories = before.categories;
  if (before.low && own.x.low) all.x.low = std::min(*before.low, *own.x.low);
  if (before.high && own.x.high) all.x.high = std::max(*before.high, *own.x.high);
  all.y = own.y;
}

}  // namespace

std::vector<Way> waysOf(const Project& written, const Registry& registry) {
  std::vector<Way> ways{{QObject::tr("Base")}};
  for (const Member& scenario : scenariosOf(written)) ways.push_back({qt(scenario.key)});
  for (Way& way : ways) {
    try {
      way.flowsheet = Flowsheet::compile(
          &way == &ways.front() ? written : inScenario(written, registry, way.name.toStdString()), registry);
    } catch (const InputError& error) {
      way.status = lineOf(error.messages().front());
    }
  }
  return ways;
}

std::vector<ComparedRow> comparedRows(const Project& written, const std::vector<Way>& ways) {
  std::vector<ComparedRow> rows;
  const auto addPart = [&](const QString& heading, const std::vector<std::string>& tags) {
    if (!tags.empty()) rows.push_back({heading});
    for (const std::string& tag : tags) rows.push_back(rowOfTag(tag, ways));
  };
  const std::vector<std::string> settings = tagsSet(written, ways);
  addPart(QObject::tr("What the scenarios set"), settings);
  rows.push_back({QObject::tr("The circuit")});
  addSummary(rows, ways);
  std::vector<std::string> watched;
  for (const Pin& pin : pinsOf(written)) {
    if (!pin.slider) watched.push_back(pin.tag);
  }
  for (const Section section : {Section::variables, Section::controllers}) {
    for (const Member& entry : written.entries(section)) {
      if (std::ranges::count(watched, entry.key) + std::ranges::count(settings, entry.key) == 0)
        watched.push_back(entry.key);
    }
  }
  addPart(QObject::tr("Pinned results, variables and controllers"), watched);
  return rows;
}

std::vector<Chart> comparisonCharts(const std::vector<Way>& ways, int profile, const DisplayUnits& units) {
  std::vector<Chart> charts{
      {.title = QObject::tr("The product's sizes"), .placeholder = QObject::tr("No solids leave the flowsheet.")},
      {.placeholder = QObject::tr("There is no row of tanks.")}};
  for (int w = 0; w < std::ssize(ways); ++w) {
    if (ways[w].solution == nullptr) continue;
    const Solution& solution = *ways[w].solution;
    if (const std::optional<std::size_t> product = productOf(solution)) {
      const QStringList stream{qt(solution.flowsheet->streams()[*product].name)};
      overlay(charts[0], sizeChart(solution, nullptr, stream, SizeView::cumulative, units), ways[w], w);
    }
    if (std::vector<Chart> profiles = profileCharts(solution, nullptr, units); !profiles.empty())
      overlay(charts[1], std::move(profiles.at(profile)), ways[w], w);
  }
  return charts;
}

}  // namespace gibbsflow::gui
