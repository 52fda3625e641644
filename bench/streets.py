"""Time `macs import streets` on a whole county, maydays during a load, and the county's tiles."""

import os
import subprocess
import time
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import httpx
from shapely import Point

from agencies.streets.basemap.frame import to_world
from agencies.streets.basemap.tiles import tile
from agencies.streets.maps import static_map
from bench.county_streets import position, write_county
from bench.report import measured
from bench.server import MACS, macs, serving


def run() -> bool:
    with TemporaryDirectory(prefix="macs-bench-") as folder:
        road_nodes = write_county(path := Path(folder, "county.osm.pbf"))
        print(f"\nA county of {road_nodes:,} road nodes, in {path.stat().st_size / 2**20:.0f} MB")
        return all([_load(path), _draw(), _maydays_during_a_load(path, folder)])


def _load(path: Path) -> bool:
    began = time.perf_counter()
    loading = subprocess.Popen([MACS, "import", "streets", path], stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(loading.pid, 0)
    seconds = time.perf_counter() - began
    loading.wait()
    if status:
        raise RuntimeError("The county did not load.")
    return measured("Loading it", seconds, "s", at_most=120) & measured(
        "Peak memory", usage.ru_maxrss / 1024, "MB", at_most=1000
    )


def _draw() -> bool:
    middle, times, sizes = to_world(Point(position(100, 100))), [], []
    for z in range(8, 18):
        began = time.perf_counter()
        content, _ = tile("light", z, int(middle.x * 2**z), int(middle.y * 2**z), for_public=False)
        times.append(1000 * (time.perf_counter() - began))
        sizes.append(len(content) / 1000)
    began = time.perf_counter()
    static_map()
    whole = 1000 * (time.perf_counter() - began)
    usual = f"median {median(times):.0f} ms"
    return (
        measured(
            "The slowest tile, drawn for the first time",
            max(times),
            "ms",
            at_most=1000,
            beside=usual,
        )
        & measured("The largest tile, compressed", max(sizes), "kB", at_most=150)
        & measured("A picture of the whole county", whole, "ms", at_most=1000)
    )


def _maydays_during_a_load(path: Path, folder: str) -> bool:
    macs("user", "add", "clerk", "--admin", folder=folder)
    headers = {"Authorization": f"Bearer {macs('token', 'clerk', folder=folder)}"}
    with (
        serving(folder) as server,
        httpx.Client(
            base_url=f"http://{server.host}/api/v1/", headers=headers, trust_env=False, timeout=30
        ) as api,
    ):
        agency = api.post("agencies/", json={"name": "Bench Fire", "code": "B"}).json()["id"]
        fire = api.post("incidents/", json={"name": "Ridge", "agency": agency}).json()["id"]
        load = api.post("street-loads/", files={"file": (path.name, path.read_bytes())}).json()
        waits = []
        while load["status"] in ("waiting", "loading"):
            mayday = api.post("emergencies/", json={"incident": fire, "kind": "mayday"})
            waits.append(1000 * mayday.raise_for_status().elapsed.total_seconds())
            time.sleep(0.2)
            load = api.get(f"street-loads/{load['id']}/").json()
    if load["status"] != "loaded":
        raise RuntimeError(f"The upload did not load: {load['problem']}")
    usual = f"median {median(waits):.0f} ms of {len(waits)}"
    return measured("The slowest mayday during a load", max(waits), "ms", at_most=500, beside=usual)
