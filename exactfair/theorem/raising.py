"""The second route: from one allocation, end each agent's envy by raising their weight alone.

Theorem 1's conclusion needs no common weights. Nothing promises that this stays within the
bound, but it often does where the path to the KKM point is long.
"""

from collections.abc import Sequence

from ..errors import InternalError
from ..fairness.envy import Envy
from ..fairness.swaps import FaceWalker
from ..lp.ratios import least_ratios, nearest_edges
from ..lp.relaxation import Pricing
from ..lp.welfare import WelfareLP
from ..model.allocation import Change, Owners, moved_items, owners_of, with_changes
from ..model.numbers import primitive
from .witnesses import Family


def raise_weights(lp: WelfareLP, most: int) -> tuple[Family, dict[Owners, Pricing]] | None:
    """From the LP's optimal allocation. None as soon as more than `most` items would move."""
    problem, base = lp.problem, lp.owners()
    envy = Envy(problem, lp.bundles())
    walker, pricings = FaceWalker(lp, envy), {base: lp.pricing()}
    witnesses, used = [base] * problem.n, set[int]()
    margins = envy.margins()
    for agent in sorted(range(problem.n), key=lambda i: margins[i] * lp.weights[i]):
        if margins[agent] >= 0:
            break
        known = [owners for owners in pricings if _is_content(envy, agent, owners)]
        if known:
            witness = known[0]
        elif exchange := walker.ending_envy(agent, used):
            witness = owners_of(with_changes(envy.bundles, exchange))
            pricings[witness] = pricings[base]
        elif raised := _raise(lp.copy(), envy.after(), agent, used, most):
            witness = raised.owners()
            pricings[witness] = raised.pricing()
        else:
            return None
        witnesses[agent] = witness
        used.update(moved_items(base, witness))
        if len(used) > most:
            return None
    return Family(base, tuple(witnesses)), pricings


def _is_content(envy: Envy, agent: int, owners: Sequence[int]) -> bool:
    worth = [0] * envy.problem.n
    for owner, utility in zip(owners, envy.problem.utilities[agent]):
        worth[owner] += utility
    return worth[agent] == max(worth)


def _raise(lp: WelfareLP, envy: Envy, agent: int, used: set[int], most: int) -> WelfareLP | None:
    """The LP at the first weight at which the agent envies nobody.

    That comes at the latest with the agent's best bundle, since any other agent's is feasible too.
    """
    problem, start, base = lp.problem, lp.weights, lp.owners()
    owners = list(base)
    direction = [int(i == agent) for i in range(problem.n)]
    nearest = [nearest_edges(lp, h, start, direction) for h in range(problem.k)]
    while not envy.is_content(agent):
        gap, rate, groups = least_ratios(found for found in nearest if found.edges)
        if not groups:
            raise InternalError("an agent with their best bundle is envious")
        h, taker, column, _ = max(groups[0], key=lambda edge: edge.rate)
        block, items = lp.blocks[h], problem.categories[h].items
        moved = block.pivot(taker, column)[1]
        for each in moved:
            item, taker = items[each], block.owner[each]
            envy.apply([Change(owners[item], item, -1), Change(taker, item, 1)])
            owners[item] = taker
        if moved and len(used.union(moved_items(base, tuple(owners)))) > most:
            return None
        nearest[h] = nearest_edges(lp, h, start, direction)
        lp.weights = tuple(primitive([rate * w + gap * d for w, d in zip(start, direction)]))
    return lp
