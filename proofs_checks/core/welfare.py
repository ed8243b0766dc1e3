"""Weighted welfare, bounded from above by prices on the constraints.

Agent i's offer for item j is w_i·u_ij, less the price of each row that counts this pair. For
prices ≥ 0, every feasible allocation has a welfare of at most the rows' bounds at their prices,
plus the best offers that each item can take.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from . import reading
from .feasibility import Row, read_row
from .instance import Bundles, Instance
from .outcome import Rejected, show
from .reading import Number


class Choice(NamedTuple):
    """Who holds an item for certain, and who else may."""

    held: tuple[int, ...]
    free: tuple[int, ...]


Case = list[Choice]


def every_allocation(instance: Instance) -> Case:
    case = [Choice((), tuple(range(instance.n)))] * instance.m
    for j in set().union(*instance.forbidden):
        case[j] = Choice((), tuple(i for i in case[j].free if j not in instance.forbidden[i]))
    return case


class Pricing:
    """Weights on the scaled utilities, and prices, times one common `denominator`."""

    def __init__(
        self, instance: Instance, weights: Sequence[Number], fields: dict[str, object]
    ) -> None:
        """`weights` are on the user's own values. `fields` has "prices", and may have "rows"."""
        self.instance = instance
        on_scaled = [instance.unscaled(i, weight) for i, weight in enumerate(weights)]
        of_room, of_rows = _read_prices(instance, fields)
        prices = [*of_room.values(), *of_rows.values()]
        if min(prices, default=0) < 0:
            raise Rejected("prices.sign", f"there is a price of {show(min(prices))} < 0")
        self.denominator = reading.common_denominator([*on_scaled, *prices], "prices")
        instance.meter.spend(100 * (instance.n + len(prices)), self.denominator.bit_length())
        self.weights = reading.times(on_scaled, self.denominator)
        scaled = reading.times(prices, self.denominator)
        self.bits = reading.most_bits(self.weights + scaled)
        instance.meter.spend(2 * instance.n * (instance.m + 1), self.bits, instance.bits)

        self.rows = list(of_rows)
        self._of_room = [[0] * instance.n for _ in instance.categories]
        self._of_rows: list[list[tuple[int, int]]] = [[] for _ in instance.items]
        self._worth = 0
        for (i, h), price in zip(of_room, scaled):
            self._of_room[h][i] = price
            self._worth += price * instance.room[h][i]
        for row, price in zip(self.rows, scaled[len(of_room) :]):
            instance.meter.spend(len(row.items) + 1, self.bits, row.bound.bit_length())
            charge = row.agents[0], row.sign * price
            for j in row.items:
                self._of_rows[j].append(charge)
            self._worth += row.sign * price * row.bound

    def offers(self, j: int) -> list[int]:
        prices = self._of_room[self.instance.category_of[j]]
        offers = [w * u[j] - p for w, u, p in zip(self.weights, self.instance.utilities, prices)]
        for i, price in self._of_rows[j]:
            offers[i] -= price
        return offers

    def open_seats(self, j: int, choice: Choice) -> tuple[int, int]:
        """The fewest and the most of the free agents who can join those that hold item j."""
        fewest, most = (count - len(choice.held) for count in self.instance.copies[j])
        return max(0, fewest), min(most, len(choice.free))

    def bound(self, case: Case) -> int | None:
        """On the welfare of the case's feasible allocations. None if an item shows it has none."""
        total, anyone = self._worth, Choice((), tuple(range(self.instance.n)))
        for j, choice in enumerate(case):
            if choice == anyone and self.instance.copies[j] == (1, 1):  # only for speed
                total += max(self.offers(j))
                continue
            fewest, most = self.open_seats(j, choice)
            if fewest > most:
                return None
            offer = self.offers(j).__getitem__
            ranked = sorted(map(offer, choice.free), reverse=True)
            total += sum(map(offer, choice.held)) + sum(ranked[:fewest])
            total += sum(optional for optional in ranked[fewest:most] if optional > 0)
        return total

    @cached_property
    def _overall_bound(self) -> int | None:
        return self.bound(every_allocation(self.instance))

    def welfare(self, bundles: Bundles) -> int:
        self.instance.meter.spend(sum(map(len, bundles)), self.instance.bits)
        self.instance.meter.spend(self.instance.n, self.bits, self.instance.bits)
        return sum(w * u for w, u in zip(self.weights, self.instance.own_utilities(bundles)))

    def check_attained(self, bundles: Bundles, place: str) -> None:
        """These feasible bundles reach the bound, so no allocation has more welfare."""
        if (welfare := self.welfare(bundles)) != self._overall_bound:
            raise Rejected(
                "prices.attained",
                f"{place} has weighted welfare {show(Fraction(welfare, self.denominator))} < "
                f"{show(Fraction(self._overall_bound or 0, self.denominator))}, "
                "the bound that the prices give",
            )


def priced_record(instance: Instance, data: object, place: str, *more: str) -> dict[str, object]:
    return reading.record(data, place, ["prices", *more], ["rows"] if instance.version > 1 else [])


def _read_prices(
    instance: Instance, fields: dict[str, object]
) -> tuple[dict[tuple[int, int], Number], dict[Row, Number]]:
    """The prices of room, by agent and category, and those of the other rows."""
    of_room: dict[tuple[int, int], Number] = {}
    for category, prices in reading.mapping(fields["prices"], "prices").items():
        h = reading.index(category, instance.category_index, "prices")
        for agent, price in reading.mapping(prices, "prices").items():
            i = reading.index(agent, instance.agent_index, "prices")
            of_room[i, h] = reading.number(price, "a price")
    of_rows: dict[Row, Number] = {}
    for entry in reading.sequence(fields.get("rows", []), "rows"):
        named, price = reading.sequence(entry, "a row with its price", 2)
        row = read_row(instance, named)
        if row in of_rows or row.kind not in ("agent_minima", "agent_capacities", "item_conflicts"):
            raise Rejected("prices.row", f"{show(named)} is repeated, or takes no price here")
        of_rows[row] = reading.number(price, "a price")
    return of_room, of_rows
