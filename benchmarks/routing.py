#!/usr/bin/env python3
"""Measures routing: beside LKH and PyVRP, on Solomon's time windows, and under side constraints."""

import argparse
import importlib
import json
import math
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import runner

MODELS = Path(__file__).resolve().parent / "models" / "routing"
Matrix = list[list[int]]


@dataclass(frozen=True)
class Case:
    instance: runner.Instance
    best: float


@dataclass(frozen=True)
class Fleet:
    """Place 0 is the depot. The fields are the data of `time_windows.mzn`."""

    vehicles: int
    capacity: int
    distance: Matrix
    demand: list[int]
    service: list[int]
    opens: list[int]
    closes: list[int]


def read_suite(path: Path, only: str) -> list[Case]:
    """Each line has a name, a model, a data file, a sense and the best value, with tabs between."""
    rows = [line.split("\t") for line in path.read_text(encoding="utf-8").splitlines()]
    rows = [row for row in rows if len(row) >= 5 and re.search(only, row[0])]
    if not rows:
        raise ValueError(f"no instance in {path} matches {only}")
    return [Case(runner.Instance(r[0], (path.parent / r[1], path.parent / r[2])), float(r[4])) for r in rows]


def parameters(instance: runner.Instance, names: list[str], settings: runner.Settings) -> list[Any]:
    """The values of some of a model's parameters, as MiniZinc works them out."""
    shown = ' ++ "," ++ '.join(f"showJSON({name})" for name in names)
    with tempfile.TemporaryDirectory() as folder:
        probe = Path(folder) / "probe.mzn"
        probe.write_text(f'constraint trace_stdout("[" ++ {shown} ++ "]");', encoding="utf-8")
        command = [settings.minizinc, "--solver", "bosquet", "-c", "-O-", "--fzn", f"{folder}/flat.fzn", str(probe)]
        done = subprocess.run([*command, *map(str, instance.files)], capture_output=True, text=True, check=False)
    if done.returncode:
        raise ValueError(f"cannot read {', '.join(names)} from {instance.name}: {done.stderr.strip()}")
    return list(json.loads(done.stdout))


def read_solomon(path: Path) -> tuple[Fleet, float]:
    """A VRPLIB file and the `.sol` beside it. Distances are cut to tenths, as for the best known values."""
    text = path.read_text(encoding="utf-8") + path.with_suffix(".sol").read_text(encoding="utf-8")

    def find(pattern: str) -> str:
        found = re.search(pattern, text)
        if found is None:
            raise ValueError(f"{path} is not a VRPLIB instance with time windows and a solution")
        return found[1]

    def section(name: str) -> list[list[int]]:
        return [[int(word) for word in line.split()[1:]] for line in find(name + r"_SECTION\s+([\d\s]+)").splitlines()]

    vehicles, capacity, service = (int(find(key + r"\s*:\s*(\d+)")) for key in ("VEHICLES", "CAPACITY", "SERVICE_TIME"))
    points, windows = section("NODE_COORD"), section("TIME_WINDOW")
    distance = [[math.isqrt(100 * ((x - u) ** 2 + (y - v) ** 2)) for u, v in points] for x, y in points]
    services = [0] + [10 * service] * (len(points) - 1)
    opens, closes = ([10 * window[side] for window in windows] for side in (0, 1))
    fleet = Fleet(vehicles, capacity, distance, [row[0] for row in section("DEMAND")], services, opens, closes)
    return fleet, round(10 * float(find(r"Cost:?\s+([\d.]+)")))


def lkh(distance: Matrix, seconds: float) -> tuple[float, float]:
    """elkai takes no time limit, so one run is timed, and as many follow as fit. Returns the cost and the time."""
    problem = importlib.import_module("elkai").DistanceMatrix(distance)
    started = time.monotonic()
    tours = [problem.solve_tsp(runs=1)]
    runs = int(seconds / (time.monotonic() - started)) - 1
    tours += [problem.solve_tsp(runs=runs)] if runs > 1 else []
    cost = min(sum(distance[a][b] for a, b in zip(tour, tour[1:], strict=False)) for tour in tours)
    return cost, time.monotonic() - started


