import json
import re
from functools import cache
from itertools import compress

from django.db import connection
from django.test import Client
from drf_spectacular.generators import SchemaGenerator
from jsonschema import Draft202012Validator, FormatChecker

from core.access.actor import COMMAND_LINE
from core.accounts.actions import create_account, issue_token
from core.api.encoding import encode
from core.api.representation import represent
from core.journal.models import Event
from core.journal.verification import verify
from core.records import RECORD_TYPES
from tests.support.client import Caller, box


@cache
def schema():
    return SchemaGenerator().get_schema(public=True)


@cache
def validator(route, method, status, content_type):
    promised = schema()["paths"][route][method.lower()]["responses"]
    shape = promised.get(str(status), promised["4XX"])["content"][content_type]["schema"]
    shape = shape | {"components": schema()["components"]}
    return Draft202012Validator(shape, format_checker=FormatChecker())


class CheckedClient:
    """Django's test client, holding each reply to the OpenAPI document."""

    # Shared, since a new one would list every static file again.
    client = Client()

    def request(self, method, path, json=None, headers=None):
        body = b"" if json is None else encode(json)
        reply = self.client.generic(method, path, body, "application/json", headers=headers)
        # The reply's own `resolver_match` would search the URL table a second time.
        match = reply.wsgi_request.resolver_match or reply.resolver_match
        route = "/" + re.sub(r"<\w+:(\w+)>", r"{\1}", match.route)
        if "json" in reply["Content-Type"] and method.lower() in schema()["paths"].get(route, {}):
            validator(route, method, reply.status_code, reply["Content-Type"]).validate(
                reply.json()
            )
        return reply


class Cast:
    def __init__(self):
        account = create_account(actor=COMMAND_LINE, username="admin", is_admin=True)
        token = issue_token(actor=COMMAND_LINE, account=account).secret
        self.admin = admin = Caller(CheckedClient(), token)
        self.county = admin.post(
            "jurisdictions/", name="Alder County", code="ALD", boundary=box(0, 0, 1, 1)
        )["id"]
        self.agency, self.other_agency = (
            admin.post("agencies/", name=f"{name} Fire", code=name)["id"]
            for name in ["Alder", "Birch"]
        )
        self.commander = admin.enroll("commander", self.agency)
        self.member = admin.enroll("member", self.agency)
        self.outsider = admin.enroll("outsider", self.other_agency, role="administrator")
        self.incident = self.commander.post(
            "incidents/", name="Ridge", agency=self.agency, latitude=0.5, longitude=0.5
        )["id"]
        self.commander.post(f"incidents/{self.incident}/establish-command/")

    def add(self, route, **body):
        """As the commander, create a record in the incident, and return its address."""
        return f"{route}/{self.commander.post(f'{route}/', incident=self.incident, **body)['id']}/"

    def unify(self):
        self.add("participations", agency=self.other_agency, role="jurisdictional")
        return self.add("commanders", person=self.outsider.person)


def id_in(address):
    return address.split("/")[1]


def _with_rows(models):
    """Most tables are empty, and one query for all of them is much quicker than one for each."""
    checks = ", ".join(f'EXISTS (SELECT 1 FROM "{each._meta.db_table}")' for each in models)
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT {checks}")
        return list(compress(models, cursor.fetchone()))


def assert_derived_state_is_true():
    replayed = {event.subject: json.loads(event.data) for event in Event.objects.order_by("seq")}
    assert {ref: state for ref, state in replayed.items() if "is_removed" not in state} == {
        record.ref: json.loads(encode(represent(record)))
        for model in _with_rows(RECORD_TYPES.values())
        for record in model._default_manager.all()
    }
    # This also checks that the stored grants and badges are those that the records imply.
    assert verify().faults == []
