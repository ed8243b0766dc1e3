"""``allocate``"""

from collections.abc import Iterable

from ..budget import Budget, Progress
from ..certificates.audit import audit_parts
from ..certificates.envelope import seal
from ..discovery.single import SingleSearch
from ..efficiency.pareto import prove_optimal
from ..fairness.notions import NOTIONS
from ..model.instance import Problem
from ..reading import read_instance
from ..reading.required import read_required
from ..results import Allocation


def allocate(
    instance: object,
    *,
    require: str | Iterable[str] = "ef11",
    seed: int = 0,
    time_limit: float | None = None,
    progress: Progress | None = None,
) -> Allocation:
    """One allocation to hand out: Pareto-optimal and EF[1,1], and EF or EF1 if that is cheap.

    With three or more agents this is a search, so look at the result's `exists`: True if the
    allocation is as required, False if provably none is, and None if the limit came first. In
    each case the allocation is Pareto-optimal, and its verdicts are true.

    Args:
        require: fairness notions, by the names that `audit` uses.
        time_limit: seconds for the search. Without it, a fixed amount of work bounds it.

    Examples:
        >>> allocate([[1, -1], [1, -1]]).exists
        True
    """
    names = read_required(require, ["feasible", "po", *NOTIONS])
    required = [name for name in names if name in NOTIONS]
    budget = Budget(time_limit, progress)
    problem = Problem(read_instance(instance))
    search = SingleSearch(problem, budget, required, seed)
    search.run()
    budget.announce("checking the certificate")
    best = search.best
    efficiency = prove_optimal(problem, best.owners, best.weights)
    claim, proof = audit_parts(problem, problem.bundles(best.owners), efficiency)
    claim |= {"required": required, "exists": search.exists}
    return Allocation(*seal("allocation", problem.instance.to_dict(), claim, proof))
