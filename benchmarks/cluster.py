#!/usr/bin/env python3
"""Schedules a folder of models with mzn-bench: on SLURM nodes if some are named, otherwise on this machine."""

import argparse
import csv
import os
import sys
from datetime import timedelta
from pathlib import Path

import minizinc
from mzn_bench import Configuration, schedule

import runner


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", type=Path)
    parser.add_argument("output", type=Path, help="a folder that every node can write to")
    parser.add_argument("--solvers", default="bosquet,gecode", help="registered solvers, separated by commas")
    parser.add_argument("--seconds", type=float, default=1200)
    parser.add_argument("--nodes", nargs="+", help="the SLURM nodes to run on")
    parser.add_argument("--memory", type=int, default=4096, help="the megabytes that SLURM gives each run")
    parser.add_argument("--wait", action="store_true", help="return only when SLURM has finished")
    arguments = parser.parse_args()
    arguments.output.mkdir(parents=True, exist_ok=True)
    instances = arguments.output / "instances.csv"
    with instances.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file, dialect="unix")
        writer.writerow(["problem", "model", "data_file"])
        for instance in runner.find_instances(arguments.models):
            model, *data = (str(path.resolve()) for path in instance.files)
            writer.writerow([instance.files[0].stem, model, ":".join(data)])
    portable = {"-I": str(runner.PORTABLE_LIBRARY)}
    configurations = [
        Configuration(
            name, minizinc.Solver.lookup(name), free_search=True, other_flags={} if "bosquet" in name else portable
        )
        for name in arguments.solvers.split(",")
    ]
    timeout = timedelta(seconds=arguments.seconds)
    # Each node runs mzn-bench's script with the first python3 on the path, which must be this one.
    os.environ["PATH"] = os.pathsep.join([str(Path(sys.executable).parent), os.environ.get("PATH", "")])
    results = arguments.output / "results"
    schedule(instances, timeout, configurations, arguments.nodes, results, memory=arguments.memory, wait=arguments.wait)


if __name__ == "__main__":
    main()
