#!/usr/bin/env python3
"""Checks that each folder of the source uses only those before it, and that no files import one another in a cycle.

The order is that of the table in docs/architecture.md. Test code may use anything. A mod.rs is the face of its folder,
so an import through it counts as one of the file that it re-exports from. The files of a folder may extend a type that
its mod.rs declares, as the engine's do.
"""

import re
import sys
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

Module = tuple[str, ...]


def documented_order(root: Path) -> list[str]:
    text = (root / "docs" / "architecture.md").read_text(encoding="utf-8")
    return re.findall(r"^\| `(\w+)` \|", text.partition("## Folders")[2].partition("\n## ")[0], re.MULTILINE)


def read_modules(file: Path, module: Module = ()) -> dict[Module, str]:
    """The code of a module and of all below it, without comments and tests."""
    code = re.sub(r"//.*|\(in [\w:]+\)|\$crate[\w:]+", "", file.read_text(encoding="utf-8"))
    code = re.sub(r"#\[cfg\(test\)\]\s+(pub )?(mod \w+;|use [^;]+;)", "", code)
    code = re.split(r"#\[cfg\(test\)\]\s+mod \w+ \{", code)[0]
    modules = {module: code}
    for name in re.findall(r"^(?:pub(?:\(\w+\))? )?mod (\w+);", code, re.MULTILINE):
        plain = file.parent / f"{name}.rs"
        modules |= read_modules(plain if plain.exists() else file.parent / name / "mod.rs", (*module, name))
    return modules


def expand(tree: str) -> Iterator[Module]:
    """The paths of `a::{b, c::{d, e}}`."""
    while nested := re.search(r"((?:\w+::)+)\{([^{}]*)\}", tree):
        items = [nested[1] + item.strip() for item in nested[2].split(",") if item.strip()]
        tree = tree[: nested.start()] + ",".join(items) + tree[nested.end() :]
    return (tuple(item.split()[0].split("::")) for item in tree.split(",") if item.strip())


def paths_in(module: Module, modules: dict[Module, str]) -> Iterator[Module]:
    """Every path into the crate that the module names, from the crate's root."""
    code = modules[module]
    trees = re.findall(r"\buse ([^;]+);", code) + re.findall(r"\b(?:crate|super)(?:::\w+)+\b(?!::)", code)
    for path in (path for tree in trees for path in expand(tree)):
        ups = path.count("super")
        if path[0] == "crate":
            yield path[1:]
        elif ups or (*module, path[0]) in modules:
            yield module[: len(module) - ups] + path[ups:]


def home_of(path: Module, modules: dict[Module, str]) -> Module:
    """The module that declares what `path` names."""
    seen: set[Module] = set()
    while True:
        length = max(length for length in range(len(path) + 1) if path[:length] in modules)
        module, item = path[:length], path[length : length + 1]
        seen.add((*module, *item))
        sources = [source for source in paths_in(module, modules) if source[-1:] == item and source not in seen]
        if not sources:
            return module
        path = sources[0]


def faults(root: Path) -> Iterator[str]:
    order, modules = documented_order(root), read_modules(root / "src" / "lib.rs")
    folders = {module[0] for module in modules if module}
    if folders != set(order):
        yield f"docs/architecture.md and src disagree on these folders: {sorted(folders ^ set(order))}"
        return
    uses: dict[Module, set[Module]] = {}
    for module in filter(None, modules):
        homes = {home_of(path, modules) for path in paths_in(module, modules)} - {module, ()}
        for home in sorted(home for home in homes if order.index(home[0]) > order.index(module[0])):
            yield f"{'::'.join(module)} uses {'::'.join(home)}, which comes after it"
        uses[module] = {home for home in homes if home[:-1] != module or not extends(home, module, modules)}
    while True:
        try:
            return TopologicalSorter(uses).prepare()
        except CycleError as error:
            cycle = error.args[1]
            yield "these files form a cycle: " + " <- ".join("::".join(module) for module in cycle)
            uses[cycle[1]].remove(cycle[0])


def extends(child: Module, parent: Module, modules: dict[Module, str]) -> bool:
    declared = re.findall(r"\bstruct (\w+)", modules[parent])
    return any(re.search(rf"^impl(<[^>]*>)? {name}\b", modules[child], re.MULTILINE) for name in declared)


def main() -> int:
    found = list(faults(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).resolve().parent.parent))
    print("\n".join(found) or "The folders depend one way, and no files form a cycle.")
    return int(bool(found))


if __name__ == "__main__":
    sys.exit(main())
