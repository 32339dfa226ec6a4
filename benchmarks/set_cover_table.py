#!/usr/bin/env python3
"""Regenerate Table 1 of Mouthuy, Deville and Dooms on random unit-cost covers of its shapes.

The first table gives, for each bound and for the default schedule, the best cover, the failures and
the seconds of the paper's search: sets in input order, each taken before it is left out. The second
times a cover written as clauses against the same cover through set_cover, in free search.
"""

import argparse
import random
import re
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple


class Shape(NamedTuple):
    elements: int
    sets: int
    smallest: int
    largest: int
    dearest: int = 1


# The paper's rows: for each number of elements and of sets, the ranges of the sets' sizes.
PAPER_ROWS = [
    (10, 500, [(2, 6), (2, 10)]),
    (10, 200, [(2, 6), (2, 10)]),
    (20, 200, [(2, 4), (2, 6), (2, 10), (4, 14), (8, 10), (8, 14)]),
    (50, 500, [(2, 4), (2, 6), (2, 10), (4, 14), (8, 10), (8, 14)]),
    (10, 50, [(2, 6), (2, 10)]),
    (100, 500, [(2, 4), (2, 6), (2, 10), (4, 14), (8, 10), (8, 14)]),
    (50, 200, [(2, 4), (2, 6), (2, 10), (4, 14), (8, 10), (8, 14)]),
    (400, 1000, [(2, 4), (2, 6), (2, 10), (4, 14), (8, 10), (8, 14)]),
    (400, 500, [(2, 10), (4, 14), (8, 10), (8, 14)]),
    (50, 50, [(2, 6), (2, 10), (4, 14), (8, 10), (8, 14)]),
    (200, 200, [(4, 14), (8, 14)]),
    (100, 50, [(4, 14), (8, 14)]),
    (400, 200, [(8, 14)]),
    (50, 20, [(4, 14), (8, 10), (8, 14)]),
]
PAPER_SHAPES = [Shape(elements, sets, *sizes) for elements, sets, ranges in PAPER_ROWS for sizes in ranges]
PLAIN_SHAPES = [
    Shape(50, 200, 4, 14),
    Shape(50, 200, 2, 6),
    Shape(100, 100, 4, 14),
    Shape(200, 1000, 2, 8, 100),
    Shape(300, 3000, 3, 12, 100),
]
BOUNDS = {
    "2SC": "cover_2sc",
    "LP": "cover_lp",
    "MD": "cover_min_degree",
    "OI": "cover_intervals",
    "Turán": "cover_turan",
}
# Shorter times are mostly the start of the process, so ratios count them as this long.
SHORTEST_SECONDS = 0.02


@dataclass(frozen=True)
class Cover:
    elements: int
    sets: list[set[int]]
    costs: list[int]


@dataclass(frozen=True)
class Result:
    cost: int | None
    closed: bool
    failures: int
    seconds: float

    def __str__(self) -> str:
        seconds = f"{self.seconds:.2f}" if self.closed else "open"
        return f"{'none' if self.cost is None else self.cost} / {self.failures} / {seconds}"


def generate(shape: Shape, seed: int) -> Cover:
    """Draw the sets, then give each element that was missed to one of the smallest."""
    rng = random.Random(f"{shape} {seed}")
    universe = range(1, shape.elements + 1)
    sets = [set(rng.sample(universe, rng.randint(shape.smallest, shape.largest))) for _ in range(shape.sets)]
    for element in sorted(set(universe).difference(*sets)):
        min(sets, key=len).add(element)
    return Cover(shape.elements, sets, [rng.randint(1, shape.dearest) for _ in sets])


def listed(items: list[str] | list[int]) -> str:
    return ",".join(map(str, items))


