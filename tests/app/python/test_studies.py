import numpy as np
import pandas as pd
import pytest

import gibbsflow as gf

SHARE = "cut.split.back"
FEED = "feed.liquor.flow"
BOUNDS = {SHARE: (0.1, 0.9)}


def test_a_sweep_runs_every_combination(recycle):
    table = recycle.sweep({FEED: ["50 t/h", 100], SHARE: np.linspace(0.2, 0.8, 3)}, get=["loop.mass"])
    assert list(table.columns) == [FEED, SHARE, "loop.mass", "status"]
    assert list(table[FEED]) == [50, 50, 50, 100, 100, 100]
    assert list(table["loop.mass"]) == pytest.approx(list(table[FEED] / (1 - table[SHARE])))
    assert table.attrs["units"]["loop.mass"] == "t/h"
    assert recycle[SHARE] == 0.5


def test_a_case_that_fails_has_its_reason_and_no_result(recycle):
    cases = pd.DataFrame({SHARE: [0.5, 1.0, np.nan]}, index=["mean", "trapped", "as it is"])
    cases[FEED] = 100
    with pytest.warns(gf.GibbsflowWarning, match="case 2: there is no result"):
        table = recycle.sweep(cases, "loop.mass")
    assert list(table.index) == list(cases.index)
    assert list(table["loop.mass"]) == pytest.approx([200, np.nan, 200], nan_ok=True)
    assert list(table["status"] == "solved") == [True, False, True]


def test_a_sweep_takes_choices_and_switches(tank):
    table = tank.sweep({"tank.agglomeration.on": [True, False],
                        "tank.growth.model": ["white_bateman", "veesler_boistelle"]}, "product.d50")
    tank.update({"tank.agglomeration.on": False, "tank.growth.model": "veesler_boistelle"})
    assert table["product.d50"].nunique() == 4
    assert table["product.d50"].iloc[-1] == pytest.approx(tank.solve()["product.d50"], rel=1e-6)


@pytest.mark.parametrize("cases, get, words", [
    ({"cut.splt.back": [0.5]}, "loop.mass", "did you mean"), ({"loop.mass": [1]}, "loop.mass", "result"),
    ({SHARE: []}, "loop.mass", "values"), ({}, "loop.mass", "values"), ({SHARE: [0.5]}, [], "at least one"),
    ({SHARE: [0.5]}, "loop.mas", "did you mean"), ({SHARE: [0.5, np.nan]}, "loop.mass", "finite"),
    ({SHARE: range(2000), FEED: range(2000)}, "loop.mass", "in parts"), ([1, 2], "loop.mass", "DataFrame"),
    (pd.DataFrame(), "loop.mass", "empty"), (pd.DataFrame(columns=[SHARE]), "loop.mass", "no rows"),
])
def test_a_faulty_sweep_is_refused(recycle, cases, get, words):
    with pytest.raises(gf.InputError, match=words):
        recycle.sweep(cases, get)


def test_tune_optimise_and_sensitivity_meet_the_closed_form(recycle):
    tuned = recycle.tune(BOUNDS, {"loop.mass": "6000 t/d"})
    assert tuned.values == pytest.approx({SHARE: 0.6}, rel=1e-5)
    assert tuned["back.mass"] == pytest.approx(150, rel=1e-5)
    assert recycle[SHARE] == 0.5 and tuned.project[SHARE] == pytest.approx(0.6, rel=1e-5)

    best = recycle.optimise(BOUNDS, maximise="loop.mass", subject_to="back.mass <= 300")
    assert best[SHARE] == pytest.approx(0.75, rel=1e-4)
    ranked = recycle.sensitivity("loop.mass")
    assert ranked.loc[SHARE, "Change at high (t/h)"] == pytest.approx(100 / 0.475 - 200)

    with pytest.raises(gf.NotReached, match="1000") as raised:
        recycle.tune(BOUNDS, {"loop.mass": 5000})
    assert len(raised.value.partial.cases) > 0


def surveys():
    """Made up, with a share of 0.6."""
    flows = np.array([80.0, 100, 120, 140])
    return pd.DataFrame({FEED: flows, "loop.mass": flows / 0.4})


