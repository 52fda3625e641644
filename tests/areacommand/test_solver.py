"""The solver against trying every assignment."""

from collections import Counter
from itertools import product

import numpy as np
import pytest

from areacommand.allocation.optimizer import solver
from areacommand.allocation.optimizer.solver import Pool, Problem, solve
from core.problems import TooLarge


def small_problem(seed):
    random = np.random.default_rng(seed)
    needs, units = random.integers(1, 5), random.integers(0, 7)
    owner = random.integers(0, 3, units)
    return Problem(
        rank=random.integers(0, 3, needs),
        wanted=random.integers(1, 4, needs),
        eligible=random.random((needs, units)) < 0.6,
        is_late=random.random((needs, units)) < 0.4,
        minutes=random.integers(0, 10_080 if seed % 2 else 5, (needs, units)),
        pools=[Pool(np.flatnonzero(owner == n).tolist(), random.integers(0, 3)) for n in range(2)],
    )


def is_allowed(problem, pairs):
    served, used = Counter(need for need, _ in pairs), [unit for _, unit in pairs]
    return (
        len(set(used)) == len(used)
        and all(problem.eligible[pair] for pair in pairs)
        and all(count <= problem.wanted[need] for need, count in served.items())
        and all(len(set(used) & set(pool.units)) <= pool.spare for pool in problem.pools)
    )


def merit(problem, pairs):
    by_rank = Counter(problem.rank[need] for need, _ in pairs)
    on_time = sum(not problem.is_late[pair] for pair in pairs)
    return *(by_rank[rank] for rank in range(3)), on_time, -sum(problem.minutes[p] for p in pairs)


def every_plan(problem):
    choices = [[None, *np.flatnonzero(column)] for column in problem.eligible.T]
    for chosen in product(*choices):
        pairs = [(need, unit) for unit, need in enumerate(chosen) if need is not None]
        if is_allowed(problem, pairs):
            yield pairs


def test_it_equals_brute_force():
    for seed in range(400):
        problem = small_problem(seed)
        pairs = solve(problem)
        assert is_allowed(problem, pairs), seed
        assert merit(problem, pairs) == max(merit(problem, p) for p in every_plan(problem)), seed


def test_a_thousand_priorities_stay_strict_and_one_minute_still_counts():
    needs, units = 1000, 999
    minutes = np.full((needs, units), 10_080)
    minutes[np.arange(units), np.arange(units)[::-1]] -= 1
    minutes[-1] = 0
    is_late = np.ones((needs, units), bool)
    is_late[-1] = False
    everyone = np.ones((needs, units), bool)
    pairs = solve(Problem(np.arange(needs), np.ones(needs, int), everyone, is_late, minutes))
    assert sorted(pairs) == [(need, units - 1 - need) for need in range(units)]


def test_prices_never_change_the_answer(monkeypatch):
    random, shape = np.random.default_rng(1), (60, 150)
    tables = (
        random.random(shape) < 0.3,
        random.random(shape) < 0.5,
        random.integers(0, 10_080, shape),
    )
    problem = Problem(random.integers(0, 3, 60), random.integers(1, 6, 60), *tables)
    with_prices = merit(problem, solve(problem))
    monkeypatch.setattr(solver, "estimate_prices", lambda cost, wanted: 0)
    assert merit(problem, solve(problem)) == with_prices


def test_a_problem_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(solver, "MAX_CELLS", 3)
    grid = np.ones((2, 2), bool)
    with pytest.raises(TooLarge):
        solve(Problem(np.zeros(2, int), np.ones(2, int), grid, grid, grid.astype(int)))
