"""Explains in plain words why a unit is recommended, and why a need is not met."""

from collections.abc import Sequence
from math import isnan

import numpy as np

from agencies.inventory.models import format_count
from agencies.inventory.travel import KM_PER_MILE, Basis, miles_text, pace_of
from areacommand.allocation.optimizer.market import Market
from core.times import local_text
from core.wording import listed

PLURALS = {"is": "are", "has": "have", "goes": "go", "stays": "stay"}


def explain_assignment(market: Market, row: int, column: int, *, is_delayed: bool) -> str:
    need, unit = market.needs[row], market.units[column]
    incident, km = need.request.receiving_incident, market.km[row, column]
    minutes, zone = market.minutes[row, column], incident.time_zone
    pace = pace_of(market.kind)
    standing = f"priority {need.priority}" if need.priority else "not ranked"
    if (row, column) in market.given:
        travel_text = f"is {minutes} minutes away, as you entered"
    elif unit.is_at_base:
        travel_text = f"comes from the base, which is assumed to be {minutes} minutes away"
    elif isnan(km):
        travel_text = f"is assumed to be {minutes} minutes away, because a location is missing"
    elif market.is_cut_off[row, column]:
        return (
            f"{incident} is {standing}. It is cut off from {unit.name}: no open road leads there, "
            f"and no unit that has one is left to send. The estimate of {minutes} minutes, for "
            f"{miles_text(km)} in a straight line, holds only if a way is found."
        )
    elif market.basis[row, column] == Basis.ROAD:
        travel_text = (
            f"is {miles_text(km)} away by road: about {minutes} minutes, "
            f"including {pace.minutes_to_start} minutes to get underway"
        )
    else:
        miles, mph = round(km / KM_PER_MILE), round(pace.km_per_hour / KM_PER_MILE)
        distance = "1 mile" if miles == 1 else f"{miles:,} miles"
        travel_text = (
            f"is {distance} away in a straight line: about {minutes} minutes at {mph} mph, "
            f"including {pace.minutes_to_start} minutes to get underway"
        )
        if market.used_streets:
            unknown = "its station is unknown"
            why = unknown if unit.is_point_guessed else "the loaded streets do not cover the trip"
            travel_text += f". This is an estimate, because {why}"
    start = ""
    if is_delayed:
        after = "released and rested" if unit.leaving else "ready" if unit.is_at_base else "rested"
        start = f" It will be {after} on {local_text(unit.ready_at, zone)}."
    timing = ""
    if needed_by := need.request.needed_by:
        late_by = (market.arrives_at(row, column) - needed_by).total_seconds() / 60
        timing = " It will arrive on time."
        if market.is_late[row, column]:
            timing = (
                f" It will be {max(late_by, 1):,.0f} minutes late, and no other plan gets more "
                "units there on time."
            )
    return f"{incident} is {standing}. {unit.name} {travel_text}.{start}{timing}"


class Shortfalls:
    def __init__(self, market: Market, pairs: Sequence[tuple[int, int]]) -> None:
        self.market = market
        self.sent_to = np.full(len(market.units), -1)
        for row, column in pairs:
            self.sent_to[column] = row

    def explain(self, row: int) -> str:
        """Explain why each other unit of this kind was not assigned to the request."""
        market = self.market
        left = self.sent_to != row
        if not (others := int(left.sum())):
            which = "No other" if len(left) else "No"
            return f"{which} {format_count(1, market.kind).removeprefix('1 ')} is in any inventory."
        causes = {}
        for why, stops in market.obstacles.items():
            stopped = left & stops[min(row, len(stops) - 1)]
            causes[why], left = int(stopped.sum()), left & ~stopped
        sent = left & (self.sent_to >= 0)
        rivals = np.unique(self.sent_to[sent])
        names = dict.fromkeys(market.requests[each].receiving_incident.name for each in rivals[:20])
        whom = listed(names, 3) if len(rivals) <= 20 else "other requests"
        causes[f"goes to {whom}, at the same or a higher priority"] = int(sent.sum())
        causes["stays at home for coverage"] = int((left & ~sent).sum())
        account = "; ".join(_count(number, why) for why, number in causes.items() if number)
        other = format_count(others, market.kind).replace(
            " ", " other " if others < len(left) else " ", 1
        )
        return f"Of {other}: {account}."


def _count(number: int, why: str) -> str:
    verb, _, rest = why.partition(" ")
    return f"{number:,} {verb if number == 1 else PLURALS[verb]} {rest}"
