#include <algorithm>
#include <numbers>

#include "core/base/messages/suggest.hpp"
#include "core/lattice/image_data.hpp"
#include "core/lattice/smagorinsky.hpp"
#include "units/stirred_vessel/state.hpp"

namespace gibbsflow {
namespace {

using lattice::Domain;
using Quantity = VesselSlice::Quantity;
using State = VesselSimulation::State;

/// In the problem's own vessel, at this moment.
double valueOf(const State& state, Quantity quantity, int column, int z) {
  const SizeOnLattice& size = state.sizes.front();
  const lattice::Motion& motion = state.flow.motion();
  const float strain = motion.strain[column][z];
  if (quantity == Quantity::speed) {
    return size.scales.metresPerSecond(
        std::hypot(motion.velocity[0][column][z], motion.velocity[1][column][z], motion.velocity[2][column][z]));
  }
  if (quantity == Quantity::shearRate)
    return size.scales.perSecond(std::sqrt(state.dissipationAt(strain) / state.plan.viscosity));
  if (quantity == Quantity::beta0) return size.beta0[lattice::StrainBins::of(strain)];
  return LatticePlan::startingCount * (1.0 - state.transport.lost(0)[column][z]);
}

std::vector<lattice::ImageArray> fieldsOf(const State& state) {
  state.requireFinished();
  const lattice::Scales& scales = state.sizes.front().scales;
  const lattice::Motion& motion = state.flow.motion();
  const auto mean = [&state](int summed, int column, int z) {
    return state.sums[summed][column][z] / static_cast<double>(state.records.slip.size());
  };
  return {
      {"velocity", 3,
       [&](int column, int z, int axis) { return scales.metresPerSecond(motion.velocity[axis][column][z]); }},
      {"dissipation", 1,
       [&](int column, int z, int) { return scales.wattsPerKilogram(state.dissipationAt(motion.strain[column][z])); }},
      {"beta0", 1, [&](int column, int z, int) { return valueOf(state, Quantity::beta0, column, z); }},
      {"count", 1, [&](int column, int z, int) { return valueOf(state, Quantity::count, column, z); }},
      {"mean_velocity", 3,
       [&, mean](int column, int z, int axis) {
         return scales.metresPerSecond(mean(State::velocityX + axis, column, z));
       }},
      {"mean_dissipation", 1,
       [&, mean](int column, int z, int) { return scales.wattsPerKilogram(mean(State::dissipation, column, z)); }},
      {"mean_beta0", 1, [&, mean](int column, int z, int) { return mean(State::beta0, column, z); }},
      {"mean_count", 1,
       [&, mean](int column, int z, int) { return LatticePlan::startingCount * (1 - mean(State::lost, column, z)); }}};
}

}  // namespace

VesselSlice VesselSimulation::slice(Quantity quantity, VesselSlice::Plane plane) const {
  const State& state = state_->active();
  const Domain& domain = state.domain;
  const VesselShape& shape = state.problem.shape;
  const bool upright = plane == VesselSlice::Plane::upright;
  const double angle = std::numbers::pi / std::max(shape.baffles, 1);
  const auto nearest = [&domain](double offset) { return static_cast<int>(std::lround(domain.axis() + offset)); };
  VesselSlice slice{domain.width(), upright ? domain.height() : domain.width(), state.sizes.front().scales.metres(1)};
  for (int row = 0; row < slice.height; ++row) {
    const int z = upright ? row : static_cast<int>(shape.impellers.front().clearance * domain.width());
    for (int i = 0; i < slice.width; ++i) {
      const double along = i - domain.axis();
      const int column = upright ? domain.columnAt(nearest(along * std::cos(angle)), nearest(along * std::sin(angle)))
                                 : domain.columnAt(i, row);
      const bool wet = column != Domain::none && z >= domain.columns()[column].floor;
      slice.values.push_back(wet ? valueOf(state, quantity, column, z) : NAN);
    }
  }
  return slice;
}

void VesselSimulation::writeFields(const std::filesystem::path& path) const {
  lattice::writeImageData(path, state_->domain, state_->sizes.front().scales.metres(1), fieldsOf(*state_));
}

VesselField VesselSimulation::field(std::string_view name) const {
  const Domain& domain = state_->domain;
  std::vector<std::string> names;
  for (const lattice::ImageArray& array : fieldsOf(*state_)) {
    names.push_back(array.name);
    if (array.name != name) continue;
    VesselField found{domain.width(), domain.height(), array.components, state_->sizes.front().scales.metres(1)};
    for (int z = 0; z < domain.height(); ++z) lattice::appendLayer(found.values, array, domain, z, NAN);
    return found;
  }
  throw InputError(std::string(name), "a vessel has no such field" + suggestOrList(name, names));
}

}  // namespace gibbsflow
