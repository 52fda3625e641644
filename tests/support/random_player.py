"""Makes well-formed requests at random, from the OpenAPI document."""

import os
from contextlib import contextmanager
from random import Random
from uuid import UUID

from django.db import transaction

from core.records import RECORD_TYPES
from tests.support.cast import schema
from tests.support.client import from_now

STEPS = int(os.environ.get("MACS_TEST_STEPS", "250"))
SEEDS = range(int(os.environ.get("MACS_TEST_SEEDS", "1")))
# These would only lock the players out, or are tried elsewhere.
LEFT_ALONE = {"accounts", "tokens", "memberships", "imports", "invitations", "jurisdictions"}
LEFT_ALONE |= {"street-loads"}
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

    def request_by(self, caller):
        """A method, a path and a body. The path names a record that the caller can list, if any."""
        method, path, described = self.random.choice(self.writes)
        if "{id}" in path:
            known = caller.send("GET", f"{path.partition('/')[0]}/").json().get("results")
            path = path.format(id=self.random.choice(known)["id"] if known else UUID(int=0))
        shape = described["requestBody"]["content"]["application/json"]["schema"]
        return method, path, self.body(resolved(shape))


def resolved(shape):
    if "$ref" in shape:
        return schema()["components"]["schemas"][shape["$ref"].rpartition("/")[2]]
    inner = shape.get("allOf") or shape.get("oneOf")
    return resolved(inner[0]) if inner else shape


@contextmanager
def undone():
    """Tries something without changing the state from which the next step starts."""
    with transaction.atomic():
        yield
        transaction.set_rollback(True)
