"""Time searches, routes and the recommendation on a county of 500,000 road nodes."""

import subprocess
from collections.abc import Callable
from functools import partial
from pathlib import Path
from random import Random
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter, process_time
from typing import Any

from django.test import Client

from bench.county_streets import NAMES, STREETS, avenue_name, position, street_name, write_county
from bench.recommendation import MIXED, RESOURCES, make_season
from bench.report import measured
from bench.server import MACS
from core.accounts.models import Account

RUNS, SAMPLES, CLOSURES = 5, 40, 50
Timing = tuple[float, float]


def run() -> bool:
    random, client = Random(1), Client(headers={"Host": "localhost"})
    client.force_login(Account.objects.create(username="bench", is_admin=True))

    def get(route: str, **query: str) -> Any:
        reply = client.get(f"/api/v1/{route}", query)
        assert reply.status_code == 200, reply.content
        return reply.json()

    def close_a_road() -> None:
        row, column = random.randrange(STREETS), random.randrange(STREETS - 3)
        ends = [avenue_name(column), avenue_name(column + 3)]
        body = {"street": street_name(row), "points": ends}
        assert client.post("/api/v1/road-closures/", body, "application/json").status_code == 201

    def anywhere() -> dict[str, float]:
        longitude, latitude = position(*(random.uniform(1, STREETS - 2) for _ in range(2)))
        return {"latitude": latitude, "longitude": longitude}

    def search(text: str) -> None:
        assert get("places/", search=text)["results"], text

    def route() -> None:
        ends = {end: "{latitude},{longitude}".format(**anywhere()) for end in ("from", "to")}
        assert not get("travel/", **ends)["is_estimate"]

    eoc = make_season(random, MIXED, 3, anywhere, spread=0.002)
    recommend = partial(get, f"eocs/{eoc.id}/recommendation/")
    recommend()
    straight = _median([_timed(recommend) for _ in range(RUNS)])

    with TemporaryDirectory(prefix="macs-bench-") as folder:
        print(f"\nA county of {write_county(path := Path(folder, 'county.osm.pbf')):,} road nodes")
        subprocess.run([MACS, "import", "streets", path], check=True, capture_output=True)
    met = [
        _report("A process's first search", _timed(partial(search, street_name(1))), 5000),
        _report("A process's first route", _timed(route), 5000),
    ]
    for _ in range(CLOSURES):
        close_a_road()
    searches = [_timed(partial(search, each)) for _ in range(SAMPLES) for each in _texts(random)]
    met.append(_report("A search, 95th percentile", _slow(searches), 50))
    routes = [_timed(route) for _ in range(SAMPLES)]
    met.append(_report(f"A route with {CLOSURES} closures, 95th percentile", _slow(routes), 200))

    clock, cpu = straight
    print(f"{RESOURCES:,} resources with straight lines: {clock:,.0f} ms, {cpu:,.0f} ms of CPU")
    after_closing = []
    for _ in range(RUNS):
        close_a_road()
        after_closing.append(_timed(recommend))
    assert "road" in {each["travel_basis"] for each in recommend()["assignments"]}
    again = _median([_timed(recommend) for _ in range(RUNS)])
    met.append(_report("The same by road", again, 2 * straight[0]))
    met.append(_report("The first after a closure", _median(after_closing), 2 * straight[0]))
    return all(met)


def _texts(random: Random) -> list[str]:
    street, avenue = street_name(random.randrange(STREETS)), avenue_name(random.randrange(120))
    number = random.randrange(200, 20_000)
    return [
        f"{number} {street.replace('Street', 'St')}",
        f"{number} {street[:3]}",
        f"{street_name(random.randrange(120))} & {avenue}",
        f"{NAMES[40]} School",
        street[:2],
    ]


def _timed(work: Callable[[], object]) -> Timing:
    """Return milliseconds on the clock and of CPU, which differ on a busy machine."""
    clock, cpu = perf_counter(), process_time()
    work()
    return 1000 * (perf_counter() - clock), 1000 * (process_time() - cpu)


def _median(timings: list[Timing]) -> Timing:
    clock, cpu = map(median, zip(*timings, strict=True))
    return clock, cpu


def _slow(timings: list[Timing]) -> Timing:
    clock, cpu = (sorted(each)[len(each) * 95 // 100] for each in zip(*timings, strict=True))
    return clock, cpu


def _report(measure: str, timing: Timing, at_most: float) -> bool:
    return measured(measure, timing[0], "ms", at_most=at_most, beside=f"{timing[1]:,.0f} ms of CPU")
