"""Each fault once, and proof that the checker would notice a loss."""

import sys
from copy import deepcopy

import pytest

from bench.drills.checker import faults_in
from bench.drills.faults import CLUSTER_FAULTS, drill_cluster, drill_embedded
from bench.drills.installation import Installation
from bench.services import PostgreSQL, Redis, are_installed
from bench.waiting import until

starts_services = pytest.mark.skipif(
    not are_installed(), reason="the drill starts a PostgreSQL and a Redis, which are not installed"
)


@starts_services
@pytest.mark.slow
def test_beat_waits_for_a_database_that_is_away_when_it_starts(tmp_path):
    log = tmp_path / "drill.log"
    with (
        PostgreSQL() as postgresql,
        Redis() as redis,
        Installation(str(tmp_path), DATABASE_URL=postgresql.url, REDIS_URL=redis.url) as cluster,
    ):
        postgresql.crash()
        cluster.start("beat", "beat")
        until(lambda: "database" in log.read_text(), "beat to miss the database")
        postgresql.start()
        until(lambda: "is starting" in log.read_text(), "beat to start")
        assert cluster.processes["beat"].poll() is None


@starts_services
@pytest.mark.slow
def test_a_cluster_loses_nothing_to_any_fault(tmp_path):
    seen = drill_cluster(str(tmp_path), CLUSTER_FAULTS, seconds=1)
    assert faults_in(seen) == []
    assert seen.refusals
    assert seen.broken_requests


@pytest.fixture(scope="module")
def seen(tmp_path_factory):
    if sys.platform != "linux":
        pytest.skip("the drill fills the disk in a way that only Linux offers")
    return drill_embedded(str(tmp_path_factory.mktemp("drill")), seconds=1)


@pytest.mark.slow
def test_an_embedded_server_loses_nothing_to_a_full_disk_or_a_kill(seen):
    assert faults_in(seen) == []
    assert {status for status, _ in seen.refusals} == {503}


def heard(seen):
    return seen.listeners["alder 0"].events


def passed(seen):
    return next(each for each in seen.journal if each["type"] == "deadline.passed")


PLANTED = {
    "is stored 0 times": lambda seen: seen.entries.pop(),
    "is stored 2 times": lambda seen: seen.entries.append(seen.entries[0]),
    "never acknowledged to a client": lambda seen: seen.acknowledged.popitem(),
    "missed 1 events": lambda seen: heard(seen).pop(1),
    "an event twice": lambda seen: heard(seen).insert(0, heard(seen)[0]),
    "out of order": lambda seen: heard(seen).reverse(),
    "may not see": lambda seen: heard(seen).append(seen.listeners["birch 0"].events[-1]),
    "differs from": lambda seen: heard(seen)[0].update(summary="Other"),
    "deadline.passed came 0 times": lambda seen: seen.journal.remove(passed(seen)),
    "deadline.passed came 2 times": lambda seen: seen.journal.append(passed(seen)),
    "never got through": lambda seen: seen.abandoned.append("0.1"),
    "no write was acknowledged": lambda seen: seen.acknowledged.clear(),
    "expected no events": lambda seen: seen.listeners["alder 0"].permitted.clear(),
    "no deadline passed": lambda seen: seen.journal.clear(),
    "a write got 500": lambda seen: seen.refusals.append((500, None)),
    "Retry-After None": lambda seen: seen.refusals.append((503, None)),
    "verify failed": lambda seen: setattr(seen, "verify_error", "event 3 is missing"),
}


@pytest.mark.parametrize("fault", PLANTED)
@pytest.mark.slow
def test_the_checker_catches_what_is_planted(seen, fault):
    PLANTED[fault](spoilt := deepcopy(seen))
    assert any(fault in each for each in faults_in(spoilt))


@pytest.mark.slow
def test_the_checker_catches_a_deadline_that_was_never_set(seen):
    spoilt, about = deepcopy(seen), passed(seen)["data"]["about"]
    spoilt.journal = [
        each
        for each in seen.journal
        if not (each["type"].startswith("deadline.") and each["data"]["about"] == about)
    ]
    assert any("deadline.passed came 0 times" in each for each in faults_in(spoilt))
