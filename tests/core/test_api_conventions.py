from uuid import uuid4

import pytest
import time_machine

from core.api.models import StoredReply
from tests.support.client import from_now


def test_a_repeat_gets_the_first_reply_and_a_reused_key_is_refused(cast):
    entry, key = {"incident": cast.incident, "text": "Wind shift"}, {"Idempotency-Key": "k"}
    first, again = (cast.member.send("POST", "log-entries/", entry, key) for _ in range(2))
    assert (again.status_code, again.content) == (201, first.content)
    other = cast.member.send("POST", "log-entries/", entry | {"text": "Calm"}, key)
    assert other.json()["code"] == "idempotency_key_reused"
    assert len(cast.member.all("log-entries/")) == 1


def test_a_stored_reply_does_not_give_away_a_token(cast):
    first, again = (
        cast.member.send("POST", "tokens/", {}, {"Idempotency-Key": "k"}).json() for _ in range(2)
    )
    assert first == again
    assert first["secret"].encode() not in bytes(StoredReply.objects.get().body)


def test_a_token_expires(cast):
    with time_machine.travel(from_now(days=91)):
        assert cast.member.send("GET", "incidents/").status_code == 401


def test_if_match_is_honoured(cast):
    address = f"incidents/{cast.incident}/"
    seen = {"If-Match": cast.commander.send("GET", address)["ETag"]}
    assert cast.commander.send("PATCH", address, {"name": "A"}, seen).status_code == 200
    assert cast.commander.send("PATCH", address, {"name": "B"}, seen).status_code == 412


@pytest.mark.parametrize(
    ("field", "value", "code"),
    [
        ("txet", "x", "unknown_field"),
        ("occurred_at", "2025-01-07T10:30:00", "offset_missing"),
        ("occurred_at", "2199-01-07T10:30:00Z", "in_the_future"),
        ("incident", str(uuid4()), "not_found"),
    ],
    ids=["unknown", "no offset", "future", "no such incident"],
)
def test_a_problem_names_the_field_and_the_cause(cast, field, value, code):
    body = {"incident": cast.incident, "text": "x", field: value}
    problem = cast.member.send("POST", "log-entries/", body).json()
    assert (problem["field"], problem["code"]) == (field, code)


def test_a_supplied_id_cannot_borrow_another_scope(cast):
    body = {"id": cast.incident, "name": "Mine", "agency": cast.other_agency}
    assert cast.outsider.refused("incidents/", **body) == "already_exists"


@pytest.mark.parametrize(
    "query", ["stauts=open", "status=ajar", "limit=1001", "page=x", "agency=1"]
)
def test_a_bad_filter_is_refused(cast, query):
    assert cast.member.send("GET", f"incidents/?{query}").json()["field"] == query.split("=")[0]


@pytest.mark.parametrize("route", ["incidents", "events"])
def test_a_search_is_served_up_to_its_limit_and_refused_beyond(cast, route):
    assert cast.member.all(f"{route}/?search={'+'.join('z' * 100)}") == []
    assert cast.member.send("GET", f"{route}/?search={'z' * 201}").json()["field"] == "search"


def test_pages_cover_a_list_once_even_with_ties(cast):
    at = from_now(hours=-1)
    for _ in range(5):
        cast.member.post("incidents/", name="Creek", agency=cast.agency, started_at=at)
    assert cast.member.all("incidents/?limit=2") == cast.member.get("incidents/")["results"]
    assert len(cast.member.all("incidents/?search=creek")) == 5


def test_the_request_limit_refuses_with_a_wait(cast, settings):
    settings.MAX_REQUESTS_PER_MINUTE = 1
    with time_machine.travel(from_now(minutes=5), tick=False):
        first, second = (cast.member.send("GET", "incidents/") for _ in range(2))
    assert (first.status_code, second.status_code) == (200, 429)
    assert "Retry-After" in second
