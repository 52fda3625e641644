"""What every import does, whatever its kind: preview, errors, rights and the journal."""

import json
from hashlib import sha256

import pytest
from django.core.management import CommandError

from agencies.directory.importing import AgencyImporter
from agencies.directory.models import Agency
from core.imports.kinds import IMPORTERS
from core.journal.queries import read_cursor
from core.problems import Invalid
from tests.support.importing import attempt, counts, load, places, upload

pytestmark = pytest.mark.django_db

FLAWED = "Title,Agency code\nOak Fire,OAK\n,ELM\n"


def test_a_file_with_errors_changes_nothing_unless_they_are_skipped(macs, tmp_path):
    (path := tmp_path / "agencies.csv").write_text(FLAWED)
    command = ["import", "agencies", path, "--json", "--map=name=Title"]
    with pytest.raises(CommandError, match="Nothing was imported"):
        macs(*command)
    [error] = json.loads(macs.printed.getvalue())["errors"]
    assert (error["row"], error["column"], read_cursor()) == (3, "Title", 0)

    report = json.loads(macs(*command, "--skip-errors"))
    assert (report["created"], report["rejected"], report["applied"]) == (1, 1, True)
    assert Agency.objects.get().code == "OAK"


def test_a_missing_column_is_one_error_that_skipping_does_not_pass():
    report = attempt("agencies", FLAWED, skip_errors=True)
    assert (places(report.errors), report.applied) == ([(None, "name")], False)
    assert "--map name=COLUMN" in report.errors[0].cause
    assert report.unused_columns == ["Title"]
    with pytest.raises(Invalid, match=r"no field “colour”\. Choose from: name"):
        attempt("agencies", FLAWED, columns={"colour": "Title"})


def test_a_preview_says_what_each_row_would_do_and_does_none_of_it(cast):
    before = read_cursor()
    rows = "Agency Name,Code,ST\nAlder Fire District,alder,CO\nBirch Fire,BIRCH,\nOak Fire,OAK,\n"
    report = load("agencies", rows, dry_run=True)
    assert (counts(report), report.applied, read_cursor()) == ((1, 1, 1, 0), False, before)
    assert list(map(str, report.changes)) == [
        "file, row 2: update Alder Fire; Agency Name: “Alder Fire” to “Alder Fire District”; "
        "ST: “CO”",
        "file, row 4: create Oak Fire",
    ]
    assert [each.cause for each in report.warnings] == [
        "“Alder Fire District” replaces “Alder Fire”."
    ]


def test_an_import_is_journaled_with_its_progress_and_a_repeat_is_not(cast, client, monkeypatch):
    monkeypatch.setattr("core.imports.storing.PROGRESS_SECONDS", 0)
    rows = "name,code\n" + "".join(f"Fire {n},F{n}\n" for n in range(40))
    report = upload(client, cast.admin, "agencies", rows).json()
    events = cast.admin.all(f"events/?subject={report['id']}")
    verbs = [each["type"].removeprefix("import.") for each in events]
    assert (verbs[0], set(verbs[1:-1]), verbs[-1]) == ("started", {"progressed"}, "finished")
    run = cast.admin.get(f"imports/{report['id']}/")
    assert (run["created"], run["files"][0]["sha256"]) == (40, sha256(rows.encode()).hexdigest())
    assert cast.outsider.all("imports/") == []

    before = read_cursor()
    again = upload(client, cast.admin, "agencies", rows).json()
    assert (again["unchanged"], again["id"], read_cursor()) == (40, None, before)


def test_the_api_refuses_errors_with_the_report_and_takes_the_hints(cast, client):
    refused = upload(client, cast.admin, "agencies", FLAWED, map=["name=Title"])
    assert (refused.status_code, refused.json()["report"]["rejected"]) == (400, 1)
    asked = {"map": ["name=Title"], "set": ["state=CO"], "skip_errors": "true"}
    replies = [
        upload(client, cast.admin, "agencies", FLAWED, {"Idempotency-Key": "once"}, **asked).json()
        for _ in range(2)
    ]
    assert replies[0] == replies[1]
    assert Agency.objects.get(code="OAK").state == "CO"
    assert "is empty" in upload(client, cast.admin, "agencies", "").json()["detail"]


