from datetime import timedelta

import pytest
import time_machine
from django.utils import timezone

from core.journal.models import Event
from tests.support.client import from_now


@pytest.fixture
def link(cast):
    return cast.commander.post("arrival-links/", incident=cast.incident)


def page_of(link):
    return f"/arrive/{link['secret']}/"


def arrive(client, link, name="Shelter manager", **details):
    return client.post(page_of(link), {"name": name, "agency_name": "Relief Society", **details})


def test_the_page_reveals_only_the_incidents_name(cast, client, link):
    incident = cast.commander.patch(f"incidents/{cast.incident}/", location="12 Mill Road")
    arrive(client, link)
    page = client.get(page_of(link)).text
    assert "Ridge" in page
    others = [cast.incident, incident["number"], "Mill Road", "Alder", "commander", "Shelter"]
    assert [each for each in others if each in page] == []
    assert not Event.objects.filter(data__contains=link["secret"][32:]).exists()


def test_an_arrival_counts_only_once_confirmed(cast, client, link):
    for _ in range(2):
        arrive(client, link, phone="555-0100", has_authority="on")
    [arrival] = cast.commander.all("arrivals/")
    assert cast.commander.all("representatives/") == []
    assert cast.commander.all("agencies/?search=relief") == []
    assert cast.member.all("arrivals/") == []

    address = f"arrivals/{arrival['id']}/"
    confirmed = cast.commander.post(f"{address}confirm/", name="Night manager", role="cooperating")

    representative = cast.commander.get(f"representatives/{confirmed['representative']}/")
    assert (representative["name"], representative["phone"]) == ("Night manager", "555-0100")
    assert not representative["has_authority"]
    assert cast.commander.refused(f"{address}confirm/") == "already_ended"
    assert cast.commander.refused(f"{address}decline/") == "already_ended"


def test_a_link_is_rate_limited_and_the_text_is_kept(cast, client, link, settings):
    settings.MAX_ARRIVALS_PER_MINUTE, settings.MAX_WAITING_ARRIVALS = 2, 3
    assert [arrive(client, link, name).status_code for name in "AB"] == [302, 302]
    refused = arrive(client, link, "Third in line")
    assert refused.status_code == 429
    assert "Try again in a minute" in refused.text
    assert 'value="Third in line"' in refused.text
    with time_machine.travel(timezone.now() + timedelta(minutes=2)):
        assert [arrive(client, link, name).status_code for name in "CD"] == [302, 429]


def test_a_link_expires(cast, client, link):
    with time_machine.travel(timezone.now() + timedelta(hours=25)):
        assert arrive(client, link).status_code == 404
    too_long = {"incident": cast.incident, "expires_at": from_now(days=15)}
    assert cast.commander.refused("arrival-links/", **too_long) == "invalid"


@pytest.mark.parametrize("ending", ["arrival-links/end", "incidents/restrict", "incidents/close"])
def test_a_link_stops_with_its_poster_or_its_incident(cast, client, link, ending):
    arrive(client, link)
    route, verb = ending.split("/")
    record = link["id"] if route == "arrival-links" else cast.incident
    cast.commander.post(f"{route}/{record}/{verb}/", reason="Done")
    stopped = client.get(page_of(link))
    assert (stopped.status_code, "Ridge" in stopped.text) == (404, False)
    [arrival] = cast.admin.all("arrivals/") or cast.commander.all("arrivals/")
    assert arrival["status"] == ("declined" if verb == "close" else "waiting")


def test_a_links_id_is_not_enough(client, link):
    for secret in [link["secret"][:32], link["secret"][:32] + "0" * 32, "é" * 64]:
        assert client.get(f"/arrive/{secret}/").status_code == 404
