"""The compact form, in which a large instance names its items once."""

import json
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given

import exactfair
from exactfair import InputError, read_instance
from exactfair.certificates import envelope
from exactfair.reading import limits
from exactfair.reporting.stated import stated_instance
from proofs_checks import verify

from ..support import sample
from ..wider import any_instances

COMPACT = {"items": ["x", "y"], "valuations": {"A": [1, 4], "B": [3, -1]}, "denominators": {"A": 2}}


@given(any_instances())
def test_both_forms_state_one_instance(instance):
    named = exactfair.audit(instance, {})
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(envelope, "MAX_NAMED_VALUES", -1)
        compact = exactfair.audit(instance, {})
        assert exactfair.check(named, instance=instance)
    stated = compact.certificate["instance"]
    assert stated["items"] == list(instance.items)
    assert (dict(compact), compact.verdict, str(compact)) == (
        dict(named),
        named.verdict,
        str(named),
    )
    assert read_instance(stated) == read_instance(instance.to_dict())
    assert stated_instance(stated) == stated_instance(instance.to_dict())
    assert verify(bytes(compact), json.dumps(instance.to_dict()).encode())


def test_denominators_divide_and_need_not_be_the_least():
    assert read_instance(COMPACT).values == ((Fraction(1, 2), 2), (3, -1))
    certificate = sample("compact")
    about = verify(json.dumps(certificate).encode()).about
    stated = certificate["instance"]
    stated["denominators"]["Ada"] *= 3
    stated["valuations"]["Ada"] = [3 * value for value in stated["valuations"]["Ada"]]
    assert verify(json.dumps(certificate).encode()).about == about != ""


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"items": ["x", "x"]}, "'x' occurs twice"),
        ({"items": ["x"]}, r"valuations\['A'\]: expected a list of 1 values"),
        ({"items": {"x", "y"}}, "no order"),
        ({"valuations": {"A": {"y": 1, "x": 2}}}, "expected a list of 2"),
        ({"denominators": {"C": 2}}, "no such agent"),
        ({"denominators": {"A": 0}}, "must not be 0"),
        ({"valuations": {"A": [0.5, 1]}}, "must then all be integers"),
    ],
)
def test_a_doubtful_compact_form_is_refused(change, message):
    with pytest.raises(InputError, match=message):
        read_instance(COMPACT | change)


@pytest.mark.parametrize("kind", ["int8", "uint64", "float32", "float64"])
def test_every_row_of_an_array_is_read_like_the_first(kind):
    row = [1, 2] if "int" in kind else [0.1, 2.7]
    assert read_instance(np.array([row] * 3, kind)).values == read_instance([row] * 3).values


def test_the_limits_take_a_large_conference():
    limits.check_size(3000, 6000)
    limits.check_size(5000, 4000)
    with pytest.raises(InputError, match="past the limits"):
        read_instance(np.broadcast_to(np.int8(0), (4000, 6000)))


def test_past_a_million_values_the_certificate_is_compact():
    values = np.random.default_rng(0).integers(0, 9, (100, 10_001))
    result = exactfair.audit(values, {"0": ["0"]})
    assert result.certificate["instance"]["valuations"]["99"] == values[99].tolist()
    assert len(bytes(result)) < 3 * values.size
