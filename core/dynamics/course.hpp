#pragma once

#include "core/solver/solution.hpp"

// The circuit in time. Times are in hours from the start.
namespace gibbsflow {

/// A parameter or variable takes a new value, as setParameter would give it.
struct Change {
  double time = 0;
  std::string tag;
  Value value;
  Place place;  ///< for messages, if it was read from a file
};

enum class StartFrom {
  whicheverIsGiven,  ///< `initial` if any vessel has that group, and otherwise the steady state
  steady,
  initial,
};

struct CoursePlan {
  /// The rows: those at `times`, which must not fall, or without any one at 0, one `every` so often and one at the end.
  std::vector<double> times;
  double duration = 0;
  double every = 0;  ///< 0 for a hundredth of the duration

  std::vector<Change> changes;  ///< in any order; those at one time apply in this one
  StartFrom from = StartFrom::whicheverIsGiven;
  double tolerance = 1e-5;  ///< the relative error allowed in a step

  double end() const { return times.empty() ? duration : times.back(); }
  std::size_t rowCount() const;
  double timeOfRow(std::size_t row) const;
};

struct CourseOptions {
  /// Gets each row as it is reached, as a solution of the flowsheet as it then stands. Resolve tags in `now.flowsheet`,
  /// or use `now.number`, since a change makes a new one. `now.seconds` is the time used so far, `now.passes` the
  /// steps, and `now.balance` sets what was there or came in against what has left or is still there.
  std::function<void(double time, const Solution& now)> row;
  std::function<void(double time)> progress;  ///< after each step
  std::stop_token stop;
  const Solution* steady = nullptr;  ///< a solution of this flowsheet or one like it, from which to solve the start
};

struct CourseOutcome {
  /// `solved` if it reached the end. If not, the last message says when and why.
  SolveStatus status = SolveStatus::notSolved;
  std::vector<Message> messages;  ///< each kind once, with the time when it was first seen
  double reached = 0;

  bool finished() const { return status == SolveStatus::solved; }
};

/// Runs the flowsheet in time, on this thread, in memory that does not grow with the length of the run. Any number of
/// runs may go at once. Throws InputError, before the first row, if the flowsheet or any part of the plan is faulty.
CourseOutcome simulate(const std::shared_ptr<const Flowsheet>& flowsheet, const Registry& registry,
                       const CoursePlan& plan, const CourseOptions& options);

/// The messages of checking that hold in time, where a tank needs no streams.
std::vector<Message> messagesInTime(const Flowsheet& flowsheet);

}  // namespace gibbsflow
