"""The package comes from PYTHONPATH, and the command line to compare it with from GIBBSFLOW_PROGRAM."""
import os
import subprocess
import sys
import textwrap

import pytest

import gibbsflow as gf

os.environ["MPLBACKEND"] = "Agg"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def recycle():
    """Water, of which a share returns: 100 / (1 - share) t/h go round."""
    plant = gf.Project("Recycle")
    plant.add_unit("feed", "feed", liquor={"flow": "100 t/h"})
    plant.add_unit("mix", "mixer")
    plant.add_unit("cut", "splitter", split={"back": 0.5, "out": "rest"})
    plant.connect("feed", "mix")
    plant.connect("mix", "cut", name="loop")
    plant.connect("cut.back", "mix", name="back")
    plant.connect("cut.out", name="out")
    return plant


@pytest.fixture
def tank():
    """A seeded tank with made-up constants, on a coarse grid."""
    return gf.Project.from_dict({
        "size_grid": {"refine": 1},
        "units": {
            "feed": {"type": "feed", "temperature": 75,
                     "liquor": {"flow": 400, "caustic": 240, "a_c": 0.69, "c_s": 0.9},
                     "solids": {"flow": 60, "psd": {"model": "lognormal", "d50": 30, "sigma": 1.5}}},
            "tank": {"type": "precipitator", "volume": "2.5 ML", "temperature": 75, "growth": {},
                     "agglomeration": {"rate": {"model": "supersaturation", "constant": 140, "order": 4}}}},
        "streams": {"slurry": {"from": "feed", "to": "tank"}, "product": {"from": "tank"}}})


@pytest.fixture
def command_line():
    def run(*words):
        return subprocess.run([os.environ["GIBBSFLOW_PROGRAM"], *words], check=True, stdout=subprocess.PIPE,
                              text=True).stdout

    return run


@pytest.fixture
def interpreter():
    """Runs a script in a new interpreter, which must end well and quietly. Gives what it printed."""
    def run(script, **variables):
        done = subprocess.run([sys.executable, "-c", textwrap.dedent(script)], capture_output=True, text=True,
                              env={**os.environ, **variables}, timeout=600)
        assert (done.returncode, done.stderr) == (0, "")
        return done.stdout

    return run
