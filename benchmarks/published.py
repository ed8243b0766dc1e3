"""`exists` on small counterexamples from papers, beside a plain enumeration."""

from functools import partial
from itertools import islice, product
from pathlib import Path

import exactfair
from exactfair import Instance

from .baseline import best_of, print_table

TABLES = Path(__file__).parents[1] / "tests" / "samples" / "cases" / "published"
CLAIMS = {  # the notion that no allocation meets, and what else is required
    "no-efx-po-4x8": ("efx", ["po"]),
    "no-efx-chores-4x13": ("efx", []),
    "no-mms-goods-3x9": ("mms", []),
    "no-mms-chores-3x9": ("mms", []),
    "no-mms-3x12": ("mms", []),
    "no-pmms-3x9": ("pmms", []),
}
SAMPLE = 20_000


def enumeration_seconds(instance: Instance) -> float:
    """Only each agent's value for each bundle, in a sample of the allocations, scaled up."""
    n, m = len(instance.agents), len(instance.items)

    def visit() -> None:
        for owners in islice(product(range(n), repeat=m), SAMPLE):
            bundles = [[j for j in range(m) if owners[j] == i] for i in range(n)]
            _ = [[sum(row[j] for j in bundle) for bundle in bundles] for row in instance.values]

    return float(best_of(3, visit)[0] * n**m / min(SAMPLE, n**m))


def _row(name: str) -> list[object]:
    instance, (notion, rest) = exactfair.read_instance(TABLES / f"{name}.json"), CLAIMS[name]
    plain = enumeration_seconds(instance)
    none, result = best_of(3, partial(exactfair.exists, instance, require=[notion, *rest]))
    best, factor = best_of(3, partial(exactfair.exists, instance, require=rest, best=notion))
    return [name, result.exists, f"{none / plain:.2g}", factor.factor, f"{best / plain:.2g}"]


def run(seeds: int) -> None:
    header = ["table", "exists", "time / enumeration's", "best factor", "time / enumeration's"]
    print_table(header, map(_row, CLAIMS))
