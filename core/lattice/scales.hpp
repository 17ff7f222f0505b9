#pragma once

namespace gibbsflow::lattice {

/// Converts between SI and the lattice's cells and steps.
class Scales {
 public:
  Scales(double metresPerCell, double secondsPerStep) : length_(metresPerCell), time_(secondsPerStep) {}

  double metres(double cells) const { return cells * length_; }
  double seconds(double steps) const { return steps * time_; }
  double metresPerSecond(double speed) const { return speed * length_ / time_; }
  double perSecond(double rate) const { return rate / time_; }
  double wattsPerKilogram(double dissipation) const {
    return dissipation * length_ * length_ / (time_ * time_ * time_);
  }
  double latticeViscosity(double squareMetresPerSecond) const {
    return squareMetresPerSecond * time_ / (length_ * length_);
  }

 private:
  double length_;
  double time_;
};

}  // namespace gibbsflow::lattice
