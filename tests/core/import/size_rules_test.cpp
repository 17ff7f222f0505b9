#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <random>

#include "tests/core/import/sheets.hpp"
#include "tests/support/testing.hpp"

// Unless a median is given, each sheet is one analysis: 95, 80, 50, 25 and 10 % pass 150, 106, 75, 53 and 38 µm.
namespace gibbsflow::testing {
namespace {

const SizeOptions inMicrons{SizeUnit::um};

TEST_CASE("size rules: a sample's name says nothing of its values") {
  for (const std::string name :
       {"Tank G",       "G",         "Number 2 tank",    "Area 5",     "Surface sample", "Cyclone oversize",
        "Oversize",     "Underflow", "Screen undersize", "Screen 2",   "Pass 2",         "Retained sample",
        "Day shift",    "Day",       "Full tank",        "Pan filter", "Seed + fines",   "10% seed",
        "Sand <2 mm",   "Mesh 3",    "Summer",           "Counter 1",  "Log pond",       "Q2",
        "P3",           "D50 tank",  "Gross Point",      "Cum 1",      "Tank kg-2",      "Classifier feed",
        "Density plant"}) {
    const SizeOptions named{.unit = SizeUnit::um, .sample = name};
    checkSheet(fmt::format("Sample,38,53,75,106,150,212|F,2,10,45,75,95,100|{},10,25,50,80,95,100", name), "", named);
    checkSheet(fmt::format("Size (µm),F,{}|38,2,10|53,10,25|75,45,50|106,75,80|150,95,95|212,100,100", name), "",
               named);
    checkSheet(fmt::format("Size (µm);{};F|150;5;1|106;15;9|75;30;40|53;25;30|38;15;10|pan;10;10", name));
    checkSheet(fmt::format("Sample,{}|Size (µm),Value|38,10|53,25|75,50|106,80|150,95|212,100", name));
  }
  checkSheet("Size (µm),Number 2 tank (% passing)|38,10|53,25|75,50|106,80|150,95");
  checkSheet("Size (µm),Passing A|38,10|53,25|75,50|106,80|150,95");
  checkSheet("Size (µm),Area 5 cumulative retained|38,90|53,75|75,50|106,20|150,5");
  checkSheet("Sample,Sieved sand 2 mm|Size,% passing|38,10|53,25|75,50|106,80|150,95", "µm was assumed");
}

TEST_CASE("size rules: names may follow the sizes") {
  const SizeOptions product{.unit = SizeUnit::um, .sample = "Product"};
  checkSheet("No,38,53,75,106,150,212,Sample Name|1,5,30,70,90,98,100,Seed|2,10,25,50,80,95,100,Product", "", product);
  checkSheet("38;53;75;106;150;212|5;30;70;90;98;100;Seed|10;25;50;80;95;100;Product", "", product);
  checkSheet(
      "Date,150,106,75,53,38,Pan,Operator,Stream|2031-03-02,1,9,40,30,10,10,A,Seed|2031-03-02,5,15,30,25,15,10,A,"
      "Product",
      "", product);
  checkSheet(
      "Lab,38,53,75,106,150,212,d50,Probe,Note|N,5,30,70,90,98,100,63,Seed,ok|N,10,25,50,80,95,100,75,Product,ok", "",
      product);
  checkSheet("Size,%,%|38,5,10|53,30,25|75,70,50|106,90,80|150,98,95|Sample,Seed,Product", "", product);
  checkSheet(
      "size,mass_g,sample|150,1,Seed|75,9,Seed|38,4,Seed|0,2,Seed|150,10,Product|106,30,Product|75,60,Product|"
      "53,50,Product|38,30,Product|0,20,Product",
      "", product);
}

TEST_CASE("size rules: a distribution by number, length or area becomes one by mass") {
  // Hatch and Choate: the median of a log-normal powder by mass is exp(k ln²σ) times that on the other basis.
  const double lnSigma = std::log(1.5);
  std::string rows;
  for (int i = 0; i <= 120; ++i) {
    const double size = std::pow(10, i / 40.0);
    rows += fmt::format("|{:.5f},{:.9f}", size, 50 * std::erfc(-std::log(size / 30) / lnSigma / std::sqrt(2)));
  }
  const auto check = [&](const std::string& top, int power, const SizeOptions& options = {}) {
    CAPTURE(top);
    const SizeSample sample = readSheet(top + rows, options);
    CHECK(sample.curve.percentile(0.5).value_or(0) == within(2e-3, 30 * std::exp(power * lnSigma * lnSigma)));
    CHECK(contains(said(sample, Severity::warning), "converted to mass") == (power > 0 && !options.basis));
  };
  const std::string plain = "Size (µm),Undersize (%)";
  for (const std::string heading : {"Number (%)", "Cum. number %", "Q0 [%]", "Seed % by number", "Anzahl %", "個数(%)"})
    check("Size (µm)," + heading, 3);
  for (const std::string line :
       {"Distribution Base,Number", "Distribution type: Number", "Weighting,,number", "Mengenart,Q0",
        "Number distribution", "Particle size distribution by number", "Sample,Seed,Result type,Number",
        "Sample,Basis|Seed,Number", "Number-weighted PSD", "Distribution basis,Particle count"})
    check(line + "|" + plain, 3);
  for (const std::string top : {"Size (µm),Area %", "Size (µm),Q2 [%]", "Basis,Surface area|Size (µm),% passing"})
    check(top, 1);
  check("Distribution Base,Length|" + plain, 2);
  for (const std::string line : {"Distribution Base,Volume", "Record Number,67", "Sample type,Surface", "Area,North",
                                 "Surface weighted mean,28", "Number of measurements,3", "Sample,Number"})
    check(line + "|" + plain, 0);
  check(plain, 3, {.basis = SizeBasis::number});
  check("Size (µm),Number (%)", 0, {.basis = SizeBasis::mass});
  checkRefused("Size (µm),Intensity (%)" + rows, "scattered light");

  // One particle of 40 µm weighs as much as eight of 20, or 64 of 10.
  checkMedian("From (µm),To (µm),No. of particles|7.0711,14.142,64|14.142,28.284,8|28.284,56.569,1", 20, "by number");
  checkMedian("Size (µm),Count,Cumulative %|7.0711,0,0|14.142,64,87.671|28.284,8,98.630|56.569,1,100", 20, "by number");
  checkSheet("Size (µm),Number %,Volume %|150,0.1,5|106,0.9,15|75,4,30|53,10,25|38,20,15|pan,65,10");
  const std::string records =
      "Name,Result type,38,53,75,106,150,212|A,Number,50,80,95,99,100,100|B,Volume,10,25,50,80,95,100";
  checkSheet(records, "", {.unit = SizeUnit::um, .sample = "B"});
  CHECK(readSheet(records, {.sample = "A"}).basis == SizeBasis::number);
}

TEST_CASE("size rules: +x is cumulative retained and -x cumulative passing") {
  for (const char* text : {
           "Date,+150 um,+106 um,+75 um,+53 um,-53 um,-38 um|2031-03-02,5,20,50,75,25,10",
           "Date,-38 um,-53 um,+53 um,+75 um,+106 um,+150 um|2031-03-02,10,25,75,50,20,5",
           "Date;%+150µm;%+106µm;%+75µm;%-53µm;%-38µm|02.03.2031;5,0;20,0;50,0;25,0;10,0",
           "Sample,-53 µm (%),+150 µm (%),-38 µm (%),+75 µm (%),+106 µm (%)|A,25,5,10,50,20",
           "Size (µm),Product|+150,5|+106,20|+75,50|+53,75|-53,25|-38,10",
           "Size (µm),%|150,5|106,20|75,50|53,75|-53,25|-38,10",
           "Size (mm),wt%|>0.150,5|>0.106,20|<0.075,50|<0.053,25|<0.038,10",
           "Fraction,Value|plus 100 mesh,5|plus 140 mesh,20|plus 200 mesh,50|minus 270 mesh,25|minus 400 mesh,10",
           "Shift,+100#,+140#,+200#,+270#,+400#,-400#|Day,5,20,50,75,90,10",
           "Lot,Retained 150 µm,Retained 106 µm,Passing 75 µm,Passing 53 µm,Passing 38 µm|7,5,20,50,25,10",
           "Size (µm),Product|+150,0.05|+106,0.2|+75,0.5|-53,0.25|-38,0.1",
           "Size (µm),% retained|150,5|106,20|75,50|53,75|38,90|Pan,10",
           "Size (µm),%|+150,5|+106,15|+75,30|+53,25|-53,25|-38,10",
       }) {
    checkSheet(text);
  }
  checkRefused("Date,+150 um,+106 um,+75 um,+53 um,-53 um,-38 um|2031-03-02,5,20,50,75,45,10", "contradict");
  checkRefused("Size (µm),%|+150,5|+106,60|+75,50|+53,75|-53,25", "contradict");
  checkSheet("Date,+150 um,+106 um,+75 um,+53 um,+38 um,d50,-20 um|2031-03-02,5,20,50,75,90,75,2", "-20 um");
}

TEST_CASE("size rules: values that fit two readings say which was taken") {
  const double asCumulative = 45 * std::pow(75.0 / 45, 15.0 / 40);
  const double asShares = 45 * std::pow(75.0 / 45, 50.0 / 65);
  const std::string rows = "|150,2|106,8|75,25|45,65";
  for (const std::string heading : {"Oversize %", "% coarser", "% >", "Over (%)", "Überkorn %"})
    checkMedian("Size (µm)," + heading + rows, asCumulative, "--values shares");
  checkMedian("Size (µm),%|+150,2|+106,8|+75,25|+45,65", asCumulative, "--values shares");
  checkMedian("Sample,+150 µm,+106 µm,+75 µm,+45 µm|A,2,8,25,65", asCumulative, "--values shares");
  for (const std::string heading : {"Retained %", "Mass %", "Seed"})
    checkMedian("Size (µm)," + heading + rows, asShares, "--values retained");
  checkMedian("Size (µm),Cum. % retained" + rows, asCumulative);
  checkMedian("Sieve (µm),Individual % retained" + rows, asShares);
  checkMedian("Size (µm),Retained %" + rows + "|Total,100", asShares);
  checkMedian("Size (µm),Oversize %" + rows, asShares, "", {.values = SizeValues::shares});
  checkMedian("Size (µm),A,B|150,2,5|106,8,30|75,25,70|45,65,100", asCumulative);
  checkMedian("Size (µm),% passing|20,5|45,15|75,30|106,50", 106);
}

TEST_CASE("size rules: one printed percentile settles the edge") {
  for (const double shift : {0.0, 0.5, 1.0}) {
    std::string rows;
    const auto passing = [](double i) {
      return 50 * std::erfc(-std::log(std::pow(1.136, i) * 8 / 80) / 0.4 / std::sqrt(2));
    };
    for (int i = 0; i < 34; ++i)
      rows += fmt::format("|{:.2f},{:.4f}", 8 * std::pow(1.136, i + shift), passing(i + 1) - passing(i));
    for (const std::string top : {"Dx (50),80|Size Classes (µm),Volume Density (%)",
                                  "Median size,80 µm|Diameter (µm),q (%)", "x90 = 133.6 µm|Größe (µm),Dichte (%)"}) {
      checkMedian(top + rows, 80);
    }
    CHECK(contains(said(readSheet("Size (µm),Volume density (%)" + rows), Severity::warning), "--edge lower or upper"));
  }
}

TEST_CASE("size rules: numbers before the table are not its sizes") {
  const std::string table = "|10,2.1,1.9|14,2.5,2.6|20,3.6,3.7|28,2.7,2.6|40,1.2,1.4|56,0.5,0.9|80,0.2,0.3|113,,";
  for (const std::string top :
       {"Station,A,B|Level,-12,-15|Diameter,,", "Depth,10,20,40,80|Share,10,20,30,40|Size,A,B",
        "Run,1,2,3,4,5|Obscuration,5,10,15,30,40|Korngröße,,", "Record,Time|1,10|2,30|3,60|4,100|Diameter,A,B",
        "Level,-0.5,-1.5,-4,-9|Count,40,30,20,10|Taille,A,B"}) {
    checkMedian(top + table, std::sqrt(20.0 * 28), "µm was assumed");
  }
  CHECK(readSheet("Station,A,B|Level,-12,-15|Diameter,," + table, {.sample = "B"}).name == "B");
  checkSheet("Depth,12,30,41,77|Water,10,20,30,40|Sample,38,53,75,106,150,212|A,10,25,50,80,95,100", "", inMicrons);
}

TEST_CASE("size rules: a missing class is named, and found from the total") {
  for (const std::string gap : {"n/a", "", "-", "NaN", "#N/A", "n.d.", "lost", "not measured", "?", "9999"}) {
    checkSheet(fmt::format("Sieve (µm),Retained (g)|150,10|106,30|75,{}|53,50|38,30|Pan,20|Total,200", gap),
               "at 75 is missing");
    checkSheet(fmt::format("Sieve (µm);Retained (%)|150;5|106;15|75;30|53;{}|38;15|Pan;10", gap), "at 53 is missing");
  }
  checkSheet("Sample mass (g),200|Sieve (µm),Mass (g)|150,n/a|106,30|75,60|53,50|38,30|Pan,20", "at 150 is missing");
  checkSheet("Sample,150 µm,106 µm,75 µm,53 µm,38 µm,Pan,Total|A,10,n/a,60,50,30,20,200", "missing");
  checkSheet("Sieb (µm);Masse (g)|Boden;20|38;30|53;50|75;k.A.|106;30|150;10|Summe;200", "missing");
  checkSheet("Sieve (µm),Retained (g)|150,10|106,30|75,60|53,50|38,30|Pan,n/a|Total,200", "finer than 38");
  checkSheet("Sieve (µm),Retained (g)|150,10|106,30|75,60|53,50|38,30|Pan,20|Total,230", "total is 230");
  checkSheet("Sieve (µm),Retained (g)|150,10|125,n/a|106,30|75,60|53,50|38,30|Pan,20", "125");
  checkSheet("Sieve (µm),Retained (g)|150,10|125,n/a|106,30|75,60|53,50|38,30|Pan,20|Total,200");
  checkSheet("Sieve (µm),A|150,10|106,30|75,60|53,50|38,30|Pan,20|Loss,0.5|Total,200.5");
  checkSheet("Sieve (µm),Mass (g),% passing|150,10,95|106,n/a,80|75,60,50|53,50,25|38,30,10|Pan,20,0");
  checkSheet("Sieve (µm),Mass (g)|212,<0.1|150,10|106,30|75,60|53,50|38,30|Pan,20");
}

TEST_CASE("size rules: no value outside the measured range is a gap") {
  for (const std::string gap : {"NaN", "nan", "#N/A", "null", "NA", "-", "#DIV/0!"}) {
    checkSheet(fmt::format("Size (µm),1,2,38,53,75,106,150,5000|A,{0},{0},10,25,50,80,95,{0}", gap),
               "assumed to be cumulative");
    checkMedian(fmt::format("Size (µm),Volume %|1,{0}|20,5|45,25|75,40|106,20|150,8|212,2", gap), 89.163);
    checkMedian(fmt::format("Size (µm),A|1,{0}|2,{0}|5,{0}|10,{0}|45,30|75,40|106,30|150,{0}|212,{0}", gap), 89.163);
  }
  CHECK(contains(said(readSheet("Size (µm),%|1,NaN|45,30|75,40|106,30|150,0"), Severity::notice), "at 1 (\"NaN\")"));
}

TEST_CASE("size rules: a pan may be rounded") {
  const double d50 = 125 * std::pow(2, 17.0 / 45);
  for (const std::string pan : {"<0.063", "< 0.06", "-0.063", "<63 µm", "<0.062", "under 0.063", "Pan (<0.063)"}) {
    checkMedian("Sieve (mm),Mass (g)|0.5,2|0.25,20|0.125,45|0.0625,25|" + pan + ",8", d50);
    checkMedian("Sieve (mm),Mass (g)|" + pan + ",8|0.0625,25|0.125,45|0.25,20|0.5,2", d50);
    checkMedian("Sieve (mm),0.5,0.25,0.125,0.0625," + pan + "|A,2,20,45,25,8", d50);
  }
  checkMedian("Class (mm),%|>0.5,2|0.25-0.5,20|0.125-0.25,45|0.0625-0.125,25|<0.063,8", d50);
  checkMedian("Size (mm),%|+0.5,2|+0.25,20|+0.125,45|+0.0625,25|-0.063,8", d50);
  checkRefused("Sieve (mm),Mass (g)|0.5,2|0.25,20|0.125,45|0.0625,25|<0.1,8", "out of order");
}

TEST_CASE("size rules: statistics alone are usable, and said to be coarse") {
  for (const char* text : {
           "d10,30|d50,75|d90,140",
           "Sample,Seed|Dv(10) (µm),30|Dv(50) (µm),75|Dv(90) (µm),140|Span,1.47",
           "D10;0,030;mm|D50;0,075;mm|D90;0,140;mm",
           "d10 = 30 µm|d50 = 75 µm|d90 = 140 µm",
           "d10: 30 µm, d50: 75 µm, d90: 140 µm",
           "d10,30,d50,75,d90,140",
           "Sample,d10 (µm),d50 (µm),d90 (µm),Span|A,30,75,140,1.7|B,32,77,150,1.8|C,35,80,160,1.9|D,37,88,170,2",
           "Sample,Dv10 (µm),Dv50 (µm),Dv90 (µm)|A,30,75,140|B,32,77,150",
           "D90,D50,D10|mm,mm,mm|0.14,0.075,0.03",
           "% <,Size (µm)|10,21.3|25,44.1|50,75|75,101.9|90,140.4",
           "Percentile,Size (µm)|10,21.3|50,75|90,140.4",
           "Percentile,10,50,90|Size (µm),32,75,140",
           "Date,d50,-45 µm,+150 µm|2031-03-02,75,10,5",
           "Size (µm),% passing|37.5,10|150,90",
           "Size (µm),% passing|45,10|75,50|150,90",
           "Size (µm),37.5,150|% passing,10,90",
           "passing_37.5,passing_150|10,90",
           "-37.5 µm,10 %|+150 µm,10 %",
           "Size (µm),% <|0.75,7|7.5,20|75,50|750,100",
       }) {
    checkMedian(text, 75, "coarse");
  }
  checkMedian("Statistic,A,B|d10 (µm),20,30|d50 (µm),60,75|d90 (µm),100,140", 75, "coarse", {.sample = "B"});
  checkMedian("d10,d50,d90,Sample|20,60,100,A|30,75,140,B", 75, "coarse", {.sample = "B"});
  checkMedian("d10,30|d50,75|d90,140", 75'000, "coarse", {SizeUnit::mm});
  checkMedian("d10,n/a|d50,75|d90,140", 75, "\"d10\"");
  CHECK(readSheet("d10,30|d50,75|d90,140").curve.percentile(0.9) == 140);
  checkRefused("d10,80|d50,75|d90,140", "contradict");
  checkRefused("Sample,d50 (µm),-45 µm|A,75,60", "contradict");
  checkRefused("Distribution base,Number|d10,30|d50,75|d90,140", "not by mass");
}

TEST_CASE("size rules: columns that contradict each other are refused") {
  const auto sheet = [](const std::string& heading, const std::array<int, 6>& more) {
    return fmt::format("Sieve (µm),Retained (g),{}|150,10,{}|106,30,{}|75,60,{}|53,50,{}|38,30,{}|Pan,20,{}", heading,
                       more[0], more[1], more[2], more[3], more[4], more[5]);
  };
  for (const std::string& text :
       {sheet("% passing", {95, 80, 60, 25, 10, 0}), sheet("Cum. % retained", {20, 40, 70, 85, 95, 100}),
        sheet("Retained (%)", {15, 5, 30, 25, 15, 10}), sheet("% passing", {95, 80, 5, 25, 10, 0}),
        sheet("% retained", {5, 15, 60, 25, 15, 10})}) {
    checkRefused(text, "contradict each other");
    checkSheet(text, "contradict each other", {.sample = "Retained (g)"});
  }
  checkRefused("Size (µm),38,53,75,106,150|Passing %,10,25,50,80,95|Cumulative retained %,90,75,30,20,5", "contradict");
  const std::string two =
      ",A,,B,|Size "
      "(µm),g,%,g,%|150,2,21,10,5|106,18,9,30,15|75,80,20,60,30|53,60,30,50,25|38,20,10,30,15|pan,20,10,20,10";
  checkRefused(two, "contradict", {.sample = "A"});
  checkSheet(two, "", {.sample = "B"});
  checkRefused("Mesh,Size (µm),Mass (g)|100,150,10|140,106,30|200,75,60|400,53,50|400,38,30|Pan,,20", "mesh 400");
  checkSheet(sheet("Fe %", {60, 61, 62, 60, 58, 55}));
  checkSheet("Sieve (µm),Retained (g),% passing|150,10,95|106,30,80|75,60,50|53,50,25|38,30,10|Pan,2,", "differ");
}

TEST_CASE("size rules: what is left out is named") {
  const auto notices = [](const std::string& text) { return said(readSheet(text), Severity::notice); };
  const std::string rows = "|150,10,1|106,30,7|75,60,3|53,50,9|38,30,2|Pan,20,4";
  CHECK(contains(notices("Sieve (µm),Mass (g),Fe" + rows), "\"Fe\""));
  CHECK(contains(notices("Sieve (µm),Mass (g),Time" + rows), "column C (\"Time\")"));
  CHECK(contains(notices("Sieve (µm),Mass (g),B|150,10|106,30,7|75,60|53,50|38,30|Pan,20"), "column C (\"B\")"));
  CHECK(contains(notices("Sieve (µm),Mass (g)|150,10|106,30|75,60|53,50|38,30|Pan,20|Debris,3"), "row 8 (\"Debris\")"));
  checkSheet("Size (µm),q (%),Undersize (%)|NaN,4,4|38,6,10|53,15,25|75,25,50|106,30,80|150,15,95|212,5,100", "row 2");
  const std::string remark = "Size (µm),% passing|150,95|106,80|75,50|wet sieved from here|53,25|38,10";
  checkSheet(remark);
  CHECK(contains(notices(remark), "row 5"));
  checkSheet("Size (µm),% passing|150,95|106,80|75,50|53,25|38,10||Mesh,% passing|100,90|200,40|325,9", "--sample");

  const SizeSample clean =
      readSheet("No.,Sieve (µm),Mass (g),% passing|1,150,10,95|2,106,30,80|3,75,60,50|4,Pan,100,0|,Total,200");
  CHECK(clean.messages.empty());
  for (const std::string part : {"rule \"stated unit\"", "column C (\"Mass (g)\")", "column A", "row 6 (\"Total\")"}) {
    CAPTURE(part);
    CHECK(std::ranges::any_of(clean.understood, [&](const std::string& line) { return contains(line, part); }));
  }
}

TEST_CASE("size rules: numbers that are in order by chance hide none of many samples") {
  constexpr std::size_t count = 400;
  std::mt19937 random(3);
  std::string wide = "Sample,20,45,75,106,150";
  std::string signs = "Record,+150 um,+75 um,+45 um,-45 um";
  std::string tall = "sample,size_um,mass_g";
  std::string statistics = "Sample,d10 (um),d50 (um),d90 (um)";
  for (std::size_t i = 1; i <= count; ++i) {
    std::array<unsigned long, 4> v;
    for (std::size_t j = 0; j < v.size(); ++j) v[j] = (j > 0 ? v[j - 1] : 0) + 1 + random() % (j > 0 ? 12 : 60);
    wide += fmt::format("\nS{},{},{},{},{},100", i, v[0], v[1], v[2], v[3]);
    signs += fmt::format("\n{},{},{},{},{}", i, v[0], v[1], v[2], 100 - v[2]);
    tall += fmt::format("\nS{0},150,{1}\nS{0},75,{2}\nS{0},38,{3}\nS{0},0,2", i, v[0], v[3], v[1]);
    statistics += fmt::format("\nS{},{},{},{}", i, v[0], v[2], v[3]);
  }
  for (const std::string& text : {wide, signs, tall, statistics}) {
    CAPTURE(text.substr(0, 60));
    const SizeAnalysis analysis = parseSizeAnalysis(text, "many");
    CHECK(analysis.samples.size() == count);
    CHECK(std::ranges::none_of(analysis.samples, &SizeSample::doubtful));
  }
  checkSheet("Size (µm),Fine,Coarse|38,60,10|53,70,25|75,85,50|106,95,80|150,100,95", "", {.sample = "Coarse"});
  checkSheet("Size (µm),A,B|38,10,9|53,25,24|75,50,45|106,80,70|150,95,90|212,100,100");
}

}  // namespace
}  // namespace gibbsflow::testing
