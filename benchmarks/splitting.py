#!/usr/bin/env python3
"""Compares split searches with single runs: their answers, their work, and the speed-up that the parts' times allow.

Times are processor times. The parts run one after the other, so each knows the solutions of all before it; where the
first search has not found the optimum, that flatters the speed-up.
"""

import argparse
import heapq
import os
import re
import subprocess
import tempfile
from pathlib import Path

import runner
import suite

MODELS = Path(__file__).resolve().parent / "models" / "splitting"
WORKERS = (8, 64)


def timed(*command: str | Path) -> tuple[str, float]:
    """What a command prints, and the processor time that it takes."""
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        output = process.stdout.read() if process.stdout else ""
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise ValueError(f"{' '.join(map(str, command))} ended with status {process.returncode}")
    return output, usage.ru_utime + usage.ru_stime


def statistic(output: str, name: str) -> str:
    return str(dict(re.findall(r"^%%%mzn-stat: (\w+)=(.*)$", output, re.MULTILINE)).get(name, ""))


def answer(output: str) -> tuple[str, list[str]]:
    """The proved optimum, or else all the solutions."""
    if not re.search(r"^(=====UNSATISFIABLE=====|==========)$", output, re.MULTILINE):
        raise ValueError("a search did not finish")
    solutions = sorted(output.split("----------\n")[:-1])
    optimum = statistic(output, "objective")
    return (f"optimum {optimum}", []) if optimum else (f"{len(solutions)} solutions", solutions)


def makespan(times: list[float], workers: int) -> float:
    """Each part goes to the first worker that is free."""
    busy = [0.0] * workers
    for time in times:
        heapq.heapreplace(busy, busy[0] + time)
    return max(busy)


def compare(instance: runner.Instance, arguments: argparse.Namespace, folder: Path) -> bool:
    flat, parts, bosquet = folder / "model.fzn", folder / "parts", arguments.bosquet
    timed(arguments.minizinc, "--solver", arguments.solver, "-c", "--no-output-ozn", "--fzn", flat, *instance.files)
    single, single_time = timed(bosquet, "-f", "-s", "-a", flat)
    # The first search gets a fixed share of the single run's work, so that the split is the same on any machine.
    first = ["-t", "86400000", "--work-limit", str(int(int(statistic(single, "work")) * arguments.first_share))]
    told, split_time = timed(bosquet, "split", flat, parts, "-a", "-f", "--parts", str(arguments.parts), *first)
    count = int(re.findall(r"1 to (\d+)", told)[0])
    times = [timed(bosquet, "--part", str(part), parts)[1] for part in range(1, count + 1)]
    merged, _ = timed(bosquet, "merge", "-s", parts)
    agrees = answer(merged) == answer(single)
    cells = [
        instance.name,
        answer(merged)[0] if agrees else f"DIFFERS: {answer(merged)[0]}, not {answer(single)[0]}",
        "".join(re.findall(r"with (\S+) to beat", told)) or "-",
        f"{single_time:.1f}",
        f"{split_time:.2f}",
        f"{int(statistic(merged, 'work')) / max(int(statistic(single, 'work')), 1):.2f}",
        *(
            f"{single_time / makespan(times, n):.1f} ({single_time / (split_time + makespan(times, n)):.1f})"
            for n in WORKERS
        ),
    ]
    print("| " + " | ".join(cells) + " |", flush=True)
    return agrees


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suite", type=Path, nargs="?", help="a suite.tsv, to add to the models in models/splitting")
    parser.add_argument("--only", default="", help="a regular expression for the names of the instances")
    parser.add_argument("--parts", type=int, default=64)
    parser.add_argument("--first-share", type=float, default=0.05, help="of a single run's work, for the first search")
    parser.add_argument("--solver", default="bosquet", help="the name under which Bosquet is registered")
    parser.add_argument("--bosquet", default="bosquet", help="its executable")
    parser.add_argument("--minizinc", default="minizinc")
    arguments = parser.parse_args()
    instances = runner.find_instances(MODELS) + [
        entry.instance for entry in (suite.read(arguments.suite) if arguments.suite else [])
    ]
    heading = ["Problem", "Answer", "First bound", "Single, s", "Split, s", "Work against single"]
    heading += [f"Speed-up on {workers} (with the split)" for workers in WORKERS]
    print("| " + " | ".join(heading) + " |\n" + "|---" * len(heading) + "|")
    differs = False
    for instance in (instance for instance in instances if re.search(arguments.only, instance.name)):
        with tempfile.TemporaryDirectory() as folder:
            differs |= not compare(instance, arguments, Path(folder))
    return int(differs)


if __name__ == "__main__":
    runner.exit_with(main)
