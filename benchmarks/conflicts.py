#!/usr/bin/env python3
"""Has a second solver confirm that each set from `--explain` conflicts, and that nothing can be dropped from it.

A model has each constraint on a line of its own, within at most one `forall`. The sets are rebuilt from the printed
lines and loop values alone, and solved with the standard decompositions.
"""

import argparse
import re
import subprocess
import tempfile
import time
from pathlib import Path

import runner

MODELS = Path(__file__).resolve().parent / "models" / "conflicts"
# The line of a constraint, and its loop values as a condition.
Member = tuple[int, str]


def explain(model: Path, solver: str, minizinc: str, bosquet: str) -> tuple[list[Member], str]:
    """The minimal set that is named, and the command that it took."""
    command, used = [minizinc, "--solver", solver, "--explain", str(model)], "--explain"
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if "model inconsistency detected" in done.stderr:
        command, used = [bosquet, "explain", str(model)], "bosquet explain"
        done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.stderr or not re.match(r"% (These .* none can be left out|This constraint cannot hold):", done.stdout):
        raise ValueError(f"{model.name} got no minimal set:\n{done.stdout}{done.stderr}")
    named = re.findall(r"^%   [^:]+:(\d+)((?:, \w+ = -?\w+)*):", done.stdout, re.MULTILINE)
    return [(int(line), "true" + values.replace(",", " /\\")) for line, values in named], used


def with_only(model: Path, members: list[Member]) -> str:
    lines = model.read_text(encoding="utf-8").splitlines()
    for number, line in enumerate(lines, 1):
        conditions = " \\/ ".join(f"({condition})" for at, condition in members if at == number)
        if line.startswith("constraint") and not conditions:
            lines[number - 1] = ""
        elif loop := re.fullmatch(r"constraint forall\((.*?)\)\((.*)\);", line):
            lines[number - 1] = f"constraint forall({loop[1]})(if {conditions} then {loop[2]} else true endif);"
    return "\n".join(lines)


def has_solution(text: str, settings: runner.Settings) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / "subset.mzn").write_text(text, encoding="utf-8")
        command = runner.base_command(settings, settings.checker, runner.Instance("subset", (path,)), portable=True)
        stream = runner.messages([*command, "-G", "std"], settings.seconds)
    if runner.last_solution(stream) is None and runner.final_status(stream) != "UNSATISFIABLE":
        raise ValueError(f"{settings.checker} cannot decide a subset: {stream}")
    return runner.last_solution(stream) is not None


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", type=Path, nargs="*", default=sorted(MODELS.glob("*.mzn")))
    parser.add_argument("--solver", default="bosquet", help="the name under which Bosquet is registered")
    parser.add_argument("--bosquet", default="bosquet", help="its executable")
    parser.add_argument("--checker", default="gecode")
    parser.add_argument("--minizinc", default="minizinc")
    arguments = parser.parse_args()
    settings = runner.Settings(arguments.minizinc, 60, (), arguments.checker)
    print("| Model | Command | Constraints named | Seconds | Conflicts | Minimal |\n|---|---|---|---|---|---|")
    confirmed = 0
    for model in arguments.models:
        started = time.monotonic()
        members, used = explain(model, arguments.solver, arguments.minizinc, arguments.bosquet)
        seconds = time.monotonic() - started
        conflicts = not has_solution(with_only(model, members), settings)
        subsets = ([other for other in members if other != member] for member in members)
        is_minimal = all(has_solution(with_only(model, subset), settings) for subset in subsets)
        confirmed += conflicts and is_minimal
        verdicts = " | ".join("yes" if verdict else "NO" for verdict in (conflicts, is_minimal))
        print(f"| {model.stem} | `{used}` | {len(members)} | {seconds:.1f} | {verdicts} |", flush=True)
    print(f"\n{arguments.checker} confirms {confirmed} of {len(arguments.models)}.")
    return int(confirmed < len(arguments.models))


if __name__ == "__main__":
    runner.exit_with(main)
