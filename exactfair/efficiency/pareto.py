"""Whether an allocation is Pareto-optimal, fractionally or not, with the evidence."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import combinations, islice

from ..budget import Budget
from ..errors import InternalError, Undecided
from ..lp.relaxation import Pricing, relaxation
from ..model.allocation import Bundles, Change, changes_between, with_changes
from ..model.nesting import Nesting
from ..model.problem import Problem
from .branching import Step, TreeSearch
from .goals import Dominating
from .master import Alternative, Master
from .rounding import short_pricing
from .trades import gains_from, split_into_trades

_MOST_EXCHANGES = 10**6
_MOST_TRIED = 200  # of those that are harmless, before the LP takes over
_WORK_FOR_AN_UNASKED_VERDICT = 3 * 10**7

Shares = dict[tuple[int, int], Fraction]  # by item and agent, how much more they hold of it


@dataclass
class Efficiency:
    """None means undecided. `shares` and `better` dominate the allocation."""

    fpo: bool | None = None
    po: bool | None = None
    pricing: Pricing | None = None
    shares: Shares = field(default_factory=dict)
    tree: list[Step] = field(default_factory=list)
    better: Bundles | None = None


def decide_pareto(
    problem: Problem, budget: Budget, bundles: Bundles, *, lp_budget: Budget | None = None
) -> Efficiency:
    """`bundles` must be feasible. A limit leaves verdicts undecided, and raises nothing.

    `lp_budget` is for the fractional question, and `budget` for the tree search.
    """
    found = Efficiency()
    try:
        better = next(_exchanges(problem, bundles), None)
        if better is None:
            found = _decide_fractional(problem, lp_budget or budget, bundles)
            if found.po is None:
                has_cliques = _has_cliques(problem)
                whole = _decide_whole(problem, budget, bundles, by_prices_first=has_cliques)
                found.po, found.tree, found.better = whole.po, whole.tree, whole.better
            better = found.better
    except Undecided:
        return found
    if better is None:
        return found
    return Efficiency(False, False, better=_fewest_trades(problem, bundles, better))


def improve_until_optimal(
    problem: Problem, budget: Budget, bundles: Bundles
) -> tuple[Bundles, list[Step]]:
    """A Pareto-optimal allocation that is as good for all, and the tree that proves it so."""
    while (found := _decide_whole(problem, budget, bundles, by_prices_first=True)).better:
        bundles = found.better
    return bundles, found.tree


def prove_optimal(
    problem: Problem,
    bundles: Bundles,
    weights: Sequence[int] | None = None,
    tree: Sequence[Step] = (),
) -> Efficiency:
    """The proof for an allocation known to be Pareto-optimal, from its weights or tree if any."""
    budget = Budget()
    if weights:
        pricing = short_pricing(relaxation(problem, budget, weights, bundles), [bundles])
        if all(len(row.about) <= 2 for row, _ in pricing.rows):
            return Efficiency(True, True, pricing)
        tree = [pricing]  # it prices a clique, which fractional allocations need not obey
    if tree:
        found = Efficiency()
        with budget.at_most(_WORK_FOR_AN_UNASKED_VERDICT):
            found = _decide_fractional(problem, budget, bundles)
        found.po, found.tree = True, list(tree)
        return found
    found = decide_pareto(problem, budget, bundles)
    if found.po is None:
        raise Undecided("the proof of Pareto optimality reached its limit")
    if not found.po:
        raise InternalError("an allocation from the Pareto frontier is dominated")
    return found


def _has_cliques(problem: Problem) -> bool:
    return any(len(clique) > 2 for clique in problem.nesting.cliques)


def _exchanges(problem: Problem, bundles: Bundles) -> Iterator[Bundles]:
    """After gifts and swaps that dominate. They are the shortest evidence, and often there."""
    for changes in islice(_harmless_exchanges(problem, bundles), _MOST_TRIED):
        if all(item not in bundles[agent] for agent, item, sign in changes if sign > 0):
            after = with_changes(bundles, changes)
            if all(problem.constraints.allows(agent, after[agent]) for agent, _, _ in changes):
                yield after


def _harmless_exchanges(problem: Problem, bundles: Bundles) -> Iterator[list[Change]]:
    """They may be infeasible."""
    columns, constraints = problem.columns, problem.constraints
    holdings: list[list[tuple[int, int]]] = [[] for _ in constraints.members]
    for j, agent in sorted((j, agent) for agent, bundle in enumerate(bundles) for j in bundle):
        holdings[problem.category_of[j]].append((j, agent))
    below_load = [i for i, load in enumerate(constraints.loads) if len(bundles[i]) < load.most]
    for room, held in zip(constraints.room, holdings):
        loads = Counter(agent for _, agent in held)
        with_room = [i for i in below_load if loads[i] < room[i]]
        for j, giver in held:
            if (loss := columns[j][giver]) <= 0:
                takers = (i for i in with_room if columns[j][i] >= 0 and columns[j][i] > loss)
                yield from ([Change(giver, j, -1), Change(i, j, 1)] for i in takers)
    pairs = (pair for held in holdings for pair in combinations(held, 2))
    for (one, a), (two, b) in islice(pairs, _MOST_EXCHANGES):
        gain, other_gain = columns[two][a] - columns[one][a], columns[one][b] - columns[two][b]
        if gain >= 0 and other_gain >= 0 and gain + other_gain:
            yield [Change(a, one, -1), Change(b, one, 1), Change(b, two, -1), Change(a, two, 1)]


def _decide_fractional(problem: Problem, budget: Budget, bundles: Bundles) -> Efficiency:
    has_cliques = _has_cliques(problem)
    nesting = Nesting(problem.constraints, pairs_only=True) if has_cliques else problem.nesting
    return _price_out_trades(problem, budget, bundles, nesting)


def _decide_whole(
    problem: Problem, budget: Budget, bundles: Bundles, *, by_prices_first: bool
) -> Efficiency:
    """Only the verdict po, with a tree or a better allocation."""
    if by_prices_first:
        found = _price_out_trades(problem, budget, bundles, problem.nesting)
        if found.po is not None:
            tree: list[Step] = [found.pricing] if found.pricing else []
            return Efficiency(po=found.po, tree=tree, better=found.better)
    search = TreeSearch(problem, budget, Dominating(problem, bundles))
    better = search.run()
    return Efficiency(po=better is None, tree=search.steps, better=better)


def _price_out_trades(
    problem: Problem, budget: Budget, bundles: Bundles, nesting: Nesting
) -> Efficiency:
    """Prices at which no trade gains, or else a mixture of trades or whole ones that dominate.

    The simplex supplies the trades that raise the welfare, and the multipliers must price them out.
    """
    master = Master(problem.n, budget, nesting, bundles, tight_only=True)
    lp = relaxation(problem, budget, [1] * problem.n, bundles, nesting)
    while not master.is_positive:
        budget.announce("looking for prices that support the allocation")
        weights, tolls = master.multipliers()
        lp.maximize(weights, tolls)
        trades = split_into_trades(nesting, changes_between(bundles, lp.bundles()))
        options = [Alternative(trade, gains_from(problem, trade)) for trade in trades]
        gainful = [option for option in options if master.worth(option) > 0]
        if not gainful:
            return Efficiency(True, True, lp.pricing() if tolls else short_pricing(lp, [bundles]))
        better = bundles
        for option in filter(Alternative.improves, gainful):
            after = with_changes(better, option.changes)
            if not any(problem.constraints.clashes(after[agent]) for agent, _, _ in option.changes):
                better = after
        if better != bundles:
            return Efficiency(False, False, better=better)
        master.add(gainful, until_positive=True)
    shares: Shares = {}
    # A trade may bring two items in conflict where there was neither, but half a trade cannot.
    part = Fraction(1, 2 if nesting.cliques else 1)
    for share, option in master.mixture():
        for agent, item, sign in option.changes:
            shares[item, agent] = shares.get((item, agent), 0) + sign * share * part
    return Efficiency(fpo=False, shares=shares)


def _fewest_trades(problem: Problem, bundles: Bundles, better: Bundles) -> Bundles:
    """Drop trades, the longest first, while the rest is feasible and still dominates."""
    changes = changes_between(bundles, better)
    gains = Counter(gains_from(problem, changes))
    for trade in sorted(split_into_trades(problem.nesting, changes), key=len, reverse=True):
        rest = gains.copy()
        rest.subtract(gains_from(problem, trade))
        if +rest and not -rest:
            without = with_changes(better, [Change(i, j, -sign) for i, j, sign in trade])
            if not any(problem.constraints.clashes(without[agent]) for agent, _, _ in trade):
                better, gains = without, rest
    return better
