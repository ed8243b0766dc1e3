"""Which of many utility profiles no other one dominates."""

from collections.abc import Sequence

import numpy as np

from ..budget import Budget

_MOST_COMPARISONS = 40_000  # between a box and its rivals, before the box is halved


def undominated(profiles: Sequence[Sequence[int]], budget: Budget) -> list[int]:
    """The positions of the maximal ones among distinct profiles, ascending.

    Only the order of an agent's utilities matters, so their ranks stand in for them, and those
    cannot overflow. A box of profiles is compared with the rivals above its lowest corner.
    """
    ranks = np.array([_ranks(column) for column in zip(*profiles)], dtype=np.int32)
    kept: list[int] = []
    boxes = [(np.arange(len(profiles)), ranks)]
    while boxes:
        positions, rivals = boxes.pop()
        box = ranks[:, positions]
        budget.spend(100 + (box.size + rivals.size) // 16)
        lowest, highest = box.min(axis=1, keepdims=True), box.max(axis=1, keepdims=True)
        rivals = rivals[:, (rivals >= lowest).all(axis=0)]
        if (rivals >= highest).all(axis=0).sum() > 1:  # one of them may be the corner itself
            continue
        if len(positions) * rivals.shape[1] <= _MOST_COMPARISONS or len(positions) == 1:
            as_good = (rivals[:, None, :] >= box[:, :, None]).all(axis=0)
            budget.spend(as_good.size // 16)
            kept += positions[as_good.sum(axis=1) == 1].tolist()
        else:
            by_widest = positions[np.argsort(box[(highest - lowest).argmax()], kind="stable")]
            boxes += [(half, rivals) for half in np.array_split(by_widest, 2)]
    return sorted(kept)


def _ranks(values: Sequence[int]) -> list[int]:
    rank = {value: position for position, value in enumerate(sorted(set(values)))}
    return list(map(rank.__getitem__, values))