def pyvrp(fleet: Fleet, seconds: float) -> tuple[float | None, float]:
    library = importlib.import_module("pyvrp")
    model = library.Model()
    places = [model.add_location(x=0, y=0) for _ in fleet.demand]
    model.add_depot(places[0], tw_late=fleet.closes[0])
    model.add_vehicle_type(fleet.vehicles, capacity=fleet.capacity, tw_late=fleet.closes[0])
    for k in range(1, len(places)):
        window = {"tw_early": fleet.opens[k], "tw_late": fleet.closes[k]}
        model.add_client(places[k], delivery=fleet.demand[k], service_duration=fleet.service[k], **window)
    for origin, row in zip(places, fleet.distance, strict=True):
        for target, length in zip(places, row, strict=True):
            model.add_edge(origin, target, distance=length, duration=length)
    result = model.solve(importlib.import_module("pyvrp.stop").MaxRuntime(seconds), display=False)
    return (result.cost() if result.is_feasible() else None), result.runtime


class Table:
    """Prints each run's gap to the best value as it comes, and at the end each solver's mean for each family."""

    def __init__(self) -> None:
        self.gaps: dict[tuple[str, str], list[float]] = {}
        self.has_fault = False

    def add(self, name: str, solver: str, best: float, cost: float | None, seconds: float, note: str = "") -> None:
        gap = math.inf if cost is None else 100 * (cost - best) / best
        self.gaps.setdefault((name.split("/")[0], solver), []).append(gap)
        print(f"{name:34} {solver:10} {cost or '-':>9} {gap:7.2f}% {seconds:5.1f} s  {note}".rstrip(), flush=True)

    def add_result(self, result: runner.Result, best: float) -> None:
        self.has_fault |= result.solver == "bosquet" and result.status in ("wrong", "error")
        cost = None if result.status == "wrong" else result.objective
        self.add(result.instance, result.solver, best, cost, result.seconds, f"{result.status} {result.note}")

    def finish(self) -> None:
        for (family, solver), gaps in self.gaps.items():
            print(f"{family}, {solver}: mean gap {sum(gaps) / len(gaps):.2f}%, worst {max(gaps):.2f}%")


def specialists(cases: Iterable[Case], settings: runner.Settings, table: Table) -> None:
    for case in cases:
        instance, name = case.instance, case.instance.name
        table.add_result(runner.run(instance, "bosquet", settings), case.best)
        if "capacity" not in instance.files[0].read_text(encoding="utf-8"):
            table.add(name, "LKH", case.best, *lkh(parameters(instance, ["dist"], settings)[0], settings.seconds))
            continue
        dist, demand, vehicles, capacity = parameters(instance, ["dist", "demand", "vehicles", "capacity"], settings)
        places = [len(demand), *range(len(demand))]
        zeros, never = [0] * len(places), [sum(map(max, dist))] * len(places)
        distance = [[dist[a][b] for b in places] for a in places]
        fleet = Fleet(vehicles, capacity, distance, [0, *demand], zeros, zeros, never)
        table.add(name, "PyVRP", case.best, *pyvrp(fleet, settings.seconds))


def time_windows(folder: Path, with_pyvrp: bool, settings: runner.Settings, table: Table, scratch: Path) -> None:
    paths = sorted(folder.glob("*.vrp"))
    if not paths:
        raise ValueError(f"there is no .vrp file in {folder}")
    for path in paths:
        (fleet, best), data, name = read_solomon(path), scratch / "fleet.json", f"solomon/{path.stem}"
        data.write_text(json.dumps({"n": len(fleet.demand) - 1, **vars(fleet)}), encoding="utf-8")
        table.add_result(
            runner.run(runner.Instance(name, (MODELS / "time_windows.mzn", data)), "bosquet", settings), best
        )
        if with_pyvrp:
            table.add(name, "PyVRP", best, *pyvrp(fleet, settings.seconds))


