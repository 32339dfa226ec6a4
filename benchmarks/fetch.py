#!/usr/bin/env python3
"""Downloads a public suite, or takes it from a local copy, and converts it for challenge.py.

`classics` are the instances in classics.tsv. `challenge` is the MiniZinc Challenge, with its official results. Files
that were downloaded are kept, so running the same command again resumes.
"""

import argparse
import collections
import csv
import gzip
import hashlib
import http.client
import json
import re
import shutil
import sys
import urllib.parse
import urllib.request
from pathlib import Path, PurePosixPath
from typing import Any

import formats
import runner
import suite

HERE = Path(__file__).resolve().parent
GITHUB = "https://raw.githubusercontent.com/"
OR_LIBRARY = "https://people.brunel.ac.uk/~mastjjb/jeb/orlib/files/{}"
# For each source: its home, if that serves single files, and then a copy at a fixed commit.
SOURCES = {
    "tsplib": [
        "http://comopt.ifi.uni-heidelberg.de/software/TSPLIB95/{}.gz",
        GITHUB + "pdrozdowski/TSPLib.Net/5cb1449963fa56176c062ff806eb831dcbc07c54/TSPLIB95/{}",
    ],
    "or-library-covers": [
        OR_LIBRARY,
        GITHUB + "pinam45/USCP_instances/63f47d103df49dca061539e99a05aea363d301ed/OR-Library/{}",
    ],
    "or-library-steiner": [
        OR_LIBRARY,
        GITHUB
        + "GiliardGodoi/steiner-problem-with-evol/d10701eb7ac86387cacd4e48780bf3423c8064ef/datasets/ORLibrary/{}",
    ],
    "triples": [GITHUB + "pinam45/USCP_instances/63f47d103df49dca061539e99a05aea363d301ed/steiner-triple-covering/{}"],
    "cliques": [
        GITHUB + "jamestrimble/max-weight-clique-instances/453ffe0bb1b85d60868cf430d7b1228c69ebe48d/DIMACS/weighted/{}"
    ],
    "colourings": [GITHUB + "Cyril-Grelier/gc_instances/68e2563a82af68a42ef2ce397317d80b78a5b2a1/original_graphs/{}"],
    "fhcp": [GITHUB + "marijnheule/ChineseRemainderEncoding/cb5ef6504b9f10e73b3a032e4f216629fed6bf5d/graphs/{}"],
    "pace": [
        GITHUB + "MarioGrobler/ds_verifier/5931b37c69a5b5e6a17682399d224b0602d4b9c2/"
        "Dominating%20Set%20Verifier/src/test/resources/testset/{}"
    ],
    "optalcp": [GITHUB + "ScheduleOpt/optalcp-benchmarks/adcef15768749259db68e57b2744632848c70aa0/benchmarks/{}"],
    "challenge": [
        "https://www.minizinc.org/challenge/{}",
        GITHUB + "MiniZinc/minizinc.github.io/87b207a0ca02e95baca06aedaf436665d6379e83/public/challenge/{}",
    ],
}
# The families whose model has another name, as MiniZinc's library has files of theirs.
MODEL_NAMES = {"steiner": "steiner_tree", "clique": "max_clique"}


def unpacked(content: bytes) -> bytes:
    return gzip.decompress(content) if content.startswith(b"\x1f\x8b") else content


