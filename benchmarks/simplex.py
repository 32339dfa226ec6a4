#!/usr/bin/env python3
"""Solves the root relaxation of each FlatZinc file, without cuts, with Bosquet's simplex and with HiGHS's.

HiGHS runs its serial dual simplex without presolve. Times are processor seconds and leave out reading.
The exit status is 1 if some optima differ.
"""

import argparse
import math
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import highspy

SETTINGS = ["lp_beside_globals=true", "lp_most_variables=10000000", "lp_most_terms=10000000", "lp_most_columns=1000000"]


def compare(bosquet: str, model: Path, program: Path) -> bool:
    settings = [word for setting in SETTINGS for word in ("--set", setting)]
    environment = os.environ | {"BOSQUET_LP_FILE": str(program)}
    subprocess.run(
        [bosquet, "-n", "1", "-t", "60000", *settings, model], env=environment, stdout=subprocess.DEVNULL, check=True
    )
    if not program.exists():
        print(f"| {model.stem} | no relaxation |")
        return True
    with program.open(encoding="utf-8") as file:
        _, status, optimum, pivots, seconds = file.readline().split()
    highs = highspy.Highs()
    for name, value in {"output_flag": False, "solver": "simplex", "presolve": "off", "threads": 1}.items():
        highs.setOptionValue(name, value)
    highs.readModel(str(program))
    started = time.process_time()
    highs.run()
    taken, info = time.process_time() - started, highs.getInfo()
    print(
        f"| {model.stem} | {highs.getNumRow()} | {highs.getNumCol()} | {pivots} | {info.simplex_iteration_count} "
        f"| {float(seconds):.3f} | {taken:.3f} | {float(optimum):.4f} | {info.objective_function_value:.4f} |",
        flush=True,
    )
    return status == "Optimal" and math.isclose(
        float(optimum), info.objective_function_value, rel_tol=1e-6, abs_tol=1e-6
    )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", type=Path, nargs="+", help="FlatZinc files made for Bosquet")
    parser.add_argument("--bosquet", default="target/release/bosquet")
    arguments = parser.parse_args()
    print("| Model | Rows | Columns | Pivots | HiGHS | Seconds | HiGHS | Optimum | HiGHS |\n" + "|---" * 9 + "|")
    with tempfile.TemporaryDirectory() as folder:
        agreed = [
            compare(arguments.bosquet, model, Path(folder, f"{k}.lp")) for k, model in enumerate(arguments.models)
        ]
    return 0 if all(agreed) else 1


if __name__ == "__main__":
    sys.exit(main())
