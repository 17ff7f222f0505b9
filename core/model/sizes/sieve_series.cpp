#include "core/model/sizes/sieve_series.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace gibbsflow {
namespace {

struct MeshRow {
  double aperture;
  double astm;  // 0 where the series has no such sieve
  double tyler;
  double bs;
};

constexpr MeshRow meshes[] = {
    {20, 635, 635, 0},    {25, 500, 500, 0},    {32, 450, 450, 440}, {38, 400, 400, 400}, {45, 325, 325, 350},
    {53, 270, 270, 300},  {63, 230, 250, 240},  {75, 200, 200, 200}, {90, 170, 170, 170}, {106, 140, 150, 150},
    {125, 120, 115, 120}, {150, 100, 100, 100}, {180, 80, 80, 85},   {212, 70, 65, 72},   {250, 60, 60, 60},
    {300, 50, 48, 52},    {355, 45, 42, 44},    {425, 40, 35, 36},   {500, 35, 32, 30},   {600, 30, 28, 25},
    {710, 25, 24, 22},    {850, 20, 20, 18},    {1000, 18, 16, 16},  {1180, 16, 14, 14},  {1400, 14, 12, 12},
    {1700, 12, 10, 10},   {2000, 10, 9, 8},     {2360, 8, 8, 7},     {2800, 7, 7, 6},     {3350, 6, 6, 5},
    {4000, 5, 5, 4},      {4750, 4, 4, 3.5},    {5600, 3.5, 3.5, 3}, {6700, 0, 3, 0},     {8000, 0, 2.5, 0}};

SieveSeries meshSeries(std::string name, std::string description, double MeshRow::*number) {
  SieveSeries series{std::move(name), std::move(description)};
  for (const MeshRow& row : meshes) {
    if (row.*number > 0) series.sieves.push_back({row.aperture, fmt::format("{}", row.*number)});
  }
  return series;
}

SieveSeries isoSeries() {
  SieveSeries series{"iso", "ISO 565, series R 20"};
  for (const double size : {20, 25, 32, 36, 40, 45, 50, 56, 63, 71, 80, 90}) series.sieves.push_back({size});
  for (const double decade : {1, 10}) {
    for (const double size :
         {100, 112, 125, 140, 160, 180, 200, 224, 250, 280, 315, 355, 400, 450, 500, 560, 630, 710, 800, 900}) {
      series.sieves.push_back({size * decade});
    }
  }
  return series;
}

SieveSeries phiSeries() {
  SieveSeries series{"phi", "the phi scale, in half steps"};
  for (int half = -18; half <= 6; ++half) series.sieves.push_back({1000 * std::exp2(half / 2.0)});
  return series;
}

}  // namespace

const std::vector<SieveSeries>& standardSieveSeries() {
  static const std::vector<SieveSeries> all = {meshSeries("astm", "ASTM E11 (US mesh)", &MeshRow::astm),
                                               meshSeries("tyler", "Tyler mesh", &MeshRow::tyler),
                                               meshSeries("bs", "BS 410 mesh", &MeshRow::bs), isoSeries(), phiSeries()};
  return all;
}

std::optional<double> apertureOfMesh(std::string_view series, double mesh) {
  const auto number = series == "tyler" ? &MeshRow::tyler : series == "bs" ? &MeshRow::bs : &MeshRow::astm;
  for (const MeshRow& row : meshes) {
    if (mesh > 0 && row.*number == mesh) return row.aperture;
  }
  return std::nullopt;
}

bool isStandardAperture(double size) {
  return std::any_of(standardSieveSeries().begin(), standardSieveSeries().end(), [&](const SieveSeries& series) {
    return series.name != "phi" && std::any_of(series.sieves.begin(), series.sieves.end(), [&](const Sieve& sieve) {
             return std::abs(size / sieve.aperture - 1) < 0.012;
           });
  });
}

}  // namespace gibbsflow
