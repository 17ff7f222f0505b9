#pragma once

#include <stop_token>

#include "core/studies/study.hpp"
#include "core/studies/warm_starts.hpp"

namespace gibbsflow {

inline constexpr std::string_view solvedStatus = "solved";

struct Case {
  std::size_t number = 0;  ///< from 1
  Row inputs;              ///< null where the project's own value stands
  Row outputs;             ///< all null unless it is solved
  std::string status;      ///< "solved", or why not
  std::string warnings;    ///< one to a line

  bool solved() const { return status == solvedStatus; }
};

/// One of several consecutive parts of a sweep.
struct Shard {
  std::size_t part = 1;
  std::size_t parts = 1;

  /// How many of these cases lie before this part, and how many in it.
  std::size_t skipped(std::size_t cases) const { return cases * (part - 1) / parts; }
  std::size_t size(std::size_t cases) const { return cases * part / parts - skipped(cases); }
};

/// The functions are called one at a time, from any thread. What they throw ends the study.
struct StudyOptions {
  unsigned jobs = 0;  ///< threads; 0 for one to each core that this process may use
  Shard shard;
  std::stop_token stop;
  std::function<std::optional<Case>(std::size_t number)> recall;  ///< a case that an earlier run finished
  std::function<void(const Case&)> keep;                          ///< each newly solved case, as soon as it ends
  std::function<void(const Case&)> deliver;                       ///< every case, in order
};

/// Solves a study's cases side by side, each from the nearest recent one, in memory that does not grow with their
/// count.
class CaseRunner {
 public:
  using InputsOf = std::function<Row(std::size_t index)>;
  using Visitor = std::function<void(std::size_t index, const Case&)>;
  using Solver = std::function<void(Case&, const std::stop_token&)>;
  struct Cancelled : std::exception {};

  CaseRunner(const Study& study, const Registry& registry, StudyOptions options);

  /// Runs the next `count` cases and visits them in order. `inputsOf` may be called from several threads at once.
  /// Throws Cancelled.
  void run(std::size_t count, const InputsOf& inputsOf, const Visitor& visit);
  /// Leaves the next numbers to another shard.
  void skip(std::size_t count) { nextNumber_ += count; }

  /// For cases that are no steady states: `solver` fills in each one, from any thread.
  void solveWith(Solver solver) { solver_ = std::move(solver); }
  /// Keeps and delivers a case that the study has made itself, such as a row of a run in time.
  void give(const Case& finished) const;

  const Registry& registry() const { return *registry_; }
  const std::stop_token& stop() const { return options_.stop; }
  const Study& study() const { return *study_; }
  const Shard& shard() const { return options_.shard; }

 private:
  class Batch;
  Case solveCase(std::size_t number, Row inputs, const std::stop_token& stop);

  const Study* study_;
  const Registry* registry_;
  StudyOptions options_;
  Solver solver_;
  WarmStarts starts_;
  std::size_t nextNumber_ = 1;
};

/// A tag's value as a case holds it. Null where there is none, as under a law that lacks the tag.
Value cellIn(const Solution& solution, const std::string& tag);
/// "T1.volume: text", as a case holds a message.
std::string plainLine(const Message& message);

/// Runs a study to its end, or until it is stopped.
Findings runStudy(const Study& study, const Registry& registry, StudyOptions options = {});

}  // namespace gibbsflow
