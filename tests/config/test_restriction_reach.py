"""A restriction reaches whatever was derived from the incident, on every read path."""

from io import BytesIO
from urllib.parse import quote
from zipfile import ZipFile

import pytest

from config.api import ROUTES
from console.urls import pages
from core.access.policy import Viewer
from core.accounts.models import Account
from core.archives.writing import write_archive
from core.journal.queries import read_cursor
from core.link_secrets import secret_for
from core.records import kinds_of
from core.stream.entries import missed_entries
from incidents.base.incident.models import Incident
from incidents.operations.resources.callouts.email import send_due_emails
from incidents.operations.resources.callouts.models import CallOutAnswer
from mac.eoc.after_action.archive import write_incident_archive
from tests.support.client import from_now
from tests.support.planning import pages_of

SECRETS = ["Zanzibar", "Quokka", "Marmalade", "7,331", "Xylophone"]


def found_in(text):
    return [each for each in SECRETS if each in text]


@pytest.fixture
def derived(basin, cast):
    """Let everything derive from the incident. Return the writes that can be replayed."""
    fire, commander, repeats = f"incidents/{basin.ridge}/", cast.commander, []

    def repeatable(caller, path, **body):
        repeats.append((caller, path, body, {"Idempotency-Key": path}))
        assert caller.send("POST", *repeats[-1][1:]).status_code < 300

    commander.patch(fire, name="Zanzibar", location="Marmalade Lane")
    duplicate = basin.dispatch.post("incidents/", name="Zanzibar Road", agency=cast.agency)["id"]
    basin.dispatch.post(f"incidents/{duplicate}/merge/", into=basin.ridge)
    basin.report(basin.ridge, acres=7331, injuries=3)
    repeatable(cast.member, "log-entries/", incident=basin.ridge, text="Xylophone found")
    for each in [basin.ridge, basin.creek]:
        basin.dispatch.post("channels/", incident=each, name="Tac 1", purpose="tactical")
    basin.chief.post("area-periods/", area_command=basin.id, ends_at=from_now(hours=1))
    basin.agree()
    basin.unit("Copter 1")
    basin.request(basin.ridge, purpose="Xylophone search")
    repeatable(basin.chief, f"{basin.address}set-priorities/")
    basin.duty.post(f"eocs/{basin.eoc}/set-priorities/")
    assert basin.approve(basin.recommend()).status_code == 200
    basin.planner.post(f"resource-requests/{basin.request(basin.ridge, kind='dozer')}/escalate/")
    cast.admin.post("jics/", name="JIC", incidents=[basin.ridge, basin.creek])
    hours = {"starts_at": from_now(), "ends_at": from_now(hours=12)}
    shift = basin.duty.post("shifts/", eoc=basin.eoc, name="Night", **hours)["id"]
    repeatable(basin.duty, f"shifts/{shift}/take-over/")
    basin.dispatch.post(
        f"incidents/{basin.mesa}/form-complex/", name="North", incidents=[basin.ridge]
    )
    [entry] = cast.member.all(f"log-entries/?incident={basin.ridge}")
    repeatable(basin.duty, "significant-events/", eoc=basin.eoc, log_entry=entry["id"])
    report = f"eoc-reports/{basin.duty.post('eoc-reports/', eoc=basin.eoc)['id']}/"
    basin.duty.patch(report, summary="Zanzibar has burned 7,331 acres.")
    repeatable(basin.duty, f"{report}approve/", version=2)
    basin.duty.post("eoc-reports/", eoc=basin.eoc)
    basin.wait(hours=2)
    basin.dispatch.patch(fire, name="Quokka")
    return repeats


def everything_read_by(caller, name, browser, then):
    for route in ROUTES:
        yield route, caller.send("GET", f"{route}/?limit=1000").text
    for secret in SECRETS:
        yield "search", str(caller.get(f"search/?search={secret}&limit=100")["results"])
    yield "export", caller.send("GET", "events/?format=csv").text
    viewer = Viewer.of(Account.objects.get(username=name))
    yield "stream", str(missed_entries(viewer, frozenset(), 0, read_cursor()))
    yield "picture", caller.send("GET", f"picture/?at={then}").text
    for incident in viewer.visible(Incident.objects.all()):
        yield "board", str(caller.get(f"incidents/{incident.id}/board/?at={then}"))
        file = BytesIO()
        write_archive(file, incident, "Archive", viewer, [])
        archive = ZipFile(file)
        yield "archive", str([archive.read(each) for each in archive.namelist()])
    for route, page, _ in pages if browser else ():
        addresses = [route]
        if "<uuid:id>" in route:
            seen = [r for m in kinds_of(page.model) for r in viewer.visible(m.objects.all())]
            latest = sorted(seen, key=lambda each: each.created_at)[-2:]
            addresses = [route.replace("<uuid:id>", str(each.id)) for each in latest]
        for address in addresses:
            yield address, browser.get(f"/{address}").text


