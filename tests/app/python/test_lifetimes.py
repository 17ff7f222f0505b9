"""Each script runs with the binding under the address and undefined-behaviour sanitizers."""
import os

import pytest

PLANT = """
import gc, os, random, threading, time, warnings
import gibbsflow as gf
warnings.simplefilter("ignore")

def define():
    @gf.growth_law
    def law(at, k=20.0):
        return k * at.supersaturation ** 2
    @gf.kernel
    def joining(a, b):
        return 1.0
    @gf.unit
    def pipe(feed):
        seen[:] = [feed]
        return feed

def plant():
    made = gf.example("single_tank")
    made["size_grid.refine"] = 1
    made["tank.growth"] = {"model": "law"}
    made["tank.agglomeration.kernel"] = {"model": "joining"}
    made.add_unit("last", "pipe")
    made["product.to"] = "last"
    return made

seen = []
define()
"""


@pytest.fixture
def sanitized(interpreter):
    return lambda script: interpreter(
        PLANT + script, PYTHONPATH=os.environ["GIBBSFLOW_SANITIZED"], LD_PRELOAD=os.environ["GIBBSFLOW_PRELOAD"],
        PYTHONMALLOC="malloc", ASAN_OPTIONS="detect_leaks=0")  # the interpreter itself leaks


def test_objects_outlive_whatever_they_came_from(sanitized):
    assert sanitized("""
assert b"__asan_report" in open(gf._engine.__file__, "rb").read()

def family():
    project = plant()
    result = project.solve()
    stream = result.stream("product")
    found = project.tune({"tank.volume": (100, 9000)}, {"tank.residence_time": 3}, store="runs.sqlite")
    project["tank.volume"] = -1
    try:
        project.solve()
    except gf.InputError as raised:
        error = raised.with_traceback(None)
    project["tank.volume"] = 2000
    return [(project, lambda it: it.solve()), (project.copy(), lambda it: it["tank.volume"]),
            (result, lambda it: (it.streams("d50"), it.tags("tank.growth"), repr(it))), (stream, lambda it: it["d50"]),
            (stream.cells, lambda it: it.sum()), (seen[0], lambda it: it["saturation"]), (error, str),
            (found, lambda it: it.project.check()), (gf.RunStore("runs.sqlite"), lambda it: it.project(1).check())]

chance = random.Random(5)
for _ in range(4):
    alive = family()
    chance.shuffle(alive)
    while alive:
        alive.pop()
        define()
        gc.collect(1)
        for each, use in alive:
            use(each)
kept = family()
print("whole")
""") == "whole\n"


def test_the_interpreter_ends_while_threads_solve_and_fail(sanitized):
    assert sanitized("""
@gf.growth_law
def failing(at):
    raise KeyError(at)

def keep_solving(law, begun):
    project = plant()
    project["tank.growth.model"] = law
    while True:
        try:
            project.sweep({"tank.volume": range(1000, 9000)}, "product.d50", jobs=2, progress=lambda *_: begun.set())
        except KeyError:
            begun.set()

for law in ("law", "failing", "white_bateman"):
    begun = threading.Event()
    threading.Thread(target=keep_solving, args=(law, begun), daemon=True).start()
    begun.wait()
print("leaving")
""") == "leaving\n"


def test_a_project_is_edited_dropped_and_forked_while_it_is_being_solved(sanitized):
    assert sanitized("""
project = plant()

@gf.unit
def pipe(feed):
    if "last" in project:
        project.remove("tank")
        project.remove("last")
        define()
    return feed

result = project.solve()
del project
gc.collect()
if os.fork() == 0:
    os._exit(0 if abs(plant().solve()["product.d50"] / result["product.d50"] - 1) < 1e-6 else 1)
print(os.wait()[1])
""") == "0\n"
