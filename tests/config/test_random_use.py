"""Well-formed requests in no sensible order never fail the server, or leave it inconsistent."""

import os
from collections import Counter
from random import Random

import pytest
from django.test import Client

from console.urls import pages
from core.accounts.models import Account
from core.deadlines.models import Deadline
from core.records import RECORD_TYPES, kinds_of
from incidents.base.incident.models import Incident
from incidents.logistics.requests.models import Fill, ResourceRequest
from incidents.operations.command.commanders.models import Command, Commander
from incidents.operations.command.complex_parts.models import ComplexIncident
from tests.support.cast import schema
from tests.support.client import from_now
from tests.support.one_of_each import create_one_of_each

STEPS = int(os.environ.get("MACS_TEST_STEPS", "250"))
SEEDS = range(int(os.environ.get("MACS_TEST_SEEDS", "1")))
# These would only lock the players out, or are tried elsewhere.
LEFT_ALONE = {"accounts", "tokens", "memberships", "imports", "invitations", "jurisdictions"}
KINDS = {"request": "resource_request", "leader": "person", "people": "person", "owner": "person"}
KINDS |= {"to_person": "person"}
KINDS |= dict.fromkeys(["incidents", "into", "complex", "scope", "reassign_to"], "incident")
KINDS |= dict.fromkeys(["units", "hold", "add", "remove"], "check_in") | {"source": "delegation"}
KINDS |= dict.fromkeys(["borrower", "department"], "agency") | {"members": "eoc_member"}


class Player:
    def __init__(self, seed):
        self.random = Random(seed)
        self.writes = [
            (method.upper(), path.removeprefix("/api/v1/"), described)
            for path, methods in schema()["paths"].items()
            for method, described in methods.items()
            if method != "get" and path.split("/")[3] not in LEFT_ALONE
        ]

    def recent(self, ids):
        return str(self.random.choice(list(ids)[-5:])) if ids else None

    def value(self, name, shape):
        shape = resolved(shape)
        choose = self.random.choice
        if shape.get("format") == "uuid" or name == "scope":
            kind = choose(["incident", "area_command", "eoc"]) if name == "scope" else None
            model = RECORD_TYPES.get(kind or KINDS.get(name, name))
            return model and self.recent(
                model.objects.order_by("created_at").values_list("id", flat=True)
            )
        if shape.get("format") == "date-time":
            return (
                from_now(minutes=-choose([0, 1, 90]))
                if name == "occurred_at"
                else from_now(hours=choose([-1, 1, 30]))
            )
        if shape.get("format") == "decimal":
            return choose(["0", "12.34", "900"])
        if "enum" in shape:
            return choose(
                ["engine", "helicopter"] if "air_tanker" in shape["enum"] else shape["enum"]
            )
        if "array" in shape.get("type", ""):
            return [self.value(name, shape["items"]) for _ in range(choose([1, 2]))]
        if "properties" in shape:
            return self.body(shape)
        plain = {"boolean": choose([True, True, False]), "integer": choose([1, 2]), "number": 0.5}
        return next(
            (v for t, v in plain.items() if t in shape.get("type", "")), f"Text {choose(range(9))}"
        )

    def body(self, shape):
        chances = {"id": 0, "on_behalf_of": 0.02, "occurred_at": 0.1, "is_restricted": 0.05}
        return {
            name: self.value(name, each)
            for name, each in shape.get("properties", {}).items()
            if name in shape.get("required", []) or self.random.random() < chances.get(name, 0.4)
        }

    def act(self, basin):
        method, path, described = self.random.choice(self.writes)
        caller = self.random.choice(
            [basin.admin] * 4 + [basin.dispatch, basin.cast.commander, basin.chief]
        )
        if "{id}" in path:
            known = caller.get(f"{path.partition('/')[0]}/")["results"]
            if not known:
                return 404
            path = path.format(id=self.random.choice(known)["id"])
        body = self.body(
            resolved(described["requestBody"]["content"]["application/json"]["schema"])
        )
        return caller.send(method, path, body).status_code


def resolved(shape):
    if "$ref" in shape:
        return schema()["components"]["schemas"][shape["$ref"].rpartition("/")[2]]
    inner = shape.get("allOf") or shape.get("oneOf")
    return resolved(inner[0]) if inner else shape


def assert_invariants():
    for incident in Incident.objects.all():
        seats = set(Commander.objects.current().filter(incident=incident).values_list("person"))
        assert bool(seats) == Command.objects.current().filter(incident=incident).exists()
        for part in ComplexIncident.objects.current().filter(complex=incident):
            assert incident.is_open
            assert (
                set(
                    Commander.objects.current().filter(incident=part.incident).values_list("person")
                )
                == seats
            )
    for request in ResourceRequest.objects.all():
        stages = Counter(request.fills.values_list("status", flat=True))
        assert (request.asked, request.committed) == (stages["asked"], stages["committed"])
    for fill in Fill.objects.filter(status="committed", check_in__isnull=False):
        assert fill.check_in.status in {"ordered", "en_route"}


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.slow
def test_random_use(basin, cast, seed):
    basin.chief.post(f"{basin.address}stand-down/")
    create_one_of_each(cast)
    player, statuses = Player(seed), Counter()
    for step in range(STEPS):
        statuses[player.act(basin)] += 1
        if step % 50 == 0:
            basin.wait(hours=1)
            assert_invariants()
    assert_invariants()
    assert statuses[200] + statuses[201] > STEPS / 5
    assert max(statuses) < 500
    assert not Deadline.objects.filter(failures__gt=0).exists()

    browser = Client()
    browser.force_login(Account.objects.get(username="admin"))
    for route, page, _ in pages:
        if "<uuid:id>" in route:
            for record in kinds_of(page.model)[0].objects.order_by("created_at")[:3]:
                assert browser.get(
                    "/" + route.replace("<uuid:id>", str(record.id))
                ).status_code in {200, 404}
