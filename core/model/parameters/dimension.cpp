#include "core/model/parameters/dimension.hpp"

namespace gibbsflow::dim {
namespace {

using Units = UnitOfMeasure[];

// US customary units, by their definitions.
constexpr double cubicFoot = 0.028316846592;  // m³
constexpr double gallon = 0.003785411784;     // m³
constexpr double pound = 0.45359237;          // kg
constexpr double shortTon = 2 * pound;        // t
constexpr double btu = 1.05505585262;         // kJ

// Spellings are compared after parseQuantity has folded µ to u, ³ to 3, ° to deg and "hr" to "h".
constexpr Units fractions{{"%", 0.01}, {"percent", 0.01}, {"ppm", 1e-6}};
constexpr Units percents{{"percent"}, {"ppm", 1e-4}};
constexpr Units sizes{{"nm", 1e-3}, {"mm", 1e3}, {"cm", 1e4}, {"m", 1e6}, {"in", 25400}};
constexpr Units lengths{{"um", 1e-6}, {"mm", 1e-3}, {"cm", 1e-2}, {"in", 0.0254}, {"ft", 0.3048}};
constexpr Units volumes{{"mL", 1e-6}, {"ml", 1e-6},  {"L", 1e-3},        {"kL"},
                        {"ML", 1e3},  {"cm3", 1e-6}, {"ft3", cubicFoot}, {"gal", gallon}};
constexpr Units volumeFlows{{"m3/s", 3600},
                            {"m3/min", 60},
                            {"m3/d", 1.0 / 24},
                            {"L/s", 3.6},
                            {"L/min", 0.06},
                            {"L/h", 1e-3},
                            {"kL/h"},
                            {"ML/h", 1e3},
                            {"ML/d", 1e3 / 24},
                            {"gpm", 60 * gallon},
                            {"gal/min", 60 * gallon},
                            {"gal/h", gallon},
                            {"ft3/min", 60 * cubicFoot},
                            {"ft3/h", cubicFoot}};
constexpr Units massFlows{{"tph"},
                          {"t/d", 1.0 / 24},
                          {"tpd", 1.0 / 24},
                          {"t/y", 1.0 / 8760},
                          {"t/a", 1.0 / 8760},
                          {"kg/s", 3.6},
                          {"kg/min", 0.06},
                          {"kg/h", 1e-3},
                          {"g/s", 3.6e-3},
                          {"g/h", 1e-6},
                          {"st/h", shortTon},
                          {"stph", shortTon},
                          {"st/d", shortTon / 24},
                          {"lb/h", pound / 1e3}};
constexpr double fahrenheit = 5.0 / 9;
constexpr Units temperatures{
    {"C"}, {"K", 1, -273.15}, {"degF", fahrenheit, -32 * fahrenheit}, {"F", fahrenheit, -32 * fahrenheit}};
constexpr Units temperatureDifferences{{"degC"}, {"C"}, {"degF", fahrenheit}, {"F", fahrenheit}};
constexpr Units concentrations{{"gpl"},
                               {"kg/m3"},
                               {"mg/L", 1e-3},
                               {"kg/L", 1e3},
                               {"t/m3", 1e3},
                               {"lb/ft3", pound / cubicFoot},
                               {"lb/gal", pound / gallon}};
constexpr Units times{{"s", 1.0 / 3600}, {"min", 1.0 / 60}, {"d", 24}};
constexpr Units growthRates{{"um/min", 60}, {"um/s", 3600}, {"nm/s", 3.6}, {"mm/h", 1e3}, {"m/s", 3.6e9}};
constexpr Units powers{{"W", 1e-3},           {"MW", 1e3},
                       {"kJ/h", 1.0 / 3600},  {"MJ/h", 1 / 3.6},
                       {"GJ/h", 1e3 / 3.6},   {"hp", 0.74569987158227},
                       {"Btu/h", btu / 3600}, {"MMBtu/h", 1e6 * btu / 3600}};
constexpr Units rotations{{"rev/min"}, {"rev/s", 60}, {"rps", 60}, {"Hz", 60}, {"1/s", 60}, {"/s", 60}};
constexpr Units viscosities{{"mm2/s", 1e-6}, {"cSt", 1e-6}};
constexpr Units conductances{{"kW/degC"}, {"W/K", 1e-3}, {"MW/K", 1e3}, {"Btu/h/F", btu / 3600 / fahrenheit}};
constexpr Units specificEnergies{{"J/kg", 1e-3}, {"J/g"}, {"MJ/t"}, {"kWh/t", 3.6}, {"Btu/lb", btu / pound}};
constexpr Units hourlyRates{{"/h"}, {"1/min", 60}, {"/min", 60}, {"1/s", 3600}, {"/s", 3600}};
constexpr Units secondRates{{"/s"}};
constexpr Units shortTimes{{"ms", 1e-3}};
constexpr Units pressures{{"Pa", 1e-3}, {"MPa", 1e3}, {"bar", 100}, {"psi", 6.894757293168}};
constexpr Units velocities{{"ft/s", 0.3048}, {"ft/min", 0.3048 / 60}};
constexpr Units dissipations{{"W/kg"}};
constexpr Units specificSurfaces{{"cm2/g", 1e-4}, {"m2/kg", 1e-3}};
constexpr Units dynamicViscosities{{"mPa·s"}, {"mPas"}, {"cP"}, {"Pa.s", 1e3}, {"Pa·s", 1e3}, {"Pas", 1e3}};
constexpr Units densities{{"g/L"},        {"t/m3", 1e3}, {"kg/L", 1e3},
                          {"g/cm3", 1e3}, {"g/mL", 1e3}, {"lb/ft3", pound / cubicFoot}};
constexpr Units surfacesPerVolume{{"m2/m3", 1e-3}};

}  // namespace

const Dimension none{"a plain number", "", "", {}};
const Dimension fraction{"a fraction", "", "", fractions};
const Dimension percent{"a percentage", "%", "%", percents};
const Dimension size{"a size", "um", "µm", sizes};
const Dimension length{"a length", "m", "m", lengths};
const Dimension volume{"a volume", "m3", "m³", volumes};
const Dimension volumeFlow{"a volume flow", "m3/h", "m³/h", volumeFlows};
const Dimension massFlow{"a mass flow", "t/h", "t/h", massFlows};
const Dimension temperature{"a temperature", "degC", "°C", temperatures};
const Dimension temperatureDifference{"a temperature difference", "K", "K", temperatureDifferences};
const Dimension concentration{"a concentration", "g/L", "g/L", concentrations};
const Dimension time{"a time", "h", "h", times};
const Dimension growthRate{"a growth rate", "um/h", "µm/h", growthRates};
const Dimension power{"a power", "kW", "kW", powers};
const Dimension rotation{"a speed of rotation", "rpm", "rpm", rotations};
const Dimension kinematicViscosity{"a kinematic viscosity", "m2/s", "m²/s", viscosities};
const Dimension conductance{"a heat conductance", "kW/K", "kW/K", conductances};
const Dimension specificEnergy{"an energy per mass", "kJ/kg", "kJ/kg", specificEnergies};
const Dimension perHour{"a rate", "1/h", "1/h", hourlyRates};
const Dimension perSecond{"a shear rate", "1/s", "1/s", secondRates};
const Dimension seconds{"a time", "s", "s", shortTimes};
const Dimension pressure{"a pressure", "kPa", "kPa", pressures};
const Dimension velocity{"a velocity", "m/s", "m/s", velocities};
const Dimension dissipation{"a dissipation", "m2/s3", "m²/s³", dissipations};
const Dimension specificSurface{"a specific surface", "m2/g", "m²/g", specificSurfaces};
const Dimension collisionConstant{"a collision constant", "m3/s", "m³/s", {}};
const Dimension viscosity{"a viscosity", "mPa.s", "mPa·s", dynamicViscosities};
const Dimension density{"a density", "kg/m3", "kg/m³", densities};
const Dimension surfacePerVolume{"a surface per volume", "m2/L", "m²/L", surfacesPerVolume};
const Dimension perMass{"a number per mass", "1/kg", "1/kg", {}};
const Dimension perVolume{"a number per volume", "1/m3", "1/m³", {}};

std::span<const Dimension* const> all() {
  static constexpr const Dimension* dimensions[]{&fraction,
                                                 &length,
                                                 &size,
                                                 &volume,
                                                 &volumeFlow,
                                                 &massFlow,
                                                 &temperature,
                                                 &concentration,
                                                 &time,
                                                 &growthRate,
                                                 &power,
                                                 &perHour,
                                                 &rotation,
                                                 &kinematicViscosity,
                                                 &conductance,
                                                 &specificEnergy,
                                                 &pressure,
                                                 &velocity,
                                                 &dissipation,
                                                 &specificSurface,
                                                 &viscosity,
                                                 &density,
                                                 &surfacePerVolume};
  return dimensions;
}

}  // namespace gibbsflow::dim
