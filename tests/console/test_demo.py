from io import StringIO
from unittest.mock import patch
from uuid import uuid4

import feedparser
import pytest
from django.core.management import CommandError, call_command

from console.demo.cast import CAST
from core.access.actor import COMMAND_LINE
from core.accounts.actions import create_account
from core.journal.models import Event
from core.journal.verification import verify
from incidents.base.incident.models import Incident

pytestmark = [pytest.mark.django_db, pytest.mark.slow]


@pytest.fixture(autouse=True)
def serve(settings, tmp_path):
    settings.DATA_FOLDER, settings.CLUSTER = tmp_path, False
    with patch("console.management.commands.demo.call_command") as serve:
        yield serve


def run_demo(*arguments):
    """Each printed username, with its password and token."""
    output = StringIO()
    call_command("demo", *arguments, stdout=output)
    rows = [line.split() for line in output.getvalue().splitlines() if " macs_" in line]
    return {username: (password, token) for username, password, token, *_ in rows}


def read(client, sign_in, route):
    headers = {"Authorization": f"Bearer {sign_in[1]}"}
    return client.get(f"/api/v1/{route}", headers=headers).json()["results"]


def test_every_printed_sign_in_works_and_has_its_own_view(client, serve):
    sign_ins = run_demo("--port", "8123")

    serve.assert_called_once_with("serve", port=8123)
    assert list(sign_ins) == ["admin", *CAST]
    seen = {name: len(read(client, each, "incidents/")) for name, each in sign_ins.items()}
    assert (seen["admin"], seen["eoc"], seen["area"], seen["outsider"]) == (7, 7, 3, 0)
    for username, (password, _) in sign_ins.items():
        assert client.login(username=username, password=password)


def test_the_exercise_is_under_way(client):
    admin = run_demo()["admin"]

    def values(route, field="status"):
        return sorted(each[field] for each in read(client, admin, route))

    assert values("incidents/", "nature") == ["exercise"] * 7
    assert {"flood", "wildland_fire"} <= set(values("incidents/", "kind"))
    assert values("commands/", "is_unified") == [False] * 5 + [True]
    assert values("command-transfers/") == ["announced", "announced"]
    assert values("objective-sets/") == ["in_effect"] * 2
    assert values("operational-periods/") == ["current", "scheduled"]
    assert values("demobilizations/") == ["scheduled"]
    assert values("releases/") == ["approved", "published", "published", "submitted"]
    [area] = values("area-commands/", "id")
    headers = {"Authorization": f"Bearer {admin[1]}"}
    plan = client.get(f"/api/v1/area-commands/{area}/recommendation/", headers=headers).json()
    assert (len(plan["assignments"]), sum(each["quantity"] for each in plan["unmet"])) == (6, 3)
    page = client.get("/public/exercise/").text
    assert "Larch Hollow" in page
    assert "150 beds" not in page
    assert "Larch Hollow" not in client.get("/public/").text
    assert "Nothing on this page is a real emergency" in client.get("/public/").text
    order, warning = feedparser.parse(client.get("/public/exercise/alerts.atom").content).entries
    for entry in (order, warning):
        assert "<status>Exercise</status>" in client.get(entry.links[0].href).text
    assert verify().faults == []


def test_a_second_start_keeps_the_exercise(client):
    run_demo()
    password, _ = run_demo()["admin"]

    assert Incident.objects.count() == 7
    assert client.login(username="admin", password=password)


@pytest.mark.parametrize("marker", [None, "", str(uuid4())], ids=["none", "empty", "stale"])
def test_a_store_with_other_data_is_left_alone(tmp_path, marker):
    create_account(actor=COMMAND_LINE, username="admin", is_admin=True)
    if marker is not None:
        (tmp_path / "demo.marker").write_text(marker)
    before = Event.objects.count()

    with pytest.raises(CommandError, match="not from the demo"):
        run_demo()
    assert Event.objects.count() == before


def test_a_cluster_is_refused(settings):
    settings.CLUSTER = True
    with pytest.raises(CommandError, match="only in embedded mode"):
        run_demo()
