#pragma once

#include <functional>
#include <string>
#include <vector>

#include "core/model/parameters/parameters.hpp"
#include "units/kinetics/conditions.hpp"
#include "units/kinetics/kernels.hpp"

namespace gibbsflow {

/// A law that a program offers beside the standard ones. The texts must outlive the flowsheets.
template <typename Law>
struct OwnLaw {
  std::string_view name;
  std::string_view help;
  std::function<Law(Parameters&)> read;
};

struct OwnLaws {
  std::vector<OwnLaw<RateLaw>> growth;  ///< the radial rate in µm/h
  std::vector<OwnLaw<Kernel>> kernels;
};

/// While it lives, a vessel that is made on this thread may choose these laws by their names. A program wraps the
/// `make` of a standard type in one.
class LawOffer {
 public:
  explicit LawOffer(const OwnLaws& laws);
  ~LawOffer();
  LawOffer(const LawOffer&) = delete;
  LawOffer& operator=(const LawOffer&) = delete;

  static const OwnLaws& present();

 private:
  const OwnLaws* outer_;
};

/// As Parameters::model, with a program's own laws after the standard ones.
template <typename Law, std::size_t Count>
Law standardOrOwn(Parameters& in, const Model<Law> (&standard)[Count], const std::vector<OwnLaw<Law>>& own) {
  if (own.empty()) return in.model(standard);
  std::vector<Choice> choices;
  for (const Model<Law>& each : standard) choices.push_back({each.name, each.help, each.label});
  for (const OwnLaw<Law>& each : own) choices.push_back({each.name, each.help});
  const std::size_t chosen = in.choice("model", "Which law applies", choices);
  Law law;
  for (std::size_t i = 0; i < choices.size(); ++i) {
    in.when(i == chosen, "with model " + std::string(choices[i].name), [&] {
      Law read = i < Count ? standard[i].read(in) : own[i - Count].read(in);
      if (i == chosen) law = std::move(read);
    });
  }
  return law;
}

}  // namespace gibbsflow
