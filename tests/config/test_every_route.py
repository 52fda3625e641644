"""Every route in the schema, tried by an outsider and with bad input."""

import pytest
from django.db import transaction

from config.api import ROUTES
from core.journal.queries import read_cursor
from tests.support.cast import schema
from tests.support.client import from_now
from tests.support.one_of_each import create_one_of_each


def operations_on_a_record():
    for path, methods in schema()["paths"].items():
        if "{id}" in path:
            for method in methods:
                yield method.upper(), path.removeprefix("/api/v1/").replace("{form}", "201")


def reader_of(route, cast):
    return cast.commander if route == "claims" else cast.admin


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


@pytest.mark.slow
def test_bad_input_never_fails_the_server_and_changes_nothing(cast):
    create_one_of_each(
        cast,
        lambda route, caller, body: survives_bad_values(
            caller, "POST", f"{route}/", f"{route}/", body
        ),
    )
    for method, path in operations_on_a_record():
        if method != "GET":
            route = path.partition("/")[0]
            record = reader_of(route, cast).all(f"{route}/")[0]["id"]
            survives_bad_values(reader_of(route, cast), method, path, path.format(id=record), {})


@pytest.mark.slow
def test_an_outsider_can_neither_see_nor_touch_anything_of_the_incident(cast):
    def outsider_is_refused(route, caller, body):
        # Any agency may ask an EOC for something.
        if route != "resource-requests" or "incident" in body:
            assert cast.outsider.send("POST", f"{route}/", body).status_code in {403, 404}, route

    create_one_of_each(cast, outsider_is_refused)
    open_to_all = {"agencies", "agreements", "authorities", "boundaries", "directory-entries"}
    open_to_all |= {"jurisdictions", "received-alerts", "street-areas", "teams"}
    open_to_all |= {"equipment-rates", "evacuation-zones", "public-sites", "resource-types"}
    reached = {}
    for method, path in operations_on_a_record():
        route = path.partition("/")[0]
        record = reader_of(route, cast).all(f"{route}/")[0]["id"]
        status = cast.outsider.send(method, path.format(id=record), {}).status_code
        refusals = {400, 403} if route in open_to_all else {404}
        if status not in refusals and (method != "GET" or route not in open_to_all):
            reached[f"{method} {path}"] = status
    assert reached == {}
    for route in ROUTES:
        for query in ["", "?format=csv", f"?at={from_now()}"]:
            assert cast.incident not in cast.outsider.send("GET", f"{route}/{query}").text


def test_every_route_needs_a_sign_in(client, db):
    assert {client.get(f"/api/v1/{route}/").status_code for route in ROUTES} == {401}
