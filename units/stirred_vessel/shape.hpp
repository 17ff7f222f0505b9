#pragma once

#include <filesystem>
#include <optional>
#include <string_view>
#include <vector>

#include "core/base/value.hpp"

namespace gibbsflow {

class Parameters;

enum class ImpellerKind { rushton, pitchedBlade };

std::string_view nameOf(ImpellerKind kind);
ImpellerKind readImpellerKind(Parameters& in, std::string_view key);

/// An upright cylinder with its impellers on the axis. Lengths are shares of its diameter T, and heights are measured
/// from its lowest point. The defaults are the standard vessel.
struct VesselShape {
  struct Impeller {
    ImpellerKind kind = ImpellerKind::rushton;
    double diameter = 1.0 / 3;
    double clearance = 1.0 / 3;  ///< the height of its centre
    int blades = 6;
    double bladeWidth = 0.2;  ///< over its own diameter
    double pitch = 90;        ///< of the blades, in degrees from the horizontal
    bool pumpsUp = false;

    /// Half the height that its blades sweep.
    double reach() const;
  };
  struct DraughtTube {
    double diameter = 0;
    double bottom = 0;
    double top = 0;
  };

  static VesselShape standard(ImpellerKind kind);

  double height = 1;  ///< of the liquid
  int baffles = 4;
  double baffleWidth = 0.1;
  /// They share one shaft. The first gives D, in the Reynolds number and in all the others.
  std::vector<Impeller> impellers{{}};
  std::optional<DraughtTube> draughtTube;
  double coneHeight = 0;
  double coneDiameter = 0;  ///< of its flat bottom

  /// The height of the bottom at this distance from the axis.
  double bottomAt(double radius) const;
  /// Over T³.
  double volume() const;
  /// T, in m, of the vessel that holds this many m³.
  double diameterFor(double cubicMetres) const;
  /// As a vessel file.
  Value json() const;
};

struct VesselFile {
  VesselShape shape;
  std::optional<double> volume;  ///< m³, if the file gives its diameter
  bool namesImpellers = false;   ///< whether it gives the type of every one
};

/// Reads the keys of a vessel file. `kind` is that of impellers for which it gives none.
VesselFile readVesselShape(Parameters& in, ImpellerKind kind);
/// Throws InputError.
VesselFile loadVesselFile(const std::filesystem::path& path, ImpellerKind kind = ImpellerKind::rushton);

}  // namespace gibbsflow
