#include "core/import/sizes/vocabulary.hpp"

#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include "core/base/text/folding.hpp"
#include "core/base/text/written_number.hpp"
#include "core/import/cell_words.hpp"

namespace gibbsflow::sizes {
namespace {

constexpr std::size_t npos = std::string_view::npos;

constexpr std::size_t longestHeading = 240;  // bytes
constexpr std::size_t longestPercentile = 60;

struct Meaning {
  bool Words::*flag;
  /// Folded. One that ends in * may be a part of a word, and so may one of several letters in another script.
  std::string_view stems;
};

constexpr Meaning meanings[] = {
    {&Words::size,
     "size sizes class classes sizeclass* particlesize* grainsize* klasse* diam diamet* durchmesser* grosse* groesse* "
     "korngr* apertur* opening* maschenweite* taille* ouvertur* maille* tamano* tamanho* abertura* dimensi* granulom* "
     "grootte* storlek* rozmiar* srednica channel* kanal* edge edges xo xu размер диаметр крупност класс 粒径 粒度 "
     "径级 "
     "直径 粒级 粒子径 目開 입경 입도"},
    {&Words::sieve,
     "sieve* screen screens screensize sieb siebe siebw* siebgr* siebo* tamis tamiz tamices malla* peneira* malha* "
     "setacc* vaglio zeef sito sikt elek сито сита 筛孔 筛网 ふるい"},
    {&Words::lower, "lower low lo min from unten unter untere* untergrenze von xu inferi* нижн 下限"},
    {&Words::upper, "upper high hi max oben ober obere* obergrenze bis xo superi* верхн 上限"},
    {&Words::middle,
     "mid middle midpoint centre center mean average mitte klassenmitte mittl* moyen* medio xm средн 平均"},
    {&Words::numbered, "no nr number"},
    {&Words::pan,
     "pan pans bottom base fines receiver undersize rest remainder residu* boden* schale* auffang* fond fondo fundo "
     "bandeja plato prato charola ciego finos bodem botten dno tava поддон дно 底盘 筛底 底盤 受皿 受け皿"},
    {&Words::total,
     "total totals totale sum summe somme suma soma somma gesamt* totaal razem initial einwaage итого сумма всего 合计 "
     "总计 合計"},
    {&Words::loss, "loss losses verlust* perte* perdida* perda*"},
    {&Words::sample, "sample* name id probe* echantillon* muestra* amostra* campione monster проба образец 样品 試料"},
    {&Words::percent, "pct pc perc percentage* percent percents prozent* pourcent* porcent* процент 百分"},
    {&Words::massUnit, "g gm gms gr kg mg lb lbs gram grams gramm gramme grammes gramos gramas г кг 克"},
    {&Words::byMass,
     "mass masses masse massen* masa massa weight weights wt gewicht* poids peso vol volum* масса 质量 重量 体积 体積"},
    {&Words::amount, "share shares anteil* net netto amount выход доля 含量"},
    {&Words::perClass,
     "freq frequen* frecuen* haufig* diff differential incremental individual partial parcial partiel chan 区间 微分 "
     "頻度"},
    {&Words::passing,
     "unter unterkorn kleiner pass passing* passed finer under undersize* below smaller less through minus durchgang* "
     "passant* tamisat* pasa pasante* passa doorval przesiew проход 通过 筛下 通過"},
    {&Words::retained,
     "ret retain* ruckstand* rueckstand* refus retenu* retenid* retid* trattenut* zeefrest остат 筛余 残留"},
    {&Words::coarser, "oversize* over coarser above larger greater plus uber uberkorn grosser 筛上"},
    {&Words::cumulative,
     "cum cumm cumul* cummul* kum kumul* acum acumul* summe summen* durchgangssumme ruckstandssumme накоплен суммарн "
     "полный 累计 累积 積算 累積 누적"},
    {&Words::gross, "gross brutto* brut bruto with full loaded брутто 毛重"},
    {&Words::tare, "tare tara empty leer leergewicht vide vacio vazia тара 皮重"},
    {&Words::byNumber, "number* count counts anzahl* nombre numero количеств 数量 个数 個数"},
    {&Words::byLength, "length lange longueur"},
    {&Words::byArea, "area surface oberflache* flache* superficie 面积 面積"},
    {&Words::byIntensity, "intensity intensitat"},
    {&Words::perLogSize, "dichte* densit* densidad* dlog dlogd dlogx dln dlnd dlnx log lg 密度"},
    {&Words::statistic,
     "tile percentil* median* mode modal span std stdev deviation varian* skew skewness kurtosis uniformity sauter "
     "obscuration mittelwert"},
    {&Words::unrelated,
     "time zeit temps tiempo date datum year hour hours minute minutes day days depth tiefe temp temperat* ph rpm "
     "price "
     "speed pressure wavelength moisture record"},
};

constexpr std::string_view joiningWords =
    "of on the by per and or than each all to at for de du des la le en el del da do der die das im auf nach als pro "
    "par por particle particles dry soil material value values distribution fraction fractions relative rel weighted "
    "based basis unit units are q x dv dw dn";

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
  bool isPart;
};

/// By first byte, since a table may have thousands of headings.
const std::array<std::vector<Stem>, 256>& allStems() {
  static const auto stems = [] {
    constexpr std::size_t twoCyrillicLetters = 4;  // bytes
    std::array<std::vector<Stem>, 256> index;
    for (const Meaning& meaning : meanings) {
      forEachWord(meaning.stems, [&](std::string_view stem) {
        const auto first = static_cast<unsigned char>(stem[0]);
        const bool starred = meaning.stems.substr(stem.end() - meaning.stems.begin()).starts_with('*');
        index[first].push_back({stem, meaning.flag, starred || (first >= 0x80 && stem.size() > twoCyrillicLetters)});
      });
    }
    return index;
  }();
  return stems;
}

/// Whether the word has any stem.
bool markStems(std::string_view word, Words& words) {
  bool found = false;
  for (std::string_view rest = word; !rest.empty(); rest.remove_prefix(1)) {
    for (const Stem& stem : allStems()[static_cast<unsigned char>(rest[0])]) {
      if (stem.isPart ? rest.starts_with(stem.text) : word == stem.text) found = words.*stem.flag = true;
    }
  }
  return found;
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

std::optional<SizeBasis> basisOf(const Words& words, std::string_view text) {
  for (std::size_t at = text.find_first_of("pq"); at != npos; at = text.find_first_of("pq", at + 1)) {
    const std::optional<SizeBasis> basis = symbolBasis(text.substr(at));
    if (basis && (at == 0 || !isLetter(text[at - 1]))) return basis;
  }
  if (words.byMass || words.massUnit) return SizeBasis::mass;
  if (words.sample || words.sieve || words.unrelated) return std::nullopt;  // "Sample number"
  if (words.byArea) return SizeBasis::area;
  const bool countsParticles = stripSpaces(text) == "particles" || (words.numbered && holds(text, {"particles"}));
  if (words.byNumber || countsParticles) return SizeBasis::number;
  return words.byLength && !words.unit ? std::optional(SizeBasis::length) : std::nullopt;
}

}  // namespace

bool isVocabulary(std::string_view word) {
  Words words;
  return markStems(word, words) || isAmongWords(word, joiningWords) || sizeUnitNamed(word);
}

std::optional<SizeBasis> symbolBasis(std::string_view text) {
  constexpr SizeBasis byIndex[] = {SizeBasis::number, SizeBasis::length, SizeBasis::area, SizeBasis::mass};
  if (text.size() < 2 || (text[0] != 'p' && text[0] != 'q') || text[1] < '0' || text[1] > '3') return std::nullopt;
  const SizeBasis basis = byIndex[text[1] - '0'];
  const std::string_view rest = stripSpaces(text.substr(2));
  // P1 and Q2 alone are more often a pump and a quarter.
  const bool asFunction = rest.starts_with('[') || rest.starts_with('/') || rest.starts_with("(x");
  const bool usual = basis == SizeBasis::mass || basis == SizeBasis::number;
  const bool qualified = rest.starts_with('(') || rest.starts_with('%') || rest.starts_with('l') || rest == "*";
  return asFunction || (usual && (qualified || (text[0] == 'q' && rest.empty()))) ? std::optional(basis) : std::nullopt;
}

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
  for (const auto& [unit, words] : spellings) {
    if (isAmongWords(word, words)) return unit;
  }
  return std::nullopt;
}

