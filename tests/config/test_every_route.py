"""Every route in the schema, tried by an outsider and with bad input."""

from django.db import transaction

from config.api import ROUTES
from core.journal.queries import read_cursor
from incidents.arrivals.actions import announce_arrival
from incidents.arrivals.models import ArrivalLink
from tests.cast import schema
from tests.client import box, from_now


def create_one_of_each(cast, try_first):
    """Fill the incident, handing each good request to `try_first` before it is sent."""

    def create(route, caller=cast.commander, **body):
        try_first(route, caller, body)
        return caller.post(f"{route}/", **body)["id"]

    here, admin, member = {"incident": cast.incident}, cast.admin, cast.member
    place = create("jurisdictions", admin, name="Birch County", code="B")
    agency = create("agencies", admin, name="Cedar Fire", code="C")
    create("authorities", admin, agency=agency, jurisdiction=cast.county)
    account = create("accounts", admin, username="new")
    create("memberships", admin, agency=agency, account=account)
    create("invitations", admin, agency=agency, name="Cedar dispatcher")
    create("tokens", admin, account=account)
    person = create("people", admin, agency=agency, name="Cedar chief")
    create("resources", admin, agency=agency, name="Engine 9")
    create("incidents", agency=cast.agency, name="Mill")
    create("perimeters", geometry=box(0.1, 0.1, 0.2, 0.2), **here)
    create("situation-reports", acres=5, **here)
    create("commanders", person=person, **here)
    commander = cast.commander.all("commanders/")[0]["id"]
    create("recorders", commander=commander, account=member.account)
    create("named-accounts", account=member.account, **here)
    create("appointments", position="safety_officer", person=member.person, **here)
    aims = create("objective-sets", objectives=[{"text": "Hold the road"}], **here)
    cast.commander.post(f"objective-sets/{aims}/concur/", version=1)
    create("participations", agency_name="Gas Utility", **here)
    create("representatives", agency_name="Gas Utility", name="Duty engineer", **here)
    link = create("arrival-links", **here)
    secret = ArrivalLink.objects.get(pk=link).secret
    announce_arrival(secret=secret, name="Shelter manager", agency_name="Relief Society")
    unit = create("check-ins", name="Engine 1", **here)
    create("demobilizations", check_in=unit, release_at=from_now(hours=5))
    create("operational-periods", ends_at=from_now(hours=12), **here)
    create("log-entries", text="Wind shift", **here)
    release = create("releases", title="Roads shut", body="Stay away.", **here)
    cast.commander.post(f"releases/{release}/approve/", version=1)
    area = create("area-commands", admin, name="Basin", incidents=[cast.incident])
    create("area-appointments", admin, area_command=area, position="specialist", person=person)
    eoc = create("eocs", admin, name="EOC", jurisdictions=[cast.county, place])
    admin.post(f"eocs/{eoc}/set-priorities/", incidents=[cast.incident])
    create("eoc-members", admin, eoc=eoc, person=person)
    jic = create("jics", name="JIC", incidents=[cast.incident])
    create("jic-members", jic=jic, person=person)


def operations_on_a_record():
    for path, methods in schema()["paths"].items():
        if "{id}" in path:
            for method in methods:
                yield method.upper(), path.removeprefix("/api/v1/")


def fields_of(method, path):
    body = schema()["paths"][f"/api/v1/{path}"][method.lower()]["requestBody"]
    name = body["content"]["application/json"]["schema"]["$ref"].rpartition("/")[2]
    return schema()["components"]["schemas"][name]["properties"]


def awkward_values(shape):
    """Values that get past a check of the type alone."""
    if shape.get("format") == "date-time":
        return [None, "0001-01-01T00:00:00+23:00", "1901-01-01T00:00:00Z", "2199-01-01T00:00:00Z"]
    if shape.get("format") == "uuid" or "enum" in shape:
        return [None]
    if "string" in shape.get("type", ""):
        return ["", "\0", "x" * 30_000]
    return [None, -1, 2**63, [None], {"type": "Polygon"}]


def survives_bad_values(caller, method, path, address, body):
    for field, shape in fields_of(method, path).items():
        for value in awkward_values(shape):
            with transaction.atomic():
                before = read_cursor()
                reply = caller.send(method, address, body | {field: value})
                assert reply.status_code < 500, (address, field, value)
                assert reply.status_code < 300 or read_cursor() == before
                transaction.set_rollback(True)


def test_bad_input_never_fails_the_server_and_changes_nothing(cast):
    create_one_of_each(
        cast,
        lambda route, caller, body: survives_bad_values(
            caller, "POST", f"{route}/", f"{route}/", body
        ),
    )
    for method, path in operations_on_a_record():
        if method != "GET":
            record = cast.admin.all(f"{path.partition('/')[0]}/")[0]["id"]
            survives_bad_values(cast.admin, method, path, path.format(id=record), {})


def test_an_outsider_can_neither_see_nor_touch_anything_of_the_incident(cast):
    def outsider_is_refused(route, caller, body):
        assert cast.outsider.send("POST", f"{route}/", body).status_code in {403, 404}, route

    create_one_of_each(cast, outsider_is_refused)
    open_to_all = {"agencies", "authorities", "boundaries", "directory-entries", "jurisdictions"}
    for method, path in operations_on_a_record():
        route = path.partition("/")[0]
        record = cast.admin.all(f"{route}/")[0]["id"]
        status = cast.outsider.send(method, path.format(id=record), {}).status_code
        if route not in open_to_all:
            assert status == 404, path
        elif method != "GET":
            assert status in {400, 403}, path
    for route in ROUTES.keys() - {"imports"}:
        assert cast.incident not in cast.outsider.send("GET", f"{route}/").text


def test_every_route_needs_a_sign_in(client, db):
    assert {client.get(f"/api/v1/{route}/").status_code for route in ROUTES} == {401}
