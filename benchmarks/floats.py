#!/usr/bin/env python3
"""Continuous floats against HiGHS (`pip install highspy`), on seeded models that are written straight to FlatZinc.

`linear` compares status and optimum on small linear and mixed-integer models, whose rows, columns and costs are scaled
by powers of ten. `planted` checks that small non-linear models with a known solution are never refuted, nor given a
worse optimum. `design` times lot sizing, facility location and fixed-charge networks. The exit status is 1 if an
answer is wrong.
"""

import argparse
import math
import random
import resource
import statistics
import subprocess
import sys
import time
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from importlib import import_module
from pathlib import Path

INF = math.inf
# Bosquet's gap, HiGHS's, and room for the tolerance of each on constraints.
AGREEMENT = 5e-6


@dataclass
class Column:
    low: float
    high: float
    cost: float = 0.0
    is_integer: bool = False


@dataclass
class Program:
    """Minimises the cost, with `low <= sum(weight * column) <= high` for each row."""

    columns: list[Column] = field(default_factory=list)
    rows: list[tuple[dict[int, float], float, float]] = field(default_factory=list)

    def add(self, low: float, high: float, cost: float = 0.0, is_integer: bool = False) -> int:
        self.columns.append(Column(low, high, cost, is_integer))
        return len(self.columns) - 1

    def flatzinc(self) -> str:
        lines, constraints = ["var float: cost :: output_var;"], []
        for j, column in enumerate(self.columns):
            if column.is_integer:
                lines.append(f"var {column.low:.0f}..{column.high:.0f}: i{j}; var float: x{j};")
                constraints.append(f"int2float(i{j}, x{j})")
            elif math.isfinite(column.high - column.low):
                lines.append(f"var {float(column.low)!r}..{float(column.high)!r}: x{j};")
            else:
                lines.append(f"var float: x{j};")
                constraints += [f"float_le({float(column.low)!r}, x{j})"] * math.isfinite(column.low)
                constraints += [f"float_le(x{j}, {float(column.high)!r})"] * math.isfinite(column.high)
        for terms, low, high in self.rows:
            names = [f"x{j}" for j in terms]
            if math.isfinite(high):
                constraints.append(linear_call("eq" if low == high else "le", list(terms.values()), names, high))
            if math.isfinite(low) and low != high:
                constraints.append(linear_call("le", [-weight for weight in terms.values()], names, -low))
        costs = {f"x{j}": column.cost for j, column in enumerate(self.columns) if column.cost}
        constraints.append(linear_call("eq", [*costs.values(), -1.0], [*costs, "cost"], 0.0))
        return "\n".join([*lines, *(f"constraint {call};" for call in constraints), "solve minimize cost;\n"])


def linear_call(relation: str, weights: list[float], names: list[str], side: float) -> str:
    return f"float_lin_{relation}({[float(weight) for weight in weights]}, [{', '.join(names)}], {float(side)!r})"


@dataclass
class Answer:
    """`status` is optimal, infeasible, unbounded, or what else happened."""

    status: str
    cost: float | None
    seconds: float


def run_bosquet(command: list[str], flatzinc: str, limit: float) -> Answer:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    flags = ["-t", str(round(1000 * limit)), "-"]
    run = subprocess.run([*command, *flags], input=flatzinc, capture_output=True, text=True, check=False)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    lines = run.stdout.splitlines() or [""]
    costs = [float(line[7:-1]) for line in lines if line.startswith("cost = ")]
    verdicts = {"=" * 10: "optimal", "=====UNSATISFIABLE=====": "infeasible", "=====UNBOUNDED=====": "unbounded"}
    status = f"error: {run.stderr.strip()}" if run.returncode else verdicts.get(lines[-1], "unproved")
    seconds = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    return Answer(status, costs[-1] if costs else None, seconds)


