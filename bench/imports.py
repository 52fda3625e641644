"""Time `macs import agencies` at 1 and 10 times the national list, and with a server running."""

import json
import os
import random
import subprocess
import time
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import httpx

from bench.server import MACS, macs, serving

NATIONAL_LIST = 5867
TARGET_SECONDS, TARGET_GROWTH, TARGET_MEGABYTES = 10, 12, 500


def run() -> bool:
    print("\nAgencies   Seconds   Peak MB")
    (small, _), (large, memory) = (_import_alone(NATIONAL_LIST * n) for n in (1, 10))
    print(f"Ten times as many take {large / small:.1f} times as long (target {TARGET_GROWTH})")
    _check_in_meanwhile()
    return small <= TARGET_SECONDS and large <= TARGET_GROWTH * small and memory <= TARGET_MEGABYTES


def _start_import(folder: str, count: int) -> subprocess.Popen[bytes]:
    """Start importing fictional units, with as many columns as the NWCG list."""
    rng, path = random.Random(count), Path(folder, "units.csv")
    lines = ["UnitId,GeographicArea,Gacc,WildlandRole,UnitType,Department,Parent,State,Code,Name"]
    for n in range(count):
        kind, name = rng.choice(["US Federal", "US State"]), rng.randrange(count)
        lines.append(f"US{n:06},NR,USMTNRC,Incident Host,{kind},DOI,,MT,{n},Ranger District {name}")
    path.write_text("\n".join(lines))
    command = [MACS, "import", "agencies", str(path), "--json"]
    with Path(folder, "report.json").open("wb") as report:
        environment = os.environ | {"MACS_DATA": folder}
        return subprocess.Popen(command, env=environment, stdout=report, stderr=subprocess.DEVNULL)


def _import_alone(count: int) -> tuple[float, float]:
    """Time the command from start to exit, on a database whose tables already exist."""
    with TemporaryDirectory(prefix="macs-bench-") as folder:
        macs("verify", folder=folder)
        importing, began = _start_import(folder, count), time.perf_counter()
        _, _, usage = os.wait4(importing.pid, 0)
        seconds, megabytes = time.perf_counter() - began, usage.ru_maxrss / 1024
        importing.wait()
        if json.loads(Path(folder, "report.json").read_text())["created"] != count:
            raise RuntimeError("The import did not store every agency.")
    print(f"{count:8,}{seconds:10.1f}{megabytes:10.0f}")
    return seconds, megabytes


def _check_in_meanwhile() -> None:
    with TemporaryDirectory(prefix="macs-bench-") as folder:
        macs("user", "add", "clerk", "--admin", folder=folder)
        headers = {"Authorization": f"Bearer {macs('token', 'clerk', folder=folder)}"}
        with (
            serving(folder) as server,
            httpx.Client(
                base_url=f"http://{server.host}/api/v1/", headers=headers, trust_env=False
            ) as api,
        ):
            agency = api.post("agencies/", json={"name": "Bench Fire", "code": "B"}).json()["id"]
            fire = api.post("incidents/", json={"name": "Ridge", "agency": agency}).json()["id"]
            importing, waits = _start_import(folder, NATIONAL_LIST), []
            while importing.poll() is None:
                unit = {"incident": fire, "name": f"Engine {len(waits)}"}
                waits.append(api.post("check-ins/", json=unit).raise_for_status().elapsed)
                time.sleep(0.1)
    times = [1000 * each.total_seconds() for each in waits]
    print(
        f"{len(times)} check-ins meanwhile: median {median(times):.0f} ms, worst {max(times):.0f}"
    )
