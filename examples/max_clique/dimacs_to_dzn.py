#!/usr/bin/env python3
"""Print a graph in the DIMACS text format as data for max_clique.mzn."""

import sys
from pathlib import Path


def convert(text: str) -> str:
    """Return the data, or raise ValueError naming the line that is wrong."""
    nodes: int | None = None
    edges: list[tuple[int, int]] = []
    for number, line in enumerate(text.splitlines(), 1):
        match line.split():
            case ["p", _, count, _] if nodes is None and count.isdecimal():
                nodes = int(count)
            case ["e", a, b] if nodes is not None and a.isdecimal() and b.isdecimal():
                if not (1 <= int(a) <= nodes and 1 <= int(b) <= nodes):
                    raise ValueError(f"line {number}: the nodes are 1..{nodes}")
                edges.append((int(a), int(b)))
            case words if words and not words[0].startswith("c"):
                expected = "p edge NODES EDGES" if nodes is None else "e NODE NODE"
                raise ValueError(f"line {number}: expected '{expected}'")
    if nodes is None:
        raise ValueError("there is no line 'p edge NODES EDGES'")
    return f"n = {nodes};\nfrom = {[a for a, _ in edges]};\nto = {[b for _, b in edges]};"


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(f"usage: {sys.argv[0]} GRAPH.clq")
    try:
        print(convert(Path(sys.argv[1]).read_text()))
    except (OSError, ValueError) as error:
        sys.exit(f"{sys.argv[1]}: {error}")
