#include "core/import/sizes/agreement.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "core/import/sizes/description.hpp"
#include "core/import/sizes/unit_rules.hpp"

namespace gibbsflow::sizes {
namespace {

// Gaps between two curves, as shares of the whole.
constexpr double gapOfRounding = 0.0075;
constexpr double gapOfSievingLoss = 0.02;
constexpr std::size_t mostForms = 6;
constexpr double gapOfMeshSeries = 0.15;  // between the apertures that the series give to one number

struct Gap {
  double share = HUGE_VAL;
  double size = 0;
  double first = 0;  ///< the share passing there, by each curve
  double second = 0;
};

/// The widest, over the sizes that both have. With `rescaled`, the shares retained count only in proportion.
Gap gapBetween(const MeasuredCurve& a, const MeasuredCurve& b, bool rescaled = false) {
  Gap widest{0};
  std::size_t compared = 0;
  double scale = 1;
  for (const auto& [size, passing] : a.points()) {
    const auto other = std::ranges::lower_bound(b.points(), size * (1 - 1e-9), {}, &MeasuredCurve::Point::size);
    if (other == b.points().end() || other->size > size * (1 + 1e-9)) continue;
    if (compared++ == 0 && rescaled && other->passing < 1) scale = (1 - passing) / (1 - other->passing);
    const double share = std::abs(1 - passing - scale * (1 - other->passing));
    if (share > widest.share) widest = {share, size, passing, other->passing};
  }
  return compared >= 2 ? widest : Gap();
}

Gap leastGap(const Reading& a, const Reading& b, bool rescaled) {
  Gap least;
  for (const Placement& one : a.placements) {
    for (const Placement& other : b.placements) {
      least = std::ranges::min(least, gapBetween(one.curve, other.curve, rescaled), {}, &Gap::share);
    }
  }
  return least;
}

int formBit(const Reading& reading) {
  return 1 << (2 * static_cast<int>(reading.values) + (reading.whole > 0 ? 1 : 0));
}

/// A cumulative per cent needs no edge, no pan and no sum.
bool isSurer(const Reading& a, const Reading& b) {
  const auto key = [](const Reading& r) {
    return std::pair(r.values != SizeValues::shares && r.whole > 0, r.evidence);
  };
  return key(a) > key(b);
}

/// Limits of a specification and densities are not the sample in another form.
bool isHeadedAsForm(const Series& series) {
  const Words& words = series.words;
  return words.namesValues() && !words.edge && !words.total && !words.perSize && !words.perLogSize && !words.gross &&
         !words.tare;
}

bool statesItsForm(const Candidate& candidate) {
  const Reading& reading = candidate.reading;
  const Words& words = reading.series->words;
  return !candidate.doubtful && !reading.incomplete && isHeadedAsForm(*reading.series) &&
         (reading.whole > 0 || words.massUnit || words.retained || words.byMass);
}

std::string contradiction(const std::string& one, const std::string& other, const std::string& how) {
  return fmt::format("{} and {} contradict each other: {}. Correct the file, or choose one with --sample", one, other,
                     how);
}

void compareForms(const Block& block, Candidate& a, Candidate& b) {
  if ((a.forms & b.forms) != 0 || a.basis.value_or(SizeBasis::mass) != b.basis.value_or(SizeBasis::mass)) return;
  const std::string names[] = {quotedHeading(*a.reading.series, block), quotedHeading(*b.reading.series, block)};
  Gap gap = gapBetween(a.reading.placements[0].curve, b.reading.placements[0].curve);
  if (std::isinf(gap.share) || !a.reading.edgeKnown || !b.reading.edgeKnown)
    gap = leastGap(a.reading, b.reading, false);
  const std::string how = fmt::format("by the first {:.4g} % is finer than {:.4g} µm, and by the second {:.4g} %",
                                      100 * gap.first, gap.size, 100 * gap.second);
  // Per cents may be of the mass before washing, of which the sieves hold only a part.
  const bool weighed = a.reading.whole == 0 || b.reading.whole == 0;
  const bool inProportion = weighed && leastGap(a.reading, b.reading, true).share <= gapOfRounding;
  if (!inProportion && leastGap(a.reading, b.reading, false).share > gapOfSievingLoss) {
    a.contradiction = b.contradiction = {Severity::error, "", contradiction(names[0], names[1], how),
                                         block.place(a.reading.series->spots[0])};
    return;
  }
  const bool second = isSurer(b.reading, a.reading);
  (second ? a : b).doubtful = true;
  (second ? b : a)
      .reading.messages.push_back({Severity::warning, "",
                                   fmt::format("{} and {} differ: {}. The {} was read; --sample chooses the other",
                                               names[0], names[1], how, second ? "second" : "first")});
}

/// A column of numbers that makes no curve, though its heading says that it is the sample's.
void compareWithFault(const Block& block, Candidate& candidate, const Fault& fault) {
  const Words& words = fault.series->words;
  const bool named = words.cumulative || words.passing || words.retained || words.byMass;
  if (!fault.ofShape || !named || !isHeadedAsForm(*fault.series) || words.byNumber ||
      fault.series->heading == candidate.reading.series->heading) {
    return;
  }
  const std::string why = "in the second, " + fault.message.text.substr(0, fault.message.text.find(';'));
  candidate.contradiction = {
      Severity::error, "",
      contradiction(quotedHeading(*candidate.reading.series, block), quotedHeading(*fault.series, block), why),
      fault.message.place};
}

void compareMeshWithApertures(Finding& finding, std::size_t lane) {
  const Block& block = *finding.block;
  for (const Level& level : finding.axis.levels) {
    const Spot spot{lane, block.spots[level.index].step};
    const std::optional<SizeLabel> mesh = sizeLabelOf(block.cell(spot));
    if (!mesh || mesh->otherEnd || !isMesh(mesh->unit.value_or(SizeUnit::mesh)) || level.size == 0 || level.upper)
      continue;
    std::optional<double> nearest;
    for (const SizeUnit series : {SizeUnit::mesh, SizeUnit::tyler, SizeUnit::bs}) {
      const std::optional<double> aperture = inMicrometres(mesh->value, series);
      if (aperture > 0 && (!nearest || std::abs(*aperture - level.size) < std::abs(*nearest - level.size)))
        nearest = aperture;
    }
    if (!nearest || std::abs(*nearest / level.size - 1) <= gapOfMeshSeries) continue;
    finding.faults.push_back(
        {nullptr,
         {Severity::error, "",
          fmt::format(
              "the two columns of sizes contradict each other: mesh {} is {:.4g} µm, and stands beside {:.4g} µm",
              mesh->value, *nearest, level.size),
          block.place(spot)}});
    return;
  }
}

}  // namespace

Candidate candidateOf(Reading reading) {
  const Series* series = reading.series;
  const int form = formBit(reading);
  return {.reading = std::move(reading), .series = {series}, .basis = series->words.basis, .forms = form};
}

bool mergeForms(Candidate& candidate, Reading& reading) {
  Reading& kept = candidate.reading;
  const std::optional<SizeBasis> basis = reading.series->words.basis;
  const bool sameForm = kept.values == reading.values && kept.scale == reading.scale;
  if (sameForm && (kept.evidence == reading.evidence || reading.values != SizeValues::shares)) return false;
  if (candidate.series.size() >= mostForms || (basis && candidate.basis && basis != candidate.basis)) return false;
  const bool better = isSurer(reading, kept);
  Reading& surer = better ? reading : kept;
  const Reading& lesser = better ? kept : reading;
  for (Placement& placement : surer.placements) {
    // Only shares whose edge is known show that a cumulative value holds at another size than its own.
    if (surer.values != SizeValues::shares && !lesser.edgeKnown && &placement != surer.placements.data()) break;
    const auto agrees = [&](const Placement& other) {
      return gapBetween(placement.curve, other.curve).share <= gapOfRounding;
    };
    if (std::ranges::none_of(lesser.placements, agrees)) continue;
    if (surer.values != SizeValues::shares && lesser.values == SizeValues::shares) {
      surer.evidence = Evidence::numbers;
      surer.formReason = {"two forms", "the amounts in the classes add up to this curve", Certainty::shown};
      std::erase_if(surer.messages, [](const Message& message) { return message.severity == Severity::warning; });
    }
    std::swap(surer.placements.front(), placement);
    candidate.series.push_back(reading.series);
    candidate.forms |= formBit(reading);
    if (basis) candidate.basis = basis;
    if (better) kept = std::move(reading);
    return true;
  }
  return false;
}

void findContradictions(Finding& finding) {
  const Block& block = *finding.block;
  std::map<std::string_view, std::vector<Candidate*>> bySample;
  for (Candidate& candidate : finding.candidates) {
    if (statesItsForm(candidate)) bySample[candidate.reading.series->sample].push_back(&candidate);
  }
  std::erase_if(bySample, [](const auto& sample) { return sample.second.size() > mostForms; });
  for (const auto& [sample, forms] : bySample) {
    for (std::size_t i = 0; i < forms.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) compareForms(block, *forms[j], *forms[i]);
    }
  }
  for (const Fault& fault : finding.faults) {
    const auto found = bySample.find(fault.series->sample);
    if (found == bySample.end()) continue;
    for (Candidate* candidate : found->second) compareWithFault(block, *candidate, fault);
  }
  if (block.view.across || isMesh(finding.axis.unit) || !block.words.unit) return;
  for (const std::size_t lane : {block.spots[0].lane - 1, block.spots[0].lane + 1}) {
    const Words words = wordsOf(descriptionIn(block.view.at(lane, block.spots[0].step - 1).text).text);
    if (words.unit && isMesh(*words.unit) && !words.size && !words.namesValues())
      compareMeshWithApertures(finding, lane);
  }
}

}  // namespace gibbsflow::sizes
