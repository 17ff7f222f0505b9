#include "core/model/flowsheet/stream_properties.hpp"

#include <fmt/core.h>

#include <charconv>
#include <cmath>

#include "species/distribution.hpp"

namespace gibbsflow {
namespace {

using Maybe = std::optional<double>;

Maybe ratio(double top, double bottom) {
  return bottom > 0 ? Maybe(top / bottom) : std::nullopt;
}

template <auto Read>
Maybe ofStream(const Stream& stream, const SizeGrid& /*grid*/, double /*number*/) {
  return Read(stream);
}

template <auto Read>
Maybe ofAssay(const Stream& stream, const SizeGrid& /*grid*/, double /*number*/) {
  if (!(stream.liquor.mass() > 0)) return std::nullopt;
  return Read(LiquorProperties(stream.liquor).assay(), stream.temperature);
}

Maybe percentile(const Stream& stream, const SizeGrid& grid, double percent) {
  return PassingCurve(grid, stream.cells).percentile(percent / 100);
}

Maybe passing(const Stream& stream, const SizeGrid& grid, double size) {
  const Maybe share = PassingCurve(grid, stream.cells).passing(size);
  return share ? Maybe(100 * *share) : std::nullopt;
}

Maybe count(const Stream& stream, const SizeGrid& grid, double /*number*/) {
  return particleCount(grid, stream.cells);
}

Maybe specificSurface(const Stream& stream, const SizeGrid& grid, double /*number*/) {
  return ratio(surfaceArea(grid, stream.cells), 1e6 * stream.gibbsiteFlow());
}

Maybe boundSoda(const Stream& stream) {
  return ratio(100 * stream.boundSoda * sodaPerHydroxide, stream.gibbsiteFlow() * aluminaPerGibbsite);
}

constexpr StreamProperty properties[]{
    {"mass", &dim::massFlow, "Mass flow", ofStream<[](const Stream& s) { return s.mass(); }>},
    {"solids", &dim::massFlow, "Solids flow, with their bound soda",
     ofStream<[](const Stream& s) { return s.solids(); }>},
    {"liquor", &dim::massFlow, "Liquor flow", ofStream<[](const Stream& s) { return s.liquor.mass(); }>},
    {"volume", &dim::volumeFlow, "Slurry flow", ofStream<[](const Stream& s) { return s.volume(); }>},
    {"temperature", &dim::temperature, "Temperature", ofStream<[](const Stream& s) { return s.temperature; }>},
    {"solids_fraction", &dim::fraction, "Mass fraction of solids",
     ofStream<[](const Stream& s) { return ratio(s.solids(), s.mass()); }>},
    {"solids_concentration", &dim::concentration, "Solids per litre of slurry",
     ofStream<[](const Stream& s) { return ratio(1000 * s.solids(), s.volume()); }>},
    {"alumina", &dim::concentration, "A: dissolved alumina as Al2O3, at 25 °C",
     ofAssay<[](const Assay& a, double) { return a.alumina; }>},
    {"caustic", &dim::concentration, "C: caustic as Na2CO3, at 25 °C",
     ofAssay<[](const Assay& a, double) { return a.caustic; }>},
    {"soda", &dim::concentration, "S: caustic and carbonate as Na2CO3, at 25 °C",
     ofAssay<[](const Assay& a, double) { return a.soda(); }>},
    {"toc", &dim::concentration, "Carbon in oxalate and organics, at 25 °C",
     ofAssay<[](const Assay& a, double) { return a.toc; }>},
    {"saturation", &dim::concentration, "A*: solubility as Al2O3", ofAssay<saturation>},
    {"supersaturation", &dim::none, "Driving force (A − A*)/C, or 0 below saturation",
     ofAssay<[](const Assay& a, double t) { return ratio(std::fmax(a.alumina - saturation(a, t), 0), a.caustic); }>},
    {"a_c", &dim::none, "A/C", ofAssay<[](const Assay& a, double) { return ratio(a.alumina, a.caustic); }>},
    {"c_s", &dim::none, "C/S", ofAssay<[](const Assay& a, double) { return ratio(a.caustic, a.soda()); }>},
    {"number", &dim::perHour, "Particles per hour", count},
    {"ssa", &dim::specificSurface, "Specific surface, as spheres", specificSurface},
    {"dNN", &dim::size, "Size that NN % of the mass is finer than", percentile},
    {"passing_NN", &dim::percent, "Mass finer than NN µm", passing},
    {"bound_soda", &dim::percent, "Na2O in the solids, per Al2O3", ofStream<boundSoda>},
};

}  // namespace

std::span<const StreamProperty> streamProperties() {
  return properties;
}

std::optional<StreamQuery> StreamQuery::parse(std::string_view key) {
  for (const StreamProperty& property : properties) {
    if (!property.key.ends_with("NN")) {
      if (key == property.key) return StreamQuery{&property};
      continue;
    }
    const std::string_view stem = property.key.substr(0, property.key.size() - 2);
    if (!key.starts_with(stem)) continue;
    double number = 0;
    const char* end = key.data() + key.size();
    const bool read = std::from_chars(key.data() + stem.size(), end, number, std::chars_format::fixed).ptr == end;
    const bool allowed = number > 0 && (property.read == percentile ? number <= 100 : std::isfinite(number));
    if (read && allowed) return StreamQuery{&property, number};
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
    if (property.read == percentile) {
      keys.insert(keys.end(), {"d10", "d50", "d90"});
    } else {
      keys.emplace_back(property.read == passing ? "passing_45" : property.key);
    }
  }
  return keys;
}

std::optional<double> readStream(const Stream& stream, const SizeGrid& grid, std::string_view key) {
  return StreamQuery::parse(key).value().read(stream, grid);
}

}  // namespace gibbsflow
