"""The paper's LP with β as an actual number, rebuilt from a certificate by the docs alone."""

from fractions import Fraction
from math import factorial, lcm

from exactfair import oracles, read_instance


class Expanded:
    def __init__(self, certificate):
        self.instance = instance = read_instance(certificate["instance"])
        stages = certificate["proof"]["stages"]
        self.category = {j: instance.item_categories.get(j, "all") for j in instance.items}
        self.capacity = {
            h: min(instance.category_capacities.get(h, len(instance.items)), self.size(h))
            for h in self.category.values()
        }
        self.utility = {
            agent: {j: u * lcm(*(v.denominator for v in row)) for j, u in zip(instance.items, row)}
            for agent, row in zip(instance.agents, instance.values)
        }
        n = len(instance.agents)
        self.L = n * (1 + sum(abs(u) for row in self.utility.values() for u in row.values()))
        self.beta, self.epsilon = Fraction(0), {}
        if stages["perturbation"]:
            self.expand(stages["perturbation"])
        drift = {
            agent: sum(
                Fraction(c) * self.beta**s for s, c in stages["weights"]["drift"].get(agent, [])
            )
            for agent in instance.agents
        }
        self.weights = {
            agent: (1 - sum(drift.values())) * (1 + (self.L - n) * Fraction(t)) / self.L
            + drift[agent]
            for agent, t in stages["weights"]["t"].items()
        }

    def size(self, category):
        return list(self.category.values()).count(category)

    def expand(self, record):
        order, (q, r, norm) = record["order"], record["theta"].values()
        edges = list(zip(order["leading"], order["items"]))
        edges += [(a, j) for j in order["items"] for a in order["agents"] if (a, j) not in edges]
        slack = [h for h in order["categories"] if q * self.capacity[h] > self.size(h)]
        edges += [(a, (h,)) for h in slack for a in order["agents"]]
        theta = max(2, factorial(q + 1) * factorial(r + 1) ** q * norm**q)
        self.beta = Fraction(record["alpha"]) / (max(1, len(edges)) * theta)
        self.epsilon = {edge: self.beta ** (s + 1) for s, edge in enumerate(edges)}

    def vector(self, allocation):
        x = {(a, j): int(j in allocation[a]) for a in allocation for j in self.instance.items}
        for a, bundle in allocation.items():
            for h, capacity in self.capacity.items():
                x[a, (h,)] = capacity - sum(self.category[j] == h for j in bundle)
        return x

    def optimal_allocations(self):
        costs = {
            (a, j): self.weights[a] * self.utility[a].get(j, 0) + self.epsilon.get((a, j), 0)
            for a, j in self.vector(next(oracles.feasible_allocations(self.instance)))
        }
        whole = lcm(*(Fraction(cost).denominator for cost in costs.values()))
        costs = {edge: int(cost * whole) for edge, cost in costs.items()}
        scored = [
            (sum(costs[edge] * x for edge, x in self.vector(each).items()), each)
            for each in oracles.feasible_allocations(self.instance)
        ]
        best = max(score for score, _ in scored)
        return [each for score, each in scored if score == best]

    def dimension(self, allocations):
        from flint import fmpz_mat

        return fmpz_mat([[1, *self.vector(each).values()] for each in allocations]).rank() - 1

    def fixed_items(self, allocations):
        owners = [{j: a for a, bundle in each.items() for j in bundle} for each in allocations]
        return [j for j in self.instance.items if len({each[j] for each in owners}) == 1]
