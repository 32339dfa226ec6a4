#!/usr/bin/env python3
"""Measures covers, domination and cliques beside specialists, and writes variants with side constraints."""

import argparse
import importlib
import json
import random
import re
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections import Counter
from dataclasses import replace
from pathlib import Path
from typing import Any

import routing
import runner

MODELS = Path(__file__).resolve().parent / "models" / "networks"
# Shorter times count as this, since the start of a process then outweighs the search.
LEAST_SECONDS = 0.01
# By family: the array that holds its solution, and its side constraints.
FAMILIES = {
    "steiner": ("has_edge", ("budget", "conflicts", "degree")),
    "set_cover": ("taken", ("budget", "conflicts")),
    "domination": ("taken", ("budget", "conflicts")),
    "clique": ("member", ("budget", "conflicts")),
    "colouring": ("colour", ("class_size", "separation")),
}


def members(shown: dict[str, list[Any]]) -> list[int]:
    """The elements of a set in MiniZinc's JSON, where a range is a pair."""
    ranges = (item if isinstance(item, list) else (item, item) for item in shown["set"])
    return [element for low, high in ranges for element in range(low, high + 1)]


def bosquet(case: routing.Case, settings: runner.Settings) -> float | None:
    """The time to the proof, from the start of reading the FlatZinc. The peers are handed their data too."""
    with tempfile.TemporaryDirectory() as folder:
        flat, command = f"{folder}/flat.fzn", [settings.minizinc, "--solver", "bosquet"]
        subprocess.run([*command, "-c", "-O-", "--fzn", flat, *map(str, case.instance.files)], check=True)
        stream = runner.messages(
            [*command, "-f", "-s", "-t", str(int(1000 * settings.seconds)), flat], settings.seconds
        )
    figures = {key: value for message in stream for key, value in message.get("statistics", {}).items()}
    if runner.final_status(stream) != "OPTIMAL_SOLUTION":
        return None
    if figures["objective"] != case.best:
        raise ValueError(f"{case.instance.name}: the optimum is {case.best}, not {figures['objective']}")
    return float(figures["initTime"] + figures["solveTime"])


def highs(case: routing.Case, settings: runner.Settings) -> float | None:
    library, (rows, sets, costs) = (
        importlib.import_module("highspy"),
        routing.parameters(case.instance, ["rows", "covers", "price"], settings),
    )
    solver = library.Highs()
    for option, value in {
        "output_flag": False,
        "threads": 1,
        "time_limit": settings.seconds,
        "mip_rel_gap": 0.0,
    }.items():
        solver.setOptionValue(option, value)
    for _ in range(rows):
        solver.addRow(1, library.kHighsInf, 0, [], [])
    for cost, shown in zip(costs, sets, strict=True):
        covered = [element - 1 for element in members(shown)]
        solver.addCol(cost, 0, 1, len(covered), covered, [1.0] * len(covered))
    solver.changeColsIntegrality(len(sets), list(range(len(sets))), [library.HighsVarType.kInteger] * len(sets))
    started = time.monotonic()
    solver.run()
    return time.monotonic() - started if solver.getModelStatus() == library.HighsModelStatus.kOptimal else None


def rc2(case: routing.Case, settings: runner.Settings) -> float | None:
    formula = importlib.import_module("pysat.formula").WCNF()
    for node, shown in enumerate(routing.parameters(case.instance, ["adjacent"], settings)[0], 1):
        formula.append([node, *members(shown)])
        formula.append([-node], weight=1)
    started = time.monotonic()
    with importlib.import_module("pysat.examples.rc2").RC2(formula, adapt=True, exhaust=True, minz=True) as solver:
        alarm = threading.Timer(settings.seconds, solver.interrupt)
        alarm.start()
        model = solver.compute(expect_interrupt=True)
        alarm.cancel()
    seconds = time.monotonic() - started
    return seconds if model and seconds < settings.seconds else None


def cliquer(case: routing.Case, settings: runner.Settings) -> float | None:
    adjacent = routing.parameters(case.instance, ["adjacent"], settings)[0]
    edges = [
        f"e {node} {other}\n" for node, shown in enumerate(adjacent, 1) for other in members(shown) if node < other
    ]
    graph, started = f"p edge {len(adjacent)} {len(edges)}\n" + "".join(edges), time.monotonic()
    try:
        command = ["cliquer", "-u", "-q", "-q", "-"]
        subprocess.run(command, input=graph, text=True, capture_output=True, timeout=settings.seconds, check=True)
    except subprocess.TimeoutExpired:
        return None
    return time.monotonic() - started


