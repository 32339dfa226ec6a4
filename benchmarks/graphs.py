#!/usr/bin/env python3
"""Writes seeded graph instances for the models in benchmarks/models, one folder for each model."""

import argparse
import json
import math
import random
import shutil
from collections.abc import Callable
from pathlib import Path

Data = dict[str, object]
MODELS = Path(__file__).resolve().parent / "models"


def as_set(elements: set[int]) -> Data:
    return {"set": sorted(elements)}


def nearest(rng: random.Random, nodes: int, degree: int) -> list[list[tuple[int, int]]]:
    """For each random point of a square, its closest others as (distance, node)."""
    points = [(rng.uniform(0, 1000), rng.uniform(0, 1000)) for _ in range(nodes)]
    return [
        sorted((1 + int(math.dist(p, q)), k) for k, q in enumerate(points, 1) if q is not p)[:degree] for p in points
    ]


def sparse_forest(rng: random.Random, nodes: int) -> Data:
    """Four random arcs from each node, and a hidden tree that makes one root enough."""
    order = rng.sample(range(1, nodes + 1), nodes)
    arcs = {node: {order[rng.randrange(max(k, 1))], *rng.choices(order, k=4)} for k, node in enumerate(order)}
    return {"arcs": [as_set(arcs[node]) for node in sorted(arcs)]}


def tour(rng: random.Random, nodes: int) -> Data:
    rows = [{k: distance for distance, k in row} for row in nearest(rng, nodes, nodes)]
    return {"n": nodes, "distance": [[row.get(k, 0) for k in range(1, nodes + 1)] for row in rows]}


def pipelines(rng: random.Random, nodes: int) -> Data:
    """Near neighbours, and a ring of long edges that keeps the graph connected."""
    edges = {(node, node % nodes + 1): 1500 for node in range(1, nodes + 1)}
    for node, row in enumerate(nearest(rng, nodes, 4), 1):
        edges.update({(min(node, k), max(node, k)): distance for distance, k in row})
    towns = as_set(set(rng.sample(range(1, nodes + 1), nodes // 5)))
    return {
        "n": nodes,
        "from": [u for u, _ in edges],
        "to": [v for _, v in edges],
        "length": [*edges.values()],
        "towns": towns,
    }


def stations(rng: random.Random, nodes: int) -> Data:
    reach = [{node, *(k for _, k in row[: rng.randint(2, 9)])} for node, row in enumerate(nearest(rng, nodes, 9), 1)]
    return {
        "reach": [as_set(sites) for sites in reach],
        "cost": [rng.randint(10, 30) + 5 * len(sites) for sites in reach],
    }


FAMILIES: list[tuple[Callable[[random.Random, int], Data], list[int]]] = [
    (sparse_forest, [100, 1000, 10000]),
    (tour, [15, 30, 60]),
    (pipelines, [30, 80, 200]),
    (stations, [60, 200, 600]),
]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--sizes", type=int, nargs="+", metavar="NODES", help="instead of each family's own")
    parser.add_argument("--only", choices=[generate.__name__ for generate, _ in FAMILIES])
    arguments = parser.parse_args()
    if min(arguments.sizes or [5]) < 5:
        parser.error("a graph needs at least 5 nodes")
    for generate, sizes in FAMILIES:
        name = generate.__name__
        if arguments.only in (None, name):
            folder = arguments.folder / name
            folder.mkdir(parents=True, exist_ok=True)
            shutil.copy(MODELS / f"{name}.mzn", folder)
            for size in arguments.sizes or sizes:
                data = generate(random.Random(f"{arguments.seed} {name} {size}"), size)
                (folder / f"{name}_{size}.json").write_text(json.dumps(data), encoding="utf-8")


if __name__ == "__main__":
    main()
