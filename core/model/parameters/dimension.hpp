#pragma once

#include <span>
#include <string_view>

namespace gibbsflow {

/// value in the default unit = scale · value in this unit + offset
struct UnitOfMeasure {
  std::string_view symbol;
  double scale = 1;
  double offset = 0;
};

/// A kind of quantity. Values are held in its default unit. Dimensions are compared by address.
struct Dimension {
  std::string_view name;                  ///< with its article: "a volume"
  std::string_view unit;                  ///< the default unit in ASCII, as the command line prints it
  std::string_view symbol;                ///< the same for people: "m³"
  std::span<const UnitOfMeasure> others;  ///< every other spelling and unit that is understood
};

namespace dim {

extern const Dimension none;
extern const Dimension fraction;  ///< 0 to 1, or written with %
extern const Dimension percent;
extern const Dimension size;    ///< of particles
extern const Dimension length;  ///< of equipment
extern const Dimension volume;
extern const Dimension volumeFlow;
extern const Dimension massFlow;
extern const Dimension temperature;
extern const Dimension temperatureDifference;
extern const Dimension concentration;
extern const Dimension time;
extern const Dimension growthRate;
extern const Dimension power;
extern const Dimension rotation;
extern const Dimension kinematicViscosity;
extern const Dimension conductance;
extern const Dimension specificEnergy;
extern const Dimension perHour;
extern const Dimension perSecond;
extern const Dimension seconds;
extern const Dimension pressure;
extern const Dimension velocity;
extern const Dimension dissipation;
extern const Dimension specificSurface;
extern const Dimension collisionConstant;
extern const Dimension viscosity;
extern const Dimension density;
extern const Dimension surfacePerVolume;
extern const Dimension perMass;
extern const Dimension perVolume;

std::span<const Dimension* const> all();

}  // namespace dim
}  // namespace gibbsflow