def run_highs(program: Program, limit: float, with_costs: bool = True) -> Answer:
    highspy = import_module("highspy")
    highs = highspy.Highs()
    options = {"output_flag": False, "threads": 1, "mip_rel_gap": 1e-6, "mip_abs_gap": 0.0, "time_limit": limit}
    for name, value in options.items():
        highs.setOptionValue(name, value)
    for j, column in enumerate(program.columns):
        highs.addCol(column.cost * with_costs, column.low, column.high, 0, [], [])
        if column.is_integer:
            highs.changeColIntegrality(j, highspy.HighsVarType.kInteger)
    for terms, low, high in program.rows:
        highs.addRow(low, high, len(terms), list(terms), list(terms.values()))
    started = time.process_time()
    highs.run()
    seconds, status = time.process_time() - started, highs.getModelStatus().name.removeprefix("k").lower()
    # Its presolve may call an unbounded program infeasible, so that is settled without the costs.
    if with_costs and status in ("unboundedorinfeasible", "infeasible"):
        status = "unbounded" if run_highs(program, limit, with_costs=False).status == "optimal" else "infeasible"
    return Answer(status, highs.getObjectiveValue() if status == "optimal" else None, seconds)


def random_program(rng: random.Random) -> Program:
    """Rows around a hidden point. Some are shifted past it, and some columns lack a bound."""
    program, point = Program(), []
    integers, unbounded, shifted = rng.choice([0, 0.3, 0.7]), rng.choice([0, 0, 0.3]), rng.choice([0, 0, 0.3])
    digits = rng.choice([0, 1, 6])
    for _ in range(rng.randint(2, 14)):
        low, is_integer = rng.choice([0, 0, rng.randint(-9, 3)]), rng.random() < integers
        high = low + rng.choice([1, 4, 20])
        point.append(rng.randint(low, high) if is_integer else round(rng.uniform(low, high), digits))
        lacks = [not is_integer and rng.random() < share for share in (unbounded / 2, 2 * unbounded)]
        program.add(-INF if lacks[0] else low, INF if lacks[1] else high, round(rng.uniform(-9, 9), digits), is_integer)
    for _ in range(rng.randint(1, 12)):
        chosen = rng.sample(range(len(point)), rng.randint(2, min(6, len(point))))
        terms = {j: round(rng.uniform(-9, 9), digits) or 1.0 for j in chosen}
        at = round(sum(weight * point[j] for j, weight in terms.items()), 12)
        at += rng.randint(-20, 20) * (rng.random() < shifted)
        room = rng.choice([0, 1, 7.5])
        program.rows.append((terms, *rng.choice([(at, at), (-INF, at + room), (at - room, INF), (at - 2, at + room)])))
    return program


def scaled(program: Program, rng: random.Random) -> tuple[Program, float]:
    """The same program in other units, and the unit of its cost."""
    common, is_mixed = rng.randint(-6, 9), rng.random() < 0.5

    def unit() -> float:
        return 10.0 ** (rng.randint(-6, 9) if is_mixed else common)

    result, cost_unit = Program(), unit()
    units = [1.0 if column.is_integer else unit() for column in program.columns]
    for column, size in zip(program.columns, units, strict=True):
        result.add(column.low * size, column.high * size, column.cost * cost_unit / size, column.is_integer)
    for terms, low, high in program.rows:
        size = unit()
        result.rows.append(({j: weight * size / units[j] for j, weight in terms.items()}, low * size, high * size))
    return result, cost_unit


def compare_linear(command: list[str], seed: int, limit: float) -> tuple[str, str]:
    """HiGHS gets the program before it is scaled, as its tolerances are absolute."""
    rng = random.Random(seed)
    program = random_program(rng)
    given, unit = scaled(program, rng)
    ours, theirs = run_bosquet(command, given.flatzinc(), limit), run_highs(program, limit)
    if ours.status == "unproved":
        return f"unproved, where HiGHS says {theirs.status}", given.flatzinc()
    is_near = ours.cost is None or theirs.cost is None or is_close(ours.cost / unit, theirs.cost)
    agrees = ours.status == theirs.status and is_near
    return f"agreed: {ours.status}" if agrees else f"WRONG: {ours} in units of {unit}, not {theirs}", given.flatzinc()


def is_close(a: float, b: float) -> bool:
    return abs(a - b) <= AGREEMENT * max(1.0, abs(b))


