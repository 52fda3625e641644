"""Divides units among needs in strict priority order, before considering time or travel.

Needs are served in order. A need that finds no free unit may take a unit from another need, if that
need can be given a different unit in turn. When no such chain ends at a free unit, all the needs
that were tried form a closed group, called a contest. Together they use every unit that any of them
could use, and only the needs of the current rank are left short. The solver can then decide which
need gets which unit for each contest separately.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import reduce
from operator import or_

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True)
class Contest:
    needs: NDArray[np.intp]
    units: NDArray[np.intp]
    # The rank that is left short, or None if there are enough units for every need.
    short_rank: int | None


def contests(
    rank: NDArray[np.int64], wanted: NDArray[np.int64], eligible: NDArray[np.bool_]
) -> Iterator[Contest]:
    shares = _Shares(eligible)
    for each_rank in np.unique(rank):
        closed = []
        for need in np.flatnonzero(rank == each_rank).tolist():
            closed += shares.serve(need, wanted[need])
        if closed:
            yield Contest(np.array(closed), shares.units_of(closed), int(each_rank))
    if rest := list(shares.unsettled):
        yield Contest(np.array(rest), shares.units_of(rest, shares.free), None)


class _Shares:
    """Tracks the units that each need holds.

    A set of units is stored as the bits of an integer, so comparing thousands of units is fast.
    """

    def __init__(self, eligible: NDArray[np.bool_]) -> None:
        packed = np.packbits(eligible, axis=1, bitorder="little")
        self.could_use = [int.from_bytes(row.tobytes(), "little") for row in packed]
        self.holds = [0] * len(eligible)
        self.size = eligible.shape[1]
        self.free = (1 << self.size) - 1
        self.unsettled: dict[int, None] = {}

    def serve(self, need: int, wanted: int) -> list[int]:
        """Give a need its units. If it is left short, return the needs of the closed contest."""
        self.unsettled[need] = None
        for _ in range(wanted):
            if tried := self._find_one(need):
                for each in tried:
                    del self.unsettled[each]
                return tried
        return []

    def units_of(self, needs: list[int], also: int = 0) -> NDArray[np.intp]:
        held = reduce(or_, (self.holds[each] for each in needs), also)
        packed = np.frombuffer(held.to_bytes(self.size // 8 + 1, "little"), np.uint8)
        return np.flatnonzero(np.unpackbits(packed, bitorder="little"))

    def _find_one(self, need: int) -> list[int]:
        tried, gives_to = [need], dict[int, int]()
        untried = [each for each in self.unsettled if each != need]
        for taker in tried:
            if found := self.could_use[taker] & self.free:
                self._pass_along(found & -found, taker, gives_to)
                return []
            if givers := [each for each in untried if self.holds[each] & self.could_use[taker]]:
                gives_to |= dict.fromkeys(givers, taker)
                untried = [each for each in untried if each not in gives_to]
                tried += givers
        return tried

    def _pass_along(self, unit: int, taker: int, gives_to: dict[int, int]) -> None:
        self.free ^= unit
        self.holds[taker] |= unit
        while taker in gives_to:
            giver, taker = taker, gives_to[taker]
            usable = self.holds[giver] & self.could_use[taker]
            unit = usable & -usable
            self.holds[giver] ^= unit
            self.holds[taker] |= unit
