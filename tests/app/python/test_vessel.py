import numpy as np
import pytest

import gibbsflow as gf

SMALL = {"volume": "100 L", "speed": "0.711 rev/s", "cells": 20, "spin_up": 1, "revolutions": 1}

pytestmark = pytest.mark.filterwarnings("ignore::gibbsflow.GibbsflowWarning")


def test_a_vessel_gives_the_command_lines_figures_and_fields_that_add_up_to_them(command_line):
    result = gf.run_vessel(**SMALL, also=["1 m3"], checkpoint="state")
    words = [word for key, value in SMALL.items() for word in ("--" + key.replace("_", "-"), str(value))]
    printed = command_line("vessel", *words, "--get", "power_number")
    assert result["power_number"] == pytest.approx(float(printed.split("\t")[1]), rel=1e-9)
    assert list(result.sizes.index) == pytest.approx([0.1, 1])

    beta0 = result.field("mean_beta0")
    assert result.field("velocity").shape == (*beta0.shape, 3)
    assert np.isnan(beta0[5, 0, 0])
    assert np.isfinite(beta0).sum() * result.cell_size ** 3 == pytest.approx(0.1, rel=0.03)
    assert np.nanmean(beta0.astype(float)) / result["beta0_mean"] == pytest.approx(1, rel=0.01)
    assert result.plot().images[0].get_array().shape == beta0.shape[:2]
    assert "power_number" in result._repr_html_()

    assert gf.run_vessel(**SMALL, also=["1 m3"], checkpoint="state")["power_number"] == result["power_number"]
    for fault in (lambda: result["power"], lambda: result.field("speed")):
        with pytest.raises(gf.InputError):
            fault()


def test_a_misspelt_option_is_refused():
    with pytest.raises(gf.InputError, match='did you mean "impeller"'):
        gf.run_vessel(**SMALL, impeler="rushton")
