"""A suite: a table of instances with their best known values, and for the Challenge, the record of its entries."""

import csv
import dataclasses
import json
import re
from dataclasses import dataclass
from pathlib import Path

import runner

RECORD_FILE = "record.json"
COLUMNS = ["name", "model", "data", "sense", "best", "known"]


@dataclass(frozen=True)
class Entry:
    instance: runner.Instance
    # min, max or sat.
    sense: str
    best: float | None
    # What is known of the instance: optimal (`best` is proved), feasible, unsat or open.
    known: str

    @property
    def family(self) -> str:
        return self.instance.name.rpartition("/")[0]


@dataclass(frozen=True)
class Recorded:
    """One official run. Times are in seconds."""

    # The time and objective of each solution.
    solutions: list[tuple[float, float | None]]
    # When it had solved the instance to the end, if it did.
    closed_at: float | None

    def after(self, seconds: float, entry: Entry, solver: str) -> runner.Result:
        """What it would have answered under a shorter limit."""
        result = runner.Result(entry.instance.name, solver, "", entry.sense, seconds=seconds)
        found = [objective for time, objective in self.solutions if time <= seconds]
        if found:
            result.status, result.objective = "solution", found[-1]
        if self.closed_at is not None and self.closed_at <= seconds:
            result.status = "unsatisfiable" if not found else "satisfied" if entry.sense == "sat" else "optimal"
            result.seconds = self.closed_at
        return result


# By instance, and then by solver.
Record = dict[str, dict[str, Recorded]]


def write(folder: Path, entries: list[Entry], record: Record | None = None) -> Path:
    """The entries' files must be in `folder`."""
    with (folder / "suite.tsv").open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file, delimiter="\t", lineterminator="\n")
        writer.writerow(COLUMNS)
        for entry in entries:
            model, data, *_ = [*(path.relative_to(folder).as_posix() for path in entry.instance.files), ""]
            writer.writerow([entry.instance.name, model, data, entry.sense, entry.best, entry.known])
    if record is not None:
        (folder / RECORD_FILE).write_text(json.dumps(record, default=dataclasses.astuple), encoding="utf-8")
    return folder / "suite.tsv"


def read(path: Path, only: str = "") -> list[Entry]:
    entries = []
    with path.open(newline="", encoding="utf-8-sig") as file:
        for number, row in enumerate(csv.DictReader(file, delimiter="\t"), 2):
            try:
                name, model, data, sense, best, known = (row[column].strip() for column in COLUMNS)
                instance = runner.Instance(name, tuple(path.parent / file for file in (model, data) if file))
                entries.append(Entry(instance, sense, float(best) if best else None, known))
            except (AttributeError, KeyError, ValueError) as error:
                raise ValueError(f"{path}, line {number}: expected {', '.join(COLUMNS)} ({error})") from error
    return [entry for entry in entries if re.search(only, entry.instance.name)]


def read_record(suite: Path) -> Record:
    path = suite.with_name(RECORD_FILE)
    runs = json.loads(path.read_text(encoding="utf-8")) if path.exists() else {}
    return {name: {solver: Recorded(*run) for solver, run in by_solver.items()} for name, by_solver in runs.items()}
