"""A guess at what each unit is worth, by Sinkhorn's scaling.

Where every column is used, taking a price off each cannot change which assignment is best. Good
prices only let the exact solver find it several times sooner.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

# How far from the cheapest choice a need still looks, in minutes, from coarse to fine.
BLURS = (400, 130, 45, 15, 5)
ROUNDS = 30


def guess_prices(cost: NDArray[np.float64], wanted: NDArray[np.int64]) -> NDArray[np.float64]:
    reduced, prices = cost.astype(np.float32), np.zeros(cost.shape[1])
    counts = wanted.astype(np.float32)
    with np.errstate(all="ignore"):
        for blur in BLURS:
            # The floor keeps out numbers so small that the processor slows down for them.
            liking = np.exp(np.maximum(reduced / -blur, -40))
            by_need: NDArray[Any] = np.ones(len(counts), np.float32)
            for _ in range(ROUNDS):
                by_unit = 1 / (by_need @ liking)
                by_need = counts / (liking @ by_unit)
            rise = blur * np.log(by_unit)
            reduced -= blur * np.log(by_need)[:, None] + rise
            prices += rise
    # Whole numbers, so that the solver's sums stay exact.
    return np.nan_to_num(prices, posinf=0, neginf=0).round()
