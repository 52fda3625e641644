import pytest

from config.api import ROUTES
from core.accounts.secrets import digest_of
from core.journal.queries import read_cursor
from core.stream.credentials import Credential, authenticate_credentials
from core.stream.entries import _shared_page, missed_entries
from tests.support.client import Caller
from tests.support.one_of_each import create_one_of_each

pytestmark = pytest.mark.slow


def limited(caller, **limits):
    return Caller(caller.http, caller.post("tokens/", **limits)["secret"])


def test_a_read_only_token_reads_everything_and_changes_nothing(cast):
    reader = limited(cast.admin, is_read_only=True)

    def is_refused(route, caller, body):
        assert reader.refused(f"{route}/", **body) == "token_limited"

    create_one_of_each(cast, is_refused)
    assert reader.all("events/") == cast.admin.all("events/")


@pytest.mark.parametrize("holder", ["admin", "commander"])
def test_a_token_for_one_incident_reaches_nothing_else(cast, holder):
    whole = getattr(cast, holder)
    other = cast.commander.post("incidents/", name="Other", agency=cast.agency)["id"]
    confined = limited(whole, incident=other)

    def is_refused(route, caller, body):
        before = read_cursor()
        assert confined.send("POST", f"{route}/", body).status_code in {403, 404}, route
        assert read_cursor() == before

    create_one_of_each(cast, is_refused)
    for route in ROUTES:
        assert cast.incident not in confined.send("GET", f"{route}/").text, route
    assert [confined.all(each) for each in ["accounts/", "tokens/", "people/"]] == [[]] * 3
    confined.post("log-entries/", incident=other, text="Seen")

    [standing] = authenticate_credentials(
        [Credential(token_digest=digest_of(confined.token))]
    ).values()
    _shared_page.cache_clear()
    streamed, _ = missed_entries(standing.viewer, frozenset(), 0, read_cursor())
    assert [each.seq for each in streamed] == [each["seq"] for each in confined.all("events/")]


def test_a_crew_checks_its_own_unit_in_with_one(cast):
    tablet = limited(cast.member, incident=cast.incident)
    assert (
        tablet.post("check-ins/", incident=cast.incident, name="Engine 1")["status"] == "available"
    )
    assert cast.outsider.refused("tokens/", incident=cast.incident) == "not_found"


def test_a_limited_token_gets_nothing_that_reaches_further_or_lasts_longer(cast):
    confined, key = limited(cast.admin, incident=cast.incident), {"Idempotency-Key": "once"}
    assert cast.admin.send("POST", "tokens/", {}, key).status_code == 201
    assert confined.send("POST", "tokens/", {}, key).json()["code"] == "idempotency_key_reused"
    for each in (confined, limited(cast.admin, is_read_only=True)):
        reply = each.send("GET", f"meetings/feed/?scope={cast.incident}")
        assert reply.json()["code"] == "token_limited"