class Shelf:
    """Where the original files come from: a local copy, or else their sources."""

    def __init__(self, downloads: Path, local: Path | None, sources: dict[str, list[str]]) -> None:
        self.downloads, self.local, self.sources = downloads, local, sources
        self.by_name: dict[str, list[Path]] = collections.defaultdict(list)
        for path in sorted(local.resolve().rglob("*")) if local else []:
            self.by_name[path.name.removesuffix(".gz")].append(path)

    def get(self, source: str, path: str, by_name: bool = False) -> bytes:
        """A local copy must have the folders of `path` too, unless the caller goes `by_name` and checks the file."""
        parts = PurePosixPath(path).parts
        if PurePosixPath(path).is_absolute() or ".." in parts:
            raise ValueError(f"{path} leads out of the suite")
        if self.local:
            # Among files of one name, the right one shares the most folders with the path.
            copies = sorted(
                self.by_name[parts[-1].removesuffix(".gz")], key=lambda copy: -len(set(copy.parts) & set(parts))
            )
            if not copies or not (by_name or copies[0].parent.parts[1 - len(parts) :] == parts[:-1]):
                raise ValueError(f"there is no {parts[-1] if by_name else '/'.join(parts)} under {self.local}")
            return unpacked(copies[0].read_bytes())
        kept = self.downloads.joinpath(source, *parts)
        if not kept.exists():
            content = self.download(source, "/".join(parts))
            kept.parent.mkdir(parents=True, exist_ok=True)
            draft = kept.with_name(kept.name + ".part")
            draft.write_bytes(content)
            draft.replace(kept)
        return kept.read_bytes()

    def download(self, source: str, path: str) -> bytes:
        failures = []
        for url in (pattern.format(urllib.parse.quote(path)) for pattern in self.sources[source]):
            try:
                with urllib.request.urlopen(url, timeout=60) as response:
                    content = unpacked(response.read())
                if content.lstrip()[:9].lower().startswith((b"<!doctype", b"<html")):
                    raise OSError("a web page came instead")
                return content
            except (OSError, EOFError, http.client.HTTPException) as error:
                failures.append(f"{url}: {error}")
        raise ValueError("cannot download " + "; nor ".join(failures))


def digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:12]


def classic(row: dict[str, str], shelf: Shelf, folder: Path) -> suite.Entry:
    text = shelf.get(row["source"], row["path"], by_name=True).decode("latin-1")
    try:
        data = formats.to_dzn(formats.READERS[row["format"]](text))
    except (IndexError, ValueError) as error:
        raise ValueError(f"cannot read {row['path']}: {error}") from error
    if digest(data) != row["digest"]:
        raise ValueError(f"{row['path']} is not the instance whose best value is listed")
    family = row["name"].partition("/")[0]
    model = folder / "models" / f"{MODEL_NAMES.get(family, family)}.mzn"
    files = model, folder / "data" / f"{row['name']}.dzn"
    for file in files:
        file.parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(HERE / "models" / "classics" / model.name, model)
    files[1].write_text(data, encoding="utf-8")
    best = int(row["best"]) if row["best"] else None
    return suite.Entry(runner.Instance(row["name"], files), row["sense"], best, row["known"])


def classics(
    shelf: Shelf, folder: Path, only: str, catalogue: Path = HERE / "classics.tsv"
) -> tuple[list[suite.Entry], list[str]]:
    """The instances that could be had, and why each other one could not."""
    entries, failures = [], []
    with catalogue.open(newline="", encoding="utf-8") as file:
        for row in (row for row in csv.DictReader(file, delimiter="\t") if re.search(only, row["name"])):
            try:
                entries.append(classic(row, shelf, folder))
            except ValueError as error:
                failures.append(f"{row['name']}: {error}")
    return entries, failures


def number(cell: Any) -> int | None:
    return int(cell) if re.fullmatch(r"\s*-?\d+\s*", str(cell)) else None


def recorded(results: dict[str, Any], solver: int, instance: int, sense: str) -> suite.Recorded:
    """In the official results, S marks a solution and C a search that was completed. Times are in milliseconds."""

    def cell(table: str) -> Any:
        return results[table][solver][instance] if table in results else []

    status, end, objective = cell("results").strip(), number(cell("times")), number(cell("objectives"))
    if status not in ("S", "SC", "C") or end is None or (status != "C" and sense != "sat" and objective is None):
        return suite.Recorded([], None)
    if sense == "sat" or status == "C":
        return suite.Recorded([] if status == "C" else [(end / 1000, None)], end / 1000)
    steps = zip(map(number, cell("step_times")), map(number, cell("step_obj")), strict=False)
    solutions = [(time / 1000, value) for time, value in steps if time is not None and value is not None]
    return suite.Recorded([*solutions, (end / 1000, objective)], end / 1000 if status == "SC" else None)