std::optional<double> percentileNamed(std::string_view label) {
  constexpr double leastPercentile = 5;  // D[4,3] and p3 are none
  if (label.size() > longestPercentile) return std::nullopt;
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
  if (percent < leastPercentile || percent >= 100) return std::nullopt;
  return percent;
}

Words wordsOf(std::string_view original) {
  const std::string text = foldText(original.substr(0, longestHeading));
  Words words{unitIn(text)};
  forEachWord(text, [&](std::string_view word) { markStems(word, words); });
  words.edge = edgeOf(words);
  words.numbered = words.numbered || holds(text, {"#", "n°", "nº", "№"});
  words.percent = words.percent || holds(text, {"%"});
  words.basis = basisOf(words, text);
  words.byNumber = words.basis.value_or(SizeBasis::mass) != SizeBasis::mass;
  words.amount = words.amount || words.byMass || words.perClass || (words.basis && holds(text, {"p3", "q3"}));
  words.total = words.total || words.loss;
  words.gross = words.gross || holds(text, {"+"});
  words.cumulative = words.cumulative || holds(text, {"1-q3"});
  words.passing = words.passing || holds(text, {"% <", "%<", "< %", "<%", ". <", "cum <", "cum<"});
  words.coarser = words.coarser || holds(text, {"% >", "%>", "> %", ">%", ". >", "1-q3"});
  words.retained = words.retained || words.coarser;
  words.perSize = holds(text, {"/um", "/mm"});
  words.statistic = words.statistic || percentileNamed(original) || holds(text, {"4,3", "4, 3", "3,2", "3, 2"});
  return words;
}

}  // namespace gibbsflow::sizes
