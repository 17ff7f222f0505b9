#pragma once

#include "core/studies/study_reader.hpp"

namespace gibbsflow {

/// A survey or a course, as the user can refer to it.
struct Experiment {
  std::string name;
  int number = 0;    ///< a survey's row in its file, or a course's place among the courses
  std::string file;  ///< of a course, as it was written
};

/// What a fit leaves out, and then predicts.
struct HoldBack {
  std::vector<bool> named;  ///< by experiment
  double share = 0;

  /// How many of so many the share stands for: at least one, and never all.
  std::size_t shareOf(std::size_t count) const;
};

/// From the study's key "hold_back": names, numbers, ranges such as "5-8", and one share. `noun` is "survey" or
/// "course". Throws InputError.
HoldBack readHoldBack(const StudyReader& in, std::span<const Experiment> experiments, std::string_view noun);

/// "the surveys March and April"
std::string namedInWords(const std::vector<bool>& named, std::span<const Experiment> experiments,
                         std::string_view noun);

}  // namespace gibbsflow
