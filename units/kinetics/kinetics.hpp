#pragma once

#include "species/liquor_laws.hpp"
#include "units/kinetics/agglomeration_rate.hpp"
#include "units/kinetics/deposition.hpp"
#include "units/kinetics/gelation.hpp"
#include "units/population/population_balance.hpp"

namespace gibbsflow {

/// What the laws would take from the liquor, per m³ of slurry and per hour.
struct Deposition {
  double growthRate = 0;  ///< G, µm/h
  double grown = 0;       ///< t
  double nuclei = 0;
  double nucleated = 0;  ///< t
  double boundSoda = 0;  ///< t of NaOH

  double total() const { return grown + nucleated; }
  Deposition scaled(double share) const {
    return {growthRate * share, grown * share, nuclei * share, nucleated * share, boundSoda * share};
  }
};

/// All the mechanisms of a vessel: the laws of their rates, and their effects on the size distribution.
class Kinetics {
 public:
  Kinetics(Parameters& in, double volume);

  /// Under the project's liquor laws, and with all that these mechanisms need. The arguments are those of Conditions.
  Conditions conditions(const Liquor& liquor, double celsius, double solids, double count, double surface) const;
  Deposition deposition(const Conditions& at) const;
  /// β without the kernel.
  double agglomerationRate(const Conditions& at, double growthRate) const;
  /// The multipliers of the population balance's terms in `volume` m³ at these conditions.
  Intensities intensities(const Conditions& at, const Deposition& deposition, double volume) const;

  const PopulationBalance& population() const { return population_; }
  const LiquorLaws& laws() const { return laws_; }
  const std::optional<Agitation>& agitation() const { return agitation_; }
  /// The impeller's figures in this slurry.
  void reportStirring(const Stream& contents, UnitReport& report) const;
  const Gelation& gelation() const { return gelation_; }
  /// Warnings about laws used outside their range.
  void reportDoubts(const Conditions& at, UnitReport& report) const;

  bool deposits() const { return growth_ || nucleation_.rate; }
  bool trapsSoda() const { return static_cast<bool>(boundSoda_); }
  bool makesParticles() const;
  bool readsSolidsFraction() const { return agglomeration_.rate && solidsExponent_ != 0; }
  bool nucleatesWithoutSeed() const { return nucleation_.rate && !nucleation_.onSurface; }

 private:
  void readAgglomeration(Parameters& in);
  bool needsViscosity() const { return agglomeration_.needsAgitation && agitation_ && agitation_->followsLiquor; }
  /// `adjusted` holds what is returned, if that differs from the given agitation.
  const Agitation* agitationAt(const Conditions& at, std::optional<Agitation>& adjusted) const;

  // A mechanism that is off has an empty law.
  RateLaw growth_;
  double growthFactor_ = 0;
  NucleationLaw nucleation_;
  double nucleationFactor_ = 0;
  AgglomerationRate agglomeration_;
  double agglomerationFactor_ = 0;
  double solidsExponent_ = 0;
  bool restricted_ = true;
  double breakageRate_ = 0;
  RateLaw boundSoda_;
  double sodaFactor_ = 0;
  bool sodaInNuclei_ = true;
  double areaFactor_ = 1;
  double nucleusMass_;
  std::optional<Agitation> agitation_;
  PopulationBalance population_;
  LiquorLaws laws_;
  Gelation gelation_;
};

}  // namespace gibbsflow
