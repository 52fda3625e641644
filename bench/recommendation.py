"""Time the recommendation for 5,000 resources and 1,000 requests, and compare nearest-first."""

from collections import Counter
from collections.abc import Callable, Sequence
from datetime import timedelta
from functools import partial
from random import Random
from statistics import median
from time import perf_counter

import numpy as np
from django.db import transaction
from django.test import Client
from django.utils import timezone

from agencies.directory.models import Agency
from agencies.inventory.models import Resource
from agencies.jurisdictions.models import Jurisdiction
from agencies.mutual_aid.models import Agreement, CoverageMinimum
from areacommand.allocation.optimizer.market import Need, open_markets
from areacommand.allocation.optimizer.needs import requests_in_order
from areacommand.allocation.optimizer.solver import Problem, solve
from core.accounts.models import Account
from incidents.base.incident.models import Incident
from incidents.logistics.requests.models import ResourceRequest
from mac.eoc.staffing.models import Eoc, EocPriority

RESOURCES, REQUESTS, INCIDENTS, AGENCIES, REGIONS = 5000, 1000, 100, 250, 6
TARGET_SECONDS, RUNS = 2, 5
MIXED = ["engine"] * 5 + ["hand_crew", "dozer", "water_tender", "helicopter", "strike_team"]
# Each case has its resource kinds and the maximum number of units per request.
CASES = {
    "six kinds, enough units": (MIXED, 3),
    "six kinds, too few units": (MIXED, 8),
    "one kind, enough units": (["engine"], 3),
    "one kind, too few units": (["engine"], 8),
}


def run() -> bool:
    print(f"{RESOURCES:,} resources, {REQUESTS:,} requests; median of {RUNS} requests over HTTP\n")
    slowest = 0.0
    for case, (kinds, most) in CASES.items():
        with transaction.atomic():
            random = Random(1)
            eoc = make_season(random, kinds, most, partial(_in_the_state, random))
            seconds = _time_route(eoc)
            print(f"{case}: {seconds:.2f} s (target {TARGET_SECONDS})")
            _compare(eoc)
            transaction.set_rollback(True)
        slowest = max(slowest, seconds)
    return slowest <= TARGET_SECONDS


def nearest_first(problem: Problem) -> list[tuple[int, int]]:
    """Fill the requests in priority order, each with the nearest eligible units."""
    is_free, pairs = np.ones(problem.eligible.shape[1], bool), []
    spare = [pool.spare for pool in problem.pools]
    pool_of = {unit: n for n, pool in enumerate(problem.pools) for unit in pool.units}
    for need in np.argsort(problem.rank, kind="stable"):
        able = np.flatnonzero(problem.eligible[need] & is_free)
        wanted = problem.wanted[need]
        for unit in able[problem.minutes[need, able].argsort(kind="stable")]:
            if wanted and (unit not in pool_of or spare[pool_of[unit]]):
                pairs.append((int(need), int(unit)))
                is_free[unit], wanted = False, wanted - 1
                if unit in pool_of:
                    spare[pool_of[unit]] -= 1
    return pairs


def _time_route(eoc: Eoc) -> float:
    client, times = Client(headers={"Host": "localhost"}), []
    client.force_login(Account.objects.create(username="bench", is_admin=True))
    for _ in range(RUNS):
        began = perf_counter()
        reply = client.get(f"/api/v1/eocs/{eoc.id}/recommendation/")
        times.append(perf_counter() - began)
        assert reply.json()["assignments"]
    return median(times)


def _compare(eoc: Eoc) -> None:
    needs = [Need(*each) for each in requests_in_order(eoc)]
    problems = [market.problem for market in open_markets(needs, {}, timezone.now())]
    wanted = sum(int(problem.wanted.sum()) for problem in problems)
    for name, method in [("nearest first", nearest_first), ("recommendation", solve)]:
        tally: Counter[str] = Counter()
        for problem in problems:
            for pair in method(problem):
                in_time, minutes = not problem.is_late[pair], int(problem.minutes[pair])
                tally.update(sent=1, in_time=int(in_time), minutes=minutes)
        print(
            f"  {name:15} {tally['sent']:,} of {wanted:,} sent, {tally['in_time']:,} in time, "
            f"{tally['minutes'] / tally['sent']:.0f} minutes of travel each"
        )


def _in_the_state(random: Random) -> dict[str, float]:
    """A fictional state of about 900 by 500 km."""
    return {"latitude": random.uniform(33, 41), "longitude": random.uniform(-122, -116.5)}


def make_season(
    random: Random,
    kinds: Sequence[str],
    most: int,
    place: Callable[[], dict[str, float]],
    spread: float = 0.2,
) -> Eoc:
    """Each agency's units are within `spread` degrees of it. Rows bypass the journal."""
    now = timezone.now()
    state = Jurisdiction.objects.create(name="State", code="S")
    regions = Jurisdiction.objects.bulk_create(
        Jurisdiction(name=f"Region {n}", code=f"R{n}", parent=state) for n in range(REGIONS)
    )
    agencies = Agency.objects.bulk_create(
        Agency(name=f"Agency {n}", code=f"A{n}") for n in range(AGENCIES)
    )
    homes = {agency: place() for agency in agencies}
    Agreement.objects.bulk_create(
        Agreement(agency=agency, jurisdiction=lent_to, started_at=now)
        for agency in agencies
        for lent_to in ([state] if random.random() < 0.5 else random.sample(regions, 2))
    )
    CoverageMinimum.objects.bulk_create(
        CoverageMinimum(agency=agency, kind="engine", units=3) for agency in agencies
    )
    Resource.objects.bulk_create(
        Resource(
            agency=(agency := random.choice(agencies)),
            name=f"Unit {n}",
            call_sign=str(n),
            kind=random.choice(kinds),
            type=random.randint(1, 3),
            rested_at=now + timedelta(hours=random.choice([0, 0, 0, 4, 8])),
            works_until=now + timedelta(days=random.randint(2, 14)),
            **{
                axis: value + random.uniform(-spread, spread)
                for axis, value in homes[agency].items()
            },
        )
        for n in range(RESOURCES)
    )
    eoc = Eoc.objects.create(name="State EOC")
    eoc.jurisdictions.add(state)
    fires = Incident.objects.bulk_create(
        Incident(number=str(n), name=f"Fire {n}", time_zone="UTC", started_at=now, **place())
        for n in range(INCIDENTS)
    )
    for priority, fire in enumerate(fires, start=1):
        fire.jurisdictions.add(random.choice(regions))
        EocPriority.objects.create(eoc=eoc, incident=fire, priority=priority)
    ResourceRequest.objects.bulk_create(
        ResourceRequest(
            incident=random.choice(fires),
            number=n,
            kind=random.choice(kinds),
            type=random.choice([None, 1, 2, 3]),
            quantity=random.randint(1, most),
            days=random.randint(1, 5),
            urgency=random.choice(ResourceRequest.Urgency.values),
            needed_by=now + timedelta(hours=random.uniform(1, 12)),
            requested_at=now,
            handled_by=str(eoc.ref),
        )
        for n in range(REQUESTS)
    )
    return eoc
