"""Instances under every mix of the constraints."""

from hypothesis import strategies as st

from exactfair import read_instance
from exactfair.model.instance import WIDER_KEYS
from exactfair.strategies import instances


def feasible_instances(max_items=4, **options):
    return instances(min_items=1, max_items=max_items, constraints=WIDER_KEYS, **options)


@st.composite
def any_instances(draw, max_items=4):
    """With constraints drawn blindly, so that often no allocation is feasible."""
    data = draw(instances(max_items=max_items)).to_dict()
    agents = list(data["valuations"])
    items = list(data["valuations"][agents[0]])
    few = st.lists(st.sampled_from(items), max_size=2) if items else st.just([])
    for noun, names, top in (("item", items, 2), ("agent", agents, 3)):
        if draw(st.booleans()) or noun == "item":
            ranges = {name: sorted(draw(st.integers(0, top)) for _ in range(2)) for name in names}
            data[f"{noun}_minima"] = {name: ends[0] for name, ends in ranges.items()}
            data[f"{noun}_capacities"] = {name: ends[1] for name, ends in ranges.items()}
        if draw(st.booleans()):
            data[f"{noun}_conflicts"] = {name: draw(few) for name in names}
    if "category_capacities" in data and draw(st.booleans()):
        data["agent_category_capacities"] = {
            agent: {name: draw(st.integers(0, 2)) for name in data["category_capacities"]}
            for agent in agents[1:]
        }
    return read_instance(data)


def any_bundles(instance):
    """Feasible or not."""
    some = st.lists(st.sampled_from(instance.items), max_size=4) if instance.items else st.just([])
    return st.fixed_dictionaries(dict.fromkeys(instance.agents, some))
