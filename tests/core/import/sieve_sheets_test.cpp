#include "tests/core/import/sheets.hpp"
#include "tests/support/testing.hpp"
#include "tests/support/workbook.hpp"

// Every sheet here is the same analysis: 95, 80, 50, 25 and 10 % pass 150, 106, 75, 53 and 38 µm.
namespace gibbsflow {
namespace {

using testing::checkRefused;
using testing::checkSheet;

TEST_CASE("sieve sheets: shares, passing and retained, in either order and any scale") {
  checkSheet("Size (µm),Retained (%)|150,5|106,15|75,30|53,25|38,15|pan,10|Total,100");
  checkSheet("Size (µm),Retained (%)|Pan,10|38,15|53,25|75,30|106,15|150,5");
  checkSheet("size um,mass g|212,0|150,12.5|106,37.5|75,75|53,62.5|38,37.5|0,25");
  checkSheet("size_mm,fraction|0.150,0.05|0.106,0.15|0.075,0.3|0.053,0.25|0.038,0.15|<0.038,0.1");
  checkSheet("Size (µm),% passing|38,10|53,25|75,50|106,80|150,95");
  checkSheet("Size (µm),finer|150,0.95|106,0.8|75,0.5|53,0.25|38,0.1");
  checkSheet("Size (µm),Cum. % retained|150,5|106,20|75,50|53,75|38,90|pan,100");
  checkSheet("Size (µm),% retained|150,5|106,20|75,50|53,75|38,90");
  checkSheet("Size (µm),Cumulative mass retained (g)|150,10|106,40|75,100|53,150|38,180|pan,200");
  checkSheet("Passing,Size [µm]|10%,38|25%,53|50%,75|80%,106|95%,150");
  checkSheet("µm,A|38,10|53,25|75,50|106,80|150,95|212,100");
  checkSheet("Size (µm),Retained (%)|150,5|125,|106,15|75,30|53,25|38,15|pan,10|d50,75");
}

TEST_CASE("sieve sheets: labels of sizes and classes") {
  checkSheet("Fraction,Mass %|+150,5|+106,15|+75,30|+53,25|+38,15|-38,10", "no unit");
  checkSheet("Size fraction (µm),wt%|+150,5|-150+106,15|-106+75,30|-75+53,25|-53+38,15|-38,10");
  checkSheet("Class,%|< 38 µm,10|38 – 53 µm,15|53 – 75 µm,25|75 – 106 µm,30|106 – 150 µm,15|> 150 µm,5");
  checkSheet("Class (µm),% passing|+150,95|-150+106,80|-106+75,50|-75+53,25|-53+38,10|-38,0");
  checkSheet("Class (µm),% passing|0-38,10|38-53,25|53-75,50|75-106,80|106-150,95|150-212,100");
  checkSheet("Size (µm),%|<38,10|<53,25|<75,50|<106,80|<150,95");
  checkSheet("Size (µm),%|<38,10|<53,15|<75,25|<106,30|<150,15|>150,5");
  checkSheet("Size (µm),%|38,10|53,15|75,25|106,30|150,15|>150,5");
  checkSheet("Size (µm),%|>150,5|>106,15|>75,30|>53,25|>38,15|<38,10");
  checkSheet("Sieve,g|1 mm,0|0.15 mm,10|106 µm,30|75um,60|53 microns,50|38 μm,30|Pan (<38),20");
  checkSheet("Sieve,,g|1,mm,0|150,µm,10|106,µm,30|75,µm,60|53,µm,50|38,µm,30|pan,,20");
  checkSheet("From (µm),To (µm),Mass %,Fe %|150,,5,61|106,150,15,62|75,106,30,60|53,75,25,58|38,53,15,57|,38,10,55");
  checkSheet("lower mm,upper mm,%|0.15,0.2,５|0.106,#REF!,15|0.075,0.106,30|0.053,0.075,25|0.038,0.053,15|0,0.038,10");
  checkSheet("d [µm];Anteil [%]|über 150;5|106 bis 150;15|75 bis 106;30|53 bis 75;25|38 bis 53;15|unter 38;10");
  checkSheet("Sample,+150um,+106um,+75um,+53um,-38um|A,5,20,50,75,10");
  checkSheet("upper mm,lower mm,g|0.038,0,20|0.053,0.038,30|0.075,0.053,50|0.106,0.075,60|0.15,0.106,30|1000,0.15,10");
}

TEST_CASE("sieve sheets: mesh numbers") {
  checkSheet("Sieve,% passing|3/8\",100|#4,100|#100,95|#140,80|#200,50|#270,25|#400,10");
  checkSheet("Sieve,Mass (g)|No. 100,10|No. 140,30|No. 200,60|No. 270,50|No. 400,30|Pan,20");
  checkSheet("Mesh,Mass (g)|100,10|140,30|200,60|270,50|400,30|Pan,20");
  checkSheet("Tyler mesh,wt %|+100,5|+150,15|+200,30|+270,25|+400,15|-400,10");
  checkSheet("Sieve,Mass (g)|100,10|140,30|200,60|270,50|400,30|Pan,20", "assumed to be US mesh");
  checkSheet("Sieve,%|#100 (150 µm),5|#140 (106 µm),15|#200 (75 µm),30|#270 (53 µm),25|#400 (38 µm),15|pan,10");
  checkSheet(
      "Sieve no.,Opening (mm),Mass (g)|100,0.15,10|140,0.106,30|200,0.075,60|270,0.053,50|400,0.038,30|Pan,-,20");
}

TEST_CASE("sieve sheets: the phi scale") {
  for (const char* text :
       {"phi,g\n-1,1\n0,4\n1,15\n2,30\n3,30\n4,15\npan,5", "Sample,-1,0,1,2,3,4,5\nA,1,4,15,30,30,15,5"}) {
    CHECK(parseSizeAnalysis(text, "sheet").sample().curve.percentile(0.5) == 250);
  }
}

TEST_CASE("sieve sheets: other languages") {
  checkSheet(
      "Siebanalyse||Maschenweite [mm];Rückstand [g];Durchgang [%]|0,150;10,0;95,0|0,106;30,0;80,0|0,075;60,0;50,0|"
      "0,053;50,0;25,0|0,038;30,0;10,0|Schale;20,0;0,0|Summe;200,0;");
  checkSheet(
      "Tamis (µm);Refus (g);Refus cumulés (g);Refus cumulés (%);Tamisat (%)|150;10;10;5;95|106;30;40;20;80|"
      "75;60;100;50;50|53;50;150;75;25|38;30;180;90;10|Fond;20;200;100;0");
  checkSheet(
      "Malla\tAbertura (micras)\tPeso retenido "
      "(g)|100\t150\t10|140\t106\t30|200\t75\t60|270\t53\t50|400\t38\t30|Fondo\t\t20");
  checkSheet("Размер сита, мкм;Остаток, г|150;10|106;30|75;60|53;50|38;30|Поддон;20");
  checkSheet("筛孔(μm),质量(g)|150,10|106,30|75,60|53,50|38,30|底盘,20|合计,200");
  checkSheet("Seula (µm);Määrä (g)|150;10|106;30|75;60|53;50|38;30|Pohja;20|Yhteensä;200", "assumed to be the pan");
  checkSheet("Seula (µm);Läpäisy|212;100|150;95|106;80|75;50|53;25|38;10");
}

TEST_CASE("sieve sheets: gross masses, tares and assays") {
  checkSheet(
      "Sieve (µm),Mass of sieve (g),Sieve + soil (g),Soil (g),% retained,% finer|150,410,420,10,5,95|"
      "106,395,425,30,15,80|75,380,440,60,30,50|53,372,422,50,25,25|38,366,396,30,15,10|pan,300,320,20,10,0");
  checkSheet("Sieve (µm),Tare (g),Gross (g)|150,410,420|106,395,425|75,380,440|53,372,422|38,366,396|pan,300,320",
             "less the tare");
  checkSheet("Sieve (µm),m1,m2|150,410,420|106,395,425|75,380,440|53,372,422|38,366,396|pan,300,320", "less the tare");
  checkSheet("Sieve (µm),a (g),b (g)|150,210,10|106,230,30|75,260,60|53,250,50|38,230,30|0,220,20", "--sample");
  checkSheet("Size (µm),Mass (g),Au distribution (%)|150,10,30|106,30,25|75,60,20|53,50,10|38,30,10|pan,20,5");
  checkSheet(
      "%,Size(um),,Size(um),%Pass|10,38.0,,212,100|20,48.1,,150,95|30,57.2,,106,80|50,75,,75,50|70,94.4,,53,25|90,133."
      "6,,38,10");
  checkSheet("No,Size (µm),Al2O3,Mass %|1,150,64.1,5|2,106,64.3,15|3,75,64,30|4,53,63,25|5,38,62,15|6,pan,60,10");
}

TEST_CASE("sieve sheets: several samples, however they are arranged") {
  const SizeOptions b{.sample = "b"};
  checkSheet("Size (µm),A,B|150,1,5|106,9,15|75,40,30|53,30,25|38,10,15|pan,10,10", "", b);
  checkSheet("Size (µm),A,B|38,20,10|53,40,25|75,70,50|106,90,80|150,100,95", "", b);
  checkSheet(
      ",A,,B,|Size "
      "(µm),g,%,g,%|150,2,1,10,5|106,18,9,30,15|75,80,40,60,30|53,60,30,50,25|38,20,10,30,15|pan,20,10,20,10",
      "", b);
  checkSheet("Sample,150 µm,106 µm,75 µm,53 µm,38 µm,Pan|A,1,9,40,30,10,10|B,5,15,30,25,15,10", "", b);
  checkSheet(
      "Date,Sample,% passing 38 um,% passing 53 um,% passing 75 um,% passing 106 um,% passing 150 um|"
      "2026-01-01,A,20,40,70,90,99|2026-01-02,B,10,25,50,80,95",
      "", b);
  checkSheet("sample,size_um,mass_g|A,150,1|A,75,9|A,38,4|A,0,2|B,150,10|B,106,30|B,75,60|B,53,50|B,38,30|B,0,20", "",
             b);
  checkSheet(
      "Sample:,A|Size (µm),g|150,1|106,9|75,4|pan,2||Sample:,B|Size (µm),g|150,10|106,30|75,60|53,50|38,30|pan,20", "",
      b);
  checkSheet("Size (µm),A,Size (µm),B|45,20,38,10|63,40,53,25|90,70,75,50|125,100,106,80|,,150,95|,,212,100", "", b);
  checkSheet("A;B|150;1;5|106;9;15|75;40;30|53;30;25|38;10;15|0;10;10", "no unit", b);
  checkSheet("Size (µm),1,2|150,1,5|106,9,15|75,40,30|53,30,25|38,10,15|pan,10,10", "", {.sample = "2"});

  const auto sheet = [](std::initializer_list<int> masses) {
    std::string rows = R"(<row><c t="s"><v>0</v></c><c t="s"><v>1</v></c></row>)";
    const int* mass = masses.begin();
    for (const std::string size : {"150", "106", "75", "53", "38", "0"}) {
      rows += "<row><c><v>" + size + "</v></c><c><v>" + std::to_string(*mass++) + "</v></c></row>";
    }
    return rows;
  };
  const auto parts = testing::workbookParts({sheet({1, 2, 9, 4, 2, 1}), sheet({10, 30, 60, 50, 30, 20})});
  checkSheet(testing::zipArchive(parts), "", {.sample = "Sheet2"});
}

TEST_CASE("sieve sheets: pasted and printed text") {
  checkSheet("Size (µm)\t38\t53\t75\t106\t150|Passing (%)\t10\t25\t50\t80\t95");
  checkSheet(
      "Sieve size (µm)   Mass retained (g)|-------------   -------|  150 µm    10,0|  106 µm    30,0|"
      "   75 µm    60,0|   53 µm    50,0|   38 µm    30,0|  pan      20,0");
  checkSheet("38 10|53 25|75 50|106 80|150 95", "", {SizeUnit::um, SizeValues::passing});
}

TEST_CASE("sieve sheets: whatever is assumed is said") {
  checkSheet("size,passing|0.038,10|0.053,25|0.075,50|0.106,80|0.15,95", "mm was assumed");
  checkSheet("size,passing|0.038,10|0.053,25|0.075,50|0.106,80|0.15,95", "", {SizeUnit::mm});
  checkSheet("Size (µm),% retained|150,5|106,15|75,30|53,25|38,15", "assumed to be finer than 38");
  checkSheet("Size (µm),% retained|150,4.9|106,14.7|75,29.4|53,24.5|38,14.7|pan,9.8", "add up to 98");
  checkSheet("size,passing|38e-6,10|53e-6,25|75e-6,50|106e-6,80|150e-6,95", "metres was assumed");
  checkSheet("Size (µm),Gross (g)|150,10|106,30|75,60|53,50|38,30|pan,20", "container");
  checkSheet("Size (µm),A|38,10|53,25|75,50|106,80|150,95", "assumed to be cumulative passing");
  checkSheet("d50 (µm),90|Size (µm),% passing|38,10|53,25|75,50|106,80|150,95", "prints d50 = 90");
  checkSheet("Size (µm),Wet,Dry|150,1,5|106,9x,15|75,40,30|53,30,25|38,10,15|pan,10,10", "\"9x\" is not a number");
}

TEST_CASE("sieve sheets: a fault is refused at its place") {
  checkRefused("Size (µm),g|150,10|106,3O|75,60|53,50|pan,20", "sheet:3:2: error: \"3O\" is not a number");
  checkRefused("Size (µm),S1,S2|150,1,5|106,#REF!,15|75,40,30|53,30,25|38,10,15|pan,10,10", "#REF!");
  checkRefused("Size (µm),g|150,10|106,-3|75,60|53,50|pan,20", "negative");
  checkRefused("Size (µm);g|150;10|106;1,300|75;60|53;50|pan;20", "thousands");
  checkRefused("Size (µm),g|212,1|150,10|106,30|750,60|53,50|38,30|pan,20", "out of order");
  checkRefused("Size (µm),g|212,1|150,10|106,30|7S,60|53,50|38,30|25,4|pan,20", "7S");
  checkRefused("Size (µm),g|150,10|106,30|75,30|75,30|53,50|38,30|pan,20", "repeated");
  checkRefused("Size (µm),% passing|38,10|53,25|75,20|106,80|150,95",
               "sheet:4:2: error: cumulative passing cannot fall");
  checkRefused("Size (µm),A|38,10|53,25|75,20|106,80|150,100", "cannot fall");
  checkRefused("Size (µm),% passing|38,10|53,25|75,50|106,80|150,120", "above 100");
  checkRefused("Size (µm),% retained|150,5|106,45|75,30|53,45|pan,10", "add up to 135");
  checkRefused("Size (µm),g|150,0|106,0|75,0|pan,0", "zero");
  checkRefused("Sieve,% passing|10,95|20,80|40,50|60,25|100,10", "--unit mesh");
  checkRefused("Size (µm),A,B|38,20,10|53,40,25|75,100,100", "the file has \"A\", \"B\"", {.sample = "C"});
}

TEST_CASE("a table that is no size distribution is refused") {
  for (const char* text : {
           "Nothing but words|and more of them",
           "Sample,Mean (µm),Obscuration (%)|A,70,12|B,75,11|C,80,14",
           "d50,75|Span,1.4",
           "Level,-12,-15,-21,-38|Sounding,11.9,5.8,14.5,13.5",
           "Time (min),Conversion (%)|1,10|2,30|5,60|10,90|20,100",
           "T1.volume,product.d50|2000,70|2500,75|3000,80",
           "year,sales|2020,10|2021,20|2022,30|2023,40",
           "1,10|2,20|3,30|4,40",
       }) {
    checkRefused(text, "no size distribution");
  }
}

}  // namespace
}  // namespace gibbsflow
