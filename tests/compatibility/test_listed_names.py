"""The OpenAPI document lists exactly the event types and codes that the product can produce."""

import ast
from types import ModuleType

import pytest
from jsonschema import Draft202012Validator

from config.stable_names.error_codes import ERROR_CODES, REQUEST_CODES
from config.stable_names.event_types import EVENT_TYPES, VERBS
from core.access.actor import COMMAND_LINE
from core.accounts.models import Account
from core.api.errors import problem_response
from core.journal import writing
from core.journal.work import action
from core.problems import Conflict
from core.records import RECORD_TYPES
from core.rules.catalog import RULES
from tests.compatibility import emitted, scan
from tests.compatibility.surface import api, names

# The scan sees `already_{status}` for every status of a release, and these are not refused.
IMPOSSIBLE_CODES = {"already_draft", "already_submitted", "already_approved"}


def unlisted_events(calls):
    return {
        f"{' or '.join(sorted(kinds)) if len(kinds) < 4 else '?'}.{verb} in {where}"
        for kinds, verb, where in emitted.events(calls)
        if not any(f"{kind}.{verb}" in EVENT_TYPES for kind in kinds)
    }


def test_every_event_type_in_the_source_is_listed():
    assert unlisted_events(scan.calls()) == set()
    assert VERBS.keys() == RECORD_TYPES.keys()


def test_every_listed_event_type_is_still_in_the_source():
    events = emitted.events(scan.calls())
    possible = {f"{kind}.{verb}" for kinds, verb, _ in events for kind in kinds}
    assert set(EVENT_TYPES) - possible == set()


def test_the_listed_error_codes_are_those_in_the_source():
    possible = {*emitted.error_codes(scan.calls()), *emitted.default_codes(), *REQUEST_CODES}
    assert possible.difference(ERROR_CODES, RULES, IMPOSSIBLE_CODES) == set()
    assert set(ERROR_CODES) - possible == set()


def calls_in(text):
    module = ModuleType("planted")
    vars(module).update(writing=writing, Account=Account, Conflict=Conflict)
    return list(scan.calls_in(scan.Place(module), ast.parse(text)))


def test_the_scan_finds_planted_names():
    calls = calls_in(
        "def freeze(actor, account: Account, is_cold):\n"
        "    verb = 'frozen' if is_cold else 'closed'\n"
        "    writing.save(actor, account, verb, '')\n"
        "    raise Conflict('', code=f'already_{verb}')\n"
    )
    # Other kinds of record can be closed, which does not excuse an account.
    assert unlisted_events(calls) == {
        "account.closed in planted, line 3",
        "account.frozen in planted, line 3",
    }
    assert set(emitted.error_codes(calls)) == {"already_closed", "already_frozen"}


def test_the_scan_refuses_a_verb_that_it_cannot_read():
    calls = calls_in("def act(actor, account, data): writing.save(actor, account, data[0], '')")
    with pytest.raises(scan.Unreadable, match=r"planted, line 1: data\[0\]"):
        unlisted_events(calls)


@pytest.mark.django_db
def test_names_that_the_running_product_produces_are_watched(unlisted_names):
    account = Account(username="planted", password="!")
    action(writing.save)(COMMAND_LINE, account, "frozen", "Frozen")
    problem_response(Conflict("It is frozen.", code="too_cold"))
    assert unlisted_names == {"account.frozen", "too_cold"}
    unlisted_names.clear()


@pytest.mark.parametrize(
    ("component", "field", "name", "known"),
    [
        ("Event", "type", "EventType", "check_in.created"),
        ("Advisory", "code", "RuleCode", "incident_closed"),
        ("Problem", "code", "ErrorCode", "incident_closed"),
        ("Problem", "code", "ErrorCode", "not_found"),
    ],
)
def test_the_document_lists_names_and_allows_for_more(component, field, name, known):
    components = api.document()["components"]
    schema = components["schemas"][component]["properties"][field]
    assert schema["allOf"] == [{"$ref": f"#/components/schemas/{name}"}]
    assert known in names.listed(name)
    validator = Draft202012Validator(schema | {"components": components})
    assert (validator.is_valid("from_a_later_release"), validator.is_valid(7)) == (True, False)


def test_filters_still_accept_names_that_are_not_listed(cast):
    assert cast.commander.all("events/?type=no.such_type") == []
    assert cast.commander.all("advisories/?code=no_such_rule") == []
    assert cast.commander.all("events/?type=incident")
