"""Audit fairpyx 0.1's algorithms for categories, and time its one for two agents."""

import random
import signal
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

import fairpyx
from fairpyx.algorithms.biswas_barman import fair_division_under_cardinality_constraints
from fairpyx.algorithms.dror_feldman_segalhalevi import per_category_round_robin
from fairpyx.algorithms.shoshan_hazon_segalhalevi import Nearly_Fair_Division

import exactfair

from .baseline import best_of, print_table, timed
from .families import generate

Data = dict[str, Any]
CASES = 320
VERDICTS = ("feasible", "ef1", "ef11", "ef11-category", "po")


def _nearly_fair(data: Data) -> Data:
    items = dict.fromkeys(data["item_categories"], 1)
    return fairpyx.divide(
        Nearly_Fair_Division, instance=fairpyx.Instance(**data, item_capacities=items)
    )


def _with_listed_categories(algorithm: Callable[..., Any], data: Data, **options: Any) -> Data:
    placed = data["item_categories"]
    return fairpyx.divide(
        algorithm,
        instance=fairpyx.Instance(
            valuations=data["valuations"], item_capacities=dict.fromkeys(placed, 1)
        ),
        item_categories={
            h: [j for j in placed if placed[j] == h] for h in data["category_capacities"]
        },
        initial_agent_order=list(data["valuations"]),
        **options,
    )


def _biswas_barman(data: Data) -> Data:
    algorithm = fair_division_under_cardinality_constraints
    return _with_listed_categories(algorithm, data, category_capacities=data["category_capacities"])


def _round_robin(data: Data) -> Data:
    capacities = {agent: dict(data["category_capacities"]) for agent in data["valuations"]}
    return _with_listed_categories(
        per_category_round_robin, data, agent_category_capacities=capacities
    )


GOODS = ("uniform", "near-identical", "identical", "bids")
ALGORITHMS = {  # the function, and the agents and families that it is meant for
    "Nearly_Fair_Division": (_nearly_fair, [2], (*GOODS, "mixed", "chores")),
    "fair_division_under_cardinality_constraints": (_biswas_barman, [2, 3, 4], GOODS),
    "per_category_round_robin": (_round_robin, [2, 3, 4], GOODS),
}


@contextmanager
def at_most(seconds: float) -> Iterator[None]:
    def expire(*_: object) -> None:
        raise TimeoutError

    signal.signal(signal.SIGALRM, expire)
    signal.setitimer(signal.ITIMER_REAL, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)


def _audit_rows() -> Iterator[list[object]]:
    for name, (divide, agents, families) in ALGORITHMS.items():
        tally: Counter[str] = Counter()
        for seed in range(CASES):
            rng = random.Random(seed)
            shape = rng.choice(agents), rng.randint(4, 12), rng.randint(1, 3)
            data = generate(rng.choice(families), *shape, seed)
            if families == GOODS:
                data["valuations"] = {
                    a: {j: abs(u) for j, u in row.items()} for a, row in data["valuations"].items()
                }
            instance = exactfair.read_instance(data)
            random.seed(seed)
            try:
                with at_most(2):
                    allocation = divide(data)
            except Exception:
                tally["no answer"] += 1
                continue
            verdicts = exactfair.audit(instance, allocation).verdicts
            tally.update(verdict for verdict in VERDICTS if verdicts[verdict] is False)
        yield [f"`{name}`", CASES, tally["no answer"], *(tally[verdict] for verdict in VERDICTS)]


def _speed_rows() -> Iterator[list[object]]:
    for family in ("uniform", "mixed", "near-identical"):
        data = generate(family, 2, 1000, 10, seed=0)
        ours, _ = best_of(3, partial(exactfair.solve, data))
        with at_most(300):
            theirs, _ = timed(partial(_nearly_fair, data))
        yield [family, f"{theirs:.1f}", f"{theirs / ours:.0f}"]


def run(_: int) -> None:
    print_table(["algorithm", "cases", "no answer", *(f"not {v}" for v in VERDICTS)], _audit_rows())
    print_table(["2×1000, k=10", "fairpyx, s", "its time / ours"], _speed_rows())
