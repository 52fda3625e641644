from itertools import cycle

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from agencies.directory.models import Agency
from agencies.inventory.models import Resource
from console.forms.catalog import FORMS
from console.incidents.base.incident.remedies import NON_INCIDENT_REMEDIES, REMEDIES
from console.mac.information.releases.changes import changes
from core.rules.catalog import RuleKind, all_rules
from incidents.base.incident.models import Incident
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.operations.resources.orders.models import Order
from incidents.operations.safety.accountability.models import ZoneEntry
from tests.support.cast import Cast, id_in
from tests.support.client import box, from_now


def test_every_advisory_has_a_remedy():
    assert REMEDIES.keys() | NON_INCIDENT_REMEDIES.keys() == {
        r.code for r in all_rules() if r.kind != RuleKind.REFUSAL
    }


def test_an_advisory_offers_its_remedy_only_to_those_who_may_use_it(cast, signed_in):
    cast.admin.post("authorities/", agency=cast.other_agency, jurisdiction=cast.county)
    cast.admin.post("authorities/", agency=cast.agency, jurisdiction=cast.county)
    address = f"/incidents/{cast.incident}/?part=incident/_advisories"
    assert "Unify command" in signed_in("commander").get(address).text
    seen_by_member = signed_in("member").get(address).text
    assert "Consider a unified command" in seen_by_member
    assert "/forms/" not in seen_by_member


@pytest.mark.parametrize("name", FORMS)
def test_a_form_asks_only_for_what_the_api_takes(name):
    form = FORMS[name]
    asked = {each for field in form.fields for each in (field.name, field.or_new) if each}
    assert asked <= form.takes.fields.keys()


def test_an_exercise_is_marked_and_a_real_incident_is_not(cast, signed_in):
    browser = signed_in("commander")
    assert "EXERCISE" not in browser.get("/picture/").text
    drill = cast.commander.post("incidents/", name="Drill", agency=cast.agency, nature="exercise")
    banner = '<p class="exercise">EXERCISE'
    for tab in ["", "liaison/", "resources/", "log/"]:
        assert banner in browser.get(f"/incidents/{drill['id']}/{tab}").text
        assert "EXERCISE" not in browser.get(f"/incidents/{cast.incident}/{tab}").text
    for address in ["/", "/picture/", "/picture/wall/", "/incidents/"]:
        mixed = browser.get(address).text
        assert banner not in mixed
        assert 'Drill</a> <span class="badge drill">EXERCISE' in mixed
        assert "Real incidents and exercises are both shown" in mixed


def test_times_are_24_hour_in_the_incidents_zone(cast, signed_in):
    cast.commander.patch(f"incidents/{cast.incident}/", time_zone="America/New_York")
    cast.add("log-entries", text="Long ago", occurred_at="2020-07-01T22:30:00Z")
    log = signed_in("member").get(f"/incidents/{cast.incident}/log/?q=long").text
    assert ">Jul 1, 2020, 18:30 EDT<" in log


def test_home_lists_what_waits_for_each_person(cast, signed_in):
    cast.unify()
    cast.add("appointments", position="public_information_officer", person=cast.member.person)
    release = cast.member.post("releases/", incident=cast.incident, title="Roads", body="Shut.")
    address = f"releases/{release['id']}/"

    def waiting(words):
        homes = {
            name: signed_in(name).get("/").text for name in ["commander", "outsider", "member"]
        }
        return {name for name, home in homes.items() if words in home}

    assert waiting("To approve") == set()
    cast.member.post(f"{address}submit/")
    assert waiting("To approve") == {"commander", "outsider"}
    cast.commander.post(f"{address}approve/", version=1)
    assert waiting("To approve") == {"outsider"}
    cast.outsider.post(f"{address}request-changes/", version=1, comment="Which?")
    assert waiting("Returned for changes") == {"member"}
    cast.outsider.post(f"{address}approve/", version=1)
    assert "member" in waiting("To publish")

    aims = cast.add("objective-sets", objectives=[{"text": "Hold the road"}])
    cast.commander.post(f"{aims}concur/", version=1)
    assert waiting("To concur") == {"outsider"}
    cast.add("operational-periods", ends_at=from_now(hours=3))
    assert "commander" in waiting("Operational period 1 ends")


def test_an_unchanged_part_is_not_sent_again(cast, signed_in):
    browser = signed_in("member")
    address = f"/incidents/{cast.incident}/log/?part=log/_lines"
    shown = {"MACS-Digest": browser.get(address)["MACS-Digest"]}
    assert browser.get(address, headers=shown).status_code == 204
    cast.add("log-entries", text="Wind shift")
    assert "Wind shift" in browser.get(address, headers=shown).text


@pytest.mark.parametrize(
    ("query", "status"),
    [
        ("/picture/?start=-1&q=" + "x%25 " * 3000, 200),
        ("/picture/?start=" + "9" * 40, 200),
        ("/picture/?eoc=nonsense", 404),
        ("/picture/?part=../shell", 404),
        ("/picture/boundaries/?box=1,2,nan,4", 400),
        ("/picture/boundaries/", 400),
        ("/picture/boundaries/?box=-1e300,-90,1e300,90", 200),
        ("/lookups/nothing/", 404),
        ("/forms/close-incident/", 404),
    ],
    ids=lambda value: str(value)[:40],
)
def test_a_mangled_address_gets_an_answer(cast, signed_in, query, status):
    assert signed_in("member").get(query).status_code == status


