import copy
import decimal
import math
import pickle
import random

import numpy as np
import pandas as pd
import pytest

import gibbsflow as gf


def test_the_sample_gives_what_the_command_line_gives(command_line):
    plant = gf.example("bayer_circuit")
    plant.save("plant.json")
    plant = gf.load("plant.json")
    plant["T1.volume"] = "2.8 ML"
    result = plant.solve()
    printed = command_line("solve", "plant.json", "--set", "T1.volume=2.8 ML", "--get", "product.d50")
    assert result["product.d50"] == pytest.approx(float(printed.split("\t")[1]), rel=1e-10)
    assert math.isnan(result["spent.d50"])
    assert result.streams().loc["product", "d50"] == result["product.d50"]
    assert result.tanks().loc["T1", "volume"] == 2800
    assert list(result.tanks("d50").index) == [f"T{number}" for number in range(1, 11)]

    plant["T1.volume"] = 2850
    warm, cold = plant.solve(), plant.solve(warm=False)
    assert warm["solver.passes"] < cold["solver.passes"] / 2
    assert warm["product.d50"] == pytest.approx(cold["product.d50"], rel=1e-7)
    assert result["T1.volume"] == 2800


def test_every_example_opens_without_a_fault_and_cannot_be_saved_over():
    assert "bayer_circuit" in gf.examples()
    for name in gf.examples():
        assert [str(each) for each in gf.example(name).check() if each.severity == "error"] == []
    with pytest.raises(gf.InputError, match="no file yet"):
        gf.example().save()
    with pytest.raises(gf.InputError, match="bayer_circuit"):
        gf.example("bayer")


def test_any_series_of_edits_meets_the_closed_form(recycle):
    chance = random.Random(1)
    recycle.add_variable("k", 0.5)
    for _ in range(30):
        share = round(chance.uniform(0.01, 0.95), 4)
        recycle["cut.split.back"] = chance.choice(
            [share, np.float64(share), decimal.Decimal(str(share)), f"{100 * share} %", f"=2 * k * {share}"])
        recycle = chance.choice([lambda same: same, copy.copy, copy.deepcopy,
                                 lambda each: pickle.loads(pickle.dumps(each))])(recycle)
        assert recycle.solve()["loop.mass"] == pytest.approx(100 / (1 - share), rel=1e-8)


def test_parameters_read_in_their_default_unit(tank):
    assert tank["tank.volume"] == 2500
    assert tank["tank.growth.model"] == "white_bateman"
    assert tank["tank.growth.factor"] == 1
    assert tank["feed.solids.psd"] == {"model": "lognormal", "d50": 30, "sigma": 1.5}
    assert "tank.volume" in tank and "tank.volum" not in tank
    assert tank.tags("tank.volume").loc["tank.volume", "unit"] == "m³"
    with pytest.raises(gf.InputError, match="result"):
        tank["product.d50"]


def test_units_are_renamed_and_removed_with_their_streams(recycle):
    recycle["cut.split.back"] = 0.75
    recycle.rename("cut", "Teiler ü")
    assert recycle.streams().loc["back", "from"] == "Teiler ü"
    assert recycle.solve()["loop.mass"] == pytest.approx(400)
    recycle["Teiler ü.split.back"] = 0.2
    recycle.remove("Teiler ü")
    assert list(recycle.units().index) == ["feed", "mix"]
    assert recycle.solve()["loop.mass"] == pytest.approx(100)


def test_controllers_and_scenarios(recycle):
    recycle.add_scenario("high", {"feed.liquor.flow": "200 t/h"})
    assert list(recycle.compare("loop.mass")["loop.mass"]) == pytest.approx([200, 400])
    recycle.add_controller("hold", adjust="cut.split.back", range=(0.1, 0.9), target="loop.mass", value=500)
    assert recycle.solve()["cut.split.back"] == pytest.approx(0.8)
    assert recycle.scenario("high").solve()["cut.split.back"] == pytest.approx(0.6)


def test_a_save_changes_only_what_was_edited(folder):
    text = '{"format": 1, // ours\n "units": {"a": {"type": "feed", "liquor": {"flow": "1 t/h"}}}, "streams": {}}\n'
    (folder / "é.json").write_text(text)
    plant = gf.load("é.json")
    plant["a.liquor.flow"] = "2 t/h"
    plant.save()
    assert (folder / "é.json").read_text() == text.replace("1 t/h", "2 t/h")