def side_data(case: Case, settings: runner.Settings) -> dict[str, dict[str, Any]]:
    """The data of each side constraint, chosen so that a good plan without it breaks it."""
    brief = replace(settings, seconds=settings.seconds / 3)
    command = runner.base_command(brief, "bosquet", case.instance, portable=False)
    solution = runner.last_solution(runner.messages([*command, "-f"], brief.seconds))
    found = re.search(r"^succ = [^[]*(\[[^]]*])", solution[0] if solution else "", re.MULTILINE)
    if found is None:
        raise ValueError(f"{case.instance.name} gave no value of `succ`")
    successors = json.loads(found[1])
    dist, customers = parameters(case.instance, ["dist", "n"], settings)
    legs = sorted(row[head - 1] for row, head in zip(dist, successors, strict=True))
    long = legs[len(legs) * 4 // 5]
    data: dict[str, dict[str, Any]] = {
        "long_legs": {"long": long, "most_long": sum(leg > long for leg in legs) * 4 // 5},
        # Every customer needs two legs that are not long, besides the one to itself.
        "rests": {"long": max(long, *(sorted(row)[2] for row in dist[:customers]))},
    }
    if customers < len(successors):
        data["apart"] = {
            "pairs": [[i, head] for i, head in enumerate(successors[:customers], 1) if head <= customers][::10]
        }
    return data


def sides(
    cases: Iterable[Case], arguments: argparse.Namespace, settings: runner.Settings, table: Table, scratch: Path
) -> None:
    """The gaps are to the best value that any of the solvers finds."""
    for case in cases:
        for side, values in side_data(case, settings).items():
            if side in arguments.sides.split(","):
                data = scratch / "side.json"
                data.write_text(json.dumps(values), encoding="utf-8")
                files = (*case.instance.files, MODELS / f"{side}.mzn", data)
                instance = runner.Instance(f"{side}/{case.instance.name}", files)
                results = [runner.run(instance, solver, settings) for solver in arguments.solvers.split(",")]
                costs = [result.objective for result in results if result.objective and result.status != "wrong"]
                for result in results:
                    table.add_result(result, min(costs, default=case.best))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=10.0, help="for each run, flattening included")
    parser.add_argument("--minizinc", default="minizinc")
    parser.add_argument("--checker", default="gecode", help="the solver that checks each solution")
    commands = parser.add_subparsers(dest="command", required=True)
    windows = commands.add_parser("windows", help="Solomon's instances, through models/routing/time_windows.mzn")
    windows.add_argument("folder", type=Path, help="VRPLIB .vrp files, each with its best known .sol")
    windows.add_argument("--pyvrp", action="store_true", help="run PyVRP too")
    versus = commands.add_parser("specialists", help="tours beside LKH, and capacitated routes beside PyVRP")
    side = commands.add_parser("sides", help="the same models with a side constraint, on several solvers")
    for command in (versus, side):
        command.add_argument("suite", type=Path, help="a table of name, model, data, sense and best value")
        command.add_argument("--only", default="^(tsp|cvrp)/", help="a regular expression on the names")
    side.add_argument("--solvers", default="bosquet", help="MiniZinc solvers, separated by commas")
    side.add_argument("--sides", default="apart,long_legs,rests", help="files in models/routing, separated by commas")
    arguments, table = parser.parse_args(), Table()
    settings = runner.Settings(arguments.minizinc, arguments.seconds, ("-f",), arguments.checker)
    try:
        with tempfile.TemporaryDirectory() as scratch:
            if arguments.command == "windows":
                time_windows(arguments.folder, arguments.pyvrp, settings, table, Path(scratch))
            elif arguments.command == "sides":
                sides(read_suite(arguments.suite, arguments.only), arguments, settings, table, Path(scratch))
            else:
                specialists(read_suite(arguments.suite, arguments.only), settings, table)
    except (OSError, ValueError, ImportError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    table.finish()
    return int(table.has_fault)


if __name__ == "__main__":
    sys.exit(main())
