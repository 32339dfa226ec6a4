#!/usr/bin/env python3
"""Solves each FlatZinc file, and then again with other seeds and drawn parameters, checking every inference against
the best solution so far. The exit status is 1 if a run cuts that solution off, fails, or contradicts another run.
"""

import argparse
import re
import shlex
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path


@dataclass
class Outcome:
    output: str
    objective: float | None
    has_solution: bool
    is_proved: bool


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", type=Path, nargs="+", help="FlatZinc files, or folders of .fzn and .fzn.json files")
    parser.add_argument("--bosquet", default="bosquet", help="the executable")
    parser.add_argument("--seconds", type=float, default=10, help="the limit for each run")
    parser.add_argument("--runs", type=int, default=4, help="how many runs check against the solution")
    parser.add_argument("--threads", default="1,2", help="thread counts that those runs take in turn")
    parser.add_argument("--seed", type=int, default=1, help="of the first of those runs")
    return parser.parse_args()


def solve(command: list[str]) -> Outcome:
    run = subprocess.run(command, capture_output=True, text=True, errors="replace", check=False)
    if run.returncode:
        raise RuntimeError(f"{shlex.join(command)} exits with {run.returncode}: {run.stderr.strip()[-500:]}")
    lines = run.stdout.splitlines()
    objective = re.search(r"^%%%mzn-stat: objective=(.*)$", run.stdout, re.MULTILINE)
    value = None if objective is None else float(objective[1]) if "." in objective[1] else int(objective[1])
    return Outcome(
        run.stdout, value, "----------" in lines, "==========" in lines or "=====UNSATISFIABLE=====" in lines
    )


def check(file: Path, index: int, arguments: argparse.Namespace) -> str:
    """Raises RuntimeError on a fault, and then keeps the solution for whoever repeats the command."""
    is_maximised = re.search(rb'^solve\b[^;]*\bmaximize\b|"method"\s*:\s*"maximize"', file.read_bytes(), re.MULTILINE)

    def cost(outcome: Outcome) -> tuple[bool, float]:
        return not outcome.has_solution, (outcome.objective or 0) * (-1 if is_maximised else 1)

    command = [arguments.bosquet, str(file), "-f", "-s", "-t", str(int(1000 * arguments.seconds))]
    outcomes, threads, checked = [solve(command)], arguments.threads.split(","), 0
    for run in range(arguments.runs):
        best, seed = min(outcomes, key=cost), arguments.seed + run + index * arguments.runs
        flags = ["-r", str(seed), "-p", threads[run % len(threads)]]
        # Half of the runs at each thread count keep the parameters that users have.
        flags += ["--set", f"random={seed}"] if (index + run + run // len(threads)) % 2 else []
        with tempfile.NamedTemporaryFile("w", suffix=".solution", delete=False, encoding="utf-8") as solution:
            solution.write(best.output)
        outcomes.append(solve([*command, *flags, *(["--debug-solution", solution.name] if best.has_solution else [])]))
        checked += best.has_solution
        least = min(map(cost, outcomes))
        if any(outcome.is_proved and cost(outcome) != least for outcome in outcomes):
            raise RuntimeError(f"a run refutes the proof of another; the latest had {shlex.join(flags)}")
        Path(solution.name).unlink()
    return f"{checked} runs checked against a solution" if checked else "no solution to check against"


def main() -> int:
    arguments = parse_arguments()
    files = [
        file
        for path in arguments.paths
        for file in (sorted([*path.rglob("*.fzn"), *path.rglob("*.fzn.json")]) if path.is_dir() else [path])
    ]
    if not files:
        print("error: there is no FlatZinc file in those folders", file=sys.stderr)
        return 2
    faults = 0
    for index, file in enumerate(files):
        try:
            print(f"{file}: {check(file, index, arguments)}", flush=True)
        except RuntimeError as fault:
            faults += 1
            print(f"{file}: FAULT: {fault}", flush=True)
        except OSError as error:
            print(f"error: {error}", file=sys.stderr)
            return 2
    print(f"{len(files)} files, {faults} with a fault")
    return int(faults > 0)


if __name__ == "__main__":
    sys.exit(main())
