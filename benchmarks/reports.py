"""The results file, the Challenge's pairwise scores, and the cactus plot."""

import csv
import dataclasses
import html
import io
import math
from collections import defaultdict
from pathlib import Path

from runner import CLOSED, Result

FIELDS = [field.name for field in dataclasses.fields(Result)]
# A spreadsheet would run a cell that starts with one of these; a leading quote keeps it text.
ACTIVE = ("=", "+", "-", "@", "\t", "\r", "'")
SHORTEST_SECONDS = 0.1
COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"]


def append_result(path: Path, result: Result) -> None:
    cells = [
        f"'{cell}" if isinstance(cell, str) and cell.startswith(ACTIVE) else cell
        for cell in dataclasses.astuple(result)
    ]
    with path.open("a", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([cells] if file.tell() else [FIELDS, cells])


def read_results(path: Path) -> list[Result]:
    """Reads the file, after dropping a last row that an interruption cut short."""
    content = path.read_bytes() if path.exists() else b""
    whole = content[: content.rfind(b"\n") + 1]
    if whole != content:
        path.write_bytes(whole)
    results = []
    for number, row in enumerate(csv.DictReader(io.StringIO(whole.decode("utf-8-sig"), newline="")), 2):
        try:
            text = {name: row[name].removeprefix("'") for name in FIELDS}
            objective = float(text["objective"]) if text["objective"] else None
            names = text["instance"], text["solver"], text["settings"], text["sense"], text["status"]
            results.append(Result(*names, objective, float(text["seconds"]), text["note"]))
        except (AttributeError, KeyError, ValueError) as error:
            raise ValueError(f"{path}, row {number}: not a result of this tool ({error})") from error
    return results


def cost(result: Result) -> float:
    return (result.objective or 0) * (-1 if result.sense == "max" else 1)


def mark_refuted_proofs(results: list[Result]) -> None:
    """A proof is wrong if another run holds a checked solution that it rules out."""
    best: dict[str, float] = defaultdict(lambda: math.inf)
    for result in results:
        if result.status in ("solution", "optimal", "satisfied") and not result.note:
            best[result.instance] = min(best[result.instance], cost(result))
    for result in results:
        proved = {"unsatisfiable": math.inf, "optimal": cost(result)}.get(result.status, -math.inf)
        if best[result.instance] < proved:
            result.status, result.note = "wrong", "another solver refutes the proof"


def points(ours: Result, theirs: Result) -> float:
    """The better answer takes the point, and equal answers split it by time."""

    def quality(result: Result) -> tuple[int, float]:
        return (2, 0) if result.status in CLOSED else (1, -cost(result)) if result.status == "solution" else (0, 0)

    if quality(ours)[0] == 0 or quality(ours) != quality(theirs):
        return float(quality(ours) > quality(theirs))
    ours_took, theirs_took = max(ours.seconds, SHORTEST_SECONDS), max(theirs.seconds, SHORTEST_SECONDS)
    return theirs_took / (ours_took + theirs_took) if ours.status in CLOSED else 0.5


def score_table(results: list[Result], solvers: list[str]) -> str:
    by_solver = {
        solver: {result.instance: result for result in results if result.solver == solver} for solver in solvers
    }

    def won(solver: str, peer: str) -> float:
        common = by_solver[solver].keys() & by_solver[peer].keys()
        return sum(points(by_solver[solver][name], by_solver[peer][name]) for name in common)

    rows = [["solver", "closed", "faults", "score", *(f"vs {peer}" for peer in solvers)]]
    for solver in solvers:
        statuses = [result.status for result in by_solver[solver].values()]
        pairs = [(0.0, 0.0) if peer == solver else (won(solver, peer), won(peer, solver)) for peer in solvers]
        counts = [sum(status in wanted for status in statuses) for wanted in (CLOSED, ("wrong", "error"))]
        shares = [f"{ours / (ours + theirs):.2f}" if ours + theirs else "-" for ours, theirs in pairs]
        rows.append([solver, *map(str, counts), f"{sum(ours for ours, _ in pairs):.2f}", *shares])
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "".join("  ".join(cell.rjust(width) for cell, width in zip(row, widths, strict=True)) + "\n" for row in rows)


def cactus_plot(results: list[Result], solvers: list[str], seconds: float, title: str) -> str:
    """An SVG of how many instances each solver closes within a given time."""
    left, right, top, bottom, first = 55, 470, 35, 290, 0.01
    times = {name: sorted(r.seconds for r in results if r.solver == name and r.status in CLOSED) for name in solvers}
    step = max(1, math.ceil(max(map(len, times.values())) / 5))
    last = max(seconds, 10 * first)

    def x(time: float) -> float:
        return round(left + (right - left) * math.log(min(max(time, first), last) / first) / math.log(last / first), 1)

    def y(count: int) -> float:
        return round(bottom - (bottom - top) * count / (5 * step), 1)

    def label(at_x: float, at_y: float, text: str, anchor: str = "middle", colour: str = "#333") -> str:
        shown = html.escape("".join(c if c.isprintable() else " " for c in text))
        return f'<text x="{at_x}" y="{at_y}" text-anchor="{anchor}" fill="{colour}">{shown}</text>'

    parts = [label((left + right) / 2, 18, title), label((left + right) / 2, bottom + 36, "seconds")]
    for count in range(0, 5 * step + 1, step):
        parts += [
            f'<path d="M{left} {y(count)}H{right}" stroke="#ddd"/>',
            label(left - 8, y(count) + 4, str(count), "end"),
        ]
    parts += [label(x(10.0**k), bottom + 18, f"{10.0**k:g}") for k in range(-2, math.floor(math.log10(last)) + 1)]
    for k, (name, closed) in enumerate(times.items()):
        colour = COLOURS[k % len(COLOURS)]
        steps = "".join(f"H{x(time)}V{y(count)}" for count, time in enumerate(closed, 1))
        parts.append(f'<path d="M{left} {bottom}{steps}H{right}" fill="none" stroke="{colour}" stroke-width="2"/>')
        parts.append(label(right + 12, top + 20 * k + 4, f"{name} ({len(closed)})", "start", colour))
    head = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 620 335" font-family="sans-serif" font-size="13">'
    return "\n".join([head, '<rect width="620" height="335" fill="white"/>', *parts, "</svg>\n"])
