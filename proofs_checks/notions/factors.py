"""The greatest factor at which a notion holds."""

from fractions import Fraction

from ..core.envy import drops_a_zero
from ..core.instance import Instance, Number

FACTOR_NOTIONS = ("ef", "ef1", "efx", "efx0", "prop")


def ratio(have: Number, due: Number) -> Fraction:
    """The greatest factor up to 1 at which `have` is enough, or 0 if none above 0 is."""
    if have >= due:
        return Fraction(1)
    return Fraction(due, have) if due < 0 else Fraction(max(have, 0), due or 1)


def factors(instance: Instance, bundles: list[set[int]]) -> dict[str, Fraction]:
    """Of each notion in `FACTOR_NOTIONS`."""
    found = dict.fromkeys(FACTOR_NOTIONS, Fraction(1))
    filled = [bundle for bundle in bundles if bundle]
    for row, held in zip(instance.utilities, bundles):
        own = [row[j] for j in held]
        have, chores = sum(own), [u for u in own if u < 0]
        found["prop"] = min(found["prop"], ratio(have, Fraction(sum(row), instance.n)))
        for bundle in bundles if have < 0 else filled:
            theirs = [row[j] for j in bundle]
            if (due := sum(theirs)) <= have:
                continue
            less_one = [ratio(have - chore, due) for chore in chores]
            less_one += [ratio(have, due - good) for good in theirs if good > 0]
            whole = ratio(have, due)
            of_pair = {"ef": whole, "ef1": max(less_one), "efx": min(less_one)}
            of_pair["efx0"] = whole if drops_a_zero(instance, own, theirs) else min(less_one)
            found |= {name: min(found[name], factor) for name, factor in of_pair.items()}
    return found
