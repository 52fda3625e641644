import logging
import time

from django.core.cache import caches
from lxml import html

from core.journal.models import Event
from tests.support.client import box
from tests.support.information import BLANKS
from tests.support.public_site import ask, page_at, words_in

NO_ORDER = "No order or warning is posted"
MAYBE = "You may still be under an order"


def test_an_address_or_a_zone_gets_the_published_status(county):
    draft = county.set("AC", "order")
    assert ask("100 Mill Rd").startswith(NO_ORDER)
    draft.approve()
    county.issue("B", "warning")

    ordered = ask("100 mill rd, apt 2")
    assert ordered.startswith("Evacuation order This applies to: 100 Mill Road Zone: A Leave now.")
    assert ask("100 Mill Road", "lookup/?lang=es").startswith("Orden de evacuación")
    assert ask("200 Mill Road").startswith("Evacuation warning")
    assert ask("390 Mill Road").startswith("This place is very close to an area under a notice")
    for clear in ["400 Mill Road", "900 Mill Road", "zone d"]:
        assert ask(clear).startswith(NO_ORDER)
        assert "safe" not in ask(clear)
    for name in ["a", "Zone A", " ZONA  a "]:
        assert ask(name).startswith("Evacuation order This applies to: A")
    assert ask("100 Mill Road", "exercise/lookup/").startswith(NO_ORDER)

    county.issue("A", "lifted")
    assert ask("100 Mill Road").startswith("Lifted")


def test_doubt_is_never_answered_as_no_order(county, client):
    county.issue("A", "order")
    for text, start in [
        ("55 Nowhere Lane", "We could not find that place"),
        ("<script>\0" + "x" * 5000, "We could not find that place"),
        ("99, -500", "We could not find that place"),
        ("Mill Road", "We found the street, but not the address"),
        ("1 County Line Road", "This place is outside the area that we cover"),
        (" ", "Enter a place"),
    ]:
        assert ask(text).startswith(start), text
    assert MAYBE in ask("55 Nowhere Lane")

    def choices_for(text):
        page = html.fromstring(client.post("/public/lookup/", {"address": text}).text)
        return {words_in(each): each.get("value") for each in page.xpath("//*[@name='choice']")}

    # Half of the town is under the order, though its middle is not.
    [town] = choices_for("Milltown").values()
    assert ask("Milltown", choice=town).startswith("We could not place this address exactly")
    county.draw("Mill Road", box(-120.47, 40.2, -120.45, 40.22))
    county.wait(minutes=1)
    assert ask("Mill Road").startswith("Which place do you mean?")

    choices = {name.removesuffix(" Milltown"): v for name, v in choices_for("7 Oak").items()}
    assert ask("7 Oak", choice=choices["7 Oak Street"]).startswith("Evacuation order")
    assert ask("7 Oak", choice=choices["7 Oak Avenue"]).startswith(NO_ORDER)
    assert ask("7 Oak", choice="1,1").startswith("Which place do you mean?")

    # The drawn area of this alert takes in zones C and D.
    county.evacuation(
        geometry=box(-120.56, 40.19, -120.51, 40.23), area_description="East end"
    ).publish()
    assert ask("400 Mill Road").startswith("Evacuation notice")
    assert ask("D").startswith("All or part of this zone is under a notice")
    assert ask("900 Mill Road").startswith(NO_ORDER)

    county.draft(standard="evacuation_order", values=BLANKS).publish()
    assert ask("900 Mill Road").startswith("A notice may apply to you")
    for text in ["900 Mill Road", "100 Mill Road"]:
        assert "Evacuation order for Larch Hollow" in ask(text)


def test_with_no_streets_or_zones_it_says_so(desk):
    assert page_at().forms == []
    answer = ask("100 Mill Road")
    assert answer.startswith("We cannot look up street addresses")
    assert MAYBE in answer


def test_with_zones_and_no_streets_it_asks_for_a_zone(zones):
    zones.issue("A", "shelter_in_place")
    assert "Enter the name of your zone" in words_in(page_at().forms[0])
    assert ask("A").startswith("Shelter in place")


def test_the_address_is_kept_nowhere_and_a_flood_is_refused(county, client, caplog, settings):
    county.issue("A", "order")
    [form] = page_at().forms
    assert (form.method, form.action) == ("POST", "/public/lookup/?lang=en")
    caplog.set_level(logging.DEBUG)
    events = Event.objects.count()
    settings.MAX_LOOKUPS_PER_MINUTE = 2
    county.clock.move_to(int(time.time()) // 60 * 60 + 60, tick=False)

    def post(sender):
        return client.post(form.action, {"address": "100 Mill Rd"}, REMOTE_ADDR=sender)

    reply = post("2001:db8::1")
    assert (reply["Cache-Control"], bool(reply.cookies)) == ("no-store", False)
    page = html.fromstring(reply.text)
    assert "Mill R" not in " ".join(page.xpath("//@href | //@src | //@action | //title/text()"))
    assert Event.objects.count() == events
    assert "100 Mill" not in repr([vars(each) for each in caplog.records])
    assert b"100 Mill" not in b"".join(caches["public"]._cache.values())

    assert post("2001:db8::2").status_code == 200
    refused = post("2001:db8::3")
    assert (refused.status_code, refused["Retry-After"]) == (429, "60")
    assert MAYBE in refused.text
    assert "Evacuation order" in refused.text
    assert post("192.0.2.7").status_code == 200


def test_a_zone_that_a_pio_drew_is_named_only_once_it_is_approved(county):
    drawn = {"name": "Standoff", "geometry": box(-120.47, 40.2, -120.45, 40.22), "is_listed": True}
    county.zones["E"] = county.pio.post("evacuation-zones/", **drawn)["id"]
    zone = f"evacuation-zones/{county.zones['E']}/"
    assert "Standoff" not in ask("900 Mill Road") + ask("standoff")
    assert county.pio.send("PATCH", zone, {"is_listed": True}).status_code == 403
    county.admin.patch(zone, is_listed=True)
    assert county.pio.send("PATCH", zone, {"name": "Unapproved"}).status_code == 403
    assert county.pio.refused(f"{zone}strike/", reason="A mistake") == "forbidden"
    assert "Zone: Standoff" in ask("900 Mill Road")
    assert ask("standoff").startswith(NO_ORDER)

    county.admin.patch(zone, is_listed=False)
    county.pio.patch(zone, name="East")
    assert "Zone:" not in ask("900 Mill Road")
    county.issue("E", "order")
    county.pio.patch(zone, name="Unapproved")
    assert "Zone: East" in ask("900 Mill Road")
    assert ask("east").startswith("Evacuation order")
