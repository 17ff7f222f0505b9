#pragma once

#include "core/lattice/crew.hpp"
#include "core/lattice/domain.hpp"
#include "core/lattice/kernels.hpp"

namespace gibbsflow::lattice {

class Archive;

/// The cells on which a force acts in one step.
struct ForcedCells {
  struct Cell {
    int z;
    int next;  ///< the next of its column, or Domain::none
    double density = 1;
    Point velocity;  ///< before the force
    Point force;
  };

  std::vector<Cell> cells;
  std::vector<int> firstOfColumn;  ///< for every column of the domain; may be empty if there are no cells
  std::vector<int> columns;        ///< those that have any
};

/// The velocity along x, y and z, and the strain rate, in every cell.
struct Motion {
  explicit Motion(const Domain& domain);

  std::array<Field, 3> velocity;
  Field strain;
};

/// The liquid, by the lattice-Boltzmann method. Populations stream in place, in the AA pattern of Bailey and others:
/// an even step reads and writes each cell's own, and an odd step those of its neighbours.
class Flow {
 public:
  /// What a step notes besides; each includes the one before.
  enum class Record { nothing, motion, energy };
  /// Sums over all cells.
  struct Energy {
    double kinetic = 0;
    double taken = 0;  ///< by the step's collision: ε, and the damping of all that is not shear
  };

  /// At rest. The domain and the crew must outlive it.
  Flow(const Domain& domain, double viscosity, const Kernels& kernels, Crew& crew);

  struct Start {
    Point velocity;
    double pressure = 0;
  };
  void start(const std::function<Start(const Point&)>& at);
  /// Takes over the flow of a coarser lattice of the same vessel, with its speeds multiplied by `pace`.
  void startFrom(Flow& coarse, double pace);

  /// Fills in the density and the velocity that these cells have in the coming step.
  void sense(ForcedCells& forced);
  void step(Record record, const ForcedCells& forced = {});

  /// These are of the last step that recorded them.
  const Motion& motion() const { return motion_; }
  Energy energy() const;

  void keep(Archive& archive);

 private:
  float* own(int column, int q) { return populations_[column * std::size_t{directionCount} + q]; }
  Slots slotsOf(int column);
  template <typename Visit>
  void forEachEnd(int column, const Slots& slots, Visit visit);
  void update(int column, const Slots& slots, const Slots& ahead, Record record, const ForcedCells& forced,
              Moments& moments);
  void note(int column, Record record, const Moments& moments);
  void bounceAtCutLinks();

  const Domain& domain_;
  float viscosity_;
  Kernels kernels_;
  Crew& crew_;
  bool odd_ = false;
  Field populations_;
  Motion motion_;
  std::vector<Energy> energies_;  // by column, so that their sum does not depend on the threads
  std::vector<Moments> scratch_;  // by thread
};

}  // namespace gibbsflow::lattice
