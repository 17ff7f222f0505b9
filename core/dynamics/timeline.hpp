#pragma once

#include "core/dynamics/course.hpp"

namespace gibbsflow {

/// Throws InputError unless the times, their count and the tolerance are allowed.
void checkRows(const CoursePlan& plan);

/// Whether a is at or before b, but for rounding, so that a row at 3 × 0.1 h meets a change at 0.3 h.
bool notAfter(double a, double b);

/// The flowsheet as a plan's changes make it, one time after another.
class Timeline {
 public:
  /// Checks the plan, and the flowsheet after every change. Throws InputError.
  Timeline(std::shared_ptr<const Flowsheet> flowsheet, const Registry& registry, const CoursePlan& plan);

  const std::shared_ptr<const Flowsheet>& flowsheet() const { return flowsheet_; }
  /// Of the next change; infinite if there is none.
  double nextTime() const;
  /// Makes the changes of that time. Of those that set a controller's parameter, it writes the controller's value.
  void advance(FormulaValues& values);
  /// What checking has to say of the changes.
  const std::vector<Message>& messages() const { return messages_; }

 private:
  void takeOver(const Change& change, FormulaValues& values) const;

  std::shared_ptr<const Flowsheet> flowsheet_;
  const Registry& registry_;
  std::vector<const Change*> changes_;
  std::size_t next_ = 0;
  std::vector<Message> messages_;
};

/// The times up to `end` at which a formula of the time alone jumps, so that no step passes over a short pulse.
std::vector<double> jumpsOfFormulas(const Flowsheet& flowsheet, double end);

}  // namespace gibbsflow
