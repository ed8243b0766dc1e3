from . import REMOVE

STAGES = "proof/stages"
PROOF = "proof/conclusion/proofs/0"
HUGE = "1" + "0" * 30_000

FORGERIES = [
    ("format.type", "teaching", {"claim/bound": 6.0}),
    ("format.type", "teaching", {"claim/kkm_point": 1}),
    ("format.type", "teaching", {f"{STAGES}/perturbation": None}),
    ("format.length", "teaching", {f"{STAGES}/perturbation/order/leading/0": REMOVE}),
    ("format.missing", "teaching", {"claim/moves/Bo": REMOVE}),
    ("format.missing", "teaching", {"instance/valuations/Bo/logic": REMOVE}),
    ("format.unknown", "teaching", {"claim/envy_free": True}),
    ("format.unknown", "teaching", {"instance/agent_capacities": 1}),
    ("format.number", "teaching", {f"{PROOF}/weights/Ada": "1e999999999"}),
    ("format.number", "teaching", {f"{PROOF}/weights/Ada": "1/0"}),
    ("format.number", "teaching", {"instance/valuations/Bo/logic": True}),
    ("format.name", "teaching", {"claim/moves/Ada/seminar": "Dan"}),
    ("format.repeated", "teaching", {"claim/reallocation_set/0": "exams"}),
    ("format.repeated", "teaching", {f"{STAGES}/perturbation/order/items/0": "exams"}),
    (
        "format.denominator",
        "teaching",
        {f"{PROOF}/weights/Ada": f"1/{HUGE}1", f"{PROOF}/weights/Bo": f"1/{HUGE}2"},
    ),
    ("instance.size", "teaching", {"instance/valuations": {}}),
    ("instance.digits", "teaching", {"instance/valuations": [[HUGE]] * 2000}),
    ("instance.categories", "teaching", {"instance/item_categories/logic": REMOVE}),
    ("instance.setting", "teaching", {"instance/category_capacities/autumn": 0}),
    ("instance.count", "teaching", {"instance/category_capacities/autumn": "3/2"}),
    ("feasibility.partition", "teaching", {"claim/allocation/Ada/0": REMOVE}),
    ("feasibility.partition", "teaching", {"claim/allocation/Ada/0": "logic"}),
    ("feasibility.capacity", "teaching", {"claim/moves/Ada": {"seminar": "Ada"}}),
    ("conclusion.bound", "teaching", {"claim/bound": 7}),
    (
        "conclusion.size",
        "no-items",
        {
            "instance/valuations/A": {"x": 1},
            "claim/reallocation_set": ["x"],
            "claim/allocation/A": ["x"],
        },
    ),
    ("conclusion.set", "teaching", {"claim/reallocation_set/0": REMOVE}),
    ("conclusion.envy", "teaching", {"claim/moves/Ada": {}}),
    ("conclusion.cited", "teaching", {"proof/conclusion/witnesses/Ada": -1}),
    ("conclusion.unused", "teaching", {"proof/conclusion/proofs": lambda old: [*old, old[0]]}),
    (
        "pareto.weights",
        "teaching",
        {PROOF: {"weights": {"Ada": 0, "Bo": 0, "Cleo": 0}, "prices": {}}},
    ),
    ("prices.sign", "ties-and-slack", {f"{PROOF}/prices": {"c": {"A": -1}}}),
    ("prices.attained", "teaching", {f"{PROOF}/weights/Ada": 18}),
    ("prices.attained", "ties-and-slack", {f"{PROOF}/prices": {"c": {"A": 1, "B": 1, "C": 1}}}),
    *(
        (
            "perturbation.constants",
            "teaching",
            {f"{STAGES}/perturbation/{name}": lambda old: old + 1},
        )
        for name in ("L", "d", "theta/q", "theta/r", "theta/norm")
    ),
    ("perturbation.alpha", "teaching", {f"{STAGES}/perturbation/alpha": "1/8909"}),
    ("perturbation.alpha", "teaching", {f"{STAGES}/perturbation/alpha": 0}),
    ("weights.simplex", "teaching", {f"{STAGES}/weights/t/Ada": "1/2"}),
    ("weights.simplex", "teaching", {f"{STAGES}/weights/t": {"Ada": -1, "Bo": 1, "Cleo": 1}}),
    ("weights.powers", "teaching", {f"{STAGES}/weights/drift/Cleo/0/0": 0}),
    ("weights.powers", "teaching", {f"{STAGES}/weights/drift/Cleo/0/0": 19}),
    ("weights.drift", "teaching", {f"{STAGES}/weights/t": {"Ada": 1, "Bo": 0, "Cleo": 0}}),
    ("weights.beta", "teaching", {f"{STAGES}/weights/drift/Cleo/5/1": 10**60}),
    ("basis.edge", "teaching", {f"{STAGES}/basis/autumn/Ada/0": None}),
    ("basis.edge", "teaching", {f"{STAGES}/basis/autumn/Ada/0": "exams"}),
    ("basis.tree", "teaching", {f"{STAGES}/basis/autumn/Bo/1": REMOVE}),
    ("basis.tree", "teaching", {f"{STAGES}/basis/autumn/Ada": ["algebra", "logic"]}),
    ("basis.tree", "teaching", {f"{STAGES}/basis/autumn/Bo/1": "logic"}),
    (
        "basis.feasible",
        "teaching",
        {
            f"{STAGES}/basis/autumn": {
                "Ada": ["logic", "algebra", "statistics"],
                "Bo": ["logic"],
                "Cleo": ["logic"],
            }
        },
    ),
    ("reduced_costs.sign", "teaching", {f"{STAGES}/weights/t": {"Ada": 0, "Bo": 0, "Cleo": 1}}),
    ("reduced_costs.beta", "teaching", {f"{STAGES}/weights/drift": {}}),
    ("reduced_costs.count", "teaching", {f"{STAGES}/reduced_costs/zero": 0}),
    ("face.dimension", "teaching", {f"{STAGES}/face/dimension": 0}),
    ("fixed_edges.count", "teaching", {f"{STAGES}/fixed_edges/count": 4}),
    (
        "witnesses.face",
        "second-route",
        {"claim/kkm_point": True, f"{STAGES}/witnesses/on_face": True},
    ),
    ("witnesses.kkm", "teaching", {"claim/kkm_point": False}),
    # Optimal without ε, and so right in the conclusion, but not on the perturbed face.
    (
        "witnesses.face",
        "ties-and-slack",
        {"claim/moves/A": {"x": "A"}, "claim/reallocation_set": ["x"]},
    ),
]
