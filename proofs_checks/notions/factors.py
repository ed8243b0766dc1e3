"""The greatest factor at which a notion holds."""

from fractions import Fraction

from ..core.envy import Envies, drops_a_zero
from ..core.instance import Instance, Number

FACTOR_NOTIONS = ("ef", "ef1", "efx", "efx0", "prop")


def ratio(have: Number, due: Number) -> Fraction:
    """The greatest factor up to 1 at which `have` is enough, or 0 if none above 0 is."""
    if have >= due:
        return Fraction(1)
    return Fraction(due, have) if due < 0 else Fraction(max(have, 0), due or 1)


def factors(instance: Instance, bundles: list[set[int]], envies: Envies) -> dict[str, Fraction]:
    """Of each notion in `FACTOR_NOTIONS`."""
    found = dict.fromkeys(FACTOR_NOTIONS, Fraction(1))
    utilities = instance.own_utilities(bundles)
    for row, have in zip(instance.utilities, utilities):
        found["prop"] = min(found["prop"], ratio(have, Fraction(sum(row), instance.n)))
    for i, other, envy in envies:
        have, due = utilities[i], utilities[i] + envy
        whole = ratio(have, due)
        if whole >= found["ef1"]:  # a pair's least factor is that of ef, and ef1's is the greatest
            continue
        own, theirs = ([instance.utilities[i][j] for j in bundles[k]] for k in (i, other))
        less_one = [ratio(have - chore, due) for chore in own if chore < 0]
        less_one += [ratio(have, due - good) for good in theirs if good > 0]
        of_pair = {"ef": whole, "ef1": max(less_one), "efx": min(less_one)}
        of_pair["efx0"] = whole if drops_a_zero(instance, own, theirs) else min(less_one)
        found |= {name: min(found[name], factor) for name, factor in of_pair.items()}
    return found
