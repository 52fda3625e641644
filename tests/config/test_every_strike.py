"""Each kind of record can be struck through the API, or says why not."""

import pytest
from django.db import transaction
from django.utils import timezone

from config.api import ROUTES
from config.stable_names.event_types import REMOVED_WHEN_STRUCK
from core.api.representation import SERIALIZERS
from core.corrections.dependents import HANDLERS
from core.corrections.strike_terms import NOT_STRIKABLE, STRIKABLE, STRUCK_IN_PLACE
from core.records import RECORD_TYPES, Record
from tests.support.cast import assert_derived_state_is_true, schema
from tests.support.client import from_now
from tests.support.one_of_each import create_one_of_each

WHY = {"reason": "Entered by mistake"}
ROUTE_OF = {
    model: route
    for route, view in ROUTES.items()
    for model, serializer in SERIALIZERS.items()
    if view.serializer_class is serializer
}


def fill(cast):
    """One of each, with some spares that nothing uses, and with the danger over."""
    create_one_of_each(cast)
    chief, admin = cast.commander, cast.admin
    admin.post("jurisdictions/", name="Spare County", code="SPARE")
    admin.post("people/", agency=cast.agency, name="Spare person")
    cast.add("participations", agency_name="Spare Utility")
    cast.add("arrival-links")
    terms = {"agency": cast.agency, "purpose": "Spare", "expires_at": from_now(days=1)}
    admin.post("delegations/", scope=admin.all("area-commands/")[0]["id"], **terms)
    admin.post("mailing-lists/", jic=admin.all("jics/")[0]["id"], name="Spare")
    admin.post("agencies/", name="Spare agency", code="SPARE")
    admin.post("teams/", agency=cast.agency, name="Spare team", type=3)
    admin.post("incidents/", agency=cast.agency, name="Spare incident")
    for route in ["area-commands", "eocs", "jics"]:
        admin.post(f"{route}/", name="Spare")
    cast.unify()
    for each in chief.all("missing-persons/"):
        chief.post(f"missing-persons/{each['id']}/found/")
    for each in chief.all("emergencies/"):
        chief.post(f"emergencies/{each['id']}/end/", reason="Over")


def end_roll_calls(cast):
    for each in cast.commander.all("roll-calls/"):
        if not each["ended_at"]:
            cast.commander.post(f"roll-calls/{each['id']}/abandon/", reason="A drill")


def strikes(cast, route):
    """Try to strike each record in turn, as the commander and then as the administrator."""
    for caller in (cast.commander, cast.admin):
        for record in caller.all(f"{route}/"):
            address = f"{route}/{record['id']}/"
            reply = caller.send("POST", f"{address}strike/", WHY)
            assert reply.status_code < 500, address
            yield caller, address, reply


def test_every_kind_says_once_how_it_is_struck_or_why_not():
    declared = [*STRIKABLE, *STRUCK_IN_PLACE, *NOT_STRIKABLE]
    assert sorted(each.subject_kind for each in declared) == sorted(RECORD_TYPES)
    documented = {
        m for m, at in ROUTE_OF.items() if f"/api/v1/{at}/{{id}}/strike/" in schema()["paths"]
    }
    assert documented == {*STRIKABLE, *STRUCK_IN_PLACE}


def test_every_kind_that_can_be_removed_has_its_event_type():
    removable = {*STRIKABLE, *(model for model, _ in HANDLERS if issubclass(model, Record))}
    kinds = {each.subject_kind for each in removable - STRUCK_IN_PLACE}
    assert kinds <= set(REMOVED_WHEN_STRUCK.split())


@pytest.mark.slow
def test_one_of_each_kind_is_struck(cast):
    fill(cast)
    refused = {}
    for model in [*STRIKABLE, *STRUCK_IN_PLACE]:
        with transaction.atomic():
            if model.subject_kind != "roll_call_answer":
                end_roll_calls(cast)
            route = ROUTE_OF[model]
            refused[route] = []
            for caller, address, reply in strikes(cast, route):
                if reply.status_code == 200:
                    del refused[route]
                    assert_is_struck(caller, address, model)
                    break
                refused[route].append(reply.json()["detail"])
            transaction.set_rollback(True)
    assert refused == {}


def assert_is_struck(caller, address, model):
    route, pk, _ = address.split("/")
    *_, last = caller.all(f"events/?subject={pk}")
    assert last["type"] == f"{model.subject_kind}.struck"
    assert WHY["reason"] in last["summary"]
    if model in STRIKABLE:
        assert pk not in {each["id"] for each in caller.all(f"{route}/")}
        assert caller.send("GET", address).json()["code"] == "struck"


@pytest.mark.slow
def test_with_everything_struck_the_record_still_holds_together(cast, signed_in):
    fill(cast)
    end_roll_calls(cast)
    before = timezone.now().isoformat().replace("+00:00", "Z")
    for _ in range(2):
        for model in STRIKABLE:
            list(strikes(cast, ROUTE_OF[model]))

    assert cast.commander.all(f"check-ins/?incident={cast.incident}") == []
    assert_derived_state_is_true()
    here, browser = f"incidents/{cast.incident}/", signed_in("commander")
    assert "Engine 1" in cast.commander.send("GET", f"{here}board/?at={before}").text
    assert "Engine 1" not in cast.commander.send("GET", f"{here}board/").text
    assert cast.admin.get(f"picture/?at={before}")
    for address in [
        f"/{here}",
        f"/{here}log/",
        f"/{here}board/replay/?at={before}",
        "/picture/",
        "/",
    ]:
        assert browser.get(address).status_code == 200, address
