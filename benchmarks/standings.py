"""Scores runs against a suite's published values, and against the record of the Challenge's own entries."""

import collections
import dataclasses
import math
from collections.abc import Iterable

import reports
from runner import CLOSED, Result
from suite import Entry, Record


def markdown(heading: list[str], rows: Iterable[list[object]]) -> str:
    def line(cells: Iterable[object]) -> str:
        return "| " + " | ".join(" ".join(str(cell).split()).replace("|", "\\|") for cell in cells) + " |\n"

    return line(heading) + "|---" * len(heading) + "|\n" + "".join(map(line, rows))


def excess(result: Result, entry: Entry) -> float | None:
    """How much worse than the best known value its solution is."""
    if result.status not in ("solution", "optimal") or result.objective is None or entry.best is None:
        return None
    return (result.objective - entry.best) * (-1 if entry.sense == "max" else 1)


def mark_contradictions(results: list[Result], entries: dict[str, Entry]) -> None:
    for result in results:
        entry = entries[result.instance]
        worse_by = excess(result, entry) or 0
        if (
            (result.status == "unsatisfiable" and entry.known in ("optimal", "feasible"))
            or (result.status in ("solution", "optimal", "satisfied") and entry.known == "unsat")
            or (result.status == "optimal" and worse_by > 0)
            or (entry.known == "optimal" and worse_by < 0)
        ):
            result.status, result.note = "wrong", "it contradicts the published result"


def family_table(results: list[Result], entries: dict[str, Entry]) -> str:
    groups = collections.defaultdict(list)
    for result in results:
        groups[entries[result.instance].family, result.solver].append(result)
    rows: list[list[object]] = []
    for (family, solver), runs in groups.items():
        measured = [(excess(run, entries[run.instance]), entries[run.instance].best or 1) for run in runs]
        gaps = [100 * worse_by / abs(best) for worse_by, best in measured if worse_by is not None]
        counts = [sum(run.status in kinds for run in runs) for kinds in (CLOSED, ("unknown",), ("wrong", "error"))]
        at_best = [sum(gap <= 0 for gap in gaps), f"{math.fsum(gaps) / len(gaps):.2f}%"] if gaps else ["-", "-"]
        rows.append([family, solver, len(runs), counts[0], *at_best, *counts[1:]])
    return markdown(
        ["Family", "Solver", "Instances", "Closed", "At the best value", "Mean gap", "No answer", "Faults"], rows
    )


def record_table(results: list[Result], entries: dict[str, Entry], record: Record, seconds: float, pace: float) -> str:
    """One solver's runs against each entry's state after `seconds`, where one second here is `pace` on record."""
    pairs = collections.defaultdict(list)
    for result in results:
        ours = dataclasses.replace(result, seconds=result.seconds * pace)
        for solver, run in record.get(result.instance, {}).items():
            pairs[solver].append((ours, run.after(seconds * pace, entries[result.instance], solver)))
    rows = []
    for solver, races in pairs.items():
        won, lost = sum(reports.points(*race) for race in races), sum(reports.points(*race[::-1]) for race in races)
        closed = " / ".join(str(sum(race[side].status in CLOSED for race in races)) for side in (0, 1))
        rows.append((won / (won + lost) if won + lost else 0.5, solver, len(races), closed))
    heading = ["Entry", "Instances", "Closed, ours / the entry's", "Our share"]
    return markdown(heading, ([*rest, f"{share:.2f}"] for share, *rest in sorted(rows)))
