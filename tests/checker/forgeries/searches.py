from . import REMOVE

NONE, SHARE = "proof/none", "proof/shares/A"
GIFT = [["y", "B", "A", 1]]


def with_trade(*steps):
    return {f"{NONE}/trades": [list(steps)]}


FORGERIES = [
    # Symmetry
    ("symmetry.identical", "none-efx0-po", {f"{NONE}/agents": [["A", "B"]]}),
    ("symmetry.identical", "none-efx0-po", {f"{NONE}/items": [["x"], ["y", "z"]]}),
    ("symmetry.identical", "shares", {f"{SHARE}/items": [["x", "y", "z", "v", "w"]]}),
    ("symmetry.identical", "shares", {"proof/shares/C/items": [["x", "y"], ["z", "v", "w"]]}),
    ("symmetry.cover", "none-efx0-po", {f"{NONE}/items/-1": REMOVE}),
    ("symmetry.cover", "none-efx0-po", {f"{NONE}/items": lambda old: [*old, ["x"]]}),
    ("symmetry.cover", "best-ef", {f"{NONE}/agents": [["A"]]}),
    *(
        (
            "symmetry.identical",
            "none-efx0-po",
            {
                "instance/valuations": {a: {"x": 2, "y": 1, "z": 1} for a in "AB"},
                f"{NONE}/items": [["x"], ["y", "z"]],
                **more,
            },
        )
        for more in (
            {
                "instance/item_categories": {"x": "c", "y": "c", "z": "d"},
                "instance/category_capacities": 1,
            },
            {"instance/item_minima": {"z": 0}},
            {"instance/item_conflicts": {"x": ["y"]}},
            {"instance/agent_conflicts": {"A": ["y"]}},
        )
    ),
    *(
        (
            "symmetry.identical",
            "none-efx0-po",
            {
                "instance/valuations/B": {"x": 2, "y": 1, "z": 0},
                f"{NONE}/agents": [["A", "B"]],
                **more,
            },
        )
        for more in (
            {"instance/agent_minima": {"A": 1}},
            {"instance/agent_capacities": {"A": 2}},
            {"instance/agent_conflicts": {"A": ["z"]}},
            {"instance/agent_category_capacities": {"A": {"all": 2}}},
            {"instance/valuations/B": {"x": 1, "y": "1/2", "z": 0}},
        )
    ),
    # The search
    ("absence.cover", "none-efx0-po", {f"{NONE}/trades": []}),
    ("absence.cover", "none-efx0-po", {"claim/required": ["efx", "po"]}),
    ("absence.cover", "none-efx0-po", {"claim/required": ["efx0:1/2", "po"]}),
    ("absence.cover", "none-leftovers", {f"{NONE}/better": []}),
    (
        "absence.cover",
        "none-nash-ef1",
        {f"{NONE}/rivals/max-nash": {"A": ["z", "v"], "B": ["x", "y"]}},
    ),
    ("absence.dominance", "none-efx0-po", {"claim/required": ["efx0"]}),
    ("absence.weights", "none-efx0-po", {f"{NONE}/weights/A": 0}),
    (
        "feasibility.capacity",
        "none-nash-ef1",
        {f"{NONE}/rivals/max-nash": {"A": ["x", "y", "z"], "B": ["v"]}},
    ),
    ("format.missing", "none-nash-ef1", {f"{NONE}/rivals": {}}),
    ("format.missing", "none-efx0-po", {NONE: REMOVE}),
    ("format.missing", "none-efx0-po", {"claim/required": ["mms"]}),
    ("format.unknown", "none-efx0-po", {"claim/exists": None}),
    ("format.unknown", "none-efx0-po", {"version": 1}),
    ("allocation.exists", "none-efx0-po", {"claim/exists": True}),
    # Trades and better allocations
    ("trades.gain", "none-efx0-po", with_trade(["x", "A", "B", 1])),
    ("trades.gain", "none-efx0-po", with_trade()),
    ("trades.fit", "none-efx0-po", with_trade(*GIFT, *GIFT)),
    *(
        ("trades.fit", "none-efx0-po", with_trade(*GIFT) | {f"instance/{key}": value})
        for key, value in (
            ("agent_capacities", {"A": 2}),
            ("agent_minima", {"B": 1}),
            ("agent_category_capacities", {"A": {"all": 2}}),
            ("agent_conflicts", {"A": ["y"]}),
            ("item_conflicts", {"x": ["y"]}),
            ("item_capacities", {"y": 2}),
        )
    ),
    ("better.shares", "none-efx0-po", with_trade(["y", "B", "A", "1/2"])),
    ("better.shares", "none-efx0-po", with_trade(["y", "A", "B", -1])),
    ("better.shares", "none-leftovers", {f"{NONE}/better": [{"A": {"x": "1/2"}, "B": {}}]}),
    ("better.capacity", "none-leftovers", {f"{NONE}/better": [{"A": {"x": 1}, "B": {"x": 1}}]}),
    # Factors
    ("best.attained", "best-ef", {"claim/factor": "5/6"}),
    ("best.attained", "best-ef", {"claim/factor": "1/2"}),
    ("best.notion", "best-ef", {"claim/best": "leximin"}),
    ("format.missing", "best-ef", {NONE: REMOVE}),
    *(
        ("factors.value", "shares", {f"claim/factors/{name}": "1/7"})
        for name in ("ef", "ef1", "efx", "efx0", "prop", "mms", "pmms")
    ),
    *(
        ("format.factor", "shares", {"claim/verdicts": lambda old, name=name: old | {name: True}})
        for name in ("mms:0/1", "mms:3/2", "po:1/2", "ef:0.5")
    ),
    *(
        (
            "audit.verdict",
            "shares",
            {"claim/verdicts": lambda old, name=name: old | {name: not old[name]}},
        )
        for name in ("efx0", "mms", "mms:1/2", "pmms", "efx:3/4", "max-nash", "leximin")
    ),
    ("fairness.violation", "shares", {"claim/violations/pmms/amount": 9}),
    # Shares
    ("shares.value", "shares", {"claim/shares/A": 4}),
    ("shares.value", "shares", {f"{SHARE}/partition": [["x"], ["y", "z", "v"], ["w"]]}),
    ("shares.most", "shares", {f"{SHARE}/at_most": 2}),
    ("feasibility.partition", "shares", {f"{SHARE}/partition": [["x", "y"]] * 3}),
    ("shares.defined", "shares", {"instance/agent_minima": {"A": 1}}),
    # Orders
    (
        "order.better",
        "nash-optimal",
        {"proof/leximin": {"allocation": {"A": ["x"], "B": ["y", "z"]}}},
    ),
    (
        "order.infeasible",
        "seats-infeasible",
        {"claim/verdicts/leximin": False, "proof/leximin": {}},
    ),
    (
        "absence.cover",
        "shares",
        {
            "proof/leximin": {
                "agents": [["A"], ["B"], ["C"]],
                "items": [[j] for j in "xyzvw"],
                "weights": dict.fromkeys("ABC", 1),
                "trades": [],
                "better": [],
            }
        },
    ),
]
