#pragma once

#include "units/holdups/charge.hpp"
#include "units/kinetics/kinetics.hpp"

namespace gibbsflow {

/// Σ m cp (T_inlet − T) + heat of precipitation · precipitated − loss − duty = 0, in kW.
struct HeatExchange {
  explicit HeatExchange(Parameters& in);

  double released(double precipitated) const { return heatOfPrecipitation * precipitated / 3.6; }
  double loss(double temperature) const { return lossConductance * (temperature - ambient); }
  double cooling(double temperature) const { return coolerDuty + coolerConductance * (temperature - coolant); }
  double conductance() const { return lossConductance + coolerConductance; }

  std::optional<double> setTemperature;
  double heatOfPrecipitation;  ///< kJ/kg of gibbsite
  double lossConductance;
  double ambient;
  double coolerDuty = 0;
  double coolerConductance = 0;
  double coolant = 0;
};

inline constexpr double mostVolume = 1e12;

/// What a tank and a pipe have in common.
struct Vessel {
  explicit Vessel(Parameters& in);

  bool online;
  double volume;
  HeatExchange heat;
  Kinetics kinetics;
  /// By cell, the concentration inside a tank over that in its outflow. Empty if it is 1 for all.
  std::vector<double> retention;
  bool stirred = false;  ///< a tank, and not a pipe
  std::optional<Charge> charge;
};

/// What happened in a vessel, or in a part of one. Parts add up.
struct VesselTotals {
  double residenceTime = 0;
  double grown = 0;
  double nucleated = 0;
  // Means over the whole vessel's volume.
  double growthRate = 0;
  double agglomerationRate = 0;
  double temperature = 0;
  bool stoppedAtSaturation = false;

  void add(const VesselTotals& part, double weight = 1);
};

extern const Result vesselLevel;
extern const Result vesselResidenceTime;
std::vector<Result> vesselResults();

/// `inlet` is what passes through the vessel, and `contents` what it becomes.
void reportVessel(const Vessel& vessel, const Inlet& inlet, const Stream& contents, const VesselTotals& totals,
                  UnitReport& report);

/// Nothing happens in a vessel that is off line, and its stream tags read the feed that passes it by.
void reportOffline(const Vessel& vessel, const Inlet& inlet, UnitReport& report);

/// Keeps a trial temperature where the property fits stay finite.
double withinFits(double temperature);

}  // namespace gibbsflow
