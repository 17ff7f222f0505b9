import math

import numpy as np
import pytest

import gibbsflow as gf

RESULTS = ["product.d50", "product.solids", "product.passing_20"]


def results_of(plant):
    result = plant.solve()
    return [result[tag] for tag in RESULTS]


@gf.growth_law
def own_white_bateman(at, constant=7.4e12, activation=gf.parameter(8500, "K", low=0)):
    return constant * math.exp(-activation / at.kelvin) * at.supersaturation ** 2 / math.sqrt(at.caustic)


@gf.kernel
def own_brownian(larger, smaller):
    return (larger + smaller) ** 2 / (larger * smaller)


@gf.unit(outlets=["fine", "coarse"])
def own_classifier(feed, cut=gf.parameter(unit="um", low=0, help="The size that is parted equally")):
    coarse = feed.share(0.2, 1 / (1 + (cut / feed.sizes) ** 3))
    return feed - coarse, coarse


def test_a_growth_law_gives_what_the_standard_one_gives(tank):
    expected, course = results_of(tank), tank.simulate([2], {0: {"tank.temperature": 70}}, RESULTS)
    tank["tank.growth.model"] = "own_white_bateman"
    assert results_of(tank) == pytest.approx(expected, rel=1e-7)
    assert tank.simulate([2], {0: {"tank.temperature": 70}}, RESULTS).values == pytest.approx(course.values, rel=1e-4)

    tank["tank.growth.constant"] = 3e12
    tuned = tank.tune({"tank.growth.constant": (1e12, 2e13)}, {"product.solids": expected[1]}, jobs=2)
    assert tuned["tank.growth.constant"] == pytest.approx(7.4e12, rel=1e-4)
    tank["tank.growth.activation"] = -1
    with pytest.raises(gf.InputError, match="tank.growth.activation"):
        tank.solve()


@pytest.mark.filterwarnings("ignore::gibbsflow.GibbsflowWarning")
def test_nothing_grows_in_water_or_below_saturation(tank):
    @gf.growth_law
    def careless(at):
        return (at.alumina - at.saturation) / at.caustic

    tank["tank.growth"] = {"model": "careless"}
    for liquor in ({"flow": 100}, {"flow": 100, "caustic": 240, "a_c": 0.2, "c_s": 0.9}):
        tank["feed.liquor"] = liquor
        assert tank.solve()["product.solids"] == pytest.approx(60)


def test_a_kernel_gives_what_the_standard_one_gives(tank):
    tank["tank.agglomeration.kernel.model"] = "brownian"
    expected = results_of(tank)
    tank["tank.agglomeration.kernel.model"] = "own_brownian"
    assert results_of(tank) == pytest.approx(expected, rel=1e-8)


def test_a_unit_in_a_recycle_meets_the_closed_form():
    plant = gf.Project.from_dict({"size_grid": {"refine": 1}})
    plant.add_unit("feed", "feed", liquor={"flow": "100 t/h"},
                   solids={"flow": 10, "psd": {"model": "lognormal", "d50": 50, "sigma": 1.5}})
    plant.add_unit("sorter", "own_classifier", cut="0.04 mm")
    plant.add_unit("cut", "splitter", split={"back": 0.5, "out": "rest"})
    plant.connect("feed", "sorter", name="fed")
    plant.connect("sorter.coarse", "cut", name="coarse")
    plant.connect("cut.back", "sorter")
    result = plant.solve()
    fed = result.stream("fed")
    caught = 1 / (1 + (40 / fed.sizes) ** 3)
    assert result.stream("coarse").cells == pytest.approx(fed.cells * caught / (1 - caught / 2), rel=1e-6, abs=1e-12)
    assert result["coarse.liquor"] == pytest.approx(20 / 0.9)
    assert result["solver.mass_error"] < 1e-9
    assert plant.tags("sorter.cut").iloc[0]["meaning"] == "The size that is parted equally"


def test_a_function_that_is_written_again_takes_effect_and_no_store_recalls_the_old_one(tank):
    tank["tank.growth"] = {"model": "draft"}
    assert "draft" in str(tank.check()[0])
    for rate in (0.1, 0.2):
        @gf.growth_law
        def draft(at):
            return rate

        assert tank["tank.growth.factor"] == 1
        assert tank.solve()["tank.growth_rate"] == pytest.approx(rate)
        table = tank.sweep({"tank.volume": [900]}, "tank.growth_rate", store="runs.sqlite")
        assert table["tank.growth_rate"][0] == pytest.approx(rate)


def test_an_exception_of_the_users_reaches_the_caller(tank):
    @gf.growth_law
    def broken(at):
        return {}["rate"]

    tank["tank.growth"] = {"model": "broken"}
    for call in (tank.solve, lambda: tank.sweep({"tank.volume": [1, 2, 3]}, "product.d50", jobs=2),
                 lambda: tank.simulate([1], get="product.d50"),
                 lambda: tank.optimise({"tank.volume": (1, 2)}, maximise="product.d50")):
        with pytest.raises(KeyError, match="rate") as raised:
            call()
        assert raised.traceback[-1].name == "broken"


def give_up(feed):
    raise gf.UnitFailure("it is blocked")


@pytest.mark.parametrize("behaviour, error, words", [
    (lambda feed: feed.share(0.9), gf.InputError, "keeps the mass"),
    (lambda feed: feed.replace(temperature=math.nan), gf.InputError, "no number"),
    (lambda feed: feed.replace(cells=np.ones(3)), ValueError, "shape"),
    (lambda feed: None, gf.InputError, "must return 1"),
    (lambda feed: (feed, feed), gf.InputError, "must return 1"),
    (give_up, gf.NoSteadyState, "mix.*it is blocked"),
])
def test_a_unit_that_breaks_a_rule_gives_no_result(recycle, behaviour, error, words):
    @gf.unit
    def faulty(feed):
        return behaviour(feed)

    recycle["mix.type"] = "faulty"
    with pytest.raises(error, match=words):
        recycle.solve()


@pytest.mark.parametrize("value", [-1, math.nan, math.inf])
def test_a_law_that_gives_no_rate_is_refused(tank, value):
    @gf.growth_law
    @gf.kernel
    def senseless(first, second=0):
        return value

    for group in ("tank.growth", "tank.agglomeration.kernel"):
        plant = tank.copy()
        plant[group] = {"model": "senseless"}
        with pytest.raises(gf.InputError, match=str(value)):
            plant.solve()


def test_a_faulty_definition_is_refused():
    def mixer(feed):
        return feed

    def white_bateman(at):
        return 1

    def odd(at, size=gf.parameter(1, "furlong")):
        return size

    def wordy(at, kind="fast"):
        return 1

    for define, function in ((gf.unit, mixer), (gf.growth_law, white_bateman), (gf.growth_law, odd),
                             (gf.growth_law, wordy), (gf.kernel, white_bateman), (gf.growth_law, lambda at: 1)):
        with pytest.raises(gf.InputError):
            define(function)
