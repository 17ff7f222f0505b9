#pragma once

#include <functional>
#include <stop_token>

#include "core/model/flowsheet/flowsheet.hpp"

namespace gibbsflow {

struct LoopMemory;

/// Flows in Mmol/h of atoms.
struct ElementBalance {
  std::string_view element;
  double in = 0;
  double out = 0;

  double error() const;
};

/// Of the disturbance that dies away most slowly, or grows fastest.
struct Stability {
  std::optional<double> rate;    ///< 1/h; above 0 the plant leaves its steady state
  std::optional<double> period;  ///< h, if it swings
};

/// The outcome of one solve. Unless `solved()`, it has no streams, reports or results, and `messages` says why.
struct Solution {
  std::shared_ptr<const Flowsheet> flowsheet;
  SolveStatus status = SolveStatus::notSolved;
  std::vector<Message> messages;  ///< of the solve; the flowsheet has those of checking

  std::vector<Stream> streams;      ///< as in flowsheet->streams()
  std::vector<UnitReport> reports;  ///< as in flowsheet->units()
  FormulaValues formulaValues;      ///< of variables, controllers, and parameters under either
  std::vector<ElementBalance> balance;

  int passes = 0;
  double seconds = 0;
  std::vector<PassRecord> history;
  std::vector<std::shared_ptr<const LoopMemory>> memory;  ///< speeds up a solve that starts from this one
  /// The routes by which its loops were solved, in the order of their first use. None if it has no loop.
  std::vector<std::string_view> routes;
  std::optional<Stability> stability;  ///< once it has been checked

  bool solved() const { return status == SolveStatus::solved; }
  /// "solved", or the reason why not, on one line.
  std::string statusText() const;
  double massError() const;

  /// Throws std::logic_error unless solved.
  TagValue read(const Tag& tag) const;
  /// Throws InputError if there is no such tag.
  std::optional<double> number(std::string_view tag) const { return read(flowsheet->resolve(tag)).number; }
};

struct SolveOptions {
  /// An earlier solution to start from, of this flowsheet or an edited one. Streams are matched by name.
  /// If that start leads nowhere, the solve starts again from cold.
  const Solution* start = nullptr;
  std::stop_token stop;
  std::function<void(const PassRecord&)> progress;  ///< called after each pass, on the solving thread
};

/// Throws InputError if the flowsheet is not solvable. Any number of solves may run at once.
Solution solve(const std::shared_ptr<const Flowsheet>& flowsheet, const SolveOptions& options = {});

}  // namespace gibbsflow