def flatzinc(cover: Cover, *, bound: str | None = None, plain: bool = False) -> str:
    chosen = [f"x{k}" for k in range(len(cover.sets))]
    lines = [f"var bool: {name};" for name in chosen]
    lines.append(f"var 0..{sum(cover.costs)}: total :: output_var;")
    lines.append(
        f"array [1..{len(chosen)}] of var bool: chosen :: output_array([1..{len(chosen)}]) = [{listed(chosen)}];"
    )
    if plain:
        for element in range(1, cover.elements + 1):
            holders = [name for name, members in zip(chosen, cover.sets, strict=True) if element in members]
            lines.append(f"constraint bool_clause([{listed(holders)}],[]);")
        lines.append(f"constraint bool_lin_eq([{listed(cover.costs)}],chosen,total);")
    else:
        sets = listed([f"{{{listed(sorted(members))}}}" for members in cover.sets])
        call = f"fzn_bosquet_set_cover(1..{cover.elements},[{sets}],[{listed(cover.costs)}],chosen,total)"
        lines.append(f"constraint {call}{f' :: {bound}' if bound else ''};")
    lines.append("solve :: bool_search(chosen,input_order,indomain_max,complete) minimize total;\n")
    return "\n".join(lines)


def solve(executable: Path, model: str, seconds: float, *flags: str) -> Result:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "cover.fzn")
        path.write_text(model, encoding="utf-8")
        command = [str(executable.resolve()), "-s", "-t", str(round(1000 * seconds)), *flags, str(path)]
        start = time.perf_counter()
        output = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout
        elapsed = time.perf_counter() - start
    costs = re.findall(r"^total = (\d+);", output, re.MULTILINE)
    failures = re.findall(r"failures=(\d+)", output)
    return Result(int(costs[-1]) if costs else None, "==========" in output, int(failures[-1]), elapsed)


def ratio(result: Result, others: list[Result]) -> str:
    """How a result compares with the best of the others: by time if one closed, and else by cost."""
    optima = {run.cost for run in [result, *others] if run.closed}
    costs = [run.cost for run in [result, *others] if run.cost is not None]
    if optima and optima != {min(costs)}:
        raise SystemExit(f"the runs disagree on the optimum: {result}, {', '.join(map(str, others))}")
    if times := [run.seconds for run in others if run.closed]:
        factor = max(result.seconds, SHORTEST_SECONDS) / max(min(times), SHORTEST_SECONDS)
        return f"{'' if result.closed else 'over '}{factor:.2f} in time"
    if result.closed:
        return "alone closed"
    rivals = [run.cost for run in others if run.cost is not None]
    return f"{result.cost / min(rivals):.2f} in cost" if result.cost is not None and rivals else "no cover"


def print_row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def print_header(*names: str) -> None:
    print_row(*names)
    print_row(*["---"] * len(names))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("executable", type=Path, help="the bosquet executable")
    parser.add_argument(
        "--seconds", type=float, default=0.6, help="the limit of a run in the first table (%(default)s)"
    )
    parser.add_argument("--plain-seconds", type=float, default=5, help="the limit in the second table (%(default)s)")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="run only every Nth row of the paper")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    if not options.executable.is_file():
        parser.error(f"{options.executable} is not a file")
    if min(options.seconds, options.plain_seconds, options.every) <= 0:
        parser.error("the limits and --every must be positive")

    print(f"Each cell is cost / failures / seconds, with a limit of {options.seconds:g} s.\n")
    print_header("Elements", "Sets", "Sizes", *BOUNDS, "Default", "Default over best")
    for shape in PAPER_SHAPES[:: options.every]:
        cover = generate(shape, options.seed)
        picked = [solve(options.executable, flatzinc(cover, bound=bound), options.seconds) for bound in BOUNDS.values()]
        default = solve(options.executable, flatzinc(cover), options.seconds)
        print_row(*shape[:2], f"{shape.smallest}-{shape.largest}", *picked, default, ratio(default, picked))

    print(f"\nIn free search, with a limit of {options.plain_seconds:g} s.\n")
    print_header("Elements", "Sets", "Sizes", "Dearest set", "set_cover", "Plain", "Plain over set_cover")
    for shape in PLAIN_SHAPES:
        cover = generate(shape, options.seed)
        native = solve(options.executable, flatzinc(cover), options.plain_seconds, "-f")
        plain = solve(options.executable, flatzinc(cover, plain=True), options.plain_seconds, "-f")
        print_row(*shape[:2], f"{shape.smallest}-{shape.largest}", shape.dearest, native, plain, ratio(plain, [native]))


if __name__ == "__main__":
    main()
