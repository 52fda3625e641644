import json
from io import StringIO

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command

from agencies.models import Agency, Boundary, Jurisdiction
from core.access.actor import COMMAND_LINE
from core.imports.actions import import_files
from incidents.models import Incident, SituationReport
from tests.services import shared_file

pytestmark = pytest.mark.django_db


def load(kind, content):
    content = content.encode() if isinstance(content, str) else content.read_bytes()
    report = import_files(actor=COMMAND_LINE, kind=kind, files=[("file", content)])
    assert report.errors == []
    return report


def test_a_file_with_errors_changes_nothing_and_says_where(tmp_path, monkeypatch):
    # The test's own transaction cannot hold the lock that migrating takes.
    monkeypatch.setattr("core.management.base.prepare_store", lambda: None)
    path, printed = tmp_path / "agencies.csv", StringIO()
    path.write_text("Title,Agency code\nAlder Fire,ALD\n,BIR\n")
    with pytest.raises(CommandError):
        call_command("import", "agencies", path, "--json", "--map=name=Title", stdout=printed)
    [error] = json.loads(printed.getvalue())["errors"]
    assert (error["row"], error["column"]) == (3, "Title")
    assert not Agency.objects.exists()


def test_only_an_administrator_imports(cast, client):
    upload = {"kind": "agencies", "file": SimpleUploadedFile("a.csv", b"Name,Code\nOak Fire,OAK\n")}
    headers = {"Authorization": f"Bearer {cast.outsider.token}"}
    assert client.post("/api/v1/imports/", upload, headers=headers).status_code == 403


def test_repeated_rows_are_one_incidents_history_in_its_local_time():
    load("jurisdictions", "FIPS,County\n6999,Alder County\n")
    rows = "Incident ID,Name,FIPS,As of,Acres\n"
    rows += 'a,Ridge,06999,2025-07-01 06:00,"1,200 acres"\na,Ridge,06999,2025-07-02 06:00,1500.5\n'
    assert (load("incidents", rows).created, load("incidents", rows).unchanged) == (1, 1)
    history = SituationReport.objects.order_by("as_of")
    assert [(each.as_of.hour, each.acres) for each in history] == [(13, 1200), (13, 1500.5)]


def test_census_counties_and_their_boundaries():
    assert (
        load("jurisdictions", shared_file("jurisdictions/national_county2020.txt")).created == 3235
    )
    california = load("jurisdictions", shared_file("jurisdictions/counties-california.geojson"))
    virginia = load("jurisdictions", shared_file("jurisdictions/counties-virginia.geojson"))
    assert (california.created, california.updated) == (0, 58)
    assert (virginia.created, virginia.updated, Boundary.objects.count()) == (1, 133, 192)
    bedford = Jurisdiction.objects.get(code="51515")
    assert (bedford.name, bedford.parent.name) == ("Bedford city", "Virginia")


def test_wfigs_daily_rows_and_perimeters():
    daily = shared_file("incidents/wfigs-california-daily-2025-01.csv")
    assert (load("incidents", daily).created, load("incidents", daily).unchanged) == (16, 16)
    assert SituationReport.objects.count() == 139
    day = SituationReport.objects.get(incident__name__iexact="Palisades", as_of__date="2025-01-12")
    assert (day.acres, day.percent_contained, day.personnel) == (23654, 11, 4720)

    perimeters = shared_file("incidents/wfigs-perimeters-2025-01-19-la-fires.geojson")
    assert any("repaired" in each.cause for each in load("incidents", perimeters).warnings)
    assert load("incidents", perimeters).unchanged == 5


def test_cal_fire_keeps_every_row():
    report = load("incidents", shared_file("incidents/calfire-mapdataall.csv"))
    assert (report.created, Incident.objects.filter(name="Creek Fire").count()) == (3468, 24)
    assert {"incident_latitude", "incident_date_created"} <= {w.column for w in report.warnings}
