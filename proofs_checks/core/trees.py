"""Branch and bound: a proof that no feasible allocation reaches a target."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from .instance import Instance
from .prices import Case, Choice, Prices, Pricing, every_allocation
from .rejection import Rejected


class Branch(NamedTuple):
    agent: int
    item: int


Tree = Sequence[Branch | Prices]


def check_tree(instance: Instance, tree: Tree, target: Callable[[Prices], int]) -> int:
    """Any allocation sought would have a welfare of at least `target`. Returns the leaves' number.

    The steps are in preorder, and each acts on the last open case, so that no case is dropped
    without a proof. A case of None is known to be empty.
    """
    cases: list[Case | None] = [every_allocation(instance)]
    leaves = 0
    for position, step in enumerate(tree):
        if not cases:
            raise Rejected("tree.surplus", f"step {position} comes after the last case is closed")
        case = cases.pop()
        if isinstance(step, Branch):  # the item is not held; or it is, and none in conflict with it
            i, j = step
            held = {j: True} | dict.fromkeys(instance.conflicts[j], False)
            cases += [_decide(case, i, {j: False}), _decide(case, i, held)]
            continue
        if min(step.weights) < 0:
            raise Rejected("tree.weights", "a bound has a weight below 0")
        pricing = Pricing(instance, step)
        needed, bound = target(step), None if case is None else pricing.bound(case)
        if case is None or bound is None or bound < needed:
            leaves += 1
        else:
            cases.append([_narrow(pricing, j, own, bound - needed) for j, own in enumerate(case)])
    if cases:
        raise Rejected("tree.cover", f"the leaves do not cover every case: {len(cases)} stay open")
    return leaves


def _decide(case: Case | None, i: int, holds: dict[int, bool]) -> Case | None:
    if case is None:
        return None
    decided = list(case)
    for j, is_held in holds.items():
        held, free = case[j]
        if i in free:
            decided[j] = Choice((*held, i) if is_held else held, tuple(a for a in free if a != i))
        elif (i in held) != is_held:
            return None
    return decided


def _narrow(pricing: Pricing, j: int, choice: Choice, spare: int) -> Choice:
    """Decide each pair for which the other decision would lower the bound by more than `spare`."""
    offers = pricing.offers(j)
    fewest, most = pricing.open_seats(j, choice)
    ranked = sorted((offers[i] for i in choice.free), reverse=True)
    taken = fewest + sum(offer > 0 for offer in ranked[fewest:most])
    # One more holder displaces the lowest offer taken, or fills an empty seat, which is worth 0.
    displaced = ranked[:taken][-1:] + [0] * (taken < most)
    # One holder less makes way for the next offer, or leaves a seat empty.
    successors = ranked[taken:][:1] + [0] * (taken > fewest)
    out = {i for i in choice.free if all(other - offers[i] > spare for other in displaced)}
    held = {i for i in choice.free if all(offers[i] - other > spare for other in successors)}
    if not out and not held:
        return choice
    free = tuple(i for i in choice.free if i not in out and i not in held)
    return Choice((*choice.held, *held), free)
