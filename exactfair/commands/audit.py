"""``audit``"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache, partial

from ..budget import Budget, Progress
from ..certificates.audit import audit_parts, faults_record, theorem_1_parts, welfare_parts
from ..certificates.envelope import Json, seal
from ..efficiency.maximum import maximum_welfare
from ..efficiency.pareto import Efficiency, decide_pareto
from ..errors import Undecided
from ..model.allocation import Bundles, as_bundles, owners_of, with_moves
from ..model.numbers import primitive
from ..model.paper_setting import in_paper_setting
from ..model.problem import Problem
from ..reading import read_allocation, read_instance
from ..reading.allocation import Submission
from ..reading.weights import read_weights
from ..results import Audit
from ..text import Number
from ..theorem.inspection import Theorem1Finding, inspect_theorem_1
from ..theorem.witnesses import Family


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
        weights: one per agent, on their own values, or "equal" for 1 each. They add the verdict
            "max-welfare".
        time_limit: seconds for "fpo", "po" and "max-welfare", after which those that are open
            are None. Without it, a fixed amount of work bounds the search.

    Examples:
        >>> result = audit([[3, 1], [1, 3]], {"0": ["1"], "1": ["0"]})
        >>> result.verdicts["ef1"], result.verdicts["po"]
        (True, False)
    """
    budget = Budget(time_limit, progress)
    problem = Problem(read_instance(instance))
    given = read_allocation(allocation, problem.instance)
    chosen = None if weights is None else read_weights(weights, problem.agents)
    paper = problem
    if given.moves is not None and not problem.constraints.are_the_papers:
        paper = Problem(in_paper_setting(problem.instance))

    @cache
    def decide(setting: Problem, bundles: Bundles) -> Efficiency:
        return decide_pareto(setting, budget, bundles, lp_budget=budget.with_grace())

    bundles, faults = as_bundles(given.bundles), faults_record(problem, given.bundles)
    feasible = None if any(faults.values()) else bundles
    efficiency = decide(problem, bundles) if feasible else Efficiency(fpo=False, po=False)
    claim, proof = audit_parts(problem, given.bundles, faults, efficiency)
    if given.moves is not None:
        _add_theorem_1(paper, given, feasible, partial(decide, paper), claim, proof)
    if chosen is not None:
        _add_welfare(problem, budget.with_grace(), chosen, bundles, claim, proof)
    return Audit(*seal("audit", problem.instance.to_dict(), claim, proof))


def _add_theorem_1(
    problem: Problem,
    given: Submission,
    feasible: Bundles | None,
    decide: Callable[[Bundles], Efficiency],
    claim: Json,
    proof: Json,
) -> None:
    movable, moves = given.reallocation_set or [], given.moves or []
    family, finding = None, Theorem1Finding("infeasible")
    if feasible:
        base = owners_of(feasible)
        moves = [{j: i for j, i in own.items() if base[j] != i} for own in moves]
        family = Family(base, tuple(with_moves(base, own) for own in moves))
        finding = inspect_theorem_1(problem, base, movable, family.witnesses, decide)
    claim["verdicts"]["theorem-1"] = finding.holds
    claim["theorem_1"], evidence = theorem_1_parts(problem, movable, moves, family, finding)
    if evidence:
        proof["theorem_1"] = evidence


def _add_welfare(
    problem: Problem,
    budget: Budget,
    weights: Sequence[Number],
    bundles: Bundles,
    claim: Json,
    proof: Json,
) -> None:
    is_feasible, maximum = claim["verdicts"]["feasible"], None
    on_scaled = primitive([problem.unscaled(i, weight) for i, weight in enumerate(weights)])
    with suppress(Undecided):
        maximum = maximum_welfare(problem, budget, on_scaled, bundles if is_feasible else None)
    claim["welfare"], evidence = welfare_parts(problem, weights, bundles, maximum)
    if evidence:
        proof["welfare"] = evidence
    is_greatest = claim["welfare"]["gap"] == 0 if maximum else None
    claim["verdicts"]["max-welfare"] = is_feasible and is_greatest
