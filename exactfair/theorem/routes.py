"""Which route to Theorem 1 is taken, from which start, and for how long."""

from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from operator import attrgetter

from ..budget import Budget
from ..errors import Undecided
from ..fairness.envy import envy_in
from ..fairness.tuning import Candidate, Tuner
from ..lp.welfare import WelfareLP
from ..model.problem import Problem
from .answers import Answer, answer_at_end, by_raising, path_from
from .path import KKMPath
from .raising import less_envied

_TUNING_ROUNDS = 60
_PATIENCE = 25  # rounds of tuning without a better start
_ITEMS_PER_AGENT = 200  # from which only short paths are tried at first
_PIVOTS_PER_AGENT = 10  # in a short path
_SHORT_ATTEMPTS = 5
_LONG_PATH = 3 * 10**6  # envious agents times n³
_ITEMS_FOR_ANOTHER_START = Fraction(2, 3)  # in the set, for each envious agent
_ITEMS_FOR_TUNING = Fraction(3, 2)


def by_pivoting(problem: Problem, budget: Budget) -> Answer:
    """Follow the path from a tuned start to its end."""
    _tune(tuner := Tuner(problem, budget))
    path = path_from(problem, budget, tuner.best)
    _follow(path, None)
    return answer_at_end(path)


def by_any_route(problem: Problem, budget: Budget) -> Answer:
    """The path while it is short. After that, it and the second route take turns.

    Turns are measured in counted work, and double in length. So the result is the same on any
    machine, and the path's guarantee stands, at a constant factor in time. Where the path looks
    long from the outset, the second route comes first.
    """
    tuner, tried = Tuner(problem, budget), None
    first = tuner.best
    if (envious := _envious_if_many(tuner)) and (answer := _without_the_path(tuner, envious)):
        return answer
    _tune(tuner)
    if problem.is_large and tuner.can_step:  # each envious agent fewer spares the set some items
        tuner.reshuffle_within(_short_path(problem) // 2)
    has_many_items = problem.m >= _ITEMS_PER_AGENT * problem.n
    if has_many_items and tuner.can_step and (answer := _by_short_paths(tuner)):
        return answer
    path, turn = path_from(problem, budget, tuner.best), _short_path(problem)
    # With two agents only the KKM point promises EF[1,1].
    while not _follow(path, None if problem.n == 2 else budget.work + turn):
        if tuner.best is not tried:
            # Tuned weights have less envy, but the ties of the first ones may serve better.
            starts = dict.fromkeys([tuner.best] if tried else [tuner.best, first])
            answers, tried = (by_raising(problem, budget, each) for each in starts), tuner.best
            if answer := min(filter(None, answers), key=attrgetter("size"), default=None):
                return _or_smaller(answer, path, 2 * turn)
        until = budget.work + turn // 4
        while tuner.best.score and budget.work < until:
            tuner.explore()
        turn *= 2
    return answer_at_end(path)


def _by_short_paths(tuner: Tuner) -> Answer | None:
    """Among very many items a path is long unless it starts near its end, and tuning is cheaper.

    Tuning closes in on the KKM point even when its envy does not fall, as with a few prizes. So a
    short path is tried from its last round too, and then it goes on.
    """
    problem, paths, last = tuner.problem, dict[Candidate, KKMPath](), tuner.current
    for attempt in range(_SHORT_ATTEMPTS):
        if tuner.best.score:
            tuner.try_simple_ratios()
        for start in (tuner.best, last):
            path = paths[start] = paths.get(start) or path_from(problem, tuner.budget, start)
            while not path.finished() and path.pivots < (_PIVOTS_PER_AGENT * problem.n) << attempt:
                path.pivot()
            if path.finished():
                return answer_at_end(path)
        for _ in range(_PATIENCE // 2):
            if tuner.best.score:
                tuner.step()
    return None


def _short_path(problem: Problem) -> int:
    """The work of the first turn."""
    edges = problem.n * problem.m
    return max(600_000, 600 * edges, min(2800 * problem.n**2, 2400 * edges))


def _tune(tuner: Tuner) -> None:
    while tuner.best.score and tuner.can_step and tuner.rounds < _TUNING_ROUNDS:
        if tuner.stale_rounds >= _PATIENCE:
            return
        tuner.budget.announce(f"tuning the start: round {tuner.rounds + 1}")
        tuner.step()


def _envious_if_many(tuner: Tuner) -> int:
    """0 unless they make the path look long: some n pivots for each, of n² work."""
    problem = tuner.problem
    if problem.n**4 <= _LONG_PATH:
        return 0
    envious = envy_in(problem, tuner.best.bundles).envious_count()
    return envious if envious * problem.n**3 > _LONG_PATH else 0


def _without_the_path(tuner: Tuner, envious: int) -> Answer | None:
    """The ties at the first weights make short witnesses. A large set earns better starts."""
    problem, budget, start = tuner.problem, tuner.budget, tuner.best
    answers = [first := by_raising(problem, budget, start)]
    per_agent = Fraction(first.size if first else problem.bound, envious)
    with suppress(Undecided):
        if first and per_agent > _ITEMS_FOR_ANOTHER_START and (kept := _settled(tuner, first)):
            answers.append(by_raising(problem, budget, start := kept))
        if per_agent > _ITEMS_FOR_TUNING:
            _tune(tuner)
            if tuner.best.score < start.score:
                answers.append(tuned := by_raising(problem, budget, tuner.best))
                if tuned and tuned.size < envious and (kept := _settled(tuner, tuned)):
                    answers.append(by_raising(problem, budget, kept))
    return min(filter(None, answers), key=attrgetter("size"), default=None)


def _settled(tuner: Tuner, answer: Answer) -> Candidate | None:
    """The tuner's best after the raises that leave fewer agents envious, if there are any."""
    problem, start = tuner.problem, tuner.best
    lp = WelfareLP(problem, tuner.budget, start.weights, start.bundles)
    lp = less_envied(lp, answer.family)
    if lp.bundles() == start.bundles or min(problem.simplex_point(lp.weights)) < 0:
        return None
    return tuner.rescored(replace(start, weights=lp.weights, bundles=lp.bundles()))


def _follow(path: KKMPath, until_work: int | None) -> bool:
    """True if the path has ended."""
    budget = path.lp.budget
    while not path.finished():
        if until_work is not None and budget.work > until_work:
            return False
        budget.announce(f"following the path: pivot {path.pivots + 1}")
        path.pivot()
    return True


def _or_smaller(answer: Answer, path: KKMPath, work: int) -> Answer:
    """The path's sets are seldom much above n, so a large one earns the path another turn."""
    with suppress(Undecided):
        if 3 * answer.size > 4 * path.problem.n and _follow(path, path.lp.budget.work + work):
            return min(answer_at_end(path), answer, key=attrgetter("size"))
    return answer
