"""That a statement fails, as a formula. The checker builds its own, with the same numbers."""

from collections.abc import Iterator
from functools import cache
from itertools import combinations, pairwise, permutations, product
from typing import NamedTuple

from ..budget import Budget
from ..model.shape import Shape
from .formula import Formula

Masks = tuple[int, ...]  # each agent's bundle, with bit j for item j

_SAME_AS = {"f-ef": "ef", "f-ef1": "ef1"}  # for goods, since anyone could hold any bundle
_ENVY = ("ef", "ef1", "efx", "efx0", "ef11", "ef11-category", "swap-ef")
PROVABLE = ("po", *_ENVY, *_SAME_AS, "mms", "pmms")


class Statement(NamedTuple):
    """Some allocation is as `required`; or Theorem 1 holds with a set of this `size`."""

    shape: Shape
    signs: str
    required: tuple[str, ...]
    size: int | None


def encode(statement: Statement, budget: Budget) -> Formula:
    encoder = _Encoder(statement.shape, budget)
    encoder.fix_signs(statement.signs)
    encoder.break_symmetry()
    if statement.size is None:
        encoder.deny_each_allocation([_SAME_AS.get(name, name) for name in statement.required])
    else:
        encoder.deny_each_set(statement.size)
    return encoder.formula


class _Encoder:
    def __init__(self, shape: Shape, budget: Budget) -> None:
        self.formula, self._shape, self._budget = Formula(), shape, budget
        self._agents = range(shape.agents)
        self._items = [1 << j for j in range(sum(shape.sizes))]
        items = iter(self._items)
        self._categories = [[next(items) for _ in range(size)] for size in shape.sizes]
        self._category_of = {item: sum(own) for own in self._categories for item in own}
        self._allocations = list(self._completions((0,) * shape.agents, 0))
        self._dominated, self._fault = cache(self._dominance), cache(self._pair_fault)
        self._short, self._signed = cache(self._below_the_share), cache(self._some_value)

    def _fits(self, bundle: int) -> bool:
        limits = zip(self._categories, self._shape.capacities)
        return all((bundle & sum(own)).bit_count() <= capacity for own, capacity in limits)

    def _completions(self, masks: Masks, j: int) -> Iterator[Masks]:
        if j == len(self._items):
            yield masks
            return
        for i in self._agents:
            if self._fits(larger := masks[i] | 1 << j):
                yield from self._completions((*masks[:i], larger, *masks[i + 1 :]), j + 1)

    def fix_signs(self, signs: str) -> None:
        formula = self.formula
        for i, item in product(self._agents, self._items):
            if signs == "goods":
                formula.add([formula.at_least(i, item, 0)])
            elif signs == "chores":
                formula.add([formula.at_least(i, 0, item)])

    def break_symmetry(self) -> None:
        formula = self.formula
        neighbours = [pair for own in self._categories for pair in pairwise(own)]
        for pair in neighbours:
            formula.add([formula.at_least(0, *pair)])
        for (one, s), (two, t) in combinations(zip(self._categories, self._shape.capacities), 2):
            if (len(one), s) == (len(two), t) and len(one) > 1:
                formula.add([formula.at_least(0, one[0] | two[-1], one[-1] | two[0])])
        for agents in pairwise(self._agents[1:]):
            is_ahead: list[int] = []
            for pair in neighbours:
                first, second = (formula.at_least(i, *pair) for i in agents)
                formula.add([*is_ahead, first, -second])
                is_ahead.append(formula.all_of([first, -second]))

    def deny_each_allocation(self, notions: list[str]) -> None:
        for masks in self._allocations:
            self._budget.spend(1)
            self.formula.add([fault for name in notions for fault in self._faults(name, masks)])

    def _faults(self, notion: str, masks: Masks) -> list[int]:
        if notion == "po":
            return [self._dominated(masks)]
        if notion == "mms":
            return [self._short(i, masks[i]) for i in self._agents]
        return [
            self._fault(notion, i, masks[i], masks[k]) for i, k in permutations(self._agents, 2)
        ]

    def deny_each_set(self, size: int) -> None:
        formula, seen = self.formula, set()
        for items in combinations(self._items, min(size, len(self._items))):
            outside, agreeing = ~sum(items), dict[Masks, list[Masks]]()
            for masks in self._allocations:
                agreeing.setdefault(tuple(mask & outside for mask in masks), []).append(masks)
            for group in map(tuple, agreeing.values()):
                self._budget.spend(1)
                if group not in seen:
                    seen.add(group)
                    formula.add([self._has_no_witness(i, group) for i in self._agents])

    def _has_no_witness(self, i: int, group: tuple[Masks, ...]) -> int:
        below = self.formula.below
        return self.formula.gate(
            [[self._dominated(ms), *(below(i, ms[i], other) for other in ms)] for ms in group]
        )

    def _dominance(self, masks: Masks) -> int:
        formula, ways = self.formula, []
        self._budget.spend(1)
        for better in self._allocations:
            if better != masks:
                clauses = [[formula.at_least(i, better[i], masks[i])] for i in self._agents]
                clauses.append([formula.below(i, masks[i], better[i]) for i in self._agents])
                ways.append(formula.gate(clauses))
        return formula.any_of(ways)

    def _below_all_parts(self, i: int, own: int, partitions: list[Masks]) -> int:
        formula = self.formula
        return formula.any_of(
            formula.all_of(formula.below(i, own, part) for part in parts)
            for parts in partitions
            if list(parts) == sorted(parts)
        )

    def _below_the_share(self, i: int, own: int) -> int:
        return self._below_all_parts(i, own, self._allocations)

    def _some_value(self, is_good: bool) -> int:
        below, pairs = self.formula.below, product(self._agents, self._items)
        return self.formula.any_of(below(i, 0, j) if is_good else below(i, j, 0) for i, j in pairs)

    def _pair_fault(self, notion: str, i: int, own: int, other: int) -> int:
        formula = self.formula
        mine, theirs = ([j for j in self._items if j & bundle] for bundle in (own, other))
        if notion == "pmms":
            parts = sorted(map(sum, product(*((0, j) for j in mine + theirs))))
            splits: list[Masks] = [(part, own + other - part) for part in parts]
            return self._below_all_parts(i, own, [s for s in splits if all(map(self._fits, s))])
        singles = [(s, 0) for s in mine] + [(0, t) for t in theirs]
        if notion in ("efx", "efx0"):
            return formula.any_of(
                formula.all_of(
                    [*self._counts(notion, i, s, t), formula.below(i, own ^ s, other ^ t)]
                )
                for s, t in singles
            )
        pairs = list(product(mine, theirs))
        changes = {
            "ef": [],
            "ef1": singles,
            "ef11": singles + pairs,
            "ef11-category": singles + [(s, t) for s, t in pairs if t & self._category_of[s]],
            "swap-ef": [(s | t, s | t) for s, t in pairs],
        }[notion]
        return formula.all_of(formula.below(i, own ^ s, other ^ t) for s, t in [(0, 0), *changes])

    def _counts(self, notion: str, i: int, chore: int, good: int) -> list[int]:
        """That the one item which is given is a chore, or a good, in the notion's sense."""
        if notion == "efx":
            return [self.formula.below(i, chore, good)]
        return [self.formula.at_least(i, good, chore), self._signed(good > 0)]
