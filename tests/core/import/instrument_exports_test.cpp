#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <random>

#include "core/import/size_analysis.hpp"
#include "core/import/table.hpp"
#include "tests/support/testing.hpp"

namespace gibbsflow {
namespace {

using Rows = std::vector<std::vector<std::string>>;
using testing::within;

/// A log-normal powder, as an instrument with 60 channels from 1 to 1000 µm sees it.
struct Powder {
  static constexpr int channels = 60;
  double d50;
  double sigma;

  static double edge(double i) { return std::pow(10, i / 20); }
  double passing(double i) const { return 50 * std::erfc(-std::log(edge(i) / d50) / std::log(sigma) / std::sqrt(2)); }
  double share(int i) const { return passing(i + 1) - passing(i); }
  double d90() const { return d50 * std::pow(sigma, 1.2815516); }
  double d10() const { return d50 * d50 / d90(); }
};

std::string n(double value) {
  return fmt::format("{:.4f}", value);
}

Rows tabulate(Rows rows, int count, const std::function<std::vector<std::string>(int)>& row) {
  for (int i = 0; i < count; ++i) rows.push_back(row(i));
  return rows;
}

Rows transposed(const Rows& rows) {
  Rows result;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    result.resize(std::max(result.size(), rows[i].size()), std::vector<std::string>(rows.size()));
    for (std::size_t j = 0; j < rows[i].size(); ++j) result[j][i] = rows[i][j];
  }
  return result;
}

std::vector<Rows> columnLayouts(const Powder& p) {
  constexpr int count = Powder::channels;
  const Rows percentiles = {{"D10", n(p.d10())}, {"D50", n(p.d50)}, {"D90", n(p.d90())}, {}};
  const auto under = [](Rows top, const Rows& rest) {
    top.insert(top.end(), rest.begin(), rest.end());
    return top;
  };
  using Row = std::vector<std::string>;
  return {
      tabulate({{"Size (µm)", "% Volume In"}}, count + 1,
               [&](int i) {
                 return Row{n(p.edge(i)), i < count ? n(p.share(i)) : ""};
               }),
      tabulate({{"x / µm", "Q3 / %", "xm / µm", "q3lg"}}, count,
               [&](int i) {
                 return Row{n(p.edge(i + 1)), n(p.passing(i + 1)), n(p.edge(i + 0.5)), n(p.share(i) / 5)};
               }),
      tabulate({{"Size(um)", "%Chan", "% Pass"}}, count,
               [&](int i) {
                 return Row{n(p.edge(count - i)), n(p.share(count - i - 1)), n(p.passing(count - i))};
               }),
      tabulate({{"No.", "粒子径(μm)", "頻度(%)", "積算(%)"}}, count,
               [&](int i) {
                 return Row{std::to_string(i + 1), n(p.edge(i + 1)), n(p.share(i)), n(p.passing(i + 1))};
               }),
      tabulate(
          {{"Channel", "Diameter", "Diff.", "Diff."}, {"Number", "(Lower)", "Number", "Volume"}, {"", "um", "%", "%"}},
          count,
          [&](int i) {
            return Row{std::to_string(i + 1), n(p.edge(i)), n(Powder{10, 1.4}.share(i)), n(p.share(i))};
          }),
      tabulate({{"Mid size [mm]", "Volume fraction"}}, count,
               [&](int i) {
                 return Row{fmt::format("{:.4E}", p.edge(i + 0.5) / 1000), fmt::format("{:.4E}", p.share(i) / 100)};
               }),
      tabulate({{"Size Low (um)", "In %", "Size High (um)", "Under %"}}, count,
               [&](int i) {
                 return Row{n(p.edge(i)), n(p.share(i)), n(p.edge(i + 1)), n(p.passing(i + 1))};
               }),
      tabulate({{"Size class", "[µm]", "1-Q3 [%]", "p3 [%]"}}, count,
               [&](int i) {
                 return Row{n(p.edge(i)), n(p.edge(i + 1)), n(100 - p.passing(i + 1)), n(p.share(i))};
               }),
      tabulate({{"Size (µm)", "q3 [%/µm]"}}, count,
               [&](int i) {
                 return Row{n(p.edge(i + 0.5)), n(p.share(i) / (p.edge(i + 1) - p.edge(i)))};
               }),
      // Only the printed percentiles tell where these sizes stand in their classes.
      under(percentiles, tabulate({{"Diameter (µm)", "q (%)"}}, count,
                                  [&](int i) {
                                    return Row{n(p.edge(i + 1)), n(p.share(i))};
                                  })),
      under(tabulate({{"Diameter (µm)", "q (%)"}}, count,
                     [&](int i) {
                       return Row{n(p.edge(i + 0.5)), n(p.share(i))};
                     }),
            percentiles),
      // A printed page: three columns side by side; and each value between its edges.
      tabulate({{"Size (µm)", "% Under", "Size (µm)", "% Under", "Size (µm)", "% Under"}}, 29,
               [&](int i) {
                 Row row;
                 for (int at = i; at < count; at += 29) row.insert(row.end(), {n(p.edge(at)), n(p.passing(at))});
                 return row;
               }),
      tabulate({{"Size (µm)", "Volume In %", "Size (µm)", "Volume In %"}}, count + 1,
               [&](int i) {
                 const int at = i / 2;
                 return i % 2 == 0 ? Row{n(p.edge(at)), "", n(p.edge(at + 30))}
                                   : Row{"", n(p.share(at)), "", n(p.share(at + 30))};
               }),
      tabulate({}, count + 3,
               [&](int i) {
                 const int at = i - i / 21 - 1;
                 return i % 21 == 0 ? Row{"Size (µm)", "Volume %"} : Row{n(p.edge(at)), n(p.share(at))};
               }),
  };
}

std::vector<Rows> rowLayouts(const Powder& p) {
  constexpr int count = Powder::channels;
  using Row = std::vector<std::string>;
  const Powder other{20, 1.5};
  Row sizesThenValues = {"Seed", n(p.d10()), n(p.d50), n(p.d90())};
  Row pairs = {"Seed"};
  Rows groups;
  for (int i = 0; i <= count; ++i) sizesThenValues.push_back(n(p.edge(i)));
  for (int i = 0; i < count; ++i) {
    sizesThenValues.push_back(n(p.share(i)));
    pairs.insert(pairs.end(), {n(p.edge(i)), n(p.passing(i))});
    if (i % 10 == 0) groups.insert(groups.end(), {{}, {"x (µm)"}, {"Q3"}, {"q3"}});
    groups[groups.size() - 3].push_back(n(p.edge(i + 1)));
    groups[groups.size() - 2].push_back(n(p.passing(i + 1)));
    groups[groups.size() - 1].push_back(n(p.share(i) / 3));
  }
  return {
      transposed(tabulate({{"Record", "1", "2"}, {"Sample Name", "Seed", "Fines"}, {"Dx (50)", n(p.d50), "20"}}, count,
                          [&](int i) {
                            return Row{n(p.edge(i)), n(p.share(i)), n(other.share(i))};
                          })),
      {{"Sample Name", "Dx (10)", "Dx (50)", "Dx (90)", "Size Classes (μm)"}, sizesThenValues},
      {{"Name", "Diameter (µm)", "Undersize (%)"}, pairs},
      groups,
  };
}

std::string written(const Rows& rows, char delimiter, bool decimalCommas) {
  std::string text = "Particle size report\nOperator:" + std::string(1, delimiter) + "Lab 2\n\n";
  for (const auto& row : rows) {
    for (std::string cell : row) {
      if (decimalCommas && isAsciiDigit(cell[0])) std::replace(cell.begin(), cell.end(), '.', ',');
      text += cell + delimiter;
    }
    text += "\r\n";
  }
  return text;
}

TEST_CASE("a powder comes back from every instrument's layout") {
  std::mt19937 random(7);
  std::uniform_real_distribution<double> unit;
  for (int trial = 0; trial < 12; ++trial) {
    const Powder powder{25 + 80 * unit(random), 1.3 + 0.4 * unit(random)};
    std::vector<Rows> layouts = columnLayouts(powder);
    for (Rows& rows : rowLayouts(powder)) layouts.push_back(std::move(rows));
    for (std::size_t layout = 0; layout < layouts.size(); ++layout) {
      const std::string text = written(layouts[layout], ",;\t"[trial % 3], trial % 3 > 0 && trial % 2 == 0);
      INFO("layout ", layout, " of trial ", trial);
      MeasuredCurve curve;
      CHECK_NOTHROW(curve = parseSizeAnalysis(text, "export").sample().curve);
      CHECK(curve.percentile(0.1).value_or(0) == within(0.01, powder.d10()));
      CHECK(curve.percentile(0.5).value_or(0) == within(0.01, powder.d50));
      CHECK(curve.percentile(0.9).value_or(0) == within(0.01, powder.d90()));
    }
  }
}

TEST_CASE("the shared exports agree with their index") {
  const std::filesystem::path folder = testing::sourcePath("../shared/psd_files");
  if (!std::filesystem::exists(folder)) {
    MESSAGE("SKIPPED: there is no ../shared/psd_files");
    return;
  }
  const Table index = readTables(folder / "index.tsv").front();
  REQUIRE(index.rows.size() > 1);
  for (std::size_t row = 1; row < index.rows.size(); ++row) {
    CAPTURE(index.cell(row, 0).text);
    const std::string& typed = index.cell(row, 1).text;
    const auto option = [&](std::string_view flag) { return typed.starts_with(flag) ? typed.substr(flag.size()) : ""; };
    const SizeAnalysis analysis = readSizeAnalysis(folder / index.cell(row, 0).text,
                                                   parseSizeOptions(option("--unit "), "", "", option("--sample ")));
    const bool printed = index.cell(row, 5).text == "printed";
    for (int i = 0; i < 3; ++i) {
      const std::optional<double> expected = index.cell(row, 2 + i).number;
      CHECK(analysis.sample().curve.percentile(0.1 + 0.4 * i).value_or(-1) == within(0.005, expected.value_or(-1)));
    }
    for (const SizeSample& sample : analysis.samples) {
      CHECK((sample.printed.size() >= 3) == (printed && !sample.doubtful));
      for (const PrintedPercentile& each : sample.printed) CHECK(each.agrees);
    }
  }
}

}  // namespace
}  // namespace gibbsflow
