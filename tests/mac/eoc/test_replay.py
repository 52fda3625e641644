"""The board and the picture at a past moment."""

from datetime import timedelta
from urllib.parse import quote

import pytest
from django.utils import timezone

from tests.support.client import from_now
from tests.support.one_of_each import create_one_of_each

pytestmark = pytest.mark.slow


def settled(reply):
    """Without the cursor, and in an order that no database's collation decides."""
    if isinstance(reply, dict):
        return {name: settled(value) for name, value in reply.items() if name != "cursor"}
    is_of_records = isinstance(reply, list) and all(
        isinstance(e, dict) and "id" in e for e in reply
    )
    if is_of_records:
        return sorted(map(settled, reply), key=lambda each: each["id"])
    return list(map(settled, reply)) if isinstance(reply, list) else reply


def test_every_past_moment_is_as_it_was_seen_then(cast, clock):
    seen = []

    def look(route, caller, body):
        addresses = [f"incidents/{cast.incident}/board/?", "picture/?"]
        for name in ["eocs", "area-commands"]:
            field = name.removesuffix("s").replace("-", "_")
            addresses += [f"picture/?{field}={each['id']}&" for each in cast.admin.all(f"{name}/")]
        if len(seen) < 3 or route in LOOKED_BEFORE:
            seen.append((from_now(), {each: settled(cast.admin.get(each)) for each in addresses}))

    create_one_of_each(cast, look)
    look("commanders", None, None)
    assert len({repr(replies) for _, replies in seen}) > 8
    for at, replies in seen:
        for address, then in replies.items():
            assert settled(cast.admin.get(f"{address}at={quote(at)}")) == then, address
    assert settled(cast.admin.get(f"picture/?as_recorded=true&at={at}")) == replies["picture/?"]


LOOKED_BEFORE = {"commanders", "check-ins", "orders", "hazards", "patients", "log-entries"}
LOOKED_BEFORE |= {"eoc-members", "fills", "shifts", "jics"}


def board_at(cast, query="", **ago):
    return cast.member.get(f"incidents/{cast.incident}/board/?at={quote(from_now(**ago))}&{query}")


def test_a_late_entry_counts_from_when_it_happened_and_brings_nothing_later(cast, clock):
    clock.shift(timedelta(hours=3))
    unit = cast.add("check-ins", name="Engine 1", occurred_at=from_now(hours=-2))
    cast.commander.patch(unit, contact="Tac 2")
    cast.commander.patch(unit, location="Gate", occurred_at=from_now(hours=-1))

    def unit_at(query="", **ago):
        return [(u["location"], u["contact"]) for u in board_at(cast, query, **ago)["check_ins"]]

    assert unit_at(minutes=-150) == []
    assert unit_at(minutes=-90) == [("", "")]
    assert unit_at(minutes=-30) == [("Gate", "")]
    assert unit_at("as_recorded=true", minutes=-30) == []
    assert unit_at() == [("Gate", "Tac 2")]


def test_the_past_obeys_todays_rights(cast, clock):
    cast.add("participations", agency=cast.other_agency)
    then = quote(from_now())
    board = f"incidents/{cast.incident}/board/?at={then}"
    assert cast.outsider.get(board)["incident"]["name"] == "Ridge"
    cast.commander.post(f"incidents/{cast.incident}/restrict/", reason="A crime scene")
    assert cast.outsider.send("GET", board).status_code == 404
    assert cast.outsider.get(f"picture/?at={then}")["incidents"] == []
    assert cast.commander.get(board)["incident"]["is_restricted"] is False


def test_a_closed_incident_is_in_the_picture_of_its_time(cast, clock):
    then = quote(from_now())
    cast.commander.post(f"incidents/{cast.incident}/close/")
    assert cast.admin.get(f"picture/?at={quote(from_now())}")["incidents"] == []
    [row] = cast.admin.get(f"picture/?at={then}")["incidents"]
    assert [each["name"] for each in row["commanders"]] == ["commander"]


def test_a_moment_that_makes_no_sense_is_refused(cast):
    board = f"incidents/{cast.incident}/board/?at="
    for at, code in {
        "2020-01-01T00:00:00Z": "not_found",
        "2020-01-01T00:00:00": "offset_missing",
        f"{timezone.now().year + 1}-06-01T00:00:00Z": "in_the_future",
        "yesterday": "invalid",
    }.items():
        problem = cast.member.send("GET", board + at).json()
        assert (problem["code"], problem["field"]) == (code, "at")
