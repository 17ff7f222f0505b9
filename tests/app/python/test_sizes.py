import math

import pandas as pd
import pytest

import gibbsflow as gf

SIEVES = pd.DataFrame({"Size (um)": [10, 20, 40, 80, 160], "Fine, passing (%)": [0, 25, 75, 90, 100],
                       "Coarse, passing (%)": [0, 5, 25, 75, 100]})


@pytest.mark.filterwarnings("ignore::gibbsflow.GibbsflowWarning")
def test_a_file_and_a_dataframe_give_the_laboratorys_median():
    SIEVES.to_csv("sieves.csv", sep=";", decimal=",", index=False)
    for table in ("sieves.csv", SIEVES, SIEVES.set_index("Size (um)"), SIEVES.iloc[[4, 3, 2, 1, 0]]):
        fine, coarse = gf.read_size_analyses(table).values()
        assert (fine["d50"], coarse["d50"]) == pytest.approx((20 * math.sqrt(2), 40 * math.sqrt(2)))
        assert gf.read_size_analysis(table, "Coarse")["passing_80"] == pytest.approx(75)
        assert list(fine.passing) == pytest.approx([0, 25, 75, 90, 100])


def test_what_was_assumed_is_a_warning_and_what_is_wrong_an_error():
    with pytest.warns(gf.GibbsflowWarning, match="µm"):
        analysis = gf.read_size_analysis(pd.DataFrame({"Size": [10, 20, 40, 80], "Passing (%)": [0, 25, 75, 100]}))
    for fault in (lambda: analysis["d100"], lambda: analysis[50], lambda: gf.read_size_analysis(SIEVES, "Medium"),
                  lambda: gf.read_size_analysis(SIEVES, unit="furlong"), lambda: gf.read_size_analysis("none.csv"),
                  lambda: gf.read_size_analysis(pd.DataFrame({"a": ["b"]}))):
        with pytest.raises(gf.InputError):
            fault()


def test_an_analysis_becomes_a_feed(tank):
    tank["feed.solids.psd"] = gf.read_size_analysis(SIEVES, "Coarse")
    tank["size_grid.refine"] = 4
    assert tank.solve()["slurry.passing_40"] == pytest.approx(25, rel=0.01)
