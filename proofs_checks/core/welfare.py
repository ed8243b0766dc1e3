"""Weighted welfare, bounded from above by prices on capacity.

For prices p ≥ 0, every feasible allocation, fractional or not, has welfare at most
Σ_j max_i (w_i·u_ij − p_ih) + Σ_ih p_ih·s_h, where h is the category of item j.
"""

from collections.abc import Sequence
from fractions import Fraction

from . import reading
from .instance import Instance, Owners
from .outcome import Rejected, show
from .reading import Number


class Pricing:
    """Weights on the scaled utilities, and prices, times one common `denominator`."""

    def __init__(self, instance: Instance, weights: Sequence[Number], prices: object) -> None:
        self.instance = instance
        listed: dict[tuple[int, int], Number] = {}
        for category, row in reading.mapping(prices, "prices").items():
            h = reading.index(category, instance.category_index, "prices")
            for agent, value in reading.mapping(row, "prices").items():
                i = reading.index(agent, instance.agent_index, "prices")
                listed[i, h] = reading.number(value, "a price")
                if listed[i, h] < 0:
                    raise Rejected(
                        "prices.sign",
                        f"the price of {show(category)} to {show(agent)} is {show(value)} < 0",
                    )
        self.denominator = reading.common_denominator([*weights, *listed.values()], "prices")
        instance.meter.spend(100 * (instance.n + len(listed)), self.denominator.bit_length())
        self.weights = reading.times(weights, self.denominator)
        scaled = reading.times(listed.values(), self.denominator)
        self.bits = reading.most_bits(self.weights + scaled)
        instance.meter.spend(2 * instance.n * (instance.m + 1), self.bits, instance.bits)
        self.prices = [[0] * instance.n for _ in instance.categories]
        for (i, h), price in zip(listed, scaled):
            self.prices[h][i] = price

    def offers(self, j: int) -> list[int]:
        """w_i·u_ij − p_ih for each agent i."""
        prices = self.prices[self.instance.category_of[j]]
        return [w * row[j] - p for w, row, p in zip(self.weights, self.instance.utilities, prices)]

    def capacity_worth(self) -> int:
        return sum(s * sum(row) for s, row in zip(self.instance.capacities, self.prices))

    def welfare(self, owners: Owners) -> int:
        self.instance.meter.spend(self.instance.m, self.instance.bits)
        self.instance.meter.spend(self.instance.n, self.bits, self.instance.bits)
        return sum(w * u for w, u in zip(self.weights, self.instance.own_utilities(owners)))


class Maximum:
    """The bound that prices give on Σ w_i·u_i(A_i), for weights on the user's own values."""

    def __init__(self, instance: Instance, weights: Sequence[Number], prices: object) -> None:
        on_scaled = [instance.unscaled(i, weight) for i, weight in enumerate(weights)]
        self.pricing = Pricing(instance, on_scaled, prices)
        best_offers = sum(max(self.pricing.offers(j)) for j in range(instance.m))
        self.bound = best_offers + self.pricing.capacity_worth()

    def gap(self, owners: Owners) -> Fraction:
        return Fraction(self.bound - self.pricing.welfare(owners), self.pricing.denominator)

    def check_attained(self, owners: Owners, place: str) -> None:
        if gap := self.gap(owners):
            bound = Fraction(self.bound, self.pricing.denominator)
            raise Rejected(
                "prices.attained",
                f"{place} has weighted welfare {show(bound - gap)} < {show(bound)}, "
                "the bound that the prices give",
            )
