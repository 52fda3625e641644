"""Estimates a price for each unit with Sinkhorn scaling, to speed up the solver.

When every column is used, subtracting a price from each column cannot change which assignment is
best. Good prices only help the exact solver find that assignment several times faster.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

# The smoothing of each pass, in minutes, from coarse to fine. It sets how much more than its
# cheapest choice a need still considers.
SMOOTHING_MINUTES = (400, 130, 45, 15, 5)
ROUNDS = 30


def estimate_prices(cost: NDArray[np.float64], wanted: NDArray[np.int64]) -> NDArray[np.float64]:
    reduced, prices = cost.astype(np.float32), np.zeros(cost.shape[1])
    counts = wanted.astype(np.float32)
    with np.errstate(all="ignore"):
        for blur in SMOOTHING_MINUTES:
            # The lower limit avoids subnormal numbers, which are very slow for the processor.
            affinity = np.exp(np.maximum(reduced / -blur, -40))
            by_need: NDArray[Any] = np.ones(len(counts), np.float32)
            for _ in range(ROUNDS):
                by_unit = 1 / (by_need @ affinity)
                by_need = counts / (affinity @ by_unit)
            rise = blur * np.log(by_unit)
            reduced -= blur * np.log(by_need)[:, None] + rise
            prices += rise
    # Round to whole numbers, so that the solver's sums stay exact.
    return np.nan_to_num(prices, posinf=0, neginf=0).round()
