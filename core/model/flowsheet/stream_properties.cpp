#include "core/model/flowsheet/stream_properties.hpp"

#include <fmt/core.h>

#include <charconv>
#include <cmath>

#include "core/base/numerics/vector_kernels.hpp"
#include "species/distribution.hpp"

namespace gibbsflow {
namespace {

using Maybe = std::optional<double>;

Maybe ratio(double top, double bottom) {
  return bottom > 0 ? Maybe(top / bottom) : std::nullopt;
}

/// What a property is read from.
struct Sample {
  const Stream& stream;
  const SizeGrid& grid;
  double number;
  const LiquorLaws& laws;

  double volume() const { return stream.volume(laws); }
  double count() const { return particleCount(grid, stream.cells); }
  double surface() const { return surfaceArea(grid, stream.cells); }
};

template <auto Read>
constexpr StreamProperty declare(std::string_view key, const Dimension& dimension, std::string_view help,
                                 std::string_view label = {}) {
  return {key,
          &dimension,
          help,
          [](const Stream& stream, const SizeGrid& grid, double number) -> Maybe {
            return Read(Sample{stream, grid, number, defaultLiquorLaws()});
          },
          label,
          [](const Stream& stream, const SizeGrid& grid, double number, const LiquorLaws& laws) -> Maybe {
            return Read(Sample{stream, grid, number, laws});
          }};
}

template <auto Read>
Maybe ofLiquor(const Sample& s) {
  if (!(s.stream.liquor.mass() > 0)) return std::nullopt;
  return Read(LiquorProperties(s.stream.liquor, s.laws), s.stream.temperature);
}

template <auto Read>
Maybe ofAssay(const Sample& s) {
  return ofLiquor<[](const LiquorProperties& liquor, double) { return Read(liquor.assay()); }>(s);
}

Maybe supersaturation(const LiquorProperties& liquor, double temperature) {
  return ratio(std::fmax(liquor.assay().alumina - liquor.saturation(temperature), 0), liquor.assay().caustic);
}

Maybe percentile(const Sample& s) {
  return PassingCurve(s.grid, s.stream.cells).percentile(s.number / 100);
}

Maybe passing(const Sample& s) {
  const Maybe share = PassingCurve(s.grid, s.stream.cells).passing(s.number);
  return share ? Maybe(100 * *share) : std::nullopt;
}

Maybe retained(const Sample& s) {
  const Maybe percent = passing(s);
  return percent ? Maybe(100 - *percent) : std::nullopt;
}

Maybe boundSoda(const Sample& s) {
  return ratio(100 * s.stream.boundSoda * sodaPerHydroxide, s.stream.gibbsiteFlow() * aluminaPerGibbsite);
}

Maybe surfacePerLitre(const Sample& s) {
  return ratio(s.surface(), 1000 * LiquorProperties(s.stream.liquor, s.laws).standardVolume());
}

Maybe meanSize(const Sample& s) {
  return ratio(dot(s.stream.cells, s.grid.sizes()), s.stream.gibbsiteFlow());
}

/// Six times the volume over the surface, in µm.
Maybe sauterSize(const Sample& s) {
  return ratio(6e6 * s.stream.gibbsiteFlow() / gibbsiteDensity, s.surface());
}

constexpr StreamProperty properties[]{
    declare<[](const Sample& s) { return s.stream.mass(); }>("mass", dim::massFlow,
                                                             "Mass flow of solids and liquor together", "Total mass"),
    declare<[](const Sample& s) { return s.stream.solids(); }>("solids", dim::massFlow,
                                                               "Solids flow, with their bound soda"),
    declare<[](const Sample& s) { return s.stream.liquor.mass(); }>("liquor", dim::massFlow, "Liquor flow"),
    declare<[](const Sample& s) { return s.volume(); }>("volume", dim::volumeFlow, "Slurry flow", "Total volume"),
    declare<[](const Sample& s) { return s.stream.temperature; }>("temperature", dim::temperature, "Temperature"),
    declare<[](const Sample& s) { return ratio(s.stream.solids(), s.stream.mass()); }>("solids_fraction", dim::fraction,
                                                                                       "Mass fraction of solids"),
    declare<[](const Sample& s) { return ratio(1000 * s.stream.solids(), s.volume()); }>(
        "solids_concentration", dim::concentration, "Solids per litre of slurry"),
    declare<ofAssay<[](const Assay& a) { return a.alumina; }>>("alumina", dim::concentration,
                                                               "A: dissolved alumina as Al2O3, at 25 °C"),
    declare<ofAssay<[](const Assay& a) { return a.caustic; }>>("caustic", dim::concentration,
                                                               "C: caustic as Na2CO3, at 25 °C"),
    declare<ofAssay<[](const Assay& a) { return a.soda(); }>>("soda", dim::concentration,
                                                              "S: caustic and carbonate as Na2CO3, at 25 °C"),
    declare<ofAssay<[](const Assay& a) { return a.toc; }>>("toc", dim::concentration,
                                                           "Carbon in oxalate and organics, at 25 °C"),
    declare<ofLiquor<[](const LiquorProperties& l, double t) { return l.saturation(t); }>>(
        "saturation", dim::concentration, "A*: solubility as Al2O3"),
    declare<ofLiquor<supersaturation>>("supersaturation", dim::none, "Driving force (A − A*)/C, or 0 below saturation"),
    declare<ofAssay<[](const Assay& a) { return ratio(a.alumina, a.caustic); }>>("a_c", dim::fraction, "A/C"),
    declare<ofAssay<[](const Assay& a) { return ratio(a.caustic, a.soda()); }>>("c_s", dim::fraction, "C/S"),
    declare<[](const Sample& s) { return s.count(); }>("number", dim::perHour, "Particles per hour", "Particles"),
    declare<[](const Sample& s) { return ratio(s.surface(), 1e6 * s.stream.gibbsiteFlow()); }>(
        "ssa", dim::specificSurface, "Specific surface, as spheres"),
    declare<percentile>("dNN", dim::size, "Size that NN % of the mass is finer than"),
    declare<passing>("passing_NN", dim::percent, "Mass finer than NN µm"),
    declare<boundSoda>("bound_soda", dim::percent, "Na2O in the solids, per Al2O3"),
    declare<retained>("retained_NN", dim::percent, "Mass coarser than NN µm"),
    declare<meanSize>("mean_size", dim::size, "Mean size by mass, D[4,3]"),
    declare<sauterSize>("sauter_size", dim::size, "Size of spheres with the same surface per mass, D[3,2]"),
    declare<surfacePerLitre>("surface_per_litre", dim::surfacePerVolume,
                             "Surface as spheres per litre of liquor at 25 °C"),
    declare<[](const Sample& s) { return ratio(s.count(), 1000 * s.stream.mass()); }>("number_per_kg", dim::perMass,
                                                                                      "Particles per kg of slurry"),
    declare<[](const Sample& s) { return ratio(s.count(), s.volume()); }>("number_concentration", dim::perVolume,
                                                                          "Particles per m³ of slurry"),
    declare<[](const Sample& s) { return ratio(1000 * s.stream.mass(), s.volume()); }>("density", dim::density,
                                                                                       "Density of the slurry"),
    declare<ofLiquor<[](const LiquorProperties& l, double t) { return 1000 * l.density(t); }>>(
        "liquor_density", dim::density, "Density of the liquor, at its temperature"),
    declare<ofLiquor<[](const LiquorProperties& l, double t) { return l.viscosity(t); }>>("viscosity", dim::viscosity,
                                                                                          "Viscosity of the liquor"),
};

}  // namespace

std::span<const StreamProperty> streamProperties() {
  return properties;
}

std::optional<StreamQuery> StreamQuery::parse(std::string_view key, const LiquorLaws& laws) {
  for (const StreamProperty& property : properties) {
    if (!property.key.ends_with("NN")) {
      if (key == property.key) return StreamQuery{&property, 0, &laws};
      continue;
    }
    const std::string_view stem = property.key.substr(0, property.key.size() - 2);
    if (!key.starts_with(stem)) continue;
    double number = 0;
    const char* end = key.data() + key.size();
    const bool read = std::from_chars(key.data() + stem.size(), end, number, std::chars_format::fixed).ptr == end;
    const bool allowed = number > 0 && (property.key == "dNN" ? number <= 100 : std::isfinite(number));
    if (read && allowed) return StreamQuery{&property, number, &laws};
  }
  return std::nullopt;
}

std::string StreamQuery::meaning() const {
  std::string text(property->help);
  const std::size_t at = text.find("NN");
  return at == std::string::npos ? text : text.replace(at, 2, fmt::format("{}", number));
}

std::vector<std::string> usualStreamKeys() {
  std::vector<std::string> keys;
  for (const StreamProperty& property : properties) {
    if (property.key == "dNN") {
      keys.insert(keys.end(), {"d10", "d50", "d90"});
    } else {
      keys.emplace_back(property.key == "passing_NN"    ? "passing_45"
                        : property.key == "retained_NN" ? "retained_150"
                                                        : property.key);
    }
  }
  return keys;
}

std::optional<double> readStream(const Stream& stream, const SizeGrid& grid, std::string_view key,
                                 const LiquorLaws& laws) {
  return StreamQuery::parse(key, laws).value().read(stream, grid);
}

}  // namespace gibbsflow