def best_known(runs: list[suite.Recorded], sense: str) -> tuple[float | None, str]:
    """Entries have been wrong. So a proof counts only if no entry contradicts it, and a value not if proofs do."""
    sign = -1 if sense == "max" else 1
    costs = [sign * (run.solutions[-1][1] or 0) if run.solutions else float("inf") for run in runs]
    proofs = collections.Counter(cost for run, cost in zip(runs, costs, strict=True) if run.closed_at is not None)
    if sense == "sat":
        return None, "feasible" if proofs[0] > proofs[float("inf")] else "unsat" if proofs and not proofs[0] else "open"
    # A lone value is passed over if two or more proofs rule it out.
    credible = [c for c in costs if costs.count(c) > 1 or sum(n for proved, n in proofs.items() if proved > c) < 2]
    best = min(credible, default=float("inf"))
    if best == float("inf"):
        return None, "unsat" if proofs[best] else "open"
    return sign * best, "optimal" if proofs[best] else "feasible"


def challenge(
    shelf: Shelf, folder: Path, year: str, only: str, record: suite.Record
) -> tuple[list[suite.Entry], list[str]]:
    """One year's instances, and why each other one could not be had. It adds their runs to `record`."""

    def copied(path: str) -> Path:
        content, target = shelf.get("challenge", f"{year}/{path}"), folder / year / path
        target.parent.mkdir(parents=True, exist_ok=True)
        target.write_bytes(content)
        return target

    entries, failures = [], []
    try:
        document = json.loads(shelf.get("challenge", f"{year}/results.json"))
        results, places = document["results"], document["locations"]
        for problem, title in enumerate(results["problems"]):
            sense = results["kind"][problem].lower()
            # The files of a problem are not always listed in the order of its results, so they go by name.
            listed = [places["instances"][instance] or "" for instance in results["instances"][problem]]
            paths = {name: path for path in listed for name in (PurePosixPath(path).stem, PurePosixPath(path).name)}
            for instance in results["instances"][problem]:
                data = paths.get(str(results["benchmarks"][instance]), "")
                name = f"{year}/{title}/{PurePosixPath(data).stem or results['benchmarks'][instance]}"
                if not re.search(only, name):
                    continue
                try:
                    if not data:
                        raise ValueError("the results name no file for it")
                    files = tuple(map(copied, [data] if data.endswith(".mzn") else [places["problems"][problem], data]))
                except ValueError as error:
                    failures.append(f"{name}: {error}")
                    continue
                record[name] = {
                    solver: recorded(results, k, instance, sense) for k, solver in enumerate(results["solvers"])
                }
                entries.append(
                    suite.Entry(runner.Instance(name, files), sense, *best_known(list(record[name].values()), sense))
                )
    except (IndexError, KeyError, TypeError, json.JSONDecodeError) as error:
        raise ValueError(f"the results of {year} are not in the Challenge's format ({error!r})") from error
    return entries, failures


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suite", choices=["classics", "challenge"])
    parser.add_argument("folder", type=Path, help="where the suite goes")
    parser.add_argument("--years", nargs="+", type=int, default=[2021, 2024], help="of the Challenge")
    parser.add_argument("--only", default="", help="a regular expression for the names of the instances")
    parser.add_argument(
        "--copy", type=Path, help="a folder with the original files anywhere below it; nothing is downloaded"
    )
    arguments = parser.parse_args()
    shelf, record = Shelf(arguments.folder / "downloads", arguments.copy, SOURCES), suite.Record()
    if arguments.suite == "classics":
        batches = [classics(shelf, arguments.folder, arguments.only)]
    else:
        batches = [challenge(shelf, arguments.folder, str(year), arguments.only, record) for year in arguments.years]
    entries, failures = (
        [entry for batch in batches for entry in batch[0]],
        [text for batch in batches for text in batch[1]],
    )
    for failure in failures:
        print(f"left out {failure}", file=sys.stderr)
    if not entries:
        raise ValueError("there is no instance to write")
    print(f"{suite.write(arguments.folder, entries, record or None)} has {len(entries)} instances")
    return int(bool(failures))


if __name__ == "__main__":
    runner.exit_with(main)
