# All of A's and B's items move for C, where one would do.
WASTEFUL = {
    "allocation": {"A": ["x"], "B": ["y"], "C": []},
    "moves": {"A": {}, "B": {}, "C": {"x": "C", "y": "C"}},
}

FORGERIES = [
    ("allocation.exists", "allocation-none", {"claim/exists": True}),
    ("allocation.exists", "allocation", {"claim/exists": False}),
    ("allocation.exists", "allocation", {"claim/exists": 1}),
    ("allocation.exists", "allocation", {"claim/required": ["ef"]}),
    (
        "allocation.optimal",
        "allocation",
        {"proof": {}, "claim/verdicts/po": None, "claim/verdicts/fpo": None, "claim/exists": None},
    ),
    ("format.unknown", "allocation-none", {"claim/required": ["mms"]}),
    # The allocation given is not EFX, but another optimal one is.
    ("allocation.none", "allocation-not-efx", {"claim/required": ["efx"], "claim/exists": False}),
    ("size.attained", "minimum", {"claim/size": 3}),
    ("size.least", "minimum-tree", {"claim/size": 1, "claim/reallocation_set": ["0"]}),
    ("distance.attained", "minimum", {"claim/distance": 4}),
    ("distance.least", "minimum-ties", {"claim/distance": 2, "claim/nearest": WASTEFUL}),
    ("distance.unproved", "minimum-unproved", {"claim/distance": 3}),
    ("format.missing", "minimum-unproved", {"claim/optimal": True}),
    ("tree.cover", "minimum-tree", {"proof/conclusion/proofs/0/tree": []}),
]
