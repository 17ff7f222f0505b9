#include "species/liquor_laws.hpp"
#include "units/holdups/holdups.hpp"
#include "units/separation/separator.hpp"
#include "units/separation/survey.hpp"

namespace gibbsflow {
namespace {

class Thickener final : public Separator {
 public:
  explicit Thickener(Parameters& in) : Separator(in.grid()), laws_(in.laws()) {
    underflowSolids_ = in.number(Number("underflow_solids", dim::fraction, "Mass fraction of solids in the underflow")
                                     .above(0)
                                     .atMost(1)
                                     .example(0.5));
    in.when(!in.given("partition"), "without a partition", [&] {
      overflowSolids_ = in.number(
          Number("overflow_solids", dim::concentration, "Solids lost per litre of overflow, with the feed's sizes")
              .between(0, 1000)
              .byDefault(0));
    });
    Parameters curve =
        in.optionalGroup("partition", "The share of each size that settles, which makes it a gravity classifier");
    given_ = readPartition(curve);
    if (!curve.active()) given_ = partition;
    // A thickener has no bypass of its own, so a survey's becomes part of the curve.
    for (std::size_t i = 0; given_.fit && i < given_.fine.size(); ++i) {
      given_.fine[i] *= 1 - given_.fit->bypass;
      given_.coarse[i] = 1 - given_.fine[i];
    }
    partition = given_.floored(0);
    buffer_.emplace(in);
  }

  std::vector<std::string> outletNames() const override { return {"overflow", "underflow"}; }

  void report(const Inlet& inlet, std::span<const Stream> outlets, UnitReport& report) const override {
    const SeparatorFeed feed = describeFeed(inlet.stream, partition);
    reportRecovery(inlet, outlets[1], report);
    reportSurvey(partition, report);
    if (feed.solids > 0) warnOfDip(given_, 0, report);
    warnIfTooThick(feed, split(feed), "underflow_solids", report);
    if (split(feed).loss == 1) report.warn("its feed is thinner than overflow_solids, so all of it overflows");
    buffer_->report(inlet, report);
  }

  std::unique_ptr<HoldUp> holdUp() const override { return buffer_->holdUp(grid()); }

 private:
  Split split(const SeparatorFeed& feed) const override {
    if (liquorShareFor(feed, feed.solids, underflowSolids_) == 1) return {.liquor = 1, .bypass = 1};
    const double loss = overflowSolids_ > 0 && feed.solids > 0 ? lostShare(feed) : 0;
    return {.liquor = liquorShareFor(feed, (1 - loss) * feed.classified, underflowSolids_), .loss = loss};
  }

  /// lost = c · (overflow liquor/ρl + lost/ρs), where the underflow takes liquor only for the solids that it keeps.
  double lostShare(const SeparatorFeed& feed) const {
    const double concentration = overflowSolids_ / 1000;
    const double density = LiquorProperties(feed.liquor, laws_).density(feed.temperature);
    const double liquorPerSolids = (1 - underflowSolids_) / underflowSolids_;
    const double carried = concentration * (feed.liquor.mass() - liquorPerSolids * feed.solids) / density;
    const double capacity = feed.solids * (1 - concentration * (1 / gibbsiteDensity + liquorPerSolids / density));
    return carried < capacity ? carried / capacity : 1;
  }

  LiquorLaws laws_;
  Partition given_;  // before a fish-hook is floored
  double underflowSolids_;
  double overflowSolids_ = 0;
  std::optional<Buffer> buffer_;  // read last, as forms follow that order
};

}  // namespace

UnitType thickenerType() {
  return {"thickener", "Settles solids into a thick underflow", makeUnit<Thickener>,
          withSurveyResults({solidsRecovery, vesselLevel}), R"({"underflow_solids": 0.5})"};
}

}  // namespace gibbsflow
