#include "units/registry.hpp"

namespace gibbsflow {

// Each is defined in the file of its name.
UnitType feedType();
UnitType precipitatorType();
UnitType plugFlowType();
UnitType cycloneType();
UnitType screenType();
UnitType thickenerType();
UnitType filterType();
UnitType crusherType();
UnitType mixerType();
UnitType splitterType();
UnitType coolerType();
UnitType heatExchangerType();
UnitType resizeType();

const Registry& standardUnits() {
  static const Registry registry{feedType(),      precipitatorType(),  plugFlowType(), cycloneType(), screenType(),
                                 thickenerType(), filterType(),        crusherType(),  mixerType(),   splitterType(),
                                 coolerType(),    heatExchangerType(), resizeType()};
  return registry;
}

}  // namespace gibbsflow