@pytest.mark.parametrize("tag, value, words", [
    ("tank.volume", -5, "tank.volume: .*-5"),
    ("tank.volume", "3 kg", "tank.volume"),
    ("tank.volum", 5, 'did you mean "volume"'),
    ("tank.volume", "=2 * nothing", "nothing"),
    ("tank.volume", [1, 2], "tank.volume"),
])
def test_a_bad_value_is_an_error_of_the_solve_and_can_be_taken_back(tank, tag, value, words):
    tank[tag] = value
    with pytest.raises(gf.InputError, match=words) as raised:
        tank.solve()
    assert raised.value.messages[0].tag.startswith("tank.")
    del tank[tag]
    tank["tank.volume"] = 2500
    assert tank.solve()["tank.volume"] == 2500


@pytest.mark.parametrize("tag, value", [
    ("tnk.volume", 1), ("product.d50", 1), ("tank.volume", math.nan), ("tank.volume", pd.NA), ("tank.volume", 1j),
    ("tank.volume", "\ud800"), ("tank.volume", 10 ** 400), (3, 1), (("tank", "volume"), 1), ("", 1),
])
def test_what_cannot_be_set_changes_nothing(tank, tag, value):
    before = tank.to_dict()
    with pytest.raises(gf.InputError):
        tank.update({"tank.temperature": 60, tag: value})
    assert tank.to_dict() == before


def test_a_group_that_holds_itself_is_refused(tank):
    group = {}
    group["again"] = group
    with pytest.raises(gf.InputError, match="nested"):
        tank["tank.growth"] = group


def test_a_faulty_file_shows_the_users_line(folder):
    (folder / "plant.json").write_text('{"format": 1,\n"units": {,}}')
    with pytest.raises(gf.InputError, match=r"plant.json:2:") as raised:
        gf.load(folder / "plant.json")
    assert raised.value.messages[0].line == 2
    for name in ("missing.json", ".", "a\0b", 7):
        with pytest.raises(gf.InputError):
            gf.load(name)


def test_no_steady_state_raises_with_its_reason(recycle):
    recycle["cut.split.back"] = 1
    with pytest.raises(gf.NoSteadyState, match="builds up") as raised:
        recycle.solve()
    assert str(pickle.loads(pickle.dumps(raised.value))) == str(raised.value)


def test_warnings_name_the_callers_line(tank):
    tank.add_variable("unused", 1)
    tank["unused"] = 2
    with pytest.warns(gf.GibbsflowWarning, match="no effect") as caught:
        result = tank.solve()
    assert caught[0].filename == __file__
    with pytest.warns(gf.GibbsflowWarning, match="d43"):
        result["product.d43"]


def test_the_first_solve_warns_of_a_state_that_does_not_hold():
    plant = gf.example("swinging_circuit")
    plant["size_grid.refine"] = 1
    with pytest.warns(gf.GibbsflowWarning, match="unstable"):
        first = plant.solve()
    again = plant.solve()
    assert first["solver.stability.rate"] > 0
    with pytest.warns(gf.GibbsflowWarning, match="unstable"):
        assert again["solver.stability.rate"] == pytest.approx(first["solver.stability.rate"], rel=1e-4)


def test_a_distribution_adds_up_to_its_tags(tank):
    result = tank.solve()
    product = result.stream("product")
    assert product.cells.sum() == pytest.approx(result["product.solids"])
    assert np.interp(50, product.passing, product.edges) == pytest.approx(result["product.d50"], rel=0.01)
    assert sum(product.liquor.values()) == pytest.approx(result["product.liquor"])
    assert product.to_frame()["passing"].iloc[-1] == pytest.approx(100)
    product.cells[:] = 0
    assert product["solids"] == result["product.solids"]
    assert result.other_states() == []

    error = result.grid_error("product.d50")["product.d50"]
    tank["size_grid.refine"] = 6
    assert abs(error) / 3 < abs(tank.solve()["product.d50"] - result["product.d50"]) < abs(error)


def test_no_output_replaces_an_input(tank, folder):
    sieves = "Size (um),Passing (%)\n10,0\n20,12.5\n45,70\n75,95\n106,100\n"
    (folder / "seed.csv").write_text(sieves)
    tank["feed.solids.psd"] = {"model": "file", "path": "seed.csv"}
    for write in (tank.save, tank.solve().save_report,
                  lambda path: tank.sweep({"tank.volume": [2000]}, "product.d50", store=path),
                  lambda path: tank.simulate([1], get="product.d50", report=path)):
        with pytest.raises(gf.InputError, match="reads this file"):
            write("seed.csv")
    assert (folder / "seed.csv").read_text() == sieves
