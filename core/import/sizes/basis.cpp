#include "core/import/sizes/basis.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "core/base/text/folding.hpp"
#include "core/import/cell_words.hpp"
#include "core/import/sizes/description.hpp"

namespace gibbsflow::sizes {
namespace {

constexpr std::string_view basisWords =
    "number numbers count anzahl nombre numero area surface oberflache flache superficie length lange intensity volume "
    "volumen vol mass masse weight 数量 个数 個数 面积 面積 体积 体積 個数基準 面積基準 体積基準";

bool isBasisKey(std::string_view text) {
  return saysOnly(text,
                  "base basis distribution type weighting weighted transform mode verteilung verteilungsart mengenart "
                  "distribucion distribuicao 分布基準 粒子径基準 分布类型 分布基准",
                  "result results of by size particle psd data calculation analysis measurement de tipo");
}

bool isBasisValue(std::string_view text) {
  if (isAmongWords(foldText(text), "q0 q1 q2 q3")) return true;
  return saysOnly(text, basisWords,
                  "by based basis weighted distribution percent density of particle particles nach en par q");
}

/// A title such as "Number distribution of the seed" or "Particle sizes by area".
bool statesBasisAlone(std::string_view text) {
  const std::vector<std::string> words = splitWords(text);
  const auto isPhrase = [&](const std::string& a, const std::string& b) {
    if (isAmongWords(a, basisWords)) return isAmongWords(b, "distribution based basis weighted");
    return isAmongWords(a, "by nach par") && isAmongWords(b, basisWords) &&
           (words.size() == 2 || text.find('%') != std::string_view::npos ||
            saysAny(text, "distribution size sizes psd percent verteilung"));
  };
  const bool compound = saysAny(text, "anzahlverteilung flachenverteilung volumenverteilung");
  if (!compound && std::ranges::adjacent_find(words, isPhrase) == words.end()) return false;
  const Words said = wordsOf(text);
  return !said.statistic && !said.middle;  // "Surface weighted mean"
}

/// Only the basis of a text: other words beside it, as in "Sample distribution by number", have no say.
Words basisIn(std::string_view text) {
  for (const std::string& word : splitWords(text)) {
    if (const Words words = wordsOf(word); words.basis || words.byIntensity) return words;
  }
  return wordsOf(std::string(text) + " [");
}

}  // namespace

StatedBases::StatedBases(const Table& table) {
  std::set<std::size_t> keyedColumns;
  for (std::size_t row = 0; row < table.rows.size(); ++row) {
    bool afterKey = false;
    bool afterSampleKey = false;
    for (std::size_t column = 0; column < table.rows[row].cells.size(); ++column) {
      const TableCell& cell = table.cell(row, column);
      if (cell.empty() || cell.number) continue;
      std::string_view text = cell.text;
      if (const std::size_t mark = text.find_first_of(":="); mark < text.size() - 1) {
        afterKey = isBasisKey(text.substr(0, mark));
        afterSampleKey = isSampleKey(text.substr(0, mark));
        text = stripSpaces(text.substr(mark + 1));
      }
      const bool keyed = (afterKey || keyedColumns.contains(column)) && isBasisValue(text);
      if (keyed || (!afterSampleKey && statesBasisAlone(text))) {
        byRow_[row].push_back({column, basisIn(text), keyed && !afterKey});
        if (!byRow_[row].back().ofOneRow) general_[row] = &byRow_[row];
      } else if (text.find_first_not_of(":=") != std::string_view::npos) {
        afterKey = isBasisKey(text);
        afterSampleKey = isSampleKey(text);
        const bool headsRecords = afterKey && !isBasisValue(table.cell(row, column + 1).text);
        if (headsRecords) keyedColumns.insert(column);
      }
    }
  }
  // One record of settings, over a table of its own.
  if (general_.empty() && byRow_.size() == 1) general_[byRow_.begin()->first] = &byRow_.begin()->second;
}

const Words* StatedBases::of(View view, std::size_t lane, std::size_t sizeLane, std::size_t firstStep) const {
  if (const auto own = byRow_.find(lane); view.across && own != byRow_.end()) return &own->second.front().words;
  if (general_.empty()) return nullptr;
  auto nearest = general_.upper_bound(view.across ? sizeLane : firstStep);
  if (nearest != general_.begin()) --nearest;
  const std::vector<Statement>& row = *nearest->second;
  const auto inLine = std::ranges::find(row, lane, &Statement::column);
  return &(!view.across && inLine != row.end() ? *inLine : row.front()).words;
}

MeasuredCurve convertedToMass(const MeasuredCurve& curve, SizeBasis basis) {
  if (basis == SizeBasis::mass) return curve;
  const int power = basis == SizeBasis::number ? 3 : basis == SizeBasis::length ? 2 : 1;
  const std::vector<MeasuredCurve::Point>& points = curve.points();
  std::vector<SizeClass> classes;
  const auto add = [&](double lower, double upper, double share, double size) {
    classes.push_back({lower, upper, share * std::pow(size, power)});
  };
  const double finest = points.front().size;
  const double coarsest = points.back().size;
  add(0, finest, curve.pan(), finest * std::sqrt(finest / points[1].size));
  for (std::size_t i = 1; i < points.size(); ++i) {
    add(points[i - 1].size, points[i].size, points[i].passing - points[i - 1].passing,
        std::sqrt(points[i - 1].size * points[i].size));
  }
  add(coarsest, HUGE_VAL, curve.oversize(), coarsest * std::sqrt(coarsest / points[points.size() - 2].size));
  return curveOfClasses(classes);
}

}  // namespace gibbsflow::sizes
