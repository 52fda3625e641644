"""Time a damage board as large as the Palisades Fire's: its import, page, list and totals."""

import random
import time
from statistics import median

import orjson
from django.test import Client

from agencies.jurisdictions.actions import create_jurisdiction
from core.access.actor import COMMAND_LINE
from core.accounts.actions import create_account
from core.imports.actions import import_files
from mac.eoc.staffing.actions import create_eoc

INSPECTIONS = 11_988
TARGET_IMPORT_SECONDS, TARGET_READ_MS = 45, 300


def run() -> bool:
    ring = [[-119, 34], [-118, 34], [-118, 35], [-119, 35], [-119, 34]]
    boundary = {"type": "Polygon", "coordinates": [ring]}
    county = create_jurisdiction(actor=COMMAND_LINE, name="County", code="C", boundary=boundary)
    eoc = create_eoc(actor=COMMAND_LINE, name="County EOC", jurisdictions=[county])
    files, imports = [("inspections.geojson", _inspections())], []
    for label in ["Import", "The same file again"]:
        began = time.perf_counter()
        report = import_files(actor=COMMAND_LINE, kind="damage", files=files)
        imports.append(time.perf_counter() - began)
        print(f"{label:22}{imports[-1]:6.1f} s   {report.created:,} created")
        if report.created + report.unchanged != INSPECTIONS:
            raise RuntimeError("The import did not store every inspection.")

    browser, board = Client(HTTP_HOST="localhost"), eoc.boards.get(kind="damage").id
    browser.force_login(create_account(actor=COMMAND_LINE, username="manager", is_admin=True))
    reads = {
        "The board's page": f"/boards/{board}/",
        "A search of its rows": f"/boards/{board}/?part=boards/_rows&q=nowhere",
        "All of the boards": f"/eocs/{eoc.id}/boards/",
        "100 rows by API": f"/api/v1/board-rows/?board={board}&status=major",
        "Totals by API": f"/api/v1/boards/{board}/totals/",
        "Its map layer": "/picture/layers/?layer=damage&box=-119,34,-118,35",
    }
    slowest = max(_time(browser, label, address) for label, address in reads.items())
    return max(imports) <= TARGET_IMPORT_SECONDS and slowest <= TARGET_READ_MS


def _inspections() -> bytes:
    rng = random.Random(1)
    degrees = ["Destroyed (>50%)", "Major (26-50%)", "Affected (1-9%)", "No Damage"]
    features = [
        {
            "type": "Feature",
            "properties": {
                "GLOBALID": f"inspection-{number}",
                "DAMAGE": rng.choice(degrees),
                "STRUCTURETYPE": "Single Family Residence",
            },
            "geometry": {"type": "Point", "coordinates": [rng.random() - 119, rng.random() + 34]},
        }
        for number in range(INSPECTIONS)
    ]
    return orjson.dumps({"type": "FeatureCollection", "features": features})


def _time(browser: Client, label: str, address: str) -> float:
    times = []
    for _ in range(7):
        began = time.perf_counter()
        if browser.get(address).status_code != 200:
            raise RuntimeError(f"{address} did not open.")
        times.append(1000 * (time.perf_counter() - began))
    print(f"{label:22}{median(times):6.0f} ms")
    return median(times)