def check_planted(command: list[str], seed: int, limit: float) -> tuple[str, str]:
    """A few functions of a hidden point, with equations and inequalities that hold there."""
    rng = random.Random(seed)
    size = 10.0 ** rng.choice([0, 0, 0, -3, 3])
    values = [size * rng.uniform(-3, 3) for _ in range(rng.randint(1, 4))]
    free = len(values)
    lines = [f"var {x - size * rng.random()!r}..{x + 3 * size * rng.random()!r}: x{j};" for j, x in enumerate(values)]
    names = ["sqrt", "exp", "log10", "log2", "sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh"]
    unary: dict[str, Callable[[float], float]] = {
        name: getattr(math, name) for name in [*names, "asinh", "acosh", "atanh"]
    }
    unary |= {"ln": math.log, "abs": abs}
    binary: dict[str, Callable[[float, float], float]] = {"times": lambda a, b: a * b, "div": lambda a, b: a / b}
    binary |= {"pow": math.pow, "min": min, "max": max, "plus": lambda a, b: a + b}
    calls: list[str] = []
    wanted = rng.randint(2, 6)
    while len(calls) < wanted:
        name = rng.choice([*unary] if rng.random() < 0.4 else [*binary, "times", "times"])
        operands = [rng.randrange(len(values)) for _ in range(1 if name in unary else 2)]
        a, b = values[operands[0]], values[operands[-1]]
        try:
            value = unary[name](a) if name in unary else binary[name](a, b)
        except (ValueError, OverflowError, ZeroDivisionError):
            continue
        if 1e-9 < abs(value) < 1e9:
            lines.append(f"var float: x{len(values)};")
            calls.append(f"float_{name}({', '.join(f'x{j}' for j in [*operands, len(values)])})")
            values.append(value)
    for _ in range(rng.randint(1, free + 1)):
        terms = {j: rng.uniform(-2, 2) for j in rng.sample(range(len(values)), 2)}
        side = math.fsum(weight * values[j] for j, weight in terms.items())
        calls.append(linear_call(rng.choice(["eq", "le"]), list(terms.values()), [f"x{j}" for j in terms], side))
    minimises = rng.random() < 0.5
    goal = "minimize cost" if minimises else "satisfy"
    text = "\n".join([*lines, "var float: cost :: output_var = x0;", *(f"constraint {call};" for call in calls)])
    text += f"\nsolve {goal};\n"
    ours = run_bosquet(command, text, limit)
    is_worse = ours.status == "optimal" and minimises and (ours.cost or 0.0) > values[0] + AGREEMENT * size
    if is_worse or ours.status not in ("optimal", "unproved"):
        return f"WRONG: {ours}, though {values[:free]} is a solution", text
    if ours.cost is None:
        return "no solution found", text
    return "solved" if ours.status == "optimal" or not minimises else "solved, but not proved optimal", text


def lot_sizing(rng: random.Random, step: int) -> Program:
    """Items with setups share the capacity of each period."""
    program, items, periods = Program(), 4 + step // 2, 10 + 2 * (step % 3)
    capacity = round(items * 60 / rng.uniform(0.6, 0.75))
    loads: list[dict[int, float]] = [{} for _ in range(periods)]
    for _ in range(items):
        demands = [rng.randint(10, 40 if t == 0 else 110) for t in range(periods)]
        before: dict[int, float] = {}
        setup_cost, holding_cost = rng.uniform(150, 600), rng.uniform(0.8, 2.5)
        for t, demand in enumerate(demands):
            most = min(capacity, sum(demands[t:]))
            made, stock = program.add(0, most), program.add(0, sum(demands), holding_cost)
            program.rows.append(({made: 1, program.add(0, 1, setup_cost, is_integer=True): -most}, -INF, 0))
            program.rows.append(({**before, made: 1, stock: -1}, demand, demand))
            before, loads[t][made] = {stock: 1.0}, 1
    program.rows += [(load, -INF, capacity) for load in loads]
    return program


def facility_location(rng: random.Random, step: int) -> Program:
    """Capacitated, with demands that may be split."""
    program, sites, customers = Program(), 12 + 2 * step, 30 + 5 * step
    places = [(rng.random(), rng.random()) for _ in range(customers)]
    demands = [rng.randint(5, 35) for _ in places]
    served: list[dict[int, float]] = [{} for _ in places]
    for _ in range(sites):
        site, capacity = (rng.random(), rng.random()), rng.uniform(0.4, 1.6) * 3 * sum(demands) / sites
        is_open = program.add(0, 1, rng.uniform(0, 90) + rng.uniform(100, 110) * math.sqrt(capacity), is_integer=True)
        load = {is_open: -capacity}
        for place, demand, shares in zip(places, demands, served, strict=True):
            share = program.add(0, 1, 10 * demand * math.dist(site, place))
            program.rows.append(({share: 1, is_open: -1}, -INF, 0))
            load[share], shares[share] = demand, 1
        program.rows.append((load, -INF, 0))
    program.rows += [(shares, 1, 1) for shares in served]
    return program


