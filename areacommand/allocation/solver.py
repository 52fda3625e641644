"""The best assignment of units of one kind to needs, found exactly.

Each unit that a need wants is a row, each unit a column, and the aims are folded into one cost by
giving each a scale that the sum of all lesser ones cannot reach. Priorities need no such gaps
between them: the sets of rows that can be served together form a matroid, so any weights that fall
with priority give the same answer as serving each priority in turn.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linear_sum_assignment

from areacommand.allocation.travel import LONGEST_MINUTES
from core.problems import TooLarge

# With this, and the longest journey, every cost is a whole number that a float holds exactly.
MOST_CELLS = 100_000_000


@dataclass(frozen=True)
class Pool:
    """Units of which only some may be taken, because the rest must stay at home."""

    units: Sequence[int]
    spare: int


@dataclass(frozen=True)
class Problem:
    # For each need. A lower rank is served first.
    rank: NDArray[np.int64]
    wanted: NDArray[np.int64]
    # For each need and unit.
    eligible: NDArray[np.bool_]
    is_late: NDArray[np.bool_]
    minutes: NDArray[np.int64]
    pools: Sequence[Pool] = ()


def solve(problem: Problem) -> list[tuple[int, int]]:
    """Pairs of a need and a unit: most served by rank, then most on time, then least travel."""
    is_usable = problem.eligible.sum(axis=0) > 0
    for pool in problem.pools:
        if pool.spare <= 0:
            is_usable[list(pool.units)] = False
    units = np.flatnonzero(is_usable)
    eligible = problem.eligible[:, units]
    needs = np.repeat(np.arange(len(eligible)), np.minimum(problem.wanted, eligible.sum(axis=1)))
    staying = _staying_home(problem.pools, units)
    if (len(needs) + len(staying)) * len(units) > MOST_CELLS:
        raise TooLarge(
            "There are too many requests and resources of one kind to plan at once.",
            next_step="Fill the most urgent by hand, or send some up to another EOC.",
        )
    if not len(needs):
        return []

    minutes = np.minimum(problem.minutes[:, units], LONGEST_MINUTES)
    pairs = min(len(needs), len(units))
    lateness = pairs * int(minutes.max()) + 1
    serving = (pairs + 1) * lateness
    ranks, place = np.unique(problem.rank, return_inverse=True)
    worth = (len(ranks) - place[:, None]) * float(serving)
    # Nothing is gained by an ineligible pair, which thus stands for a need that is left unmet.
    cost = np.where(eligible, minutes + problem.is_late[:, units] * lateness - worth, 0)
    kept = staying * -float((len(ranks) + 1) * serving)

    rows, columns = linear_sum_assignment(np.vstack([cost[needs], kept]))
    return [
        (int(needs[row]), int(units[column]))
        for row, column in zip(rows, columns, strict=True)
        if row < len(needs) and eligible[needs[row], column]
    ]


def _staying_home(pools: Sequence[Pool], units: NDArray[np.intp]) -> NDArray[np.int8]:
    """A row for each unit that must stay, which is served before any need."""
    rows = [np.empty((0, len(units)), np.int8)]
    for pool in pools:
        members = np.isin(units, pool.units).astype(np.int8)
        rows.append(np.tile(members, (max(int(members.sum()) - pool.spare, 0), 1)))
    return np.vstack(rows)
