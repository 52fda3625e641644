"""Well-formed requests in no sensible order never fail the server, or leave it inconsistent."""

from collections import Counter

import pytest
from django.test import Client

from console.urls import pages
from core.accounts.models import Account
from core.deadlines.models import Deadline
from core.records import kinds_of
from incidents.base.incident.models import Incident
from incidents.logistics.requests.models import Fill, ResourceRequest
from incidents.operations.command.commanders.models import Command, Commander
from incidents.operations.command.complex_parts.models import ComplexIncident
from tests.support.one_of_each import create_one_of_each
from tests.support.random_player import SEEDS, STEPS, Player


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
        caller = player.random.choice(
            [basin.admin] * 4 + [basin.dispatch, basin.cast.commander, basin.chief]
        )
        statuses[caller.send(*player.request_by(caller)).status_code] += 1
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
