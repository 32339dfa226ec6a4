"""Reads the file formats of the public suites into the data of the models in models/classics."""

import itertools
import math
import re
from collections.abc import Iterator
from typing import Any

Data = dict[str, Any]
Matrix = list[list[int]]


def to_dzn(data: Data) -> str:
    def show(value: Any) -> str:
        if isinstance(value, set):
            return "{" + ",".join(map(str, sorted(value))) + "}"
        if isinstance(value, list) and value and isinstance(value[0], list):
            return "[|" + "\n|".join(",".join(map(str, row)) for row in value) + "|]"
        return "[" + ",".join(map(show, value)) + "]" if isinstance(value, list) else str(int(value))

    return "".join(f"{name} = {show(value)};\n" for name, value in data.items())


def integers(text: str) -> Iterator[int]:
    return map(int, text.split())


def take(numbers: Iterator[int], count: int) -> list[int]:
    taken = list(itertools.islice(numbers, count))
    if len(taken) < count:
        raise ValueError("it ends too early")
    return taken


def find(pattern: str, text: str) -> str:
    found = re.search(pattern, text, re.DOTALL)
    if found is None:
        raise ValueError(f"nothing in it matches {pattern}")
    return found[1]


def cover_of_rows(rows: Matrix, price: list[int]) -> Data:
    covers: list[set[int]] = [set() for _ in price]
    for row, columns in enumerate(rows, 1):
        for column in columns:
            covers[column - 1].add(row)
    return {"rows": len(rows), "covers": covers, "price": price}


def cover_by_rows(text: str) -> Data:
    """OR-Library's `scp` files."""
    numbers = integers(text)
    rows, columns = take(numbers, 2)
    price = take(numbers, columns)
    return cover_of_rows([take(numbers, *take(numbers, 1)) for _ in range(rows)], price)


def cover_by_columns(text: str) -> Data:
    """OR-Library's `rail` files."""
    numbers = integers(text)
    rows, columns = take(numbers, 2)
    priced = [(*take(numbers, 1), set(take(numbers, *take(numbers, 1)))) for _ in range(columns)]
    return {"rows": rows, "covers": [column[1] for column in priced], "price": [column[0] for column in priced]}


def steiner_triples(text: str) -> Data:
    numbers = integers(text)
    columns, rows = take(numbers, 2)
    return cover_of_rows([take(numbers, 3) for _ in range(rows)], [1] * columns)


def steiner_graph(text: str) -> Data:
    """OR-Library's `stein` files."""
    numbers = integers(text)
    nodes, count = take(numbers, 2)
    tails, heads, weights = map(list, zip(*(take(numbers, 3) for _ in range(count)), strict=True))
    return {"n": nodes, "from": tails, "to": heads, "weight": weights, "terminals": take(numbers, *take(numbers, 1))}


def adjacency(nodes: int, text: str) -> Data:
    adjacent: list[set[int]] = [set() for _ in range(nodes)]
    for a, b in (map(int, edge) for edge in re.findall(r"^[e \t]*(\d+)[ \t]+(\d+)\s*$", text, re.MULTILINE)):
        if a != b:
            adjacent[a - 1].add(b)
            adjacent[b - 1].add(a)
    return {"adjacent": adjacent}


def graph(text: str) -> Data:
    """DIMACS and PACE graphs, and TSPLIB's lists of edges. Weights on nodes are passed over."""
    return adjacency(int(find(r"(?:(?:^|\n)p\s+\w+|DIMENSION\s*:)\s*(\d+)", text)), text)


def tsplib_field(name: str, text: str) -> str:
    return find(name + r"\s*:\s*(\w+)", text)


def tsplib_section(name: str, text: str) -> str:
    return find(name + r"_SECTION\s*([-+.\de\s]*)", text)


def tsplib_distances(text: str) -> Matrix:
    n, kind = int(tsplib_field("DIMENSION", text)), tsplib_field("EDGE_WEIGHT_TYPE", text)
    if kind == "EUC_2D":
        words = tsplib_section("NODE_COORD", text).split()
        points = [(float(words[3 * k + 1]), float(words[3 * k + 2])) for k in range(n)]
        return [[int(math.dist(a, b) + 0.5) for b in points] for a in points]
    layout = tsplib_field("EDGE_WEIGHT_FORMAT", text) if kind == "EXPLICIT" else kind
    if layout not in ("FULL_MATRIX", "LOWER_DIAG_ROW"):
        raise ValueError(f"distances of the kind {layout} are not read")
    weights = list(integers(tsplib_section("EDGE_WEIGHT", text)))
    # A sequential ordering file repeats its dimension first.
    numbers = iter(weights[1:] if len(weights) == n * n + 1 else weights)
    rows = [take(numbers, n if layout == "FULL_MATRIX" else a + 1) for a in range(n)]
    return [[0 if a == b else rows[a][b] if b < len(rows[a]) else rows[b][a] for b in range(n)] for a in range(n)]


def tour(text: str) -> Data:
    """TSPLIB's symmetric, asymmetric and sequential ordering problems."""
    dist = tsplib_distances(text)
    return {"n": len(dist), "dist": dist}


def vehicle_routing(text: str) -> Data:
    """CVRPLIB. The depot is the first node, and the name gives the number of vehicles."""
    dist = tsplib_distances(text)
    order = [*range(1, len(dist)), 0]
    return {
        "n": len(dist) - 1,
        "vehicles": int(find(r"NAME\s*:\s*\S*-k(\d+)", text)),
        "capacity": int(tsplib_field("CAPACITY", text)),
        "demand": take(integers(tsplib_section("DEMAND", text)), 2 * len(dist))[3::2],
        "between": [[dist[a][b] for b in order] for a in order],
    }


def job_shop(text: str) -> Data:
    numbers = integers(text)
    jobs, machines = take(numbers, 2)
    steps = [take(numbers, 2 * machines) for _ in range(jobs)]
    return {"machine": [job[::2] for job in steps], "time": [job[1::2] for job in steps]}


def project(text: str) -> Data:
    """PSPLIB's single-mode files."""

    def table(heading: str) -> Matrix:
        lines = find(heading + r":(.*?)\*\*\*", text).splitlines()
        return [list(integers(line)) for line in lines if re.match(r"\s*\d", line)]

    requests = table("REQUESTS/DURATIONS")
    return {
        "time": [row[2] for row in requests],
        "followers": [set(row[3:]) for row in table("PRECEDENCE RELATIONS")],
        "supply": table("RESOURCEAVAILABILITIES")[0],
        "use": [row[3:] for row in requests],
    }


READERS = {
    reader.__name__: reader
    for reader in [
        cover_by_rows,
        cover_by_columns,
        steiner_triples,
        steiner_graph,
        graph,
        tour,
        vehicle_routing,
        job_shop,
        project,
    ]
}
