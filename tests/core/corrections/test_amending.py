"""What every `amend/` has in common, and a real amendment of each kind of record."""

from datetime import datetime, timedelta

import pytest
from django.db import transaction
from rest_framework import serializers

from config.stable_names.event_types import AMENDED
from core.api.routing import VIEW_SETS
from core.corrections.amendable import AMENDABLE, NOT_AMENDABLE
from core.journal.queries import read_cursor
from core.records import RECORD_TYPES
from tests.support.cast import id_in, schema
from tests.support.client import from_now
from tests.support.one_of_each import create_one_of_each


def test_every_kind_can_be_amended_or_says_why_not():
    assert set(RECORD_TYPES.values()) - AMENDABLE.keys() - NOT_AMENDABLE.keys() == set()
    assert {model.subject_kind for model in AMENDABLE} == set(AMENDED.split())
    documented = {path.split("/")[3] for path in schema()["paths"] if path.endswith("/amend/")}
    assert documented == {kind.route for kind in AMENDABLE.values()}


def corrections_to(record, kind):
    """Yield a new value for each observed time, and for the first text or number."""
    for name in kind.times:
        if record[name]:
            nudge = timedelta(microseconds=1 if name.startswith(("ended", "ends")) else -1)
            yield name, datetime.fromisoformat(record[name]) + nudge
    accepted = VIEW_SETS[kind.route].amend.operation.takes().fields
    for name in accepted:
        if name in record and type(accepted[name]) is serializers.CharField and name != "reason":
            yield name, f"{record[name]} 2".strip().upper()
            return
        if name in record and type(accepted[name]) is serializers.IntegerField:
            yield name, 2 if record[name] == 1 else 1
            return


@pytest.mark.slow
def test_one_of_each_kind_is_amended(cast, clock):
    create_one_of_each(cast)
    clock.shift(timedelta(minutes=1))
    for model, kind in AMENDABLE.items():
        caller = cast.commander if kind.route in {"claims", "releases"} else cast.admin
        drafts = "?status=draft" if kind.route == "releases" else ""
        record = caller.all(f"{kind.route}/{drafts}")[0]
        address, corrections = f"{kind.route}/{record['id']}/", list(corrections_to(record, kind))
        assert corrections, kind.route
        for name, value in corrections:
            body = {"reason": "Misheard", name: value}
            assert cast.outsider.send("POST", f"{address}amend/", body).status_code in {403, 404}
            after = read_cursor()
            caller.post(f"{address}amend/", **body)
            stored = caller.get(address)[name]
            assert (stored if name not in kind.times else datetime.fromisoformat(stored)) == value
            [event] = caller.all(f"events/?after={after}&type={model.subject_kind}.amended")
            assert "Misheard" in event["summary"], kind.route


def test_the_journal_keeps_both_values_and_the_reason_in_one_event(cast):
    hazard = cast.add("hazards", description="Wires down", place="Side Bravo")
    after = read_cursor()
    cast.commander.post(f"{hazard}amend/", reason="Wrong side", place="Side Delta")
    [event] = cast.commander.all(f"events/?after={after}")
    assert (event["type"], event["data"]["place"]) == ("hazard.amended", "Side Delta")
    assert event["summary"].endswith("(Wrong side): place was Side Bravo and is Side Delta")

    after = read_cursor()
    cast.commander.post(f"{hazard}amend/", reason="Sent twice", place="Side Delta")
    assert read_cursor() == after


@pytest.mark.parametrize(
    ("body", "code", "field"),
    [
        ({"reason": None, "place": "Roof"}, "null", "reason"),
        ({}, "required", None),
        ({"incident": None}, "unknown_field", "incident"),
        ({"description": ""}, "blank", "description"),
        ({"started_at": "2199-01-01T00:00:00Z"}, "in_the_future", "started_at"),
        ({"ended_at": "2020-01-01T00:00:00Z"}, "out_of_order", "ended_at"),
    ],
)
def test_bad_input_names_its_cause(cast, body, code, field):
    hazard = cast.add("hazards", description="Wires down")
    problem = cast.commander.send("POST", f"{hazard}amend/", {"reason": "Typo"} | body).json()
    assert (problem["code"], problem["field"]) == (code, field)


def test_what_has_ended_stays_ended_and_in_order(cast):
    hazard = cast.add("hazards", description="Wires down", occurred_at=from_now(hours=-2))
    cast.commander.post(f"{hazard}end/")
    amend = f"{hazard}amend/"
    assert cast.commander.refused(amend, reason="No", ended_at=None) == "null"
    assert cast.commander.refused(amend, reason="No", ended_at=from_now(hours=-3)) == "out_of_order"
    both = {"started_at": from_now(hours=-4), "ended_at": from_now(hours=-3)}
    cast.commander.post(amend, reason="Logged late", **both)


def test_an_author_amends_their_own_entry_and_no_other(cast):
    theirs = cast.add("log-entries", text="Wind shift")
    assert cast.member.refused(f"{theirs}amend/", reason="Typo", text="Calm") == "forbidden"
    own = cast.member.post("log-entries/", incident=cast.incident, text="Rod closed")["id"]
    fixed = {"text": "Road closed", "occurred_at": "2020-07-01T22:30:00Z"}
    entry = cast.member.post(f"log-entries/{own}/amend/", reason="Typo", **fixed)
    assert (entry["text"], entry["occurred_at"][:16]) == ("Road closed", "2020-07-01T22:30")
    cast.commander.post(f"{theirs}strike/", reason="Another fire")
    assert cast.commander.refused(f"{theirs}amend/", reason="Typo", text="Calm") == "struck"


def test_an_ordinary_field_meets_the_refusals_of_an_ordinary_edit(cast):
    cast.add("channels", name="Tac 1")
    other = cast.add("channels", name="Tac 2")
    assert cast.commander.refused(f"{other}amend/", reason="Typo", name="tac 1") == "already_exists"
    release = cast.add("releases", title="Roads", body="Shut.")
    cast.commander.post(f"{release}approve/", version=1)
    revised = cast.commander.post(f"{release}amend/", reason="Typo", body="Open.")
    assert (revised["version"], revised["status"] == "approved") == (2, False)


def test_a_replay_shows_the_corrected_value_unless_asked_what_was_recorded(cast, clock):
    unit = cast.add("check-ins", name="Engine 14")
    clock.shift(timedelta(hours=1))
    cast.commander.post(f"{unit}amend/", reason="Misheard", name="Engine 41")
    board = f"incidents/{cast.incident}/board/?at={from_now(minutes=-30)}"
    for query, name in [("", "Engine 41"), ("&as_recorded=true", "Engine 14")]:
        [shown] = cast.commander.get(board + query)["check_ins"]
        assert (shown["id"], shown["name"]) == (id_in(unit), name)


@pytest.mark.slow
def test_an_empty_or_far_off_value_never_fails_the_server(cast):
    create_one_of_each(cast)
    for kind in AMENDABLE.values():
        caller = cast.commander if kind.route == "claims" else cast.admin
        address = f"{kind.route}/{caller.all(f'{kind.route}/')[0]['id']}/amend/"
        accepted = VIEW_SETS[kind.route].amend.operation.takes().fields
        for name in kind.own_fields:
            values = [None] if accepted[name].allow_null else []
            if isinstance(accepted[name], serializers.DateTimeField):
                values += ["1901-01-01T00:00:00Z", from_now(), "2199-01-01T00:00:00Z"]
            for value in values:
                with transaction.atomic():
                    reply = caller.send("POST", address, {"reason": "Typo", name: value})
                    assert reply.status_code < 500, (address, name, value)
                    transaction.set_rollback(True)
