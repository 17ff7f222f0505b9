#pragma once

#include <functional>
#include <gibbsflow/gibbsflow.hpp>

// Units and laws that are written in Python. A definition lasts as long as the process, so whatever was built from it
// may be deleted in any order and on any thread.
namespace gibbsflow::python {

/// A stream with all that is needed to read its tags.
struct Slurry {
  struct Basis {
    SizeGrid grid;
    LiquorLaws laws;
  };
  Stream stream;
  std::shared_ptr<const Basis> basis;

  /// The liquor's components, the bound soda and the cells.
  std::vector<double> flows() const;
  /// Throws std::invalid_argument unless there are as many flows as `flows()` gives.
  Slurry with(double temperature, std::span<const double> newFlows) const;
  /// Throws InputError if no stream has this property.
  std::optional<double> read(std::string_view key) const;
};

using Values = std::vector<double>;  ///< of a model's parameters, in the order of their declaration
using GrowthFunction = std::function<double(const Conditions&, const Values&)>;
using KernelFunction = std::function<double(double, double, const Values&)>;
using UnitFunction = std::function<std::vector<Stream>(const Slurry&, const Values&)>;

/// `declared` has "name", "help" and "parameters", and for a unit "outlets" and "makes_particles". A later definition
/// of a name replaces the earlier. These throw InputError.
void defineGrowthLaw(Value declared, GrowthFunction function);
void defineKernel(Value declared, KernelFunction function);
void defineUnit(Value declared, UnitFunction function);

/// The standard units, and what has been defined so far.
const Registry& registry();

/// The dimension whose default unit this is. Throws InputError.
const Dimension& dimensionOf(std::string_view unit);

}  // namespace gibbsflow::python
