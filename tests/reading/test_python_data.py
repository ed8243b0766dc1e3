import io
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

from exactfair import InputError, audit, read_instance

from .test_tables import CLEAN, EXPECTED

TENTH = Fraction(1, 10)


def test_a_float_means_its_shortest_spelling():
    row = [0.1, np.float32(0.1), np.float64(0.1), Decimal("0.10"), TENTH, 1e22, np.int8(-3)]
    assert read_instance([row]).values == ((*[TENTH] * 5, 10**22, -3),)


@pytest.mark.parametrize("dtype", ["float32", "float64"])
def test_arrays(dtype):
    assert read_instance(np.array([[0.1, 2]], dtype)).values == ((TENTH, 2),)


def test_machine_integers_become_unbounded():
    assert read_instance(np.array([[2**62]])).values[0][0] * 4 == 2**64


@pytest.mark.parametrize("options", [{}, {"index_col": 0}])
def test_a_frame_in_the_tables_layout(options):
    assert read_instance(pd.read_csv(io.StringIO(CLEAN), **options)) == EXPECTED


def test_a_frame_has_a_row_per_agent_and_keeps_each_columns_type():
    frame = pd.DataFrame({"x": [2**62 + 1, 0], "y": np.array([0.1, None], "float32")}, ["A", "B"])
    for given in (frame, {"valuations": frame}):
        instance = read_instance(given, missing=7)
        assert (instance.agents, instance.values) == (("A", "B"), ((2**62 + 1, TENTH), (0, 7)))
    assert read_instance(frame, missing=7, items_in_rows=True).agents == ("x", "y")


def test_an_allocation_as_a_frame():
    frame = pd.DataFrame({"agent": ["Ada", "Zoë", "Zoë"], "item": ["logic", "algebra", "café"]})
    assert audit(EXPECTED, frame).verdicts["feasible"]


@pytest.mark.parametrize(
    "data",
    [
        np.array([[np.nan]]),
        np.array([[True]]),
        np.array([1, 2]),
        np.zeros((2, 2, 2)),
        [[1j]],
        [{1, 2}],
        {"valuations": {1: [0], "1": [0]}},
        pd.DataFrame([[1, 2]], columns=["x", "x"]),
        {"valuations": pd.DataFrame([[1, 2]], columns=["x", "x"])},
        pd.DataFrame({"x": [None]}),
        pd.DataFrame(),
        None,
    ],
    ids=lambda data: type(data).__name__,
)
def test_anything_else_is_bad_input(data):
    with pytest.raises(InputError):
        read_instance(data)