@pytest.mark.parametrize("shape", [
    lambda table: table,
    lambda table: table.set_index(FEED),
    lambda table: table.set_index(FEED, drop=False),
    lambda table: table.set_index([pd.Index(list("abcd"), name="run"), FEED]),
    lambda table: table.set_index(pd.date_range("2031-03-01", periods=4, freq="12h", tz="Europe/Dublin")),
    lambda table: table.set_index(pd.period_range("2031-03", periods=4, freq="M")),
    lambda table: table.rename_axis("id").iloc[::-1],
    lambda table: table.astype("Int64", errors="ignore").astype(object),
    lambda table: table.astype(str),
    lambda table: table.astype("float32"),
    lambda table: table.assign(**{"loop.mass": [200, None, pd.NA, 350]}),
    lambda table: table.rename(columns={"loop.mass": " loop.mass (t/d) "}).mul([1, 24]),
    lambda table: table.mul([1, 24]).set_axis(pd.MultiIndex.from_tuples([(FEED, "t/h"), ("loop.mass", "t/d")]), axis=1),
    lambda table: table.reset_index(names="Unnamed: 0"),
    lambda table: table.assign(date=pd.date_range("2031-03-01", periods=4)),
])
@pytest.mark.filterwarnings("ignore::gibbsflow.GibbsflowWarning")
def test_a_fit_finds_the_truth_in_a_table_of_any_shape(recycle, shape):
    assert recycle.fit(BOUNDS, shape(surveys()))[SHARE] == pytest.approx(0.6, rel=1e-5)


def test_a_fit_names_what_it_leaves_out(recycle):
    table = surveys().astype(object).assign(remark="fine")
    table.loc[1, "loop.mass"] = "I/O Timeout"
    table.loc[2, "loop.mass"] = -999
    table.loc[3, FEED] = np.inf
    with pytest.warns(gf.GibbsflowWarning) as caught:
        assert recycle.fit(BOUNDS, table)[SHARE] == pytest.approx(0.6, rel=1e-5)
    said = " ".join(str(each.message) for each in caught)
    assert all(words in said for words in ("I/O Timeout", "-999", "inf", "remark"))
    with pytest.raises(gf.InputError, match="FI-102"):
        recycle.fit(BOUNDS, surveys().assign(**{"FI-102": 3.5}))


def test_a_survey_that_is_held_back_does_not_move_the_fit(recycle):
    table = surveys().set_index(pd.date_range("2031-03-01", periods=4))
    table.iloc[3, 1] *= 1.2
    with pytest.warns(gf.GibbsflowWarning):
        fit = recycle.fit(BOUNDS, table, hold_back=table.index[3:])
    assert fit[SHARE] == pytest.approx(0.6, rel=1e-5)
    assert "Prediction" in fit.tables


def test_a_store_keeps_a_run_for_python_and_the_command_line(recycle, command_line):
    table = recycle.sweep({SHARE: [0.2, 0.6]}, "loop.mass", store="runs.sqlite", report="sweep.csv")
    recycle.sweep({SHARE: [0.2, 0.6]}, "loop.mass", store="runs.sqlite")
    recycle.tune(BOUNDS, {"loop.mass": 400}, store="runs.sqlite")
    store = gf.RunStore("runs.sqlite")
    assert list(store.runs().index) == [1, 2]
    assert list(store[1].cases["loop.mass"]) == list(table["loop.mass"])
    assert store[2]["back.mass"] == pytest.approx(300, rel=1e-5)
    assert store.project(1, case=2).solve()["loop.mass"] == pytest.approx(250)
    assert "0.6,250,solved" in command_line("runs", "show", "runs.sqlite", "1")
    store.save_report(1, "again.csv")
    assert open("again.csv").read().count("solved") == open("sweep.csv").read().count("solved") > 0
    for fault in (lambda: store[3], lambda: store[-1], lambda: store.project(1, 9), lambda: gf.RunStore("sweep.csv")):
        with pytest.raises(gf.InputError):
            fault()


def test_a_saved_study_runs_by_its_name(recycle):
    study = {"type": "sweep", "vary": [{"tag": SHARE, "from": 0.5, "to": 0.75, "count": 2}], "get": ["loop.mass"]}
    plant = gf.Project.from_dict({**recycle.to_dict(), "studies": {"Shares": study}})
    assert list(plant.study("Shares").cases["loop.mass"]) == pytest.approx([200, 400])
    with pytest.raises(gf.InputError, match='did you mean "Shares"'):
        plant.study("Share")
