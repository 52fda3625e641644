from base64 import b64encode
from collections import Counter
from itertools import permutations

import pytest
from django.db import transaction

from agencies.jurisdictions.models import Jurisdiction
from core.access.actor import COMMAND_LINE
from core.imports.actions import import_files
from mac.information.alerts.areas import counties_containing
from mac.information.received_alerts.models import ReceivedAlert
from mac.information.received_alerts.polling import poll_due_feeds
from mac.information.received_alerts.reading import MAX_BYTES
from tests.services import shared_file
from tests.support.client import from_now
from tests.support.information import SENT, cap
from tests.support.servers import WebServer


def coded(same):
    return f"<geocode><valueName>SAME</valueName><value>{same}</value></geocode>"


def atom(*entries):
    return f"""<feed xmlns="http://www.w3.org/2005/Atom"
    xmlns:cap="urn:oasis:names:tc:emergency:cap:1.1">
    <author><name>nws</name></author>{"".join(entries)}</feed>""".encode()


def linking_to(path):
    return f'<entry><id>{path}</id><link type="application/cap+xml" href="{path}"/></entry>'


def load(*contents):
    files = [(f"file {n}", each) for n, each in enumerate(contents)]
    return import_files(actor=COMMAND_LINE, kind="alerts", files=files)


def active(caller, query=""):
    found = caller.get(f"received-alerts/active/{query}")["results"]
    return sorted(each["identifier"] for each in found)


def test_every_real_alert_imports_once_and_keeps_its_bytes(cast):
    contents = [each.read_bytes() for each in sorted(shared_file("cap/alerts").iterdir())]
    pasadena = cast.admin.post("jurisdictions/", name="LA", code="06037", kind="county")["id"]
    report = load(*contents)
    assert (report.created, report.errors, report.warnings) == (27, [], [])
    assert load(*contents).unchanged == 27
    alerts = cast.outsider.all("received-alerts/")
    kept = [cast.outsider.send("GET", f"received-alerts/{a['id']}/original/") for a in alerts]
    assert Counter(each.content for each in kept) == Counter(contents)
    local = cast.admin.all(f"received-alerts/?jurisdictions={pasadena}&message_type=Alert")
    assert [each["standing"] for each in local if "Pasadena" in str(each)] == ["cancelled"]


@pytest.mark.parametrize(
    ("name", "count"), [("nws-national-atom.xml", 163), ("ec-embedded-signed.atom", 1)]
)
def test_the_real_feeds_import(db, name, count):
    report = load(shared_file(f"cap/feeds/{name}").read_bytes())
    assert (report.created, report.errors) == (count, [])
    assert not ReceivedAlert.objects.filter(event="").exists()


def test_an_independent_city_counts_as_a_county(cast):
    admin = cast.admin
    [baltimore] = admin.get(f"eocs/{admin.post('eocs/set-up/', county='24510')['id']}/")[
        "jurisdictions"
    ]
    # St. Louis has this code, but here it is a town's ZIP code.
    town = admin.post("jurisdictions/", name="Andrews", code="29510", kind="city")["id"]
    load(cap("a", area=coded("024510") + coded("029510")))
    assert admin.all("received-alerts/")[0]["jurisdictions"] == [baltimore]
    places = Jurisdiction.objects.filter(id__in=[baltimore, town])
    assert counties_containing(places) == [{"name": "Baltimore City", "same": "024510"}]


def test_updates_and_cancellations_are_followed_in_any_order(db):
    messages = [cap("a"), cap("b", "Update", ["a"]), cap("c", "Cancel", ["b"]), cap("d")]
    for order in permutations(messages):
        with transaction.atomic():
            for each in order:
                load(each)
            standing = dict(ReceivedAlert.objects.values_list("identifier", "standing"))
            assert [standing[each] for each in "abd"] == ["superseded", "cancelled", "current"]
            transaction.set_rollback(True)


def test_neither_a_stranger_nor_a_test_cancels_an_alert_but_time_ends_it(desk):
    load(cap("a"), cap("b", "Cancel", ["a"], sender="x"), cap("c", "Cancel", ["a"], status="Test"))
    assert active(desk.pio) == ["a"]
    desk.wait(hours=2)
    assert active(desk.pio) == []


def test_an_alert_finds_jurisdictions_and_incidents_by_shape_or_code(desk):
    elsewhere = "<circle>40.8,-120.2 3</circle>" + coded("099001")
    load(
        cap("shape"),
        cap("code", area=coded("099001")),
        cap("same county", area=elsewhere),
        cap("next county", area=coded("099003")),
    )
    assert active(desk.pio, f"?incident={desk.id}") == ["code", "shape"]
    assert len(desk.pio.all(f"received-alerts/?jurisdictions={desk.counties[0]}")) == 3


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: b"\xef\xbb\xbf" + text.encode(),
        lambda text: text.encode("utf-16"),
        lambda text: text.encode("cp1252"),
        lambda text: ("\n" + text).replace("\n", "\r\n").encode(),
    ],
)
def test_a_file_as_people_save_it_reads_the_same(db, saved):
    assert load(saved(cap("a").decode())).errors == []
    assert ReceivedAlert.objects.get().event == "Cañon wind"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "not well-formed"),
        (cap("a")[:200], "not well-formed"),
        (b"<html/>", "neither a CAP"),
        (cap("a").replace(SENT.encode(), b"noon"), "sent time"),
        (cap("a").replace(b"Public", b"Private"), "Private"),
        (cap("a") + b" " * MAX_BYTES, "at most"),
    ],
    ids=range(6),
)
def test_a_bad_file_is_refused_with_its_cause_and_nothing_is_stored(db, content, cause):
    [error] = load(cap("good"), content).errors
    assert cause in str(error)
    assert not ReceivedAlert.objects.exists()


