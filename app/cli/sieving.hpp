#pragma once

#include "app/cli/command.hpp"
#include "core/model/sizes/sieve_report.hpp"
#include "core/solver/solution.hpp"

namespace gibbsflow::cli {

/// What --sieves and --stream ask for.
class Sieving {
 public:
  /// Throws InputError for an unknown series or stream, so that it is refused before any solving.
  Sieving(const Arguments& arguments, const Flowsheet& flowsheet);

  bool wanted() const { return !series_.sieves.empty(); }
  std::string text(const Solution& solution) const;
  Value json(const Solution& solution) const;

 private:
  /// By stream: those named, or else all that carry solids.
  std::vector<std::pair<std::string, std::vector<SieveLine>>> analyses(const Solution& solution) const;

  SieveSeries series_;
  std::vector<std::size_t> streams_;
};

}  // namespace gibbsflow::cli
