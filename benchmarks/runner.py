"""Runs one solver on one instance through MiniZinc, and checks its solution."""

import json
import os
import re
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NoReturn

PORTABLE_LIBRARY = Path(__file__).resolve().parent.parent / "mznlib" / "portable"
CLOSED = ("optimal", "satisfied", "unsatisfiable")
# How long a run may overstay its limit before it is killed.
GRACE_SECONDS = 10.0


@dataclass(frozen=True)
class Instance:
    name: str
    files: tuple[Path, ...]


@dataclass(frozen=True)
class Settings:
    minizinc: str
    seconds: float
    flags: tuple[str, ...]
    checker: str


@dataclass
class Result:
    instance: str
    solver: str
    settings: str
    sense: str = "sat"
    # One of CLOSED, or: solution, unknown, wrong, error.
    status: str = "unknown"
    objective: float | None = None
    seconds: float = 0.0
    note: str = ""


def find_instances(folder: Path) -> list[Instance]:
    """Each model with each data file beside it; among several models, data goes by name."""
    instances = []
    for directory in sorted({model.parent for model in folder.rglob("*.mzn")}):
        models = sorted(directory.glob("*.mzn"))
        data = sorted(path for path in directory.iterdir() if path.suffix in (".dzn", ".json"))
        for model in models:
            own = [path for path in data if len(models) == 1 or path.stem.startswith(model.stem)]
            for files in [[model, path] for path in own] or [[model]]:
                instances.append(Instance(files[-1].relative_to(folder).as_posix(), tuple(files)))
    return instances


def messages(command: list[str], seconds: float) -> list[dict[str, Any]]:
    """The JSON stream of a MiniZinc run, which is killed with its solver if it overstays."""
    with subprocess.Popen(
        [*command, "--json-stream"], stdout=subprocess.PIPE, stderr=subprocess.PIPE, start_new_session=True
    ) as process:
        try:
            output, errors = process.communicate(timeout=seconds + GRACE_SECONDS)
        except (subprocess.TimeoutExpired, KeyboardInterrupt) as reason:
            os.killpg(process.pid, signal.SIGTERM)
            if isinstance(reason, KeyboardInterrupt):
                raise
            try:
                output, errors = process.communicate(timeout=GRACE_SECONDS)
            except subprocess.TimeoutExpired:
                os.killpg(process.pid, signal.SIGKILL)
                output, errors = process.communicate()
            process.returncode = 0
    stream = []
    for line in output.decode(errors="replace").splitlines():
        try:
            stream += [json.loads(line)] if line.startswith("{") else []
        except json.JSONDecodeError:
            continue
    if process.returncode:
        stream.append({"type": "error", "message": errors.decode(errors="replace").strip()})
    return stream


def base_command(settings: Settings, solver: str, instance: Instance, portable: bool) -> list[str]:
    library = ["-I", str(PORTABLE_LIBRARY)] if portable else []
    files = [str(path.resolve()) for path in instance.files]
    limit = ["--time-limit", str(int(settings.seconds * 1000))]
    return [
        settings.minizinc,
        "--solver",
        solver,
        *library,
        *files,
        *limit,
        "--output-mode",
        "dzn",
        "--output-objective",
    ]


def last_solution(stream: list[dict[str, Any]]) -> tuple[str, float | None] | None:
    """The last solution's assignments, and its objective."""
    texts = [message["output"].get("dzn", "") for message in stream if message["type"] == "solution"]
    if not texts:
        return None
    objective = re.search(r"^_objective = (.*);$", texts[-1], re.MULTILINE)
    value = None if objective is None else json.loads(objective[1])
    return re.sub(r"^_objective = .*$", "", texts[-1], flags=re.MULTILINE), value


def final_status(stream: list[dict[str, Any]]) -> str:
    return next((str(message["status"]) for message in reversed(stream) if message["type"] == "status"), "")


def check(instance: Instance, result: Result, assignments: str, settings: Settings) -> None:
    """Solves the model again with the solution as data, on the checker with standard definitions."""
    with tempfile.TemporaryDirectory() as folder:
        data = Path(folder) / "solution.dzn"
        data.write_text(assignments, encoding="utf-8")
        command = base_command(settings, settings.checker, Instance(instance.name, (*instance.files, data)), True)
        stream = messages([*command, "-G", "std", "--allow-multiple-assignments"], settings.seconds)
    status, solution = final_status(stream), last_solution(stream)
    reached = solution[1] if solution else None
    sign = -1 if result.sense == "max" else 1
    falls_short = reached is not None and result.objective is not None and sign * reached > sign * result.objective
    if status == "UNSATISFIABLE" or (falls_short and status == "OPTIMAL_SOLUTION"):
        result.status, result.note = "wrong", "the model rejects the solution"
    elif solution is None or falls_short:
        result.note = "unchecked"


def describe(settings: Settings) -> str:
    return " ".join([f"{settings.seconds:g}s", *settings.flags])


def run(instance: Instance, solver: str, settings: Settings) -> Result:
    result = Result(instance.name, solver, describe(settings))
    command = base_command(settings, solver, instance, portable="bosquet" not in solver)
    interface = messages([*command, "--model-interface-only"], settings.seconds)
    result.sense = next((message["method"] for message in interface if message["type"] == "interface"), "sat")
    started = time.monotonic()
    stream = messages([*command, *settings.flags, *([] if result.sense == "sat" else ["-i"])], settings.seconds)
    result.seconds = round(time.monotonic() - started, 3)
    errors = [str(message.get("message", "")) for message in stream if message["type"] == "error"]
    status, solution = final_status(stream), last_solution(stream)
    if errors or status == "ERROR":
        result.status, result.note = "error", " ".join(" ".join(errors).split())[:200]
    elif solution:
        result.objective = solution[1]
        result.status = (
            "satisfied" if result.sense == "sat" else "optimal" if status == "OPTIMAL_SOLUTION" else "solution"
        )
        check(instance, result, solution[0], settings)
    elif status == "UNSATISFIABLE":
        result.status = "unsatisfiable"
    return result


def exit_with(main: Callable[[], int]) -> NoReturn:
    """Runs a tool, and turns what its user can mend into a message."""
    try:
        sys.exit(main())
    except (OSError, ValueError, re.error) as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2)
    except KeyboardInterrupt:
        print("interrupted", file=sys.stderr)
        sys.exit(130)