def test_pages_take_as_many_queries_for_a_large_incident_as_for_a_small_one(cast, signed_in):
    browser = signed_in("commander")

    def grow(number):
        agency = {"agency_name": f"Agency {number}"}
        cast.add("representatives", name="Duty officer", **agency)
        unit = cast.commander.post("check-ins/", incident=cast.incident, name=f"Engine {number}")
        cast.commander.post("demobilizations/", check_in=unit["id"], release_at=from_now(hours=3))
        cast.add("check-ins", name="Tender", **agency)
        cast.add("releases", title="Roads", body="Shut.")
        cast.add("perimeters", geometry=box(0.1, 0.1, 0.2, 0.2))
        cast.commander.post("incidents/", name=f"Fire {number}", agency=cast.agency)
        cast.add("log-entries", text="Wind shift")

    def queries():
        tabs = ["", "liaison/", "resources/", "log/", "releases/"]
        counts = {}
        for address in [
            "/",
            "/picture/",
            "/jic/",
            *(f"/incidents/{cast.incident}/{t}" for t in tabs),
        ]:
            with CaptureQueriesContext(connection) as made:
                assert browser.get(address).status_code == 200
            counts[address] = len(made)
        return counts

    grow(0)
    small = queries()
    for number in range(1, 5):
        grow(number)
    assert queries() == small


def test_an_agency_is_found_among_six_thousand(signed_in, db, django_user_model):
    django_user_model.objects.create(username="liaison")
    Agency.objects.bulk_create(
        Agency(name=f"Valley {number} Fire District", code=f"V{number}", state="CA")
        for number in range(6000)
    )
    Agency.objects.create(name="Valley", code="ZZ")
    Agency.objects.create(name="100% Volunteers", code="V")
    browser = signed_in("liaison")

    def found(words):
        suggestions = browser.get("/lookups/agencies/", {"q": words}).json()["suggestions"]
        return [name for _, name, _ in suggestions]

    assert found("fire 4321 valley") == ["Valley 4321 Fire District"]
    assert found("v12")[0] == "Valley 12 Fire District"
    assert (found("valley")[0], len(found("valley"))) == ("Valley", 8)
    assert found("%") == ["100% Volunteers"]


@pytest.mark.parametrize(
    ("before", "after"),
    [("Go north now.", "Go south now."), ("", "New"), ("a  b\n\nc", "a b\nc "), ("a b a", "b a b")],
)
def test_a_difference_holds_both_texts_whole(before, after):
    parts = list(changes(before, after))
    assert "".join(text for kind, text in parts if kind != "added") == before
    assert "".join(text for kind, text in parts if kind != "removed") == after


def test_tiles_are_off_unless_set_and_then_only_their_host_is_allowed(cast, signed_in, settings):
    browser = signed_in("member")
    assert 'data-tiles=""' in browser.get("/picture/").text
    settings.TILE_URL = "http://127.0.0.1:9/{z}/{x}/{y}.png"
    settings.TILE_ORIGIN = "http://127.0.0.1:9"
    reply = browser.get("/picture/")
    assert f'data-tiles="{settings.TILE_URL}"' in reply.text
    assert reply["Content-Security-Policy"].endswith("img-src 'self' data: http://127.0.0.1:9")


def test_static_files_are_compressed_and_then_revalidated_without_a_body(client):
    gzip = {"Accept-Encoding": "gzip"}
    first = client.get("/static/leaflet/leaflet.js", headers=gzip)
    assert first["Content-Encoding"] == "gzip"
    again = client.get(
        "/static/leaflet/leaflet.js", headers=gzip | {"If-None-Match": first["ETag"]}
    )
    assert (again.status_code, again.content) == (304, b"")


@pytest.mark.slow
def test_the_board_and_the_chart_take_as_many_queries_for_2000_units_as_for_20(db, signed_in):
    cast = Cast()
    incident, browser = Incident.objects.get(pk=cast.incident), signed_in("commander")

    def grow(divisions, units):
        """Past the actions, which would take minutes; so the journal is not checked afterwards."""
        here = {"incident": incident}
        places = [
            id_in(
                cast.add(
                    "elements",
                    position="division_supervisor",
                    name=str(n),
                    leader_name=f"Chief {n}",
                    channel_name=f"Tac {n}",
                )
            )
            for n in divisions
        ]
        agency, now = incident.agency, timezone.now()
        fleet = Resource.objects.bulk_create(
            Resource(agency=agency, name=f"Engine {n}", call_sign=f"e{n}") for n in units
        )
        stays = CheckIn.objects.bulk_create(
            CheckIn(
                agency=agency,
                resource=unit,
                name=unit.name,
                checked_in_at=now,
                status="assigned",
                element_id=place,
                **here,
            )
            for unit, place in zip(fleet, cycle(places))
        )
        Order.objects.bulk_create(
            Order(check_in=u, task="Hold", sent_at=now, **here) for u in stays
        )
        ZoneEntry.objects.bulk_create(ZoneEntry(check_in=u, started_at=now, **here) for u in stays)
        # One real check-in, so that the advisories are true to the rest.
        cast.add("check-ins", name=f"Truck {units.stop}")

    def queries(last_unit):
        counts = []
        for address in [
            "/incidents/{}/board/",
            "/incidents/{}/chart/",
            "/api/v1/incidents/{}/board/",
        ]:
            with CaptureQueriesContext(connection) as made:
                shown = browser.get(address.format(cast.incident)).text
            assert last_unit in shown or "chart" in address
            counts.append(len(made))
        return counts

    grow(range(1, 3), range(1, 20))
    cast.add("roll-calls")
    small = queries("Engine 19")
    grow(range(3, 20), range(20, 2000))
    assert queries("Engine 1999") == small
