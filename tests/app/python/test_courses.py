import datetime

import numpy as np
import pandas as pd
import pytest

import gibbsflow as gf

SEED = "feed.solids.flow"
TIMES = [1.0, 3.0, 8.0]


@pytest.fixture
def vessel():
    """A trace of solids in water, in a tank where nothing happens to them."""
    plant = gf.Project.from_dict({"size_grid": {"refine": 1}})
    plant.add_unit("feed", "feed", liquor={"flow": 100},
                   solids={"flow": 0.001, "psd": {"model": "lognormal", "d50": 30, "sigma": 1.5}})
    plant.add_unit("tank", "precipitator", volume=400)
    plant.connect("feed", "tank")
    plant.connect("tank", name="out")
    return plant


def washed_in(times, since=0, residence=4):
    return [0.002 - 0.001 * np.exp(-max(time - since, 0) / residence) for time in times]


def test_a_step_is_washed_in_as_the_closed_form_says(vessel):
    course = vessel.simulate(times=TIMES, at={0: {SEED: 0.002}}, get=["out.solids"])
    assert list(course.index) == TIMES and course.index.name == "time" and list(course.columns) == ["out.solids"]
    assert list(course["out.solids"]) == pytest.approx(washed_in(TIMES), rel=1e-3)
    assert vessel[SEED] == 0.001
    rows = vessel.simulate(duration=datetime.timedelta(minutes=24), every="6 min", get="out.solids")
    assert list(rows.index) == [0, 0.1, 0.2, 0.3, 0.4]


@pytest.mark.parametrize("schedule", [
    {"120 min": {SEED: "2 kg/h"}},
    {pd.Timedelta(hours=2): pd.Series({SEED: 0.002})},
    pd.DataFrame({SEED: [0.001, 0.002]}, index=[0, 2]),
    pd.DataFrame({SEED + " (kg/h)": [2, np.nan]}, index=pd.to_timedelta(["2h", "5h"])),
    pd.DataFrame({SEED: [0.002]}, index=pd.Index([120], name="time (min)")),
    pd.DataFrame({"time": [0, 2], SEED: [0.001, 0.002]}, index=[5, 7]),
    pd.DataFrame({"Zeit": [0, 2], SEED: [0.001, 0.002]}, index=[5, 7]),
    pd.DataFrame({SEED: [0.001, 0.002]}, index=pd.date_range("2031-03-01", periods=2, freq="2h")),
    pd.DataFrame({SEED: [0.001, 0.002]}, index=pd.date_range("2031-03-30", periods=2, freq="2h", tz="Europe/Dublin")),
])
@pytest.mark.filterwarnings("ignore::gibbsflow.GibbsflowWarning")
def test_every_way_to_give_a_change_gives_the_same_course(vessel, schedule):
    course = vessel.simulate(np.array(TIMES), schedule, "out.solids")
    assert list(course["out.solids"]) == pytest.approx(washed_in(TIMES, since=2), rel=1e-3)


@pytest.mark.parametrize("arguments, words", [
    ({}, "which rows"), ({"times": [2, 1]}, "must rise"), ({"times": [-1]}, "-1"), ({"times": ["soon"]}, "soon"),
    ({"times": [1], "get": []}, "at least one"), ({"times": [1], "start": "cold"}, "cold"),
    ({"times": [1], "at": {SEED: 0.002}}, "each time takes"), ({"times": [1], "at": {0: {SEED: -1}}}, "-1"),
    ({"times": [1], "at": {0: {"feed.solid.flow": 1}}}, "did you mean"),
    ({"times": [1], "at": pd.DataFrame({SEED: [1, 2]})}, "column of times"),
])
def test_a_faulty_run_is_refused(vessel, arguments, words):
    with pytest.raises(gf.InputError, match=words):
        vessel.simulate(**{"get": "out.solids", **arguments})


def test_a_run_that_cannot_go_on_keeps_its_rows(vessel):
    vessel[SEED] = "=0.001 * (2.5 - time)"
    with pytest.raises(gf.NotReached) as raised:
        vessel.simulate([1, 2, 3], get="out.solids")
    assert list(raised.value.partial.index) == [1, 2]


def test_a_run_without_a_steady_state_does_not_start(recycle):
    recycle["cut.split.back"] = 1
    with pytest.raises(gf.NoSteadyState, match="builds up"):
        recycle.simulate([1], get="loop.mass")


@pytest.mark.filterwarnings("ignore::gibbsflow.GibbsflowWarning")
def test_a_fit_to_courses_finds_the_volume(vessel):
    times = [0, 1, 3, 8]
    course = pd.DataFrame({SEED: 0.002, "out.solids": washed_in(times, residence=2.5)}, index=times)
    wrong = course.assign(**{"out.solids": washed_in(times, residence=9)})
    bounds = {"tank.volume": (100, 1000)}
    assert vessel.fit(bounds, courses=course)["tank.volume"] == pytest.approx(250, rel=2e-3)
    fit = vessel.fit(bounds, courses={"May": course, "June": wrong}, hold_back="June")
    assert fit["tank.volume"] == pytest.approx(250, rel=2e-3)
    assert "Prediction" in fit.tables


def test_a_batch_runs_quietly_and_is_kept_in_a_store():
    course = gf.example("flask").simulate([1, 2], get="flask.a_c", store="runs.sqlite")
    assert 0.7 > course.iloc[0, 0] > course.iloc[1, 0]
    assert list(gf.RunStore("runs.sqlite")[1].cases["flask.a_c"]) == list(course["flask.a_c"])
