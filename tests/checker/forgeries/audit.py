from . import REMOVE

TREE = "proof/po/tree"
NO_WEIGHTS = {"weights": {"A": 0, "B": 0}, "prices": {}}

FORGERIES = [
    *(
        ("audit.verdict", "audit-tree", {f"claim/verdicts/{name}": lambda old: not old})
        for name in ("feasible", "ef", "ef1", "efx", "swap-ef", "prop1", "fpo", "po", "max-welfare")
    ),
    ("audit.verdict", "audit-tree", {"proof/po": REMOVE}),
    ("audit.verdict", "audit-tree", {"claim/verdicts/po": 1}),
    ("audit.verdict", "audit-tree", {"claim/verdicts/ef": None}),
    ("audit.verdict", "audit-theorem-1", {"proof/theorem_1": REMOVE}),
    ("format.unknown", "audit-tree", {"claim/verdicts/mms": True}),
    ("feasibility.listed", "audit-infeasible", {"claim/infeasibility/doubled": []}),
    ("feasibility.listed", "audit-infeasible", {"claim/infeasibility/over_capacity": {}}),
    ("feasibility.listed", "audit-tree", {"claim/allocation/A": []}),
    ("efficiency.infeasible", "audit-infeasible", {"proof/fpo": NO_WEIGHTS}),
    ("fairness.utilities", "audit-tree", {"claim/utilities/A": 4}),
    ("fairness.envy", "audit-tree", {"claim/envy": {}}),
    ("fairness.envy", "audit-tree", {"claim/envy/B": {"A": 1}}),
    ("fairness.violation", "audit-tree", {"claim/violations/ef": REMOVE}),
    ("fairness.violation", "audit-tree", {"claim/violations/ef/amount": 2}),
    ("tree.cover", "audit-tree", {TREE: []}),
    ("tree.cover", "audit-tree", {f"{TREE}/-1": REMOVE}),
    ("tree.cover", "audit-tree", {TREE: [NO_WEIGHTS]}),
    # The root's bound, which equals the fractional optimum, closes nothing.
    ("tree.cover", "audit-tree", {TREE: [{"weights": {"A": 1, "B": 1}, "prices": {}}]}),
    ("tree.surplus", "audit-tree", {TREE: lambda old: [*old, NO_WEIGHTS]}),
    ("tree.weights", "audit-tree", {TREE: [{"weights": {"A": -1, "B": 1}, "prices": {}}]}),
    ("prices.sign", "audit-tree", {TREE: [NO_WEIGHTS | {"prices": {"all": {"A": -9}}}]}),
    ("prices.attained", "audit-tree", {"proof/fpo": {"weights": {"A": 1, "B": 1}, "prices": {}}}),
    ("dominance.shares", "audit-tree", {"proof/fpo/shares": {"x": {"A": 2}}}),
    ("dominance.shares", "audit-tree", {"proof/fpo/shares": {"x": {"A": -1}}}),
    ("dominance.capacity", "audit-dominated", {"proof/fpo": {"shares": {"x": {"A": "1/2"}}}}),
    ("dominance.loss", "audit-tree", {"proof/po": {"moves": {"x": "A"}}}),
    ("dominance.gain", "audit-dominated", {"proof/po/moves": {}}),
    ("feasibility.capacity", "audit-dominated", {"proof/po/moves": {"x": "A"}}),
    *(
        (
            "theorem_1.failure",
            "audit-theorem-1",
            {"claim/theorem_1/failure": failure, "proof/theorem_1": REMOVE},
        )
        for failure in (
            {"cause": "size", "agent": None},
            {"cause": "envy", "agent": "Ada"},
            {"cause": "envy", "agent": None},
            {"cause": "outside", "agent": "Ada"},
            {"cause": "infeasible", "agent": "Ada"},
        )
    ),
    ("dominance.gain", "audit-dominated", {"claim/theorem_1/failure/agent": "A"}),
    ("welfare.amount", "audit-tree", {"claim/welfare/gap": 0}),
    ("prices.attained", "audit-tree", {"proof/welfare/allocation": {"A": ["y"], "B": ["x"]}}),
]
