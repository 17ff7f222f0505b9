#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/base/messages/message.hpp"
#include "core/base/numerics/matrix.hpp"
#include "core/model/parameters/parameters.hpp"
#include "species/stream.hpp"

namespace gibbsflow {

class HoldUp;

/// The declaration of something that a unit computes.
struct Result {
  std::string_view key;
  const Dimension* dimension;
  std::string_view help;
};

/// A function of particle size that a unit offers for plotting, at the sizes of the grid's cells.
struct SizeFunction {
  std::string_view title;
  std::vector<double> values;  ///< one to a cell, or for a function of two sizes all pairs, row by row
};

/// What a unit has to say about a solved state.
struct UnitReport {
  struct Entry {
    std::string_view key;
    std::optional<double> value;
  };
  std::vector<Entry> results;               ///< a declared result that is missing here is undefined
  std::optional<Stream> contents;           ///< of a vessel, whose stream tags then read from it
  std::vector<SizeFunction> sizeFunctions;  ///< those that depend on the state; the unit has the others
  Liquor intake;                            ///< what the unit takes from outside the flowsheet, such as wash water
  std::vector<Message> messages;            ///< with tags relative to the unit
  double turnover = 1;                      ///< in time `contents` is in tonnes, and this share of it leaves each hour
  bool usesViscosity = false;               ///< whether its outlets depend on the viscosity of its contents
  std::vector<std::string_view> viscousResults;  ///< the keys of results that do
  bool gels = false;  ///< it has warned that it sends mass to the top of any grid, so a larger one is no remedy

  void set(const Result& result, std::optional<double> value) { results.push_back({result.key, value}); }
  void warn(std::string text, Severity severity = Severity::warning) {
    messages.push_back({severity, "", std::move(text)});
  }
  std::optional<double> find(std::string_view key) const;
};

/// A unit's own equations have no solution that it can find.
class UnitFailure : public std::runtime_error {
 public:
  explicit UnitFailure(const std::string& reason, std::string unitName = "")
      : std::runtime_error(reason), unit(std::move(unitName)) {}

  std::string unit;  ///< filled in by the solver
};

/// Runs one unit again and again near one state, more quickly than `Unit::run`, by keeping its work in between.
class Follower {
 public:
  virtual ~Follower() = default;
  /// May leave an error that is small beside how far it moves the outlets, and returns an estimate of it, relative to
  /// them.
  virtual double run(const Inlet& inlet, std::span<Stream> outlets) = 0;
};

/// A piece of equipment with its parameters, on one size grid. It never changes, so solves can share it.
class Unit {
 public:
  explicit Unit(const SizeGrid& grid) : grid_(std::make_shared<SizeGrid>(grid)) {}
  virtual ~Unit() = default;

  /// A stream's `from` uses these. The only outlet of most units is called "outlet".
  virtual std::vector<std::string> outletNames() const { return {"outlet"}; }

  /// A unit that keeps several inlets apart names them, and a stream's `to` then uses these. Inlet::named has them in
  /// this order. Without names, all that enters is mixed.
  virtual std::vector<std::string> inletNames() const { return {}; }

  /// Computes the outlets. They come in holding the previous answer, or empty, which may serve as a first guess.
  virtual void run(const Inlet& inlet, std::span<Stream> outlets) const = 0;
  /// Null unless the unit iterates and can gain by one. It must not outlive the unit.
  virtual std::unique_ptr<Follower> follower() const { return nullptr; }

  /// How the outlets that `run` gave respond to each column of `change`; tangent.hpp gives the rows.
  /// Finite differences unless the unit knows better. The solver's speed depends on this, and its answer does not.
  virtual std::vector<Matrix> linearise(const Inlet& inlet, std::span<const Stream> outlets,
                                        const Matrix& change) const;

  virtual void report(const Inlet& /*inlet*/, std::span<const Stream> /*outlets*/, UnitReport& /*report*/) const {}
  virtual std::vector<SizeFunction> sizeFunctions() const { return {}; }

  /// Whether it lays down solids on solids, so that a loop through it has to be seeded.
  virtual bool growsSolids() const { return false; }
  /// Whether it can raise the number of particles, without which a loop cannot keep its own seed.
  virtual bool makesParticles() const { return false; }

  /// A unit that is off line passes its feed on unchanged.
  virtual bool isOnline() const { return true; }

  /// What it holds in time; hold_up.hpp has the interface. Null if it acts at once. It must not outlive the unit.
  virtual std::unique_ptr<HoldUp> holdUp() const;

  const SizeGrid& grid() const { return *grid_; }

 private:
  std::shared_ptr<const SizeGrid> grid_;
};

/// An entry of the registry.
struct UnitType {
  std::string_view name;
  std::string_view help;
  std::unique_ptr<Unit> (*make)(Parameters&);
  std::vector<Result> results;
  std::string_view example;  ///< JSON parameters with which a newly placed unit gives a sensible answer
  bool hasInlet = true;
  bool hasContents = false;
};

template <typename Equipment>
std::unique_ptr<Unit> makeUnit(Parameters& parameters) {
  return std::make_unique<Equipment>(parameters);
}

/// The unit types that a project may use. It must outlive the flowsheets made with it.
using Registry = std::vector<UnitType>;

const UnitType* findType(const Registry& registry, std::string_view name);

}  // namespace gibbsflow
