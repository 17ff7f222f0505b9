#include <random>

#include "species/stream.hpp"
#include "tests/support/testing.hpp"

using namespace gibbsflow;
using namespace gibbsflow::testing;

TEST_CASE("a liquor made from an assay has that assay") {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> unit(0, 1);
  for (int trial = 0; trial < 200; ++trial) {
    const double caustic = 400 * unit(random);
    const Assay given{0.95 * caustic * unit(random),
                      caustic,
                      60 * unit(random),
                      20 * unit(random),
                      20 * unit(random),
                      5 * unit(random),
                      1 + 30 * unit(random)};
    const LiquorProperties made(liquorFromAssay(given));
    CHECK(made.standardVolume() == within(1e-12, 1));
    for (const auto field : {&Assay::alumina, &Assay::caustic, &Assay::carbonate, &Assay::chloride, &Assay::sulphate,
                             &Assay::oxalate, &Assay::toc}) {
      CHECK(made.assay().*field == within(1e-11, given.*field));
    }
  }
}

TEST_CASE("water has water's properties, and the fits are untouched from 5 % soda") {
  const LiquorProperties water(liquorFromAssay({}));
  CHECK(water.density(25) == within(1e-4, 0.99705));
  CHECK(water.density(80) == within(1e-3, 0.9718));
  CHECK(water.heatCapacity() == within(2e-3, 4.18));

  const auto soda = [](double percent) {
    Liquor liquor;
    liquor[Component::carbonate] = percent;
    liquor[Component::water] = 100 - percent;
    return LiquorProperties(liquor);
  };
  CHECK(soda(10).density(25) == within(1e-12, 0.982 + 0.1349855 - 0.024948 + 0.00273));
  CHECK(soda(10).heatCapacity() == within(1e-12, 4.184 * (1.0275057 - 0.201136 + 0.108117 - 0.0226062)));
  for (double percent = 0; percent < 6; percent += 0.01) {
    const double rise = soda(percent + 0.01).density(60) - soda(percent).density(60);
    CHECK((rise > 0 && rise < 2e-4));
  }
}

TEST_CASE("precipitation keeps every element and the mass") {
  Stream stream{.liquor = liquorFromAssay({.alumina = 170, .caustic = 250}).scaled(100), .cells = {0}};
  const Stream before = stream;
  stream.liquor.precipitate(stream.cells[0] = 7);
  CHECK(stream.mass() == within(1e-14, before.mass()));
  for (std::size_t e = 0; e < 4; ++e) CHECK(stream.elements()[e] == within(1e-14, before.elements()[e]));
}

TEST_CASE("mixing closes its heat balance, and an empty stream has no say") {
  const Stream hot{90, liquorFromAssay({.alumina = 170, .caustic = 250}), 0, {0.1}};
  Stream cold{20, liquorFromAssay({}), 0, {0.5}};
  const Stream nothing = Stream::empty(1);
  Inlet mixed;
  mix(std::array<const Stream*, 3>{&nothing, &hot, &cold}, mixed);
  const double temperature = mixed.stream.temperature;
  CHECK(hot.heatCapacityFlow() * (90 - temperature) == within(1e-13, cold.heatCapacityFlow() * (temperature - 20)));
  cold.temperature = 90;
  mix(std::array<const Stream*, 3>{&nothing, &hot, &cold}, mixed);
  CHECK(mixed.stream.temperature == 90);
}
