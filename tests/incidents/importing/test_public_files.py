"""The known right answers for real public files. Those for alerts are in tests/mac."""

import pytest
from django.db.models import Count

from agencies.directory.models import Agency
from agencies.jurisdictions.models import Boundary, Jurisdiction
from incidents.base.incident.models import Incident
from incidents.operations.command.situation.models import SituationReport
from tests.services import shared_file
from tests.support.importing import counts, load

pytestmark = pytest.mark.django_db

PERIMETERS = "incidents/wfigs-perimeters-2025-01-19-la-fires.geojson"


@pytest.mark.slow
def test_census_counties_and_their_boundaries():
    counties = load("jurisdictions", shared_file("jurisdictions/national_county2020.txt"))
    assert counts(counties) == (3235, 0, 0, 0)
    assert Jurisdiction.objects.get(code="06037").name == "Los Angeles County"
    california = load("jurisdictions", shared_file("jurisdictions/counties-california.geojson"))
    virginia = load("jurisdictions", shared_file("jurisdictions/counties-virginia.geojson"))
    assert (california.created, california.updated) == (0, 58)
    assert (virginia.created, virginia.updated, Boundary.objects.count()) == (1, 133, 192)
    bedford = Jurisdiction.objects.get(code="51515")
    assert (bedford.name, bedford.parent.name) == ("Bedford city", "Virginia")
    names = set(bedford.parent.children.values_list("name", flat=True))
    for name in ["Fairfax", "Richmond", "Franklin", "Roanoke", "Bedford"]:
        assert {f"{name} County", f"{name} city"} <= names
    assert Boundary.objects.filter(geometry__type="MultiPolygon").exists()


@pytest.mark.slow
def test_nwcg_units_and_the_fires_that_name_them():
    units = shared_file("agencies/NWCG_UnitIDActive_20170109.csv")
    assert counts(load("agencies", units)) == (5867, 0, 0, 0)
    assert counts(load("agencies", units)) == (0, 0, 5867, 0)
    assert Agency.objects.values("name").annotate(n=Count("id")).filter(n__gt=1).exists()

    load("jurisdictions", shared_file("jurisdictions/counties-california.geojson"))
    fires = load("incidents", shared_file(PERIMETERS))
    assert fires.created == 5
    assert any("repaired" in each.cause for each in fires.warnings)
    assert load("incidents", shared_file(PERIMETERS)).unchanged == 5
    report = SituationReport.objects.get(incident__name__iexact="Palisades")
    palisades = report.incident
    assert (palisades.origin.code, palisades.agency.code) == ("06037", "USCALFD")
    assert (report.personnel, str(palisades.started_at.date())) == (5677, "2025-01-07")
    unified = SituationReport.objects.filter(is_unified_command=True)
    assert {each.incident.name.title() for each in unified} == {"Palisades", "Eaton", "Kenneth"}


def test_wfigs_daily_rows_are_each_incidents_history(cast):
    daily = shared_file("incidents/wfigs-california-daily-2025-01.csv")
    assert (load("incidents", daily).created, load("incidents", daily).unchanged) == (16, 16)
    assert SituationReport.objects.count() == 139
    picture = cast.admin.get("picture/?at=2025-01-12T06:05:00Z")["incidents"]
    [day] = (e["situation_report"] for e in picture if e["incident"]["name"].title() == "Palisades")
    assert day["as_of"].startswith("2025-01-12T06:04")
    assert (day["acres"], day["percent_contained"], day["personnel"]) == (23654, 11, 4720)


@pytest.mark.slow
def test_cal_fire_keeps_every_row():
    report = load("incidents", shared_file("incidents/calfire-mapdataall.csv"))
    assert (report.created, Incident.objects.filter(name="Creek Fire").count()) == (3468, 24)
    assert {"incident_latitude", "incident_date_created"} <= {w.column for w in report.warnings}
