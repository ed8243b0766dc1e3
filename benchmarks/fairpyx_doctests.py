"""Audit each allocation that fairpyx's own examples and doctests get from `divide`."""

import contextlib
import doctest
import io
import logging
import pkgutil
import random
import sys
from collections import Counter
from collections.abc import Callable, Iterator
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple

import fairpyx
import numpy as np

import exactfair

from .against_fairpyx import at_most
from .baseline import print_table

SECONDS_PER_DOCSTRING = 20
# These let one agent hold several copies of an item, so each copy is an item of its own.
WITH_REPEATS = ("bredereck_figiel_kaczmarcyk_knop_niedermeier",)


class Output(NamedTuple):
    module: str
    instance: Any
    options: dict[str, Any]
    allocation: dict[Any, Any]


def outputs() -> list[Output]:
    found: list[Output] = []
    depth = 0

    def recording(divide: Callable[..., Any]) -> Callable[..., Any]:
        def call(algorithm: Any, *arguments: Any, **options: Any) -> Any:
            nonlocal depth
            seen = []

            def observed(builder: Any, **passed: Any) -> None:
                seen.append(builder.instance)
                algorithm(builder, **passed)

            depth += 1
            try:
                allocation = divide(observed, *arguments, **options)
            finally:
                depth -= 1
            if not depth:
                module = algorithm.__module__.rpartition(".")[2]
                found.append(Output(module, seen[0], options, allocation))
            return allocation

        return call

    modules = list(_modules())
    for divide in (fairpyx.divide, fairpyx.adaptors.divide_with_priorities):
        for module in (fairpyx, *modules):
            if getattr(module, divide.__name__, None) is divide:
                setattr(module, divide.__name__, recording(divide))
    for module in modules:
        for test in doctest.DocTestFinder().find(module):
            if any("divide" in example.source for example in test.examples):
                random.seed(0)
                np.random.seed(0)
                with contextlib.suppress(TimeoutError), at_most(SECONDS_PER_DOCSTRING):
                    doctest.DocTestRunner().run(test, out=lambda _: None)
    return found


def _modules() -> Iterator[Any]:
    for entry in pkgutil.walk_packages(fairpyx.__path__, "fairpyx.", onerror=lambda _: None):
        try:
            yield import_module(entry.name)
        except Exception as error:
            print(f"Skipping {entry.name}: {error}", file=sys.stderr)
    # Folders without an __init__.py are missed by that walk.
    for path in sorted(Path(fairpyx.__path__[0]).glob("algorithms/*/*.py")):
        if not (path.parent / "__init__.py").exists():
            with contextlib.suppress(ImportError):
                yield import_module(f"fairpyx.algorithms.{path.parent.name}.{path.stem}")


def audit_of(output: Output) -> exactfair.Audit:
    """Some algorithms take their categories as arguments, beside the instance."""
    try:
        instance = exactfair.read_instance(output.instance)
    except exactfair.InputError as error:
        if "chore" not in str(error):
            raise
        instance = exactfair.read_instance(output.instance, copies=1)
    data, allocation = instance.to_dict(), output.allocation
    if all(value >= 0 for row in instance.values for value in row):
        data["item_minima"] = 0  # no algorithm there must hand out every good
    keys = ("item_categories", "category_capacities", "agent_category_capacities")
    data |= {key: output.options[key] for key in keys if key in output.options}
    if output.module.startswith(WITH_REPEATS):
        data, allocation = _copies_as_items(instance, allocation)
    return exactfair.audit(data, allocation)


def _copies_as_items(instance: exactfair.Instance, allocation: dict[Any, Any]) -> tuple[Any, Any]:
    seats, taken = instance.item_capacities, Counter[str]()
    valuations = {
        agent: {f"{j} #{c}": u for j, u in zip(instance.items, row) for c in range(seats.get(j, 1))}
        for agent, row in zip(instance.agents, instance.values)
    }

    def next_copy(item: str) -> str:
        taken[item] += 1
        return f"{item} #{taken[item] - 1}"

    bundles = {agent: [next_copy(str(j)) for j in own] for agent, own in allocation.items()}
    return {"valuations": valuations, "agent_capacities": instance.agent_capacities}, bundles


def run(_: int) -> None:
    logging.disable(logging.CRITICAL)
    with contextlib.redirect_stdout(io.StringIO()):
        found = outputs()
    tally: Counter[str] = Counter()
    for output in found:
        try:
            result = audit_of(output)
        except exactfair.InputError as error:
            print(f"Refused, from {output.module}: {error}")
            continue
        tally.update(["audited", *(name for name in ("feasible", "po") if result.verdicts[name])])
        if not result.verdicts["feasible"]:
            faults = {field: those for field, those in result["infeasibility"].items() if those}
            print(f"Infeasible, from {output.module}: {faults}")
    row = [len(found), *(tally[key] for key in ("audited", "feasible", "po"))]
    print_table(["outputs", "audited", "feasible", "Pareto-optimal"], [row])