def test_entities_read_no_file_and_reach_no_server(db, web, tmp_path):
    (tmp_path / "secret").write_text("hidden")
    for source in [(tmp_path / "secret").as_uri(), f"{web.url}/entity"]:
        declared = f'<!DOCTYPE alert SYSTEM "{source}" [<!ENTITY e SYSTEM "{source}">]><alert '
        [error] = load(cap("&e;").replace(b"<alert ", declared.encode())).errors
        assert "DOCTYPE" in str(error)
    assert web.fetched == []


def test_only_coordinating_staff_upload(desk):
    upload = {"content": b64encode(cap("a")).decode()}
    assert desk.pio.refused("received-alerts/", **upload) == "forbidden"
    eoc = desk.admin.post("eocs/", name="EOC")["id"]
    desk.admin.post("eoc-members/", eoc=eoc, person=desk.pio.person)
    assert desk.pio.post("received-alerts/", **upload)["event"] == "Cañon wind"


def poll(desk, feed):
    desk.wait(minutes=5)
    poll_due_feeds()
    return desk.admin.get(f"alert-feeds/{feed['id']}/")["error"]


def test_a_feed_is_polled_and_a_bad_link_holds_up_no_other(desk, web):
    feed = desk.admin.post("alert-feeds/", name="Weather", url=f"{web.url}/feed")
    assert poll(desk, feed) == "The server responded with status 404."
    web.pages = {
        "/feed": "/moved",
        "/moved": atom(linking_to("a"), linking_to("b")),
        "/b": cap("b"),
    }
    poll_due_feeds()
    assert active(desk.pio) == []
    assert (poll(desk, feed), active(desk.pio)) == (
        "Entry 1: The server responded with status 404.",
        ["b"],
    )
    web.pages["/a"] = cap("a")
    assert (poll(desk, feed), active(desk.pio)) == ("", ["a", "b"])
    assert web.fetched.count("/b") == 1
    web.pages["/moved"] = b" " * (MAX_BYTES + 1)
    assert "over the limit" in poll(desk, feed)


def test_links_that_fail_or_are_known_never_crowd_out_a_new_one(desk, web, monkeypatch):
    monkeypatch.setattr("mac.information.received_alerts.polling.MAX_LINKS_PER_POLL", 1)
    load(cap("known"))
    web.pages = {"/known": cap("known"), "/new": cap("new")}
    web.pages["/feed"] = atom(*map(linking_to, ["broken", "known", "new"]))
    feed = desk.admin.post("alert-feeds/", name="Weather", url=f"{web.url}/feed")
    for _ in range(3):
        poll(desk, feed)
    assert active(desk.pio) == ["known", "new"]


def test_a_private_alert_in_a_feed_is_not_kept_with_its_neighbor(desk, web):
    alerts = [cap("open"), cap("hidden").replace(b"Public", b"Restricted")]
    web.pages["/feed"] = atom(
        *(
            f"<entry><id>{n}</id>{each.decode().partition('?>')[2]}</entry>"
            for n, each in enumerate(alerts)
        )
    )
    poll(desk, desk.admin.post("alert-feeds/", name="Weather", url=f"{web.url}/feed"))
    [taken] = desk.pio.all("received-alerts/")
    original = desk.pio.send("GET", f"received-alerts/{taken['id']}/original/").content
    assert (b"open" in original, b"hidden" in original) == (True, False)


def test_an_alert_that_its_index_drops_is_over(desk, web):
    entry = f"""<entry><id>a</id><updated>{SENT}</updated><cap:event>Wind</cap:event>
    <cap:status>Actual</cap:status><cap:msgType>Alert</cap:msgType>
    <cap:expires>{from_now(hours=1)}</cap:expires></entry>"""
    feed = desk.admin.post("alert-feeds/", name="Weather", url=f"{web.url}/feed")
    for page, in_force in [(atom(entry), ["a"]), (None, ["a"]), (atom(), [])]:
        web.pages["/feed"] = page
        poll(desk, feed)
        assert active(desk.pio) == in_force


def test_a_feed_on_a_private_network_is_not_fetched_unless_allowed(desk, web, settings):
    web.pages["/feed"] = cap("a")
    address = {"name": "Weather", "url": f"{web.url}/feed"}
    assert desk.second.refused("alert-feeds/", **address) == "forbidden"
    feed = desk.admin.post("alert-feeds/", **address)
    settings.ALLOWED_NETWORKS = []
    assert desk.admin.refused("alert-feeds/", **address) == "address_not_allowed"
    assert "private network" in poll(desk, feed)
    assert web.fetched == []


def test_neither_a_redirect_nor_a_link_leads_to_an_address_that_is_not_allowed(desk, web):
    feed = desk.admin.post("alert-feeds/", name="Weather", url=f"{web.url}/feed")
    try:
        other = WebServer("127.0.0.2")
    except OSError:
        pytest.skip("this machine has only one loopback address")
    with other:
        for page in [f"{other.url}/a", atom(linking_to(f"{other.url}/a"))]:
            web.pages["/feed"] = page
            assert "private network" in poll(desk, feed)
        assert other.fetched == []
