"""A weight for each agent."""

from collections.abc import Mapping, Sequence

from ..errors import InputError
from ..text import Number, count, show
from .draft import check_common_denominator
from .json_text import entries, listed_or_split
from .scalars import read_number


def read_weights(given: object, agents: Sequence[str]) -> list[Number]:
    """From a list in the agents' order, a mapping, text with commas, or "equal". All are ≥ 0."""
    if isinstance(given, str) and given == "equal":
        return [1] * len(agents)
    if isinstance(given, Mapping):
        named = entries(given, "weights")
        if odd := named.keys() ^ set(agents):
            raise InputError(f"weights: {show(min(odd))} is not an agent, or has no weight")
        found = [named[agent] for agent in agents]
    else:
        found = listed_or_split(given, "weights")
    if len(found) != len(agents):
        raise InputError(f"weights: {len(found)} given, for {count(len(agents), 'agent')}")
    weights = [read_number(w, f"the weight of {show(agent)}") for agent, w in zip(agents, found)]
    for agent, weight in zip(agents, weights):
        if weight < 0:
            raise InputError(f"the weight of {show(agent)}: {show(weight)} is negative")
    check_common_denominator(weights, "the weights")
    return weights
