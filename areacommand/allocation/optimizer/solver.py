"""Finds the optimal assignment of units of one kind to needs."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linear_sum_assignment

from areacommand.allocation.contests import Contest, contests
from areacommand.allocation.optimizer.prices import estimate_prices
from core.problems import TooLarge

# The largest cost table for one contest (units needed times units available). It takes 800 MB.
MAX_CELLS = 100_000_000
# With more than this many units for each one needed, the solver is fast without prices.
SURPLUS_RATIO = 1.25
# The penalty for a late arrival while estimating prices, in minutes.
LATE_PENALTY_MINUTES = 2000


@dataclass(frozen=True)
class Pool:
    """A group of units of which only some can be sent, because the rest must stay home."""

    units: Sequence[int]
    spare: int


@dataclass(frozen=True)
class Problem:
    # These have one value for each need. A lower rank is served first.
    rank: NDArray[np.int64]
    wanted: NDArray[np.int64]
    # These have a row for each need and a column for each unit.
    eligible: NDArray[np.bool_]
    is_late: NDArray[np.bool_]
    minutes: NDArray[np.int64]
    pools: Sequence[Pool] = ()


def solve(problem: Problem) -> list[tuple[int, int]]:
    """Return (need, unit) pairs.

    The goals, in order, are to fill the most needs by rank, to have the most units arrive on time,
    and to minimize travel.
    """
    whole = _with_home_coverage(problem)
    return [
        (need, unit)
        for contest in contests(whole.rank, whole.wanted, whole.eligible)
        for need, unit in _solve_contest(whole, contest)
        if need < len(problem.rank)
    ]


def _with_home_coverage(problem: Problem) -> Problem:
    """Add each pool's home coverage as an extra need that outranks all the others."""
    home = np.zeros((len(problem.pools), problem.eligible.shape[1]), bool)
    for row, pool in zip(home, problem.pools, strict=True):
        row[list(pool.units)] = True
    staying = [max(len(pool.units) - pool.spare, 0) for pool in problem.pools]
    return Problem(
        rank=np.append(problem.rank, np.full(len(home), problem.rank.min() - 1)),
        wanted=np.append(problem.wanted, np.array(staying, int)),
        eligible=np.vstack([problem.eligible, home]),
        is_late=np.vstack([problem.is_late, np.zeros_like(home)]),
        minutes=np.vstack([problem.minutes, np.zeros(home.shape, int)]),
    )


def _solve_contest(problem: Problem, contest: Contest) -> Iterator[tuple[int, int]]:
    needs, units = contest.needs[problem.wanted[contest.needs] > 0], contest.units
    cells = np.ix_(needs, units)
    eligible, is_late, minutes = (
        problem.eligible[cells],
        problem.is_late[cells],
        problem.minutes[cells],
    )
    wanted = np.minimum(problem.wanted[needs], eligible.sum(axis=1))
    if not (slots := int(wanted.sum())):
        return
    if slots * max(slots, len(units)) > MAX_CELLS:
        raise TooLarge(
            "There are too many requests and resources of one kind to plan at once.",
            next_step="Fill the most urgent requests manually, or escalate some to another EOC.",
        )
    # Add columns that stand for an unfilled need. If nearly all units are used, also add a row that
    # stands for an idle unit.
    going_short = np.where(problem.rank[needs] == contest.short_rank, 0, np.inf)
    without = np.repeat(going_short[:, None], max(slots - len(units), 0), axis=1)
    is_tight = len(units) <= slots * SURPLUS_RATIO
    wanted = np.append(wanted, max(len(units) - slots, 0) if is_tight else 0)

    def costs(lateness: int) -> NDArray[np.float64]:
        table = np.hstack([np.where(eligible, minutes + is_late * lateness, np.inf), without])
        return np.vstack([table, np.zeros(table.shape[1])])

    # One late arrival costs more than the largest possible total of travel time.
    cost = costs(slots * int(minutes.max()) + 1)
    if is_tight:
        cost -= estimate_prices(costs(LATE_PENALTY_MINUTES)[wanted > 0], wanted[wanted > 0])
    need_of = np.repeat(np.arange(len(wanted)), wanted)
    for row, column in zip(*linear_sum_assignment(cost[need_of]), strict=True):
        if need_of[row] < len(needs) and column < len(units):
            yield int(needs[need_of[row]]), int(units[column])
