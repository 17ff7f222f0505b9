#include "units/separation/classifier.hpp"
#include "units/separation/plitt.hpp"
#include "units/separation/survey.hpp"

namespace gibbsflow {
namespace {

/// A fixed curve, or a whole cyclone that makes its own.
struct Cut {
  Partition curve;
  std::unique_ptr<Unit> predicted;
};

template <Partition (*Read)(Parameters&)>
Cut fixedCurve(Parameters& in) {
  return {Read(in)};
}

const Model<Cut> models[]{
    {rosinRammlerCurve.name, rosinRammlerCurve.help, fixedCurve<readRosinRammler>, rosinRammlerCurve.label},
    {lynchCurve.name, lynchCurve.help, fixedCurve<readLynch>},
    {whitenCurve.name, whitenCurve.help, fixedCurve<readWhiten>},
    {tableCurve.name, tableCurve.help, fixedCurve<readPartitionTable>},
    {surveyedCurve.name, surveyedCurve.help, fixedCurve<readSurveyedPartition>},
    {"plitt", "Cut, sharpness and bypass predicted from the geometry and the feed",
     [](Parameters& in) {
       return Cut{Partition::allCoarse(in.grid()), readPlittCyclone(in)};
     }},
};

std::unique_ptr<Unit> makeCyclone(Parameters& in) {
  Cut cut = in.group("partition", "The share of each size that classification sends to the underflow").model(models);
  std::unique_ptr<Unit> cyclone = std::move(cut.predicted);
  in.when(!cyclone, "with a partition other than plitt", [&] {
    cyclone = std::make_unique<Classifier>(in, cut.curve, std::vector<std::string>{"overflow", "underflow"});
  });
  return cyclone;
}

}  // namespace

UnitType cycloneType() {
  std::vector<Result> results = plittResults();
  results.insert(results.begin(), {bypassResult, solidsRecovery});
  return {"cyclone", "Classifies solids by a partition curve, given or predicted", makeCyclone,
          withSurveyResults(results),
          R"({"partition": {"model": "rosin_rammler", "d50": "70 um", "sharpness": 2}, "bypass": 0.2})"};
}

}  // namespace gibbsflow
