"""``allocate``"""

from collections.abc import Iterable
from contextlib import suppress

from ..budget import Budget, Progress
from ..certificates.audit import audit_parts, faults_record
from ..certificates.envelope import seal
from ..certificates.infeasibility import infeasibility_parts
from ..discovery.single import SingleSearch
from ..efficiency.feasibility import Infeasible, find_feasible
from ..efficiency.pareto import prove_optimal
from ..errors import Undecided
from ..fairness.notions import NOTIONS, check_defined
from ..model.paper_setting import BeyondThePaper, in_paper_setting
from ..model.problem import Problem
from ..reading import read_instance
from ..reading.required import read_required
from ..results import Allocation


def allocate(
    instance: object,
    *,
    require: str | Iterable[str] | None = None,
    seed: int = 0,
    time_limit: float | None = None,
    progress: Progress | None = None,
) -> Allocation:
    """One allocation to hand out: Pareto-optimal and EF[1,1], and EF or EF1 if that is cheap.

    In general this is a search, so look at the result's `exists`: True if the allocation is as
    required, False if provably none is, and None if the limit came first. In each case the
    allocation is Pareto-optimal, and its verdicts are true. If no allocation is feasible at all,
    `exists` is False, `allocation` is None, and the result says why.

    Args:
        require: fairness notions, by the names that `audit` uses. The default is "ef11", or
            "f-ef1" where agents' capacities differ and no value is negative.
        time_limit: seconds for the search. Without it, a fixed amount of work bounds it.

    Raises:
        Undecided: a limit came before any allocation was proved optimal.

    Examples:
        >>> allocate([[1, -1], [1, -1]]).exists
        True
        >>> allocate({"valuations": [[1], [1]], "item_minima": 3, "item_capacities": 3}).exists
        False
    """
    names = None if require is None else read_required(require, ["feasible", "po", *NOTIONS])
    budget = Budget(time_limit, progress)
    problem = Problem(read_instance(instance))
    if names is None:
        names = ["f-ef1" if problem.has_goods_and_unequal_capacities else "ef11"]
    required = [name for name in names if name in NOTIONS]
    check_defined(problem.instance, required)
    given = problem.instance.to_dict()

    searched, feasible = _simplest_form(problem), None
    if not searched.constraints.are_the_papers:
        feasible = find_feasible(problem, budget.with_grace())
    if isinstance(feasible, Infeasible):
        parts = infeasibility_parts(problem, feasible, required)
        return Allocation(*seal("infeasibility", given, *parts))

    search = SingleSearch(searched, budget, required, seed, feasible)
    search.run()
    budget.announce("checking the certificate")
    best = search.best
    efficiency = prove_optimal(problem, best.bundles, best.weights, best.tree, budget.with_grace())
    faults = faults_record(problem, best.bundles)
    claim, proof = audit_parts(problem, best.bundles, faults, efficiency)
    claim |= {"required": required, "exists": search.exists}
    if search.exists is False:
        with suppress(Undecided):  # the checker's enumeration prunes less than ours
            return Allocation(*seal("allocation", given, claim, proof))
        claim["exists"] = None
    return Allocation(*seal("allocation", given, claim, proof))


def _simplest_form(problem: Problem) -> Problem:
    """In the paper's setting there are more ways to search, and a guarantee for two agents."""
    if not problem.constraints.are_the_papers:
        with suppress(BeyondThePaper):
            return Problem(in_paper_setting(problem.instance))
    return problem
