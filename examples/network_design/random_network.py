"""Writes data for network_design.mzn: random sites, links to near ones, and demands both ways between some pairs."""

import argparse
import json
import math
import random


def data(sites: int, rng: random.Random) -> dict[str, object]:
    places = [(rng.uniform(0, 20), rng.uniform(0, 20)) for _ in range(sites)]
    lengths = [[math.ceil(math.dist(a, b)) for b in places] for a in places]
    links = {(a, (a + 1) % sites) for a in range(sites)}
    links |= {(a, b) for a in range(sites) for b in sorted(range(sites), key=lengths[a].__getitem__)[1:5]}
    pairs = rng.sample([(a, b) for a in range(1, sites + 1) for b in range(1, a)], 3 * sites // 2)
    demands = [ends for a, b in pairs for ends in ((a, b), (b, a))]
    traffic = [rng.randint(3, 14) for _ in demands]
    own = [sum(load for load, ends in zip(traffic, demands, strict=True) if a + 1 in ends) for a in range(sites)]
    return {
        "name": [f"Site {a + 1}" for a in range(sites)],
        "risky_sites": {"set": rng.sample(range(1, sites + 1), sites // 4)},
        "ports": [rng.randint(3, 5) for _ in places],
        "most_traffic": [load + rng.randint(30, 60) for load in own],
        "distance": [[lengths[a][b] * bool({(a, b), (b, a)} & links) for b in range(sites)] for a in range(sites)],
        "capacity": [10, 25, 60],
        "price": [2, 5, 9],
        "most_lines": [2, 2, 1],
        "risky_kinds": {"set": [1]},
        "source": [a for a, _ in demands],
        "target": [b for _, b in demands],
        "traffic": traffic,
        "most_hops": [rng.randint(3, 4) for _ in demands],
        "secure": {"set": rng.sample(range(1, len(demands) + 1), len(demands) // 5)},
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sites", type=int)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    if arguments.sites < 4:
        parser.error("a network needs 4 sites or more")
    print(json.dumps(data(arguments.sites, random.Random(arguments.seed))))


if __name__ == "__main__":
    main()
