#pragma once

#include "core/dynamics/course.hpp"
#include "tests/support/solving.hpp"

// Short ways to run projects in time. Benchmarks use them too.
namespace gibbsflow::testing {

struct Course {
  CourseOutcome outcome;
  std::vector<double> times;
  std::vector<Solution> rows;

  /// Throws if the value is undefined.
  double at(std::size_t row, std::string_view tag) const { return value(rows.at(row), tag); }
  double worstMassError() const;
  /// All messages of the run, as printed.
  std::string messages() const;
};

/// Finished or not. Throws InputError.
Course attemptCourse(const Project& project, const CoursePlan& plan);
/// Throws std::runtime_error with the reason unless it finishes.
Course course(const Project& project, const CoursePlan& plan);

/// With the stability checked on the project's grid.
Solution withStability(const Project& project, const Settings& settings = {});

/// A trace of solids, 1e-6 t/h, in 100 m³/h of water, through these units in a row, "U1", "U2", …, to the stream "out".
Project tracerRow(const std::vector<std::string>& entries);
inline constexpr double tracerFlow = 1e-6;

/// The rows of a table in tests/data/courses, without its header.
std::vector<std::vector<std::string>> referenceRows(std::string_view table);
/// A project that such a table names.
Project referenceCase(const std::string& file);

}  // namespace gibbsflow::testing
