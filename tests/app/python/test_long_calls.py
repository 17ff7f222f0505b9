import os
import signal
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import gibbsflow as gf
from gibbsflow import _jobs


def interrupt(done, total):
    os.kill(os.getpid(), signal.SIGINT)


def endless_calls(plant):
    """Each would take far longer than the test."""
    volumes = {"T1.volume": np.linspace(2000, 3000, 5000)}
    slow = plant.copy()
    slow.update({"solver.method": "direct", "solver.max_passes": 1_000_000, "solver.tolerance": 1e-14,
                 "size_grid.refine": 8})
    return [slow.solve,
            lambda progress: plant.sweep(volumes, "product.d50", progress=progress),
            lambda progress: plant.simulate(duration=1e6, every=1, get="product.d50", progress=progress),
            lambda progress: gf.run_vessel(volume=1, speed=60, cells=20, revolutions=1000, progress=progress)]


@pytest.mark.parametrize("number", range(4))
def test_ctrl_c_stops_a_long_call_and_leaves_the_project_usable(number):
    plant = gf.example()
    call = endless_calls(plant)[number]
    with pytest.raises(KeyboardInterrupt):
        call(progress=interrupt)
    assert not _jobs._running and plant.solve()["product.d50"] > 0


def test_ctrl_c_stops_a_solve_that_an_edit_has_made_endless(recycle):
    recycle.solve()
    recycle.update({"cut.split.back": 1 - 1e-7, "solver.method": "direct", "solver.max_passes": 1_000_000})
    threading.Timer(0.3, interrupt, (0, 0)).start()
    with pytest.raises(KeyboardInterrupt):
        recycle.solve()


def test_a_sweep_that_was_stopped_resumes_from_its_store(tank, monkeypatch):
    def stop_early(done, total):
        if done > 0:
            raise KeyboardInterrupt

    monkeypatch.setattr(_jobs, "_POLL_SECONDS", 0.001)
    volumes = {"tank.volume": np.linspace(2000, 3000, 400)}
    with pytest.raises(KeyboardInterrupt):
        tank.sweep(volumes, "product.d50", store="runs.sqlite", jobs=1, progress=stop_early)
    with pytest.warns(gf.GibbsflowWarning, match="cancelled"):
        kept = gf.RunStore("runs.sqlite")[1].cases
    table = tank.sweep(volumes, "product.d50", store="runs.sqlite")
    assert 0 < len(kept) < len(table) == 400 and table["product.d50"].is_monotonic_decreasing
    assert len(gf.RunStore("runs.sqlite").runs()) == 1


def test_two_solves_are_inside_the_engine_at_once(recycle):
    """Neither passes its unit until the other has reached it."""
    meeting = threading.Barrier(2, timeout=60)
    met = set()

    @gf.unit
    def rendezvous(feed):
        if threading.get_ident() not in met:
            met.add(threading.get_ident())
            meeting.wait()
        return feed

    recycle["mix.type"] = "rendezvous"
    with ThreadPoolExecutor(2) as pool:
        results = list(pool.map(gf.Project.solve, [recycle.copy(), recycle.copy()]))
    assert [result["loop.mass"] for result in results] == pytest.approx([200, 200])


def test_threads_that_share_a_project_and_a_result_agree(tank):
    result = tank.solve()
    with ThreadPoolExecutor(4) as pool:
        medians = set(pool.map(lambda _: round(tank.solve()["product.d50"] / result["product.d50"], 7), range(40)))
    assert medians == {1}


def test_progress_is_counted_and_shown(tank, capsys, monkeypatch):
    counts = []
    tank.sweep({"tank.volume": [2000, 2100, 2200]}, "product.d50", progress=lambda *count: counts.append(count))
    assert counts == sorted(counts) and counts[-1] == (3, 3)
    assert capsys.readouterr().err == ""

    monkeypatch.setattr(_jobs, "_QUIET_SECONDS", 0)
    monkeypatch.setattr(_jobs, "_POLL_SECONDS", 0.001)
    tank.sweep({"tank.volume": range(2000, 2200)}, "product.d50", progress=True)
    shown = capsys.readouterr().err
    assert "cases" in shown and shown.endswith(" \r")
