#!/usr/bin/env python3
"""Runs MiniZinc solvers on models or a suite, checks their solutions, and scores them as the Challenge does.

The output folder gets results.csv, scores.txt and cactus.svg. Running the same command again resumes.
A suite from fetch.py is also scored against its published values and the Challenge's record, in standings.md.
"""

import argparse
import re
import shlex
import subprocess
import sys
from pathlib import Path

import reports
import runner
import standings
import suite


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "models", type=Path, help="a folder of .mzn models with their .dzn or .json data, or a suite.tsv"
    )
    parser.add_argument("output", type=Path, help="the folder for the results")
    parser.add_argument("--solvers", default="bosquet,gecode", help="registered solvers, separated by commas")
    parser.add_argument("--seconds", type=float, default=10, help="the limit for each run, flattening included")
    parser.add_argument("--flags", default="-f", help="passed to MiniZinc, as in --flags='-f -p 2'")
    parser.add_argument("--only", default="", help="a regular expression for the names of the instances")
    parser.add_argument("--pace", type=float, default=1, help="how many of the Challenge's seconds one here is worth")
    parser.add_argument("--checker", default="gecode", help="the solver that checks solutions")
    parser.add_argument("--minizinc", default="minizinc")
    return parser.parse_args()


def benchmark(arguments: argparse.Namespace) -> int:
    solvers = arguments.solvers.split(",")
    settings = runner.Settings(
        arguments.minizinc, arguments.seconds, tuple(shlex.split(arguments.flags)), arguments.checker
    )
    is_suite = arguments.models.is_file()
    entries = {entry.instance.name: entry for entry in suite.read(arguments.models)} if is_suite else {}
    found = [entry.instance for entry in entries.values()] if is_suite else runner.find_instances(arguments.models)
    instances = [instance for instance in found if re.search(arguments.only, instance.name)]
    if not instances:
        raise ValueError(f"there is no .mzn model in {arguments.models}" + (" of such a name" if found else ""))
    for solver in [*solvers, settings.checker]:
        if subprocess.run([settings.minizinc, "--solver-json", solver], capture_output=True, check=False).returncode:
            raise ValueError(f"MiniZinc does not know the solver '{solver}'")
    arguments.output.mkdir(parents=True, exist_ok=True)
    table = arguments.output / "results.csv"
    results = [result for result in reports.read_results(table) if result.settings == runner.describe(settings)]
    done = {(result.instance, result.solver) for result in results}
    for instance in instances:
        for solver in solvers:
            if (instance.name, solver) not in done:
                result = runner.run(instance, solver, settings)
                reports.append_result(table, result)
                results.append(result)
                print(
                    f"{instance.name}  {solver}  {result.status}  {result.objective}  {result.seconds}s  {result.note}"
                )
    names = {instance.name for instance in instances}
    results = [result for result in results if result.instance in names]
    reports.mark_refuted_proofs(results)
    if is_suite:
        standings.mark_contradictions(results, entries)
        tables = [standings.family_table([result for result in results if result.solver in solvers], entries)]
        if record := suite.read_record(arguments.models):
            first = [result for result in results if result.solver == solvers[0]]
            tables.append(standings.record_table(first, entries, record, settings.seconds, arguments.pace))
        (arguments.output / "standings.md").write_text("\n".join(tables), encoding="utf-8")
        print("\n".join(tables))
    scores = reports.score_table(results, solvers)
    (arguments.output / "scores.txt").write_text(scores, encoding="utf-8")
    plot = reports.cactus_plot(results, solvers, settings.seconds, f"Instances closed, of {len(instances)}")
    (arguments.output / "cactus.svg").write_text(plot, encoding="utf-8")
    print(scores, end="")
    return int(any(result.solver == solvers[0] and result.status in ("wrong", "error") for result in results))


def main() -> int:
    try:
        return benchmark(parse_arguments())
    except (OSError, ValueError, re.error) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("interrupted; run the same command to resume", file=sys.stderr)
        return 130


if __name__ == "__main__":
    sys.exit(main())
