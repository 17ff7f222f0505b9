#include "units/separation/plitt.hpp"

#include <algorithm>
#include <cmath>

#include "species/liquor_laws.hpp"
#include "units/separation/classifier.hpp"

namespace gibbsflow {
namespace {

const Result cutResult{"cut_size", &dim::size, "The d50 of classification that Plitt's model predicts"};
const Result sharpnessResult{"cut_sharpness", &dim::none, "The sharpness that Plitt's model predicts"};
const Result pressureResult{"pressure_drop", &dim::pressure, "The pressure drop that Plitt's model predicts"};

/// Plitt's (1976) regression for a bank of hydrocyclones, with lengths in cm, Q in L/min through each cyclone,
/// Cv in volume %, densities in t/m³ and the head H in m. It is empirical, so each line has a calibration factor.
///
///   d50 = 50.5 Dc^0.46 Di^0.6 Do^1.21 exp(0.063 Cv) / (Du^0.71 h^0.38 Q^0.45 (ρs − ρl)^0.5)      µm
///   ΔP  = 1.88 Q^1.78 exp(0.0055 Cv) / (Dc^0.37 Di^0.94 h^0.28 (Du² + Do²)^0.87)                 kPa
///   S   = 1.9 (Du/Do)^3.31 h^0.54 (Du² + Do²)^0.36 exp(0.0054 Cv) / (H^0.24 Dc^1.11),  Rv = S/(1 + S)
///   s   = 1.94 exp(−1.58 Rv) (Dc² h/Q)^0.15
class PlittCyclone final : public Unit {
 public:
  explicit PlittCyclone(Parameters& in) : Unit(in.grid()), laws_(in.laws()) {
    const auto centimetres = [&in](std::string_view key, std::string_view help, double example) {
      return 100 * in.number(Number(key, dim::length, help).above(0).example(example));
    };
    const auto factor = [&in](std::string_view key, std::string_view help) {
      return in.number(Number(key, dim::none, help).above(0).byDefault(1));
    };
    body_ = centimetres("diameter", "Dc: diameter of the cylinder", 0.25);
    inlet_ = centimetres("inlet", "Di: diameter of the inlet, or of a circle of its area", 0.06);
    vortexFinder_ = centimetres("vortex_finder", "Do: diameter of the overflow pipe", 0.08);
    apex_ = centimetres("apex", "Du: diameter of the underflow opening", 0.05);
    height_ = centimetres("height", "h: from the vortex finder down to the apex", 0.9);
    count_ = in.number(
        Number("count", dim::none, "Cyclones in the bank, which share the feed").above(0).byDefault(1).example(20));
    cutFactor_ = factor("d50_factor", "Calibrates the cut size");
    pressureFactor_ = factor("pressure_factor", "Calibrates the pressure drop");
    splitFactor_ = factor("split_factor", "Calibrates the volume split");
    sharpnessFactor_ = factor("sharpness_factor", "Calibrates the sharpness");
    for (const auto& [key, size] : {std::pair{"inlet", inlet_}, {"vortex_finder", vortexFinder_}, {"apex", apex_}}) {
      if (size >= body_) in.refuse(key, "it must be smaller than the cyclone's diameter");
    }
  }

  std::vector<std::string> outletNames() const override { return {"overflow", "underflow"}; }

  void run(const Inlet& inlet, std::span<Stream> outlets) const override {
    const Operation operation = operate(inlet.stream);
    const double bypass = std::max(operation.bypass, 0.0);
    divide(inlet.stream, operation.partition, {bypass, bypass}, outlets[0], outlets[1]);
  }

  void report(const Inlet& inlet, std::span<const Stream> outlets, UnitReport& report) const override {
    if (inlet.stream.mass() == 0) return;
    const Operation operation = operate(inlet.stream);
    report.set(cutResult, operation.cut);
    report.set(sharpnessResult, operation.sharpness);
    report.set(pressureResult, operation.pressure);
    report.set(bypassResult, std::max(operation.bypass, 0.0));
    report.sizeFunctions = {{"Partition to coarse", operation.partition.coarse}};
    reportRecovery(inlet, outlets[1], report);
    if (operation.bypass < 0)
      report.warn(
          "the classified solids alone overfill the apex, so the cyclone would rope; its underflow is taken to be dry");
  }

 private:
  struct Operation {
    Partition partition;
    double cut = 0;
    double sharpness = 0;
    double pressure = 0;
    double bypass = 0;
  };

  Operation operate(const Stream& feed) const {
    using std::pow;
    const double volume = feed.volume(laws_);
    if (!(volume > 0)) return {Partition::allCoarse(grid())};
    const double flow = volume * 1000 / 60 / count_;
    const double solidsPercent = 100 * feed.solids() / gibbsiteDensity / volume;
    const double buoyant = gibbsiteDensity - LiquorProperties(feed.liquor, laws_).density(feed.temperature);
    const double openings = apex_ * apex_ + vortexFinder_ * vortexFinder_;

    Operation result;
    result.cut = cutFactor_ * 50.5 * pow(body_, 0.46) * pow(inlet_, 0.6) * pow(vortexFinder_, 1.21) *
                 std::exp(0.063 * solidsPercent) /
                 (pow(apex_, 0.71) * pow(height_, 0.38) * pow(flow, 0.45) * std::sqrt(buoyant));
    result.pressure = pressureFactor_ * 1.88 * pow(flow, 1.78) * std::exp(0.0055 * solidsPercent) /
                      (pow(body_, 0.37) * pow(inlet_, 0.94) * pow(height_, 0.28) * pow(openings, 0.87));
    const double head = result.pressure / (9.80665 * feed.mass() / volume);
    const double ratio = splitFactor_ * 1.9 * pow(apex_ / vortexFinder_, 3.31) * pow(height_, 0.54) *
                         pow(openings, 0.36) * std::exp(0.0054 * solidsPercent) / (pow(head, 0.24) * pow(body_, 1.11));
    const double underflowShare = 1 / (1 + 1 / ratio);
    result.sharpness =
        sharpnessFactor_ * 1.94 * std::exp(-1.58 * underflowShare) * pow(body_ * body_ * height_ / flow, 0.15);
    result.partition = Partition::rosinRammler(grid(), result.cut, result.sharpness);

    // Rf closes the underflow's share of the volume: Rv = classified + Rf (1 − classified).
    const double classified = describeFeed(feed, result.partition).classified / gibbsiteDensity / volume;
    result.bypass = classified < 1 ? (underflowShare - classified) / (1 - classified) : 0;
    return result;
  }

  LiquorLaws laws_;
  double body_;
  double inlet_;
  double vortexFinder_;
  double apex_;
  double height_;
  double count_;
  double cutFactor_;
  double pressureFactor_;
  double splitFactor_;
  double sharpnessFactor_;
};

}  // namespace

std::unique_ptr<Unit> readPlittCyclone(Parameters& in) {
  return std::make_unique<PlittCyclone>(in);
}

std::vector<Result> plittResults() {
  return {cutResult, sharpnessResult, pressureResult};
}

}  // namespace gibbsflow
