#!/usr/bin/env python3
"""Solves one random problem with each constraint of graph_catalog.mzn, and again with its direct definition.

A count is minimised and maximised. A constraint that only holds or fails must hold, at the least cost.
"""

import argparse
import random
import re
import subprocess
import sys
import tempfile
from pathlib import Path

DEFINITIONS = Path(__file__).resolve().parent.parent / "tests" / "minizinc" / "catalog.mzn"
CONDITIONS = {"differ_from_at_least_k_pos", "disjoint", "global_contiguity", "cycle", "tree", "not_all_equal", "uses"}


def problem(size: int, rng: random.Random) -> str:
    """Five values for each variable, and as many side constraints as variables. A hidden permutation meets them."""
    hidden = rng.sample(range(1, size + 1), size)
    lines = [f"array[1..{size}] of var 1..{size}: x;"]
    lines += [f"constraint x[{k + 1}] in { ({value, *rng.sample(hidden, 4)}) };" for k, value in enumerate(hidden)]
    while len(lines) <= 2 * size:
        a, b, c, d = rng.sample(range(size), 4)
        if hidden[a] < hidden[b] or hidden[c] < hidden[d]:
            lines.append(f"constraint x[{a + 1}] < x[{b + 1}] \\/ x[{c + 1}] < x[{d + 1}];")
    costs = [rng.randint(-5, 5) for _ in hidden]
    return "\n".join([*lines, f"var int: cost = sum(k in index_set(x))({costs}[k] * x[k]);"])


def solve(model: str, solver: str, limit: int) -> tuple[bool, int, str]:
    """Whether the run closed, its work, and its last objective."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "model.mzn"
        path.write_text(DEFINITIONS.read_text(encoding="utf-8") + model, encoding="utf-8")
        command = ["minizinc", "--solver", solver, "-f", "-s", "--fzn-flags", f"--work-limit {limit}", str(path)]
        run = subprocess.run(command, capture_output=True, text=True, check=False)
    work, objectives = re.findall(r" work=(\d+)", run.stdout), re.findall(r" objective=(-?\d+)", run.stdout)
    if run.returncode != 0 or not work:
        sys.exit(f"{run.stdout}{run.stderr}")
    is_closed = "==========" in run.stdout or "=====UNSATISFIABLE" in run.stdout
    return is_closed, int(work[-1]), objectives[-1] if objectives else "none"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--solver", default="bosquet")
    parser.add_argument("--size", type=int, default=24, help="an even number of variables")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--work-limit", type=int, default=50_000_000)
    arguments = parser.parse_args()
    if arguments.size < 6 or arguments.size % 2:
        parser.error("the size must be even, and at least 6")
    variables = problem(arguments.size, random.Random(arguments.seed))
    names = re.findall(r'"(\w+)"', DEFINITIONS.read_text(encoding="utf-8").split("];")[0].split("names = [")[1])
    print("| Constraint | Goal | By its graph | By its definition |\n|---|---|---|---|")
    for name in names:
        for goal in ["holds"] if name in CONDITIONS else ["minimize", "maximize"]:
            rest = "constraint number > 0; solve minimize cost;" if goal == "holds" else f"solve {goal} number;"
            forms = [f'var int: number = {form}("{name}", x);' for form in ("by_graph", "by_definition")]
            runs = [solve(variables + form + rest, arguments.solver, arguments.work_limit) for form in forms]
            if len({objective for is_closed, _, objective in runs if is_closed}) > 1:
                sys.exit(f"the two forms of {name} prove different optima: {runs}")
            cells = [f"{work / 1e6:.2f}" if is_closed else f"open at {best}" for is_closed, work, best in runs]
            print(f"| `{name}` | {goal} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
