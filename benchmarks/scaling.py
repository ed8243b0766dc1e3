"""How `solve` grows with the items, and what leaving out the capacities costs."""

import statistics
import tracemalloc
from functools import partial
from pathlib import Path

import exactfair

from .baseline import best_of, median_and_worst, print_table
from .families import FAMILIES, generate
from .speed import solve_and_save

ITEMS = (100, 300, 1000, 3000, 10_000)
PLOT = Path(__file__).parents[1] / "docs" / "scaling.svg"


def _instance(family: str, n: int, m: int, k: int, seed: int) -> exactfair.Instance:
    return exactfair.read_instance(generate(family, n, m, k, seed))


def _seconds(instance: exactfair.Instance) -> float:
    return best_of(2, partial(solve_and_save, instance))[0]


def _peak_bytes(instance: exactfair.Instance) -> int:
    tracemalloc.start()
    solve_and_save(instance)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def _plot(curves: dict[str, list[float]]) -> None:
    import matplotlib as mpl
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 3.8), layout="constrained")
    axes = figure.subplots()
    for family, seconds in curves.items():
        axes.loglog(ITEMS, seconds, marker="o", markersize=3, label=family)
    lowest = min(seconds[-1] for seconds in curves.values())
    axes.loglog(ITEMS, [lowest / 2 * m / ITEMS[-1] for m in ITEMS], "k:", label="linear growth")
    axes.set(xlabel="items (4 agents, 4 categories)", ylabel="seconds, median")
    figure.legend(loc="outside right center", frameon=False)
    with mpl.rc_context({"svg.fonttype": "none", "svg.hashsalt": "exactfair"}):
        figure.savefig(PLOT, metadata={"Date": None, "Creator": None})


def run(seeds: int) -> None:
    exactfair.solve("example:teaching")  # so that imports are not timed
    rows, curves = [], {}
    for family in FAMILIES:
        seconds = {
            m: [_seconds(_instance(family, 4, m, 4, s)) for s in range(seeds)] for m in ITEMS
        }
        curves[family] = [statistics.median(seconds[m]) for m in ITEMS]
        small, large = (_peak_bytes(_instance(family, 4, m, 4, 0)) for m in (1000, 10_000))
        free, tight = (
            [_seconds(_instance(family, 10, 200, k, s)) for s in range(seeds)] for k in (0, 1)
        )
        rows.append(
            [
                family,
                f"{sum(seconds[1000]) / sum(seconds[100]):.1f}",
                f"{sum(seconds[10_000]) / sum(seconds[1000]):.1f}",
                f"{large / small:.1f}",
                median_and_worst([one / other for one, other in zip(free, tight)]),
            ]
        )
    header = ["time, 100 to 1,000 items", "time, 1,000 to 10,000", "memory, 1,000 to 10,000"]
    print_table(["family", *header, "unconstrained / tight"], rows)
    _plot(curves)
