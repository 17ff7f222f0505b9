"""Run stores."""

from __future__ import annotations

import os

import pandas as pd

from . import _display, _engine, _jobs
from ._errors import warn
from ._plain import Path, file_name, table_frame
from ._project import Project, wrap
from ._studies import Findings


class RunStore:
    """The runs in a store, which a study's `store` argument, `--store` or the window has made.

    The file is open only during a call. `store[3]` gives what run 3 found, with its cases as `store[3].cases`.
    """

    def __init__(self, path: Path) -> None:
        self._file = file_name(path)
        self.runs()

    def runs(self) -> pd.DataFrame:
        """A row to each run, indexed by its number."""
        runs = table_frame(_jobs.run(lambda: _engine.list_runs(self._file)).value())
        runs.index = runs.index.astype(int)
        return runs

    def __getitem__(self, run: int) -> Findings:
        study = _jobs.run(lambda: _engine.read_run(self._file, run), None, "cases").value()
        findings = Findings(study, lambda: self.project(run))
        if findings.status in ("unfinished", "cancelled"):
            warn(f"run {run} is {findings.status}; run its study again to resume it")
        return findings

    __iter__ = None

    def project(self, run: int, case: int | None = None) -> Project:
        """The project as the run had it, with what the run found or with the inputs of one case. It has no file.

        Where a file that it names has changed since, the run's own copy is written into the folder STORE.files.
        """
        return wrap(_jobs.run(lambda: _engine.reopen_run(self._file, run, case, self._file + b".files")).project())

    def save_report(self, run: int, path: Path) -> None:
        """Writes a run as a workbook with charts, or as CSV."""
        _jobs.run(lambda: _engine.export_run(self._file, run, file_name(path)))

    def __repr__(self) -> str:
        return f"RunStore({os.fsdecode(self._file)!r})"

    def _repr_html_(self) -> str:
        return _display.page(os.fsdecode(self._file), {"Runs": self.runs()})
