"""Runs the examples of docs/api.md, in order, against the demo's exercise."""

import json
import re
from string import Template
from uuid import uuid4

import pytest

from console.demo import exercise
from core.access.actor import COMMAND_LINE
from core.accounts.actions import issue_token
from core.accounts.models import Account
from core.stream.listener import CloseReason
from tests.services import ROOT

pytestmark = pytest.mark.slow

GUIDE = (ROOT / "docs" / "api.md").read_text()


def send(client, request):
    head, _, body = request.partition("\n\n")
    first_line, *header_lines = head.splitlines()
    method, path = first_line.split()
    headers = dict(line.split(": ", 1) for line in header_lines)
    return client.generic(method, path, body, "application/json", headers=headers)


def match(shown, actual, variables):
    """Check that what the guide shows is part of the reply. A new `$NAME` takes the value there."""
    if isinstance(shown, dict):
        for name, value in shown.items():
            match(value, actual[name], variables)
    elif isinstance(shown, list):
        for shown_item, actual_item in zip(shown, actual, strict=True):
            match(shown_item, actual_item, variables)
    elif isinstance(shown, str) and shown.startswith("$"):
        assert variables.setdefault(shown[1:], actual) == actual
    else:
        assert actual == shown


@pytest.mark.django_db
def test_the_walk_through_gets_the_replies_that_it_shows(client):
    exercise.build(uuid4())
    variables = {
        account.username.upper(): issue_token(actor=COMMAND_LINE, account=account).secret
        for account in Account.objects.all()
    }
    examples = re.findall(r"```http\n(.*?)```", GUIDE, re.DOTALL)
    assert examples

    for example in examples:
        request, reply = example.split("\n\nHTTP/1.1 ")
        status, body = reply.split("\n\n")
        response = send(client, Template(request).substitute(variables))
        assert f"{response.status_code} {response.reason_phrase}" == status, response.text
        match(json.loads(body), response.json(), variables)
    assert "Mill Road is closed" in client.get("/public/exercise/").text


def test_every_close_code_is_listed():
    listed = re.findall(r"^\| (\d{4}) \| `(\w+)`", GUIDE, re.MULTILINE)
    assert listed == [(str(each.value), each.name.lower()) for each in CloseReason]