def test_only_those_who_keep_a_record_import_into_it(cast, client):
    assert upload(client, cast.outsider, "agencies", "name,code\nOak,OAK").status_code == 403
    assert upload(client, cast.member, "people", "name,agency\nAda,Alder").status_code == 403
    report = attempt("people", "name,agency\nAda,Birch\nBo,Alder\n", by=cast.outsider)
    assert [(each.row, each.cause) for each in report.errors] == [
        (3, "You do not have permission to edit the records of Alder Fire.")
    ]
    report = attempt("check-ins", "unit,incident\nE1,Ridge\n", by=cast.commander, dry_run=True)
    assert counts(report) == (1, 0, 0, 0)
    cast.outsider.post("incidents/", name="Other", agency=cast.other_agency)
    report = attempt("check-ins", "unit,incident\nE1,Ridge\n", by=cast.outsider)
    assert report.errors[0].cause == "No incident has the name or number “Ridge”."


@pytest.mark.django_db(transaction=True)
def test_a_row_that_someone_else_rules_out_meanwhile_costs_only_itself(monkeypatch):
    load("agencies", "name,code\nElm Fire,ELM\n")
    # As if it had been added after the rows were checked.
    monkeypatch.setattr(AgencyImporter, "stored", {})
    report = attempt("agencies", "name,code\nOak Fire,OAK\nOther Elm,ELM\nYew Fire,YEW\n")
    assert (counts(report), places(report.errors)) == ((2, 0, 0, 1), [(3, "code")])
    assert Agency.objects.count() == 3


EXAMPLES = {
    "jurisdictions": "Oak City,OAK,city,ALD,America/Denver",
    "agencies": "Oak Fire,OAK,local,CO,America/Denver",
    "people": "ALDER,Ada Vale,0042,Captain,officer,555-0100,ada@example.org,yes",
    "resources": "Alder Fire,Engine 5,engine,3,4,40.1,-105.2,yes",
    "stock": "Alder Fire,Cots,300,each,Depot",
    "resource-types": "Pump Team,7-1,Team,Public Works,It pumps,Type I",
    "equipment-rates": "9001.1,Pump,Trailer,6 in,to 60,With hose,Hour,$31.50,2025-07-01",
    "incidents": "Mill,M-1,flood,ALDER,ALD,Mill Road,40.1,-105.2,2025-01-31 0600,,"
    "2025-01-31 1800,12,50,30,exercise,America/Denver",
    "check-ins": "Ridge,BIRCH,Engine 5,engine,3,4,Ada Vale,Tac 1,Gate,E-12,2025-01-31 0600,",
    "board-rows": "Sandbag site",
    "shelters": "High School",
    "damage": "12 Mill Road",
}


# A zone needs a shape, which a table does not have.
TABLES = [kind for kind, each in IMPORTERS.items() if each.columns and kind != "evacuation-zones"]


@pytest.mark.parametrize("kind", TABLES)
def test_a_file_that_follows_the_template_imports(kind, cast, macs):
    if kind == "board-rows":
        cast.admin.post("boards/", scope=cast.incident, name="Sites")
    elif kind in {"shelters", "damage"}:
        cast.admin.post("eocs/", name="Alder EOC", jurisdictions=[cast.county])
    cast.admin.patch(f"incidents/{cast.incident}/", started_at="2025-01-31T00:00:00Z")
    template = cast.admin.send("GET", f"imports/template/?kind={kind}").content
    assert template.decode("utf-8-sig").strip() == macs("import", kind, "--template").strip()
    workbook = cast.admin.send("GET", f"imports/template/?kind={kind}&format=xlsx").content
    assert counts(load(kind, workbook)) == (0, 0, 0, 0)
    filled = template + EXAMPLES[kind].encode()
    report = load(kind, filled)
    assert (counts(report), report.warnings, report.unused_columns) == ((1, 0, 0, 0), [], [])
    assert counts(load(kind, filled)) == (0, 0, 1, 0)