def fixed_charge(rng: random.Random, step: int) -> Program:
    """One commodity from two sources, on a ring with chords to near nodes."""
    program, nodes = Program(), 16 + 3 * step
    places = [(rng.random(), rng.random()) for _ in range(nodes)]
    demands = [0, 0, *(rng.randint(5, 25) * (rng.random() < 0.6) for _ in range(nodes - 2))]
    total = sum(demands)
    demands[:2] = [-(total // 2), total // 2 - total]
    balances: list[dict[int, float]] = [{} for _ in places]
    for tail, place in enumerate(places):
        near = [head for _, head in sorted((math.dist(place, other), head) for head, other in enumerate(places))[1:5]]
        for head in sorted({*near, (tail + 1) % nodes}):
            length = math.dist(place, places[head])
            capacity = total if head == (tail + 1) % nodes else round(total * rng.uniform(0.2, 0.6))
            flow = program.add(0, capacity, 4 * length)
            program.rows.append(({flow: 1, program.add(0, 1, 30 + 200 * length, is_integer=True): -capacity}, -INF, 0))
            balances[tail][flow], balances[head][flow] = -1, 1
    program.rows += [(balance, demand, demand) for balance, demand in zip(balances, demands, strict=True)]
    return program


def time_designs(command: list[str], seeds: range, limit: float, keep: Path | None) -> bool:
    """Takes the three families in turn. An instance counts if HiGHS needs from 0.1 to 10 seconds of processor time."""
    ratios: list[float] = []
    is_right, seed = True, seeds.start
    while len(ratios) < len(seeds):
        family = [lot_sizing, facility_location, fixed_charge][seed % 3]
        program, name = family(random.Random(seed), seed // 3 % 7), f"{family.__name__}_{seed}"
        seed += 1
        theirs = run_highs(program, limit)
        if theirs.cost is None or not 0.1 <= theirs.seconds <= 10:
            continue
        if keep:
            (keep / f"{name}.fzn").write_text(program.flatzinc())
        ours = run_bosquet(command, program.flatzinc(), limit)
        is_right &= ours.status == "unproved" or (ours.cost is not None and is_close(ours.cost, theirs.cost))
        ratios.append(ours.seconds / theirs.seconds if ours.status == "optimal" else INF)
        print(f"{name:24} HiGHS {theirs.cost:.3f} in {theirs.seconds:.2f}s, {ours}", flush=True)
    print(f"median ratio of processor times: {statistics.median(ratios):.2f}; not proved: {ratios.count(INF)}")
    return is_right


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suite", choices=["linear", "planted", "design"])
    parser.add_argument("--bosquet", default="target/release/bosquet", help="the executable")
    parser.add_argument("--count", type=int, help="how many models [default: 2000, or 20 designs]")
    parser.add_argument("--seed", type=int, default=0, help="the first seed")
    parser.add_argument("--limit", type=float, default=30.0, help="seconds for each run")
    parser.add_argument("--keep", type=Path, help="a folder for the designs, and the models that were not solved")
    arguments = parser.parse_args()
    count = arguments.count or (20 if arguments.suite == "design" else 2000)
    command, seeds = [arguments.bosquet], range(arguments.seed, arguments.seed + count)
    if arguments.keep:
        arguments.keep.mkdir(parents=True, exist_ok=True)
    if arguments.suite == "design":
        return 0 if time_designs(command, seeds, arguments.limit, arguments.keep) else 1
    outcomes: Counter[str] = Counter()
    for seed in seeds:
        check = compare_linear if arguments.suite == "linear" else check_planted
        outcome, text = check(command, seed, arguments.limit)
        outcomes["WRONG" if outcome.startswith("WRONG") else outcome] += 1
        if not outcome.startswith("agreed") and outcome != "solved":
            print(f"seed {seed}: {outcome}", flush=True)
            if arguments.keep:
                (arguments.keep / f"{arguments.suite}_{seed}.fzn").write_text(text)
    for outcome, number in outcomes.most_common():
        print(f"{number:6} {outcome}")
    return 1 if outcomes["WRONG"] else 0


if __name__ == "__main__":
    sys.exit(main())
