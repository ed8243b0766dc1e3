from . import REMOVE

FORGERIES = [
    ("face.claim", "face", {"claim/dimension": 1}),
    ("face.claim", "face", {"claim/perturbed": True}),
    ("face.claim", "face", {"claim/zero_reduced_costs": 0}),
    ("face.claim", "face", {"claim/fixed_items/0": "j1"}),
    ("face.claim", "face", {"claim/weights": {"1": 1, "2": 0, "3": 0}}),
    ("weights.powers", "face", {"proof/stages/weights/drift": {"1": [[1, 1]]}}),
    (
        "witnesses.face",
        "face",
        {"claim/allocation": {"1": ["j4", "j6"], "2": ["j2", "j3"], "3": ["j1", "j5"]}},
    ),
    ("program.shape", "perturbation", {"instance/C/0/0": REMOVE}),
    ("program.integer", "perturbation", {"instance/C/0/0": "1/2"}),
    ("program.index", "perturbation", {"proof/pairs/0/B": [-1]}),
    ("program.rows", "perturbation", {"proof/rows": [0, 1]}),
    ("program.rows", "perturbation", {"instance/M/1/0": 3}),
    ("program.formula", "perturbation", {"claim/theta": 5}),
    ("program.formula", "perturbation", {"claim/epsilon/0": "1/3"}),
    ("property_a.small", "perturbation", {"claim/epsilon/0": "1/2"}),
    ("property_b.count", "perturbation", {"claim/pairs": 11}),
    ("property_b.missing", "perturbation", {"proof/pairs/5": REMOVE, "claim/pairs": 11}),
    ("property_b.surplus", "perturbation", {"proof/pairs": lambda old: [*old, old[0]]}),
    ("property_b.lambda", "perturbation", {"proof/pairs/0/lambda": [0, 0]}),
    ("property_b.lambda", "perturbation", {"proof/pairs/1/lambda": [1, 1]}),
    ("property_b.value", "perturbation", {"claim/epsilon": ["1/9"] * 4}),
]
