"""Whether an allocation is Pareto-optimal, fractionally or not, with the evidence."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import combinations, islice

from ..budget import Budget
from ..errors import InternalError, Undecided
from ..lp.multipliers import Alternative, MultiplierLP
from ..lp.welfare import Pricing, WelfareLP
from ..model.instance import Owners, Problem, primitive, with_moves
from .branching import Step, TreeSearch
from .rounding import short_pricing
from .trades import alternative, trades_between

DEFAULT_WORK = 5 * 10**8  # of the tree search, when there is no time limit
_MOST_EXCHANGES = 10**6


@dataclass
class Efficiency:
    """None means undecided. `shares` and `better` dominate the allocation."""

    fpo: bool | None = None
    po: bool | None = None
    pricing: Pricing | None = None
    shares: dict[tuple[int, int], Fraction] = field(default_factory=dict)
    tree: list[Step] = field(default_factory=list)
    better: Owners | None = None


def decide_pareto(
    problem: Problem, budget: Budget, owners: Owners, *, lp_budget: Budget | None = None
) -> Efficiency:
    """`owners` must be feasible. A limit leaves verdicts undecided, and raises nothing.

    `lp_budget` is for the fractional question, and `budget` for the tree search.
    """
    found = Efficiency()
    try:
        exchange = next(filter(Alternative.dominates, _exchanges(problem, owners)), None)
        dominating = exchange or _decide_fractional(problem, lp_budget or budget, owners, found)
        if not dominating and not found.fpo:
            most_work = DEFAULT_WORK if budget.seconds_left() is None else None
            search = TreeSearch(problem, budget, owners)
            dominating = search.run(most_work)
            if not dominating:
                found.po, found.tree = True, search.steps
    except Undecided:
        return found
    if dominating:
        moves = _fewest_trades(problem, owners, dominating)
        found.fpo = found.po = False
        found.better = with_moves(owners, moves)
    return found


def prove_optimal(
    problem: Problem, owners: Owners, weights: tuple[int, ...] | None = None
) -> Efficiency:
    """The proof for an allocation known to be Pareto-optimal, from its weights if it has any."""
    if weights:
        lp = WelfareLP(problem, Budget(), weights, owners)
        return Efficiency(True, True, short_pricing(lp, [owners]))
    found = decide_pareto(problem, Budget(), owners)
    if found.po is None:
        raise Undecided("the proof of Pareto optimality reached its limit")
    if not found.po:
        raise InternalError("an allocation from the Pareto frontier is dominated")
    return found


def _exchanges(problem: Problem, owners: Owners) -> Iterator[Alternative]:
    """Gifts and swaps that hurt nobody. They are the shortest evidence, and often there."""
    columns, loads = problem.columns, Counter(zip(owners, problem.category_of))
    for h, category in enumerate(problem.categories):
        with_room = [i for i in range(problem.n) if loads[i, h] < category.capacity]
        for j in category.items:
            if columns[j][owners[j]] <= 0:
                takers = (i for i in with_room if i != owners[j] and columns[j][i] >= 0)
                yield from (alternative(problem, owners, [(j, i)]) for i in takers)
    pairs = (pair for category in problem.categories for pair in combinations(category.items, 2))
    for one, two in islice(pairs, _MOST_EXCHANGES):
        a, b = owners[one], owners[two]
        gain, other_gain = columns[two][a] - columns[one][a], columns[one][b] - columns[two][b]
        if gain >= 0 and other_gain >= 0 and gain + other_gain and a != b:
            yield alternative(problem, owners, [(one, b), (two, a)])


def _decide_fractional(
    problem: Problem, budget: Budget, owners: Owners, found: Efficiency
) -> Alternative | None:
    """Fill in the fractional verdict, or return a dominating allocation met on the way.

    The simplex supplies the trades that raise the welfare, and the weights must price them out.
    """
    master = MultiplierLP(problem.n, budget)
    lp = WelfareLP(problem, budget, master.weights, owners)
    while master.z <= 0:
        budget.announce("deciding fractional Pareto optimality")
        lp.maximize(primitive(master.weights))
        trades = trades_between(problem.category_of, owners, lp.owners())
        options = [alternative(problem, owners, trade) for trade in trades]
        gainful = [option for option in options if option.gain(lp.weights) > 0]
        if not gainful:
            found.fpo = found.po = True
            found.pricing = short_pricing(lp, [owners])
            return None
        if dominating := next(filter(Alternative.dominates, gainful), None):
            return dominating
        master.add(gainful, until_positive=True)
    found.fpo = False
    for share, option in master.mixture():
        for move in option.moves:
            found.shares[move] = found.shares.get(move, 0) + share
    return None


def _fewest_trades(problem: Problem, owners: Owners, dominating: Alternative) -> dict[int, int]:
    """Drop trades, the longest first, while the rest still dominates."""
    moves = dict(dominating.moves)
    after = with_moves(owners, moves)
    for trade in sorted(trades_between(problem.category_of, owners, after), key=len, reverse=True):
        rest = [move for move in moves.items() if move not in trade]
        if alternative(problem, owners, rest).dominates():
            moves = dict(rest)
    return moves