def specialists(cases: list[routing.Case], settings: runner.Settings) -> None:
    """A run without a proof counts as the time limit."""
    peers = {"set_cover": highs, "domination": rc2, "clique": cliquer}
    for family, peer in peers.items():
        ratios = []
        for case in (case for case in cases if case.instance.name.startswith(family + "/")):
            times = [solve(case, settings) for solve in (bosquet, peer)]
            ours, theirs = (settings.seconds if seconds is None else max(seconds, LEAST_SECONDS) for seconds in times)
            ratios.append(theirs / ours)
            shown = ["open" if seconds is None else f"{seconds:.3f} s" for seconds in times]
            print(f"{case.instance.name:34} bosquet {shown[0]:>8}  {peer.__name__} {shown[1]:>8}", flush=True)
        if ratios:
            print(f"{family}: {peer.__name__} takes {statistics.geometric_mean(ratios):.1f} times as long")


def side_data(side: str, plan: list[int], rng: random.Random) -> dict[str, Any]:
    """Chosen so that `plan`, a good solution without the side constraint, is likely to break it."""
    picked, everything = [item for item, value in enumerate(plan, 1) if value], range(1, len(plan) + 1)
    if side == "budget":
        sizes = [rng.randint(1, 20) for _ in plan]
        return {"sizes": sizes, "budget": sum(sizes[item - 1] for item in picked) * 9 // 10}
    if side == "conflicts":
        pairs = [rng.sample(picked, 2) for _ in range(1 + len(picked) // 10)]
        return {"pairs": pairs + [rng.sample(everything, 2) for _ in range(len(plan) // 10)]}
    if side == "separation":
        return {"pairs": [rng.sample(everything, 2) for _ in range(len(plan) // 4)]}
    return {"most": 3 if side == "degree" else -(-len(plan) // len(Counter(plan)))}


def write_variants(cases: list[routing.Case], settings: runner.Settings, folder: Path) -> None:
    """Each variant is one model file, which `suite.tsv` pairs with the data of its instance."""
    lines = ["name\tmodel\tdata\tsense\tbest\tknown\n"]
    for case in cases:
        (model, data), name = case.instance.files, case.instance.name
        array, sides = FAMILIES[name.split("/")[0]]
        command = runner.base_command(replace(settings, seconds=settings.seconds / 3), "bosquet", case.instance, False)
        solution = runner.last_solution(runner.messages([*command, "-f"], settings.seconds))
        found = re.search(rf"^{array} = [^[]*(\[[^]]*])", solution[0] if solution else "", re.MULTILINE)
        if found is None:
            raise ValueError(f"{name} gave no value of `{array}`")
        text = model.read_text(encoding="utf-8")
        for side in sides:
            values = side_data(side, json.loads(found[1]), random.Random(name + side))
            if "pairs" in values:
                values["pairs"] = "[|" + "|".join(f"{a},{b}" for a, b in values["pairs"]) + "|]"
            assignments = "".join(f"{key} = {value};\n" for key, value in values.items())
            path = folder / side / f"{name}.mzn"
            path.parent.mkdir(parents=True, exist_ok=True)
            constraint = (MODELS / f"{side}.mzn").read_text(encoding="utf-8")
            path.write_text(f"{text}any: picked = {array};\n{constraint}{assignments}", encoding="utf-8")
            sense = "max" if "maximize" in text else "min"
            lines.append(f"{side}/{name}\t{path.relative_to(folder)}\t{data.resolve()}\t{sense}\t\t\n")
    (folder / "suite.tsv").write_text("".join(lines), encoding="utf-8")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=10.0, help="for each run")
    parser.add_argument("--minizinc", default="minizinc")
    commands = parser.add_subparsers(dest="command", required=True)
    versus = commands.add_parser("specialists", help="times to the proof, beside HiGHS, RC2 and cliquer")
    variants = commands.add_parser("variants", help="write a suite of the same models with side constraints")
    for command in (versus, variants):
        command.add_argument("suite", type=Path, help="the suite.tsv of `fetch.py classics`")
        command.add_argument("--only", default="", help="a regular expression on the names")
    variants.add_argument("folder", type=Path)
    arguments = parser.parse_args()
    settings = runner.Settings(arguments.minizinc, arguments.seconds, ("-f",), "")
    try:
        cases = routing.read_suite(arguments.suite, f"^(?=({'|'.join(FAMILIES)})/).*?({arguments.only})")
        if arguments.command == "variants":
            write_variants(cases, settings, arguments.folder)
        else:
            specialists(cases, settings)
    except (OSError, ValueError, ImportError, subprocess.CalledProcessError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
