#pragma once

#include "core/studies/least_squares.hpp"
#include "core/studies/surveys.hpp"

// What a fit to surveys and a fit to courses have in common.
namespace gibbsflow {

/// One measured value.
struct Observation {
  std::string experiment;      ///< the name of its survey or course
  std::optional<double> time;  ///< h, in a course
  Tag result;
  std::string series;  ///< its tag, or "STREAM.psd" for a point of a size distribution
  Goal goal;
  bool deviationStated = false;
};

Observation observationOf(const Measurement& measurement, const Surveys& surveys);

struct FitData {
  std::string noun;             ///< "survey" or "course"
  std::size_t experiments = 0;  ///< that are fitted
  std::vector<Observation> fitted;
  std::vector<Observation> heldBack;
  std::string heldBackInWords;  ///< "the surveys March and April"
};

/// The model's value of each held-back observation, with these values of the adjusted parameters.
using Predictor = std::function<Response(const Row& adjusted)>;

/// The responses of `search` are the model's values of the fitted observations.
Findings fitObservations(Search& search, const FitData& data, const Predictor& predict);

/// "1 survey", "3 surveys"
std::string counted(std::size_t count, std::string_view noun);

}  // namespace gibbsflow
