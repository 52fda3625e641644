import csv
import io
import json

import openpyxl
import pytest
from django.core.management import CommandError
from django.db import transaction
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from lxml import etree

from config.api import ROUTES
from core.tables.limits import Limits
from tests.support.client import box
from tests.support.importing import counts, load
from tests.support.one_of_each import create_one_of_each

pytestmark = pytest.mark.slow

FORMULAS = ["=1+1", "+1", "-1", "@SUM(A1)", "'=1", '="007"', "a;=1", "<r><t>x</t></r>", 'a" ,b']


def rows_of(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"), newline="")))


def export(caller, route, file_format, query=""):
    reply = caller.send("GET", f"{route}/?format={file_format}&{query}")
    assert reply.status_code == 200, reply.text
    assert reply["Content-Disposition"] == f'attachment; filename="{route}.{file_format}"'
    return reply.content


def test_every_list_comes_as_csv_and_xlsx_with_what_the_api_gives(cast):
    create_one_of_each(cast)
    for route in ROUTES.keys() - {"picture", "places", "search", "street-loads", "travel"}:
        reader = cast.commander if route == "claims" else cast.admin
        listed, rows = reader.all(f"{route}/"), rows_of(export(reader, route, "csv"))
        first = next(iter(listed[0]))
        assert [row[first] for row in rows] == [str(each[first]) for each in listed], route
        assert listed[0].keys() <= rows[0].keys(), route
        sheet = openpyxl.load_workbook(io.BytesIO(export(reader, route, "xlsx"))).active
        assert (sheet.max_row, [c.value for c in sheet[1]]) == (len(rows) + 1, list(rows[0]))


def test_a_file_is_filtered_like_its_list_and_names_only_what_may_be_seen(cast, monkeypatch):
    cast.add("check-ins", name="Engine 1", kind="engine")
    cast.add("check-ins", person=cast.outsider.person)
    [engine] = rows_of(export(cast.member, "check-ins", "csv", "kind=engine"))
    assert (engine["incident_name"], engine["agency_code"]) == ("Ridge", "ALDER")
    [lent] = rows_of(export(cast.member, "check-ins", "csv", "kind=overhead"))
    assert (lent["person"], lent["person_name"]) == (cast.outsider.person, "")

    assert cast.member.send("GET", "check-ins/?format=kml").json()["field"] == "format"
    monkeypatch.setattr("core.exports.table.Limits", lambda: Limits(rows=1))
    assert cast.member.send("GET", "check-ins/?format=csv").status_code == 413


def test_no_text_becomes_a_formula(cast):
    for number, name in enumerate(FORMULAS):
        cast.admin.post("agencies/", name=name, code=f"F{number}")
    as_csv, as_xlsx = (export(cast.admin, "agencies", each) for each in ["csv", "xlsx"])
    assert [row["name"] for row in rows_of(as_csv) if row["name"][0] in "=+-@"] == []
    assert b'"a;=1"' in as_csv
    names = openpyxl.load_workbook(io.BytesIO(as_xlsx)).active["B"]
    assert {cell.data_type for cell in names} == {"s"}
    assert set(FORMULAS) <= {cell.value for cell in names}
    for content in (as_csv, as_xlsx):
        assert counts(load("agencies", content)) == (0, 0, len(FORMULAS) + 2, 0)


def test_incidents_and_facilities_on_a_map(cast):
    name = "Mill <b>&</b>\x07"
    cast.commander.post("incidents/", name=name, agency=cast.agency, latitude=40, longitude=-120)
    clockwise = box(0.1, 0.1, 0.2, 0.2)
    clockwise["coordinates"][0].reverse()
    cast.add("perimeters", geometry=clockwise)
    cast.add("elements", position="staging_manager", latitude=0.3, longitude=0.4)
    cast.add("elements", position="division_supervisor", name="A")

    as_geojson = export(cast.commander, "incidents", "geojson")
    assert [each["geometry"] for each in json.loads(as_geojson)["features"]] == [
        {"type": "Point", "coordinates": [-120, 40]},
        box(0.1, 0.1, 0.2, 0.2),
    ]
    assert counts(load("incidents", as_geojson)) == (0, 0, 2, 0)
    kml = etree.fromstring(export(cast.commander, "incidents", "kml"))
    point, area = kml.findall(".//{*}Placemark")
    assert (point.findtext("{*}name"), len(area.findall(".//{*}outerBoundaryIs"))) == (
        "Mill <b>&</b> ",
        1,
    )
    facilities = etree.fromstring(export(cast.commander, "elements", "kml", "level=facility"))
    assert [each.text for each in facilities.iterfind(".//{*}coordinates")] == ["0.4,0.3"]
    assert counts(load("jurisdictions", export(cast.admin, "jurisdictions", "geojson")))[2] == 1


def test_the_command_writes_a_list_and_overwrites_nothing(cast, macs, tmp_path):
    cast.add("check-ins", name="Engine 1", kind="engine")
    cast.add("check-ins", name="Boat 1", kind="boat")
    file = tmp_path / "units.csv"
    macs("export", "check-ins", file, "--incident=ridge", "--filter=kind=boat")
    assert file.read_bytes() == export(cast.admin, "check-ins", "csv", "kind=boat")
    for cause, arguments in {
        "exists": ["agencies", file],
        "Choose from: check-ins": ["checkins"],
        ", not kml": ["people", tmp_path / "people.kml"],
        "no filter colour": ["people", "--filter=colour=red"],
        "do not belong to an incident": ["people", "--incident=Ridge"],
        "No incidents are named": ["archive", "--incident=Mill"],
    }.items():
        with pytest.raises(CommandError, match=cause):
            macs("export", *arguments)
    assert list(tmp_path.iterdir()) == [file]


PIECES = [
    *FORMULAS,
    *"=+-@'\",;|\\",
    "é",
    "火",
    "🔥",
    "007",
    "1e5",
    "TRUE",
    "_x0041_",
    "N/A",
    "Oak",
]
WORDS = st.lists(st.sampled_from(PIECES), min_size=1, max_size=3)
TEXT = st.builds(str.join, st.sampled_from(["", " "]), WORDS)
PLACE = st.fixed_dictionaries({"latitude": st.floats(2, 89), "longitude": st.floats(-179, -2)})
KEPT = {
    "jurisdictions": ["name", "code", "kind"],
    "agencies": ["name", "code", "kind", "state"],
    "people": ["id", "name", "rank", "phone", "external_id", "is_active"],
    "resources": ["name", "kind", "type", "personnel", "latitude", "longitude", "is_in_service"],
    "incidents": ["id", "name", "location", "description", "latitude", "nature", "started_at"],
    "check-ins": ["incident", "name", "kind", "leader", "contact", "status", "checked_in_at"],
}


def enter_records(admin, draw):
    def text():
        return draw(TEXT)

    admin.post("jurisdictions/", name=text(), code="1234", kind="city")
    agency = admin.post(
        "agencies/", name=text(), code=text()[:40].strip(), state=text()[:40].strip()
    )["id"]
    namesake = {"agency": agency, "name": text()}
    for _ in range(2):
        admin.post("people/", **namesake, rank=text(), phone=text())
    person = admin.post("people/", agency=agency, name="Ada", external_id=text())["id"]
    unit = {"kind": "hand_crew", "type": 2, "personnel": 0, "is_in_service": draw(st.booleans())}
    admin.post("resources/", agency=agency, name=f"Crew {text()}", **unit, **draw(PLACE))
    said = {"name": text(), "location": text(), "description": f"{text()}\n\n{text()}"}
    nature = draw(st.sampled_from(["actual", "exercise"]))
    fire = admin.post("incidents/", agency=agency, nature=nature, **said, **draw(PLACE))["id"]
    left = admin.post("check-ins/", incident=fire, name=text(), leader=text(), contact=text())
    admin.post(f"check-ins/{left['id']}/release/")
    admin.post("check-ins/", incident=fire, name=left["name"], crew=["Bo", "Cy"])
    admin.post("check-ins/", incident=fire, person=person)
    admin.post(f"incidents/{fire}/order-resource/", name="Awaited 1")


@pytest.mark.parametrize("file_format", ["csv", "xlsx"])
@settings(
    max_examples=8,
    derandomize=True,
    deadline=None,
    phases=[Phase.generate],
    suppress_health_check=list(HealthCheck),
)
@given(data=st.data())
def test_what_is_exported_imports_unchanged_here_or_elsewhere(cast, file_format, data):
    def stored():
        return {
            kind: sorted(
                repr([each[name] for name in fields]) for each in cast.admin.all(f"{kind}/")
            )
            for kind, fields in KEPT.items()
        }

    with transaction.atomic():
        enter_records(cast.admin, data.draw)
        entered, files = stored(), {kind: export(cast.admin, kind, file_format) for kind in KEPT}
        for kind, content in files.items():
            assert counts(load(kind, content)) == (0, 0, len(entered[kind]), 0), kind
        transaction.set_rollback(True)
    with transaction.atomic():
        for kind, content in files.items():
            load(kind, content)
        assert stored() == entered
        transaction.set_rollback(True)
