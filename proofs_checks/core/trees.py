"""Branch and bound: a proof that no feasible allocation reaches a target."""

from collections.abc import Callable

from . import reading
from .instance import Instance
from .outcome import Rejected, show
from .welfare import Case, Choice, Pricing, every_allocation, priced_record

# The welfare, at a step's own weights, that any allocation sought would have at least.
Target = Callable[[Pricing], int]


def check_tree(instance: Instance, data: object, target: Target) -> int:
    """Returns the number of leaves.

    The steps are in preorder, and each acts on the last open case, so that no case is dropped
    without a proof. A case of None is known to be empty.
    """
    cases: list[Case | None] = [every_allocation(instance)]
    leaves = 0
    for position, step in enumerate(reading.sequence(data, "a tree")):
        if not cases:
            raise Rejected("tree.surplus", f"step {position} comes after the last case is closed")
        case = cases.pop()
        if isinstance(step, list):
            cases += _branch(instance, case, step)
            continue
        pricing = _read_bound(instance, step)
        needed, bound = target(pricing), None if case is None else pricing.bound(case)
        if case is None or bound is None or bound < needed:
            leaves += 1
        else:
            cases.append([_narrow(pricing, j, own, bound - needed) for j, own in enumerate(case)])
    if cases:
        raise Rejected("tree.cover", f"the leaves do not cover every case: {len(cases)} stay open")
    return leaves


def _read_bound(instance: Instance, step: object) -> Pricing:
    fields = priced_record(instance, step, "a bound", "weights")
    weights = instance.numbers_per_agent(fields["weights"], "the weights of a bound")
    if min(weights) < 0:
        raise Rejected("tree.weights", f"a bound has the weight {show(min(weights))} < 0")
    return Pricing(instance, weights, fields)


def _branch(instance: Instance, case: Case | None, step: object) -> list[Case | None]:
    """The agent does not hold the item; or they do, and so hold none in conflict with it."""
    item, agent = reading.sequence(step, "a branch", 2)
    j = reading.index(item, instance.item_index, "a branch")
    i = reading.index(agent, instance.agent_index, "a branch")
    # The stack of cases takes memory.
    instance.meter.spend(100 * (instance.m + instance.n * (1 + len(instance.conflicts[j]))))
    return [
        _decide(case, i, {j: False}),
        _decide(case, i, {j: True} | dict.fromkeys(instance.conflicts[j], False)),
    ]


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
    pricing.instance.meter.spend(20 * len(choice.free))  # the new choice takes memory
    free = tuple(i for i in choice.free if i not in out and i not in held)
    return Choice((*choice.held, *held), free)
