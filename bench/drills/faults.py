"""Each fault is injected, left in place for a while, and then repaired."""

import resource
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

import psycopg

from bench.drills.checker import DrillLog
from bench.drills.installation import Installation
from bench.drills.traffic import Traffic
from bench.services import PostgreSQL, Redis
from bench.waiting import until

WAITING_WORKER = """
    SELECT application_name FROM pg_stat_activity
    WHERE wait_event_type = 'Lock' AND application_name LIKE 'worker%'
        AND query LIKE '%core_deadline%'
"""


@dataclass(frozen=True)
class Cluster:
    installation: Installation
    traffic: Traffic
    postgresql: PostgreSQL
    redis: Redis
    seconds: float


def kill_a_web_process(cluster: Cluster) -> None:
    cluster.installation.kill("web 1")
    cluster.traffic.wait_for_writes()
    cluster.installation.start("web 1")


def kill_a_worker_in_mid_task(cluster: Cluster) -> None:
    """Lock the due rows, so that the worker is certain to be mid-transaction when it is killed."""
    url = cluster.postgresql.url
    with psycopg.connect(url) as holder, psycopg.connect(url, autocommit=True) as watcher:
        pending = "SELECT 1 FROM core_deadline WHERE status = 'pending' FOR UPDATE SKIP LOCKED"
        until(lambda: holder.execute(pending).fetchall(), "a deadline to be set")
        [name] = until(lambda: watcher.execute(WAITING_WORKER).fetchone(), "a worker to take it")
        cluster.installation.kill(name)
    cluster.installation.start(name)


def kill_beat(cluster: Cluster) -> None:
    cluster.installation.kill("beat")
    time.sleep(cluster.seconds)
    cluster.installation.start("beat")


def stop_and_empty_redis(cluster: Cluster) -> None:
    cluster.redis.kill()
    cluster.traffic.wait_for_writes()
    time.sleep(cluster.seconds)
    cluster.redis.start()


def crash_postgresql(cluster: Cluster) -> None:
    cluster.postgresql.crash()
    cluster.traffic.wait_for_refusal()
    cluster.postgresql.start()


def stall_a_reader(cluster: Cluster) -> None:
    cluster.traffic.reading.clear()
    cluster.traffic.wait_for_writes(int(40 * cluster.seconds))
    cluster.traffic.reading.set()


CLUSTER_FAULTS = [
    kill_a_web_process,
    kill_a_worker_in_mid_task,
    kill_beat,
    stop_and_empty_redis,
    crash_postgresql,
    stall_a_reader,
]


def drill_cluster(
    folder: str, faults: Sequence[Callable[[Cluster], None]], seconds: float
) -> DrillLog:
    with (
        PostgreSQL() as postgresql,
        Redis() as redis,
        Installation(folder, DATABASE_URL=postgresql.url, REDIS_URL=redis.url) as installation,
    ):
        traffic = Traffic(installation)
        for number in (1, 2):
            installation.serve(f"web {number}")
            installation.start(f"worker {number}", "worker")
        installation.start("beat", "beat")
        installation.wait_until_ready()
        with traffic:
            for fault in faults:
                time.sleep(seconds)
                fault(Cluster(installation, traffic, postgresql, redis, seconds))
                installation.wait_until_ready()
                traffic.wait_for_writes()
        return traffic.seen


def drill_embedded(folder: str, seconds: float) -> DrillLog:
    with Installation(folder) as installation:
        traffic = Traffic(installation)
        installation.serve("server")
        installation.wait_until_ready()
        with traffic:
            traffic.wait_for_writes()
            _fill_the_disk(installation, traffic, seconds)
            traffic.wait_for_writes()
            installation.kill("server")
            installation.start("server")
            traffic.wait_for_writes()
        return traffic.seen


def _fill_the_disk(installation: Installation, traffic: Traffic, seconds: float) -> None:
    """Simulate a full disk with a file size limit, which unlike a real disk does not need root."""
    pid, store = installation.processes["server"].pid, Path(installation.folder, "macs.sqlite3-wal")
    usual = resource.prlimit(pid, resource.RLIMIT_FSIZE)
    resource.prlimit(pid, resource.RLIMIT_FSIZE, (store.stat().st_size // 2, usual[1]))
    traffic.wait_for_refusal()
    time.sleep(seconds)
    resource.prlimit(pid, resource.RLIMIT_FSIZE, usual)
