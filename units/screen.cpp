#include "units/separation/classifier.hpp"
#include "units/separation/survey.hpp"

namespace gibbsflow {
namespace {

std::unique_ptr<Unit> makeScreen(Parameters& in) {
  Parameters curve = in.group("partition", "The share of each size that classification sends to the oversize");
  return std::make_unique<Classifier>(in, readPartition(curve), std::vector<std::string>{"undersize", "oversize"});
}

}  // namespace

UnitType screenType() {
  return {"screen", "Classifies solids by a partition curve", makeScreen,
          withSurveyResults({bypassResult, solidsRecovery}),
          R"({"partition": {"model": "rosin_rammler", "d50": "100 um", "sharpness": 6}})"};
}

}  // namespace gibbsflow