@pytest.mark.slow
def test_nobody_who_lost_access_finds_a_word_of_it(basin, cast, derived, signed_in):
    then, keeper = quote(from_now()), cast.admin.enroll("keeper", cast.agency, role="dispatcher")
    duty = signed_in("duty")
    cards = {"path": "/picture/?part=picture/_incidents", "headers": {"MACS-Must-Show": "1"}}
    assert found_in(duty.get(**cards).text)
    keeper.post(f"incidents/{basin.ridge}/restrict/", reason="Xylophone")

    leaks = {"cached part": found_in(duty.get(**cards).text)}
    for caller, path, body, headers in derived:
        leaks[path] = found_in(caller.send("POST", path, body, headers).text)
    readers = {"admin": cast.admin, "duty": basin.duty, "member": cast.member}
    for name, caller in readers.items():
        browser = signed_in(name) if name == "admin" else None
        for place, text in everything_read_by(caller, name, browser, then):
            leaks.setdefault(f"{name}: {place}", []).extend(found_in(text))
    assert {place: words for place, words in leaks.items() if words} == {}
    assert basin.ridge not in str(
        basin.duty.all("rankings/") + basin.duty.all("events/?type=ranking")
    )

    keeper.post(f"incidents/{basin.ridge}/lift-restriction/", reason="Over")
    assert "Zanzibar" in str(basin.duty.all("events/?type=shift.took_over"))


def test_restricting_a_complex_takes_its_name_from_its_incidents(basin, cast):
    form = f"incidents/{basin.creek}/form-complex/"
    whole = basin.dispatch.post(form, name="Zanzibar", incidents=[basin.mesa])["id"]
    basin.dispatch.post(f"incidents/{whole}/restrict/", reason="A crime")
    assert found_in(str(cast.member.all("events/"))) == []
    assert cast.member.all("complex-incidents/?current=true") == []


def test_a_mayday_queued_for_a_duplicate_still_gets_through(basin, cast):
    basin.dispatch.post(f"incidents/{basin.creek}/merge/", into=basin.ridge)
    cast.commander.post(f"incidents/{basin.ridge}/restrict/", reason="A crime")
    cast.add("check-ins", person=cast.member.person)
    sent = cast.member.post("emergencies/", incident=basin.creek, kind="mayday")
    assert sent["incident"] == basin.ridge


def test_a_queued_call_out_to_a_jurisdiction_is_not_sent(cast, mailoutbox, settings, client):
    settings.SENDS_EMAIL = True
    cast.admin.post("authorities/", agency=cast.other_agency, jurisdiction=cast.county)
    officer = {"name": "Captain", "grade": "officer", "email": "captain@example.org"}
    cast.admin.post("people/", agency=cast.other_agency, **officer)
    cast.add("call-outs", jurisdiction=cast.county)
    called = CallOutAnswer.objects.get(email="queued")
    cast.commander.post(f"incidents/{cast.incident}/restrict/", reason="A crime")
    send_due_emails()
    assert mailoutbox == []
    assert client.get(f"/answer/{secret_for(called)}/").status_code == 404


def test_a_complexs_approved_plan_hides_a_part_that_is_restricted_later(cast):
    commander, fire = cast.commander, f"incidents/{cast.incident}/"
    commander.patch(fire, name="Zanzibar", location="Marmalade Lane")
    whole = commander.post(f"{fire}form-complex/", name="North", level="division")["id"]
    period = commander.post("operational-periods/", incident=whole, ends_at=from_now(hours=12))
    plan = commander.post("action-plans/", operational_period=period["id"])
    commander.post(f"action-plans/{plan['id']}/approve/", version=plan["version"], comment="Go")

    def forms_read_by(caller):
        root, file = f"incidents/{whole}/", BytesIO()
        texts = [str(caller.get(f"{root}forms/ics-{n}.json")) for n in (203, 204, 207, 215)]
        texts += pages_of(caller.send("GET", f"{root}iap.pdf?as_approved=true").content)
        viewer = Viewer.of(Account.objects.get(id=caller.account))
        write_incident_archive(file, Incident.objects.get(id=whole), viewer)
        archive = ZipFile(file)
        for name in (each for each in archive.namelist() if each.startswith("plans/")):
            content = archive.read(name)
            texts += pages_of(content) if name.endswith("pdf") else [content.decode()]
        return " ".join(texts)

    commander.post(f"{fire}restrict/", reason="A crime")
    assert found_in(forms_read_by(commander)) == ["Zanzibar", "Marmalade"]
    shown = forms_read_by(cast.member)
    assert (found_in(shown), commander.get(fire)["number"] in shown) == ([], True)
    assert found_in(str(cast.member.all("work-assignments/") + cast.member.all("events/"))) == []
    commander.post(f"{fire}lift-restriction/", reason="Over")
    assert "Zanzibar" in str(cast.member.get(f"incidents/{whole}/forms/ics-203.json"))
