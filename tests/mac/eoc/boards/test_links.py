from datetime import timedelta
from uuid import uuid4

import pytest

from mac.eoc.boards.links import actions
from mac.eoc.boards.queries import public_sites
from tests.support.cast import id_in
from tests.support.client import from_now


class Partner:
    def __init__(self, boards, client):
        self.client = client
        self.own, self.other = (boards.add("shelters", name=n) for n in ["Gym", "Safe house"])
        details = {"board": boards.ids["shelters"], "partner": "Relief Society"}
        link = boards.staff.post("board-links/", rows=[id_in(self.own)], **details)
        self.link, self.page = f"board-links/{link['id']}/", f"/partner/{link['secret']}/"

    def send(self, row=None, key="", **body):
        address = f"{self.page}rows/" + (f"{id_in(row)}/" if row else "")
        return self.client.post(address, body, "application/json", headers={"Idempotency-Key": key})


@pytest.fixture
def partner(boards, client):
    return Partner(boards, client)


def test_a_partner_reads_and_updates_only_its_own_rows_under_its_own_name(boards, partner, client):
    page = client.get(partner.page).text
    assert ("Gym" in page, "Safe house" in page, id_in(partner.other) in page) == (
        True,
        False,
        False,
    )
    boards.pio.post(f"{partner.own}publish/")
    words = {"occupancy": 85, "status": "full", "name": "<b>Free beer</b>"}
    assert partner.send(partner.own, cells=words).status_code == 200
    assert boards.staff.get(partner.own)["reported_by"] == "Relief Society (by link)"
    event = boards.staff.all(f"events/?scope={boards.ids['shelters']}")[-1]
    assert (event["actor"], event["actor_name"]) == (None, "Relief Society (by link)")
    assert [(each.name, each.status.value) for each in public_sites()] == [("Gym", "full")]
    assert "<b>Free" not in client.get(partner.page).text

    taken = id_in(partner.other)
    for reply, status in [
        (partner.send(partner.other, cells={"occupancy": 1}), 404),
        (client.get(f"{partner.page}rows/{taken}/"), 404),
        (partner.send(key=taken, cells={"name": "Mine now"}), 404),
        (partner.send(cells={"name": "Another"}), 403),
        (partner.send(partner.own, cells={"occupancy": "many"}), 400),
        (partner.send(partner.own, published_at=from_now()), 400),
        (client.post(f"{partner.page}rows/", "[", "application/json"), 400),
        (client.get(f"{partner.page[:-3]}zz/"), 404),
    ]:
        assert reply.status_code == status, reply.text
    assert boards.staff.get(partner.other)["revision"] == 1


def test_a_row_that_a_partner_adds_is_added_once_and_is_its_own(boards, partner, monkeypatch):
    boards.staff.patch(partner.link, can_add_rows=True)
    key = uuid4().hex
    first, retry = (partner.send(key=key, cells={"name": "Barn"}).json() for _ in range(2))
    assert (first, len(boards.rows("shelters"))) == (retry, 3)
    barn = f"board-rows/{first['id']}/"
    assert partner.send(barn, occurred_at=from_now(days=9)).status_code == 200
    assert boards.staff.get(barn)["reported_at"] <= from_now(seconds=1)
    boards.staff.post(f"{barn}strike/", reason="Not a shelter")
    assert boards.staff.get(partner.link)["rows"] == [id_in(partner.own)]
    monkeypatch.setattr(actions, "MAX_WRITES_PER_MINUTE", 3)
    assert partner.send(partner.own).status_code == 429


def test_a_link_expires_can_be_extended_and_is_revoked_for_good(boards, partner, clock, cast):
    assert cast.member.all("board-links/") == []
    clock.shift(timedelta(days=8))
    assert "no longer works" in partner.send(partner.own).json()["detail"]
    boards.staff.patch(partner.link, expires_at=from_now(days=1))
    assert partner.send(partner.own).status_code == 200
    boards.staff.post(f"{partner.link}end/")
    assert partner.send(partner.own).status_code == 404
    assert boards.staff.send("PATCH", partner.link, {"partner": "New"}).status_code == 409
    stray = {"board": boards.ids["outages"], "rows": [id_in(partner.own)]}
    assert boards.staff.refused("board-links/", partner="Utility", **stray) == "invalid"
