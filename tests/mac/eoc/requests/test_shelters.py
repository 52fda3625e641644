from uuid import uuid4

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from tests.support.cast import id_in


@pytest.fixture
def shelters(county):
    """The link of the first of two shelters, and the ids of both."""
    staff = county.staff
    (board,) = (
        e["id"] for e in staff.all(f"boards/?scope={county.eoc}") if e["kind"] == "shelters"
    )
    gym = {"name": "Gym", "place": {"text": "12 Mill Road"}, "contact": {"name": "Ann"}}
    rows = [staff.post("board-rows/", board=board, cells=c)["id"] for c in (gym, {"name": "Hall"})]
    link = county.cast.admin.post("board-links/", board=board, partner="Relief", rows=rows[:1])
    return link, *rows


def test_a_partner_asks_once_for_its_own_row_and_sees_no_other(client, county, shelters):
    link, gym, hall = shelters
    base = f"/partner/{link['secret']}/"

    def send(path, key=None, **body):
        headers = {"Idempotency-Key": key or str(uuid4())}
        return client.post(base + path, body, "application/json", headers=headers)

    key = str(uuid4())
    for _ in range(2):
        assert send("requests/", key, board_row=gym, item="Cots", quantity=200).status_code == 200
    (made,) = county.staff.all("resource-requests/")
    assert [made[n] for n in ("requested_for", "report_to", "contact", "requested_by")] == [
        *("Gym", "Gym, 12 Mill Road", "Ann", "Relief (by link)")
    ]
    assert send("requests/", board_row=hall, item="Cots").status_code == 404
    assert send("requests/", board_row=gym, item="Cots", quantity=10**12).status_code == 400

    other = county.staff.post("resource-requests/", board_row=hall, item="Insulin")["id"]
    hidden = county.fill(f"resource-requests/{other}/", vendor="Pharmacy")
    fill = county.fill(f"resource-requests/{key}/", vendor="Acme", cost="9876", note="Pays late")
    page = client.get(base).text
    assert "Cots (200) from Acme" in page
    assert [each for each in ("Insulin", "9,876", "Pays late") if each in page] == []
    assert send(f"fills/{id_in(hidden)}/", quantity=1).status_code == 404
    assert send(f"requests/{other}/cancel/").status_code == 404
    assert send("requests/", other, board_row=gym, item="Cots").status_code == 404

    for _ in range(2):
        assert send(fill, quantity=120).json()["delivered"] == 120
    assert send(fill, quantity=80).status_code == 400
    assert send(f"requests/{key}/cancel/").json()["status"] == "cancelled"
    assert county.staff.get(fill)["quantity"] == 120

    county.cast.admin.post(f"board-links/{link['id']}/end/")
    assert send("requests/", board_row=gym, item="Cots").status_code == 404


def test_each_party_finds_the_request_on_its_own_pages(county, signed_in):
    request = county.request(urgency="urgent", item="<b>Cots</b>")
    county.staff.post(f"{request}assign/", esf=6, agency=county.relief)
    own = f"/requests/{id_in(request)}/"
    at_eoc = f"/coordination/{county.eoc}/requests/"
    for username, addresses in {
        "clerk": ["/", "/requests/", own],
        "supplier": ["/", "/requests/?only=1", own],
        "staff": ["/", at_eoc, f"{at_eoc}?q=mass+care", own],
    }.items():
        client = signed_in(username)
        for address in addresses:
            page = client.get(address).text
            assert "EOC-1: &lt;b&gt;Cots&lt;/b&gt; (200)" in page, (username, address)
            assert "with ESF 6 Mass Care, Housing and Human Services, Relief Society" in page
    scope = f"/requisitions/{county.clerk.get(request)['requisition']}/"
    assert signed_in("clerk").get(scope).url == own
    assert [signed_in("outsider").get(each).status_code for each in (own, scope)] == [404, 404]


def test_a_longer_list_takes_no_more_queries(county, signed_in):
    client = signed_in("staff")

    def queries_after_adding(number):
        for _ in range(number):
            county.staff.post(f"{county.ask(county.request(), quantity=5)}deliver/", quantity=1)
        client.get(address := f"/coordination/{county.eoc}/requests/?part=requests/_list")
        with CaptureQueriesContext(connection) as queries:
            assert client.get(address).status_code == 200
        return len(queries)

    assert queries_after_adding(1) == queries_after_adding(3)
