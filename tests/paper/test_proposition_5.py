from fractions import Fraction

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import exactfair
from exactfair import InputError, Perturbation

from ..expanded import Expanded


@st.composite
def programs(draw):
    d, q = draw(st.integers(2, 5)), draw(st.integers(1, 3))
    row = st.lists(st.integers(-2, 2), min_size=d, max_size=d)
    costs = draw(st.lists(row, min_size=q, max_size=q))
    matrix = draw(st.lists(row.filter(any), min_size=1, max_size=2))
    point = draw(st.lists(st.integers(0, 2), min_size=d, max_size=d))
    return costs, matrix, [sum(a * x for a, x in zip(line, point)) for line in matrix]


@settings(max_examples=60)
@given(programs())
def test_pairs_agree_with_sympy(program):
    perturbation = Perturbation(*program)
    result = perturbation.certify()
    costs = sympy.Matrix(program[0])
    matrix = sympy.Matrix(program[1])[result.certificate["proof"]["rows"], :]
    pairs = list(perturbation.pairs())
    assert len(pairs) == result["pairs"]
    for pair in pairs[:5]:
        basis, subset = list(pair.B), list(pair.S)
        reduced = costs[:, subset] - costs[:, basis] * matrix[:, basis].inv() * matrix[:, subset]
        assert sympy.Matrix(pair.Q) == matrix[:, basis].det() * reduced
        assert pair.singular == (reduced.det() == 0)
        assert set(reduced * sympy.Matrix(pair.lambda_)) == {0 if pair.singular else 1}
        assert any(pair.mu)
        if not pair.singular:
            assert list(pair.mu) == [sum(row) for row in sympy.Matrix(pair.Q).adjugate().tolist()]


def test_the_singular_case_follows_the_proof():
    pair = Perturbation([[0, 2, 4], [0, 3, 6]], [[1, 1, 1]], [1]).pair([0], [1, 2])
    assert (pair.Q, pair.singular, pair.mu) == (((2, 4), (3, 6)), True, (-4, 2))


def test_the_papers_own_lp():
    instance = exactfair.example("proposition-14-3")
    perturbation = Perturbation.of_instance(instance)
    assert perturbation.theta == 24 * 720**3 * 10**3
    assert perturbation.alpha == Fraction(1, 3 * 25 * 9 * 3)
    expanded = Expanded(exactfair.face(instance, [1, 0, 0]).certificate)
    assert perturbation.epsilon() == list(expanded.epsilon.values())
    # K_{3,3} has 72 feasible spanning trees, each with 4 other edges.
    assert perturbation.certify()["pairs"] == 72 * 4


def test_a_large_lp_is_refused_up_front():
    with pytest.raises(exactfair.Undecided, match="too large"):
        Perturbation.of_instance("example:figure-1").certify()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([[1, "1/2"]], [[1, 1]], [1]), r"C\[0\]\[1\]: 1/2 is not an integer"),
        (([[1, 2]], [[1]], [1]), "as many columns"),
        (([[1, 2]], [[1, 1], [2, 2]], [1, 3]), "no solution"),
        (([], [[1]], [1]), "one or more rows"),
    ],
)
def test_bad_programs(arguments, message):
    with pytest.raises(InputError, match=message):
        Perturbation(*arguments)
