"""``audit``"""

from collections.abc import Callable
from functools import cache

from ..budget import Budget, Progress
from ..certificates.audit import audit_parts, theorem_1_parts, welfare_parts
from ..certificates.envelope import Json, seal
from ..efficiency.pareto import Efficiency, decide_pareto
from ..lp.welfare import WelfareLP
from ..model.instance import Owners, Problem, owners_of, primitive, with_moves
from ..reading import read_allocation, read_instance
from ..reading.allocation import Submission
from ..reading.weights import read_weights
from ..results import Audit
from ..theorem.inspection import Theorem1Finding, infeasibility, inspect_theorem_1
from ..theorem.witnesses import Family

_LEAST_LP_SECONDS = 10


def audit(
    instance: object,
    allocation: object,
    *,
    weights: object = None,
    time_limit: float | None = None,
    progress: Progress | None = None,
) -> Audit:
    """Judge any allocation, with a proof or a counterexample for each verdict.

    Args:
        allocation: a mapping of agents to their items, as fairpyx's ``divide`` returns it, or a
            path. If it stands under "allocation" beside "reallocation_set" and "moves", there
            is a verdict "theorem-1" too.
        weights: one per agent, on their own values. They add the verdict "max-welfare".
        time_limit: seconds for "po", after which that verdict is None. Without it, a fixed
            amount of work bounds the search. "fpo" always gets at least ten seconds.

    Examples:
        >>> result = audit([[3, 1], [1, 3]], {"0": ["1"], "1": ["0"]})
        >>> result.verdicts["ef1"], result.verdicts["po"]
        (True, False)
    """
    budget = Budget(time_limit, progress)
    lp_budget = budget.of_at_least(_LEAST_LP_SECONDS)
    problem = Problem(read_instance(instance))
    given = read_allocation(allocation, problem.instance)
    chosen = None if weights is None else read_weights(weights, problem.agents)

    @cache
    def decide(owners: Owners) -> Efficiency:
        return decide_pareto(problem, budget, owners, lp_budget=lp_budget)

    base = None if infeasibility(problem, given.bundles) else owners_of(given.bundles)
    efficiency = Efficiency(fpo=False, po=False) if base is None else decide(base)
    claim, proof = audit_parts(problem, given.bundles, efficiency)
    if given.moves is not None:
        _add_theorem_1(problem, given, base, decide, claim, proof)
    if chosen is not None:
        on_scaled = primitive([problem.unscaled(i, weight) for i, weight in enumerate(chosen)])
        lp = WelfareLP(problem, Budget(), on_scaled)
        claim["welfare"], proof["welfare"] = welfare_parts(lp, chosen, given.bundles)
        claim["verdicts"]["max-welfare"] = base is not None and claim["welfare"]["gap"] == 0
    return Audit(*seal("audit", problem.instance.to_dict(), claim, proof))


def _add_theorem_1(
    problem: Problem,
    given: Submission,
    base: Owners | None,
    decide: Callable[[Owners], Efficiency],
    claim: Json,
    proof: Json,
) -> None:
    movable, moves = given.reallocation_set or [], given.moves or []
    family, finding = None, Theorem1Finding("infeasible")
    if base is not None:
        moves = [{j: i for j, i in own.items() if base[j] != i} for own in moves]
        family = Family(base, tuple(with_moves(base, own) for own in moves))
        finding = inspect_theorem_1(problem, base, movable, family.witnesses, decide)
    claim["verdicts"]["theorem-1"] = finding.holds
    claim["theorem_1"], evidence = theorem_1_parts(problem, movable, moves, family, finding)
    if evidence:
        proof["theorem_1"] = evidence
