"""The claim and the proof of an audit."""

from collections.abc import Sequence
from fractions import Fraction
from operator import mul

from ..efficiency.branching import Branch
from ..efficiency.pareto import Efficiency
from ..fairness.notions import NOTIONS, Bundles, shortfalls, worth_of_bundles
from ..lp.welfare import WelfareLP
from ..model.instance import Owners, Problem, owners_of
from ..text import Number
from ..theorem.inspection import Theorem1Finding, infeasibility
from ..theorem.witnesses import Family
from .envelope import Json, proof_number
from .solution import conclusion, prices_record, pricing_record


def audit_parts(problem: Problem, listed: Bundles, efficiency: Efficiency) -> tuple[Json, Json]:
    faults = infeasibility(problem, listed)
    bundles = [sorted(set(bundle)) for bundle in listed]
    worth, agents = worth_of_bundles(problem, bundles), problem.agents
    envy: dict[str, Json] = {}
    for i, other, amount in shortfalls(problem, "ef", bundles, worth):
        if other is not None:
            envy.setdefault(agents[i], {})[agents[other]] = proof_number(
                problem.unscaled(i, amount)
            )
    violations = {}
    for notion in NOTIONS:
        found = shortfalls(problem, notion, bundles, worth)
        if worst := max(found, key=lambda s: problem.unscaled(s.agent, s.amount), default=None):
            violations[notion] = {
                "agent": agents[worst.agent],
                "other": None if worst.other is None else agents[worst.other],
                "amount": proof_number(problem.unscaled(worst.agent, worst.amount)),
            }
    fair = {notion: notion not in violations for notion in NOTIONS}
    claim = {
        "allocation": problem.named(listed),
        "verdicts": {"feasible": not faults, **fair, "fpo": efficiency.fpo, "po": efficiency.po},
        "infeasibility": {
            "missing": [problem.items[j] for j in faults.missing],
            "doubled": [problem.items[j] for j in faults.doubled],
            "over_capacity": {
                a: own for a, own in problem.named(faults.over_capacity).items() if own
            },
        },
        "utilities": {
            a: proof_number(problem.unscaled(i, worth[i][i])) for i, a in enumerate(agents)
        },
        "envy": envy,
        "violations": violations,
    }
    return claim, {} if faults else _efficiency_proofs(problem, owners_of(listed), efficiency)


def _efficiency_proofs(problem: Problem, owners: Owners, found: Efficiency) -> Json:
    if found.pricing:
        return {"fpo": pricing_record(problem, found.pricing)}
    if found.better is not None:
        return {"po": {"moves": problem.named_moves(owners, found.better)}}
    shares: dict[str, Json] = {}
    for (item, agent), share in sorted(found.shares.items()):
        shares.setdefault(problem.items[item], {})[problem.agents[agent]] = proof_number(share)
    proofs: Json = {"fpo": {"shares": shares}} if shares else {}
    return proofs | ({"po": optimality_proof(problem, found)} if found.po else {})


def optimality_proof(problem: Problem, found: Efficiency) -> Json:
    """Weights and prices where there are any, and otherwise the tree."""
    if found.pricing:
        return pricing_record(problem, found.pricing)
    return {
        "tree": [
            [problem.items[step.item], problem.agents[step.agent]]
            if isinstance(step, Branch)
            else pricing_record(problem, step)
            for step in found.tree
        ]
    }


def theorem_1_parts(
    problem: Problem,
    movable: Sequence[int],
    moves: Sequence[dict[int, int]],
    family: Family | None,
    finding: Theorem1Finding,
) -> tuple[Json, Json | None]:
    agent = None if finding.agent is None else problem.agents[finding.agent]
    claim = {
        "reallocation_set": [problem.items[j] for j in movable],
        "moves": {
            name: {problem.items[j]: problem.agents[i] for j, i in sorted(own.items())}
            for name, own in zip(problem.agents, moves)
        },
        "failure": finding.cause and {"cause": finding.cause, "agent": agent},
    }
    if family and finding.holds:
        proofs = {o: optimality_proof(problem, found) for o, found in finding.proofs.items()}
        return claim, conclusion(problem, family, proofs)
    for owners, found in finding.proofs.items():
        if found.better is not None:
            return claim, {"moves": problem.named_moves(owners, found.better)}
    return claim, None


def welfare_parts(lp: WelfareLP, weights: Sequence[Number], listed: Bundles) -> tuple[Json, Json]:
    """`lp` is solved at a multiple of the weights that `weights` put on the scaled utilities."""
    problem = lp.problem
    on_scaled = [problem.unscaled(i, weight) for i, weight in enumerate(weights)]
    own = [sum(row[j] for j in set(bundle)) for row, bundle in zip(problem.utilities, listed)]
    value = sum(map(mul, on_scaled, own))
    maximum = sum(map(mul, on_scaled, problem.own_utilities(lp.owners())))
    claim = {
        "weights": dict(zip(problem.agents, map(proof_number, weights))),
        "value": proof_number(value),
        "maximum": proof_number(maximum),
        "gap": proof_number(maximum - value),
    }
    unit = Fraction(sum(on_scaled), sum(lp.weights) or 1)
    return claim, {
        "prices": prices_record(problem, lp.pricing(), unit),
        "allocation": problem.named(problem.bundles(lp.owners())),
    }
