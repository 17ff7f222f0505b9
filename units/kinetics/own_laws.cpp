#include "units/kinetics/own_laws.hpp"

#include <utility>

namespace gibbsflow {
namespace {

thread_local const OwnLaws* offered = nullptr;

}  // namespace

LawOffer::LawOffer(const OwnLaws& laws) : outer_(std::exchange(offered, &laws)) {}

LawOffer::~LawOffer() {
  offered = outer_;
}

const OwnLaws& LawOffer::present() {
  static const OwnLaws none;
  return offered != nullptr ? *offered : none;
}

}  // namespace gibbsflow
