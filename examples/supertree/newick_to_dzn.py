"""Turn rooted trees in Newick files into data for supertree.mzn, on standard output."""

import json
import re
import sys
from dataclasses import dataclass, field
from pathlib import Path

TOKEN = re.compile(r"\[[^\]]*\]|:[^(),;\[]*|'(?:[^']|'')*'|[^\s(),:;\[\]']+|\S")


@dataclass
class Sources:
    """A species is known by its label, and an inner node by its place in `clades`."""

    species: dict[str, int] = field(default_factory=dict)
    clades: list[list[str | int]] = field(default_factory=list)

    def read(self, text: str) -> None:
        """Add each tree of the text. Comments, branch lengths and inner labels are skipped."""
        open_clades: list[list[str | int]] = []
        seen: set[str] = set()
        previous = ";"
        for token in TOKEN.findall(text):
            if token.startswith(":") or (token.startswith("[") and token.endswith("]")):
                continue
            wants_node = previous in ("(", ",", ";")
            if token == "(" and wants_node:
                open_clades.append([])
            elif token == ")" and open_clades and not wants_node:
                self.clades.append(open_clades.pop())
                if open_clades:
                    open_clades[-1].append(len(self.clades) - 1)
            elif token == ";" and not open_clades:
                seen.clear()
            elif token == "," and open_clades and not wants_node:
                pass
            elif token in "(),;[]'" or not (previous == ")" or (wants_node and open_clades)):
                raise ValueError(f"unexpected {token!r} after {previous!r}")
            elif wants_node:
                if token in seen:
                    raise ValueError(f"{token} occurs twice in one tree")
                seen.add(token)
                self.species.setdefault(token, len(self.species) + 1)
                open_clades[-1].append(token)
            previous = token
        if previous != ";":
            raise ValueError("the last tree does not end with ';'")

    def number(self, node: str | int) -> int:
        return self.species[node] if isinstance(node, str) else len(self.species) + node + 1

    def data(self) -> str:
        n = len(self.species) + len(self.clades)
        parents: list[set[int]] = [set() for _ in range(n)]
        siblings: list[set[int]] = [set() for _ in range(n)]
        for index, clade in enumerate(self.clades):
            members = {self.number(node) for node in clade}
            for member in members:
                parents[member - 1].add(self.number(index))
                siblings[member - 1] |= members - {member}
        names = json.dumps(list(self.species), ensure_ascii=False)
        return f"species = {names};\nn = {n};\nparents = {sets(parents)};\nsiblings = {sets(siblings)};"


def sets(array: list[set[int]]) -> str:
    return "[" + ", ".join("{" + ",".join(map(str, sorted(members))) + "}" for members in array) + "]"


def main() -> None:
    sources = Sources()
    for name in sys.argv[1:]:
        try:
            sources.read(Path(name).read_text(encoding="utf-8"))
        except (OSError, ValueError) as error:
            sys.exit(f"{name}: {error}")
    if not sources.clades:
        sys.exit("usage: newick_to_dzn.py TREES.nwk...  (with at least one tree)")
    print(sources.data())


if __name__ == "__main__":
    main()
