#include "core/import/sizes/vocabulary.hpp"

#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include "core/base/text/folding.hpp"
#include "core/base/text/written_number.hpp"

namespace gibbsflow::sizes {
namespace {

constexpr std::size_t npos = std::string_view::npos;

struct Meaning {
  bool Words::*flag;
  std::string_view stems;  ///< folded; one of up to four bytes must be a whole word
};

constexpr Meaning meanings[] = {
    {&Words::size,
     "size sizes class klasse diam diamet durchmesser grosse groesse korngr apertur opening maschenweite taille "
     "ouvertur "
     "maille tamano tamanho abertura dimensi granulom grootte storlek rozmiar srednica channel kanal edge edges xo xu "
     "размер диаметр крупност класс 粒径 粒度 径级 直径 粒级 粒子径 目開 입경 입도"},
    {&Words::sieve,
     "sieve screen sieb siebe siebw siebgr siebo tamis tamiz malla peneira malha setacc vaglio zeef sito "
     "sikt elek сито 筛孔 筛网 ふるい"},
    {&Words::lower, "lower low lo min from unten unter von xu inferi нижн 下限"},
    {&Words::upper, "upper high hi max oben ober obere obergrenze bis xo superi верхн 上限"},
    {&Words::middle, "mid middle midpoint centre center mean average mitte mittl moyen medio xm средн 平均"},
    {&Words::numbered, "no nr number"},
    {&Words::pan,
     "pan pans bottom base fines receiver undersize rest remainder residu boden schale auffang fond fondo fundo "
     "bandeja "
     "plato prato charola ciego finos bodem botten dno tava поддон дно 底盘 筛底 底盤 受皿 受け皿"},
    {&Words::total,
     "total sum summe somme suma soma somma gesamt totaal razem loss verlust perte perdida perda initial "
     "einwaage итого сумма всего 合计 总计 合計"},
    {&Words::sample, "sample name id probe echantillon muestra amostra campione monster проба образец 样品 試料"},
    {&Words::percent, "pct pc perc percent prozent pourcent porcent процент 百分"},
    {&Words::massUnit, "g gm gms gr kg mg lb lbs gram grams gramm gramos gramas г кг 克"},
    {&Words::byMass, "mass masse weight vol volum"},
    {&Words::amount,
     "mass masse masa massa weight wt gewicht poids peso vol volum share anteil freq "
     "frequen frecuen haufig diff differential incremental individual net netto amount масса выход доля 质量 重量 体积 "
     "含量 "
     "区间 微分 頻度"},
    {&Words::passing,
     "unter kleiner pass passing passed finer under undersize below smaller through durchgang passant tamisat pasa "
     "pasante passa "
     "doorval przesiew проход 通过 筛下 通過"},
    {&Words::retained,
     "uber grosser ret retain oversize over coarser above larger greater ruckstand rueckstand refus retenu retenid "
     "retid trattenut "
     "zeefrest остат 筛余 筛上 残留"},
    {&Words::cumulative, "cum cumul kum kumul acum acumul summe накоплен суммарн полный 累计 累积 積算 累積 누적"},
    {&Words::gross, "gross brutto brut bruto with full loaded брутто 毛重"},
    {&Words::tare, "tare tara empty leer leergewicht vide vacio vazia тара 皮重"},
    {&Words::byNumber, "number count anzahl nombre numero area surface oberflache intensity 数量 个数 個数"},
    {&Words::perLogSize, "density dichte densit densidad dlog dlogd dlogx dln dlnd dlnx log lg 密度"},
    {&Words::statistic,
     "tile percentil median mode modal span std stdev deviation varian skew skewness kurtosis uniformity sauter "
     "obscuration mittelwert"},
    {&Words::unrelated,
     "time zeit temps tiempo date datum year hour hours minute minutes day days depth tiefe temp "
     "temperat ph rpm price speed pressure wavelength"},
};

template <class Visit>
void forEachWord(std::string_view text, Visit visit) {
  while (!text.empty()) {
    const std::size_t length = std::find_if_not(text.begin(), text.end(), isLetter) - text.begin();
    if (length > 0) visit(text.substr(0, length));
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
}

struct Stem {
  std::string_view text;
  bool Words::*flag;
};

/// By first byte, since a table may have thousands of headings.
const std::array<std::vector<Stem>, 256>& allStems() {
  static const auto stems = [] {
    std::array<std::vector<Stem>, 256> index;
    for (const Meaning& meaning : meanings) {
      forEachWord(meaning.stems, [&](std::string_view stem) {
        index[static_cast<unsigned char>(stem[0])].push_back({stem, meaning.flag});
      });
    }
    return index;
  }();
  return stems;
}

void markStems(std::string_view text, Words& words) {
  forEachWord(text, [&](std::string_view word) {
    for (std::string_view rest = word; !rest.empty(); rest.remove_prefix(1)) {
      for (const Stem& stem : allStems()[static_cast<unsigned char>(rest[0])]) {
        if (stem.text.size() > 4 ? rest.starts_with(stem.text) : word == stem.text) words.*stem.flag = true;
      }
    }
  });
}

bool holds(std::string_view text, std::initializer_list<std::string_view> parts) {
  return std::any_of(parts.begin(), parts.end(), [&](std::string_view part) { return text.find(part) != npos; });
}

/// A length wins over mesh, as in "Mesh size (µm)", and a named series over plain mesh.
std::optional<SizeUnit> unitIn(std::string_view text) {
  std::optional<SizeUnit> best;
  forEachWord(text, [&](std::string_view word) {
    const std::optional<SizeUnit> unit = word == "in" ? std::nullopt : sizeUnitNamed(word);
    if (unit && (!best || *best == SizeUnit::mesh || (*unit <= SizeUnit::nm && *best > SizeUnit::nm))) best = unit;
  });
  if (!best && holds(text, {"(in)", "[in]", "(in.)"})) return SizeUnit::inch;
  if (!best && holds(text, {"微米", "(?m)", "[?m]"})) return SizeUnit::um;
  if (!best && holds(text, {"毫米"})) return SizeUnit::mm;
  return best;
}

std::optional<SizeEdge> edgeOf(const Words& words) {
  if (words.lower) return SizeEdge::lower;
  if (words.upper) return SizeEdge::upper;
  return words.middle ? std::optional(SizeEdge::middle) : std::nullopt;
}

}  // namespace

std::optional<SizeUnit> sizeUnitNamed(std::string_view word) {
  constexpr std::pair<SizeUnit, std::string_view> spellings[] = {
      // The last four are µm after a trip through the wrong code page.
      {SizeUnit::um,
       " um u micron microns micra micras mikron mikrometer micrometer micrometers micrometre "
       "micrometres micrometros мкм 微米 aum i¼m ƒem ¦im \uFFFDm "},
      {SizeUnit::mm, " mm millimeter millimeters millimetre millimetres milimetros мм 毫米 "},
      {SizeUnit::nm, " nm нм "},
      {SizeUnit::inch, " in inch inches pulg "},
      {SizeUnit::mesh, " mesh astm 目 目数 "},
      {SizeUnit::tyler, " tyler "},
      {SizeUnit::bs, " bs bss "},
      {SizeUnit::phi, " phi φ ϕ "}};
  const std::string spaced = " " + std::string(word) + " ";
  for (const auto& [unit, words] : spellings) {
    if (!word.empty() && word.find(' ') == npos && words.find(spaced) != npos) return unit;
  }
  return std::nullopt;
}

std::optional<double> percentileNamed(std::string_view label) {
  if (label.size() > 60) return std::nullopt;
  const std::string text = foldText(label);
  if (holds(text, {"phi", "q0", "q2"})) return std::nullopt;
  if (text.starts_with("median")) return 50;
  if (text.empty() || std::string_view("dxp").find(text[0]) == npos) return std::nullopt;
  std::size_t start = text.find("q3=");
  start = start != npos ? start + 3 : text.find_first_not_of("vx([_,; ", 1);
  if (start >= text.size() || !isAsciiDigit(text[start])) return std::nullopt;
  std::string_view rest = std::string_view(text).substr(start, text.find(' ', start) - start);
  const DecimalMark mark = provenDecimalMark(rest);
  double percent = takeWrittenNumber(rest, mark).value_or(0);
  if (percent < 1) percent *= 100;
  if (text[0] == 'x' && text.find("q3=") == npos && percent != static_cast<int>(std::min(percent, 100.0))) {
    percent = static_cast<int>(std::min(percent, 100.0));  // x50,3 is by volume
  } else if (text[0] == 'x' && text.find("q3=") == npos && mark != DecimalMark::unknown) {
    return std::nullopt;  // x50,0 is by number
  }
  if (percent < 5 || percent >= 100) return std::nullopt;  // D[4,3] and p3 are no percentiles
  return percent;
}

Words wordsOf(std::string_view original) {
  const std::string text = foldText(original.substr(0, 240));
  Words words{unitIn(text)};
  markStems(text, words);
  words.edge = edgeOf(words);
  words.numbered = words.numbered || holds(text, {"#", "n°", "nº", "№"});
  words.percent = words.percent || holds(text, {"%"});
  words.amount = words.amount || holds(text, {"p3", "q3"});
  words.gross = words.gross || holds(text, {"+"});
  words.passing = words.passing || holds(text, {"% <", "%<", "< %", "<%", ". <", "cum <", "cum<"});
  words.retained = words.retained || holds(text, {"% >", "%>", "> %", ">%", ". >", "1-q3"});
  words.byNumber = (words.byNumber && !words.byMass && !words.sample && !words.massUnit) ||
                   holds(text, {"q0 ", "p0 ", "q0(", "q0[", "q2 [", "q1 ["}) || text == "q0";
  words.perSize = holds(text, {"/um", "/mm"});
  words.statistic = words.statistic || percentileNamed(original) || holds(text, {"4,3", "4, 3", "3,2", "3, 2"});
  return words;
}

}  // namespace gibbsflow::sizes
