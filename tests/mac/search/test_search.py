import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from lxml import html

from tests.support.cast import id_in


def found(caller, words, kind=None):
    query = f"search/?search={words}" + (f"&kind={kind}" if kind else "")
    return [each["title"] for each in caller.get(query)["results"]]


def add_one_of_each(cast, name):
    cast.commander.post("incidents/", name=f"{name} Flood", agency=cast.agency)
    person = cast.admin.post("people/", agency=cast.agency, name=f"Ana {name}")["id"]
    cast.add("appointments", position="safety_officer", person=person, capacity="assistant")
    cast.add("check-ins", name=f"{name} Boat")
    cast.add("representatives", agency=cast.other_agency, name=f"Luis {name}")
    cast.add("resource-requests", kind="boat", purpose=f"Rescue at {name}")
    cast.add("releases", title=f"{name} Road is closed", body="Go around.")
    cast.add("log-entries", text=f"Water over {name} Road")


def test_it_finds_every_kind_whatever_the_case_and_accents(cast):
    add_one_of_each(cast, "Peña")
    reply = cast.commander.get("search/?search=PENA")

    records = [(each["kind"], each["subject"].split(":")[0]) for each in reply["results"]]
    assert records[:9] == [
        ("incident", "incident"),
        ("unit", "check_in"),
        ("unit", "resource"),
        ("person", "appointment"),
        ("person", "representative"),
        ("person", "person"),
        ("request", "resource_request"),
        ("release", "release"),
        ("log_line", "log_entry"),
    ]
    assert ("log_line", "check_in") in records[9:]
    assert reply["results"][1]["incident_name"] == "Ridge"
    assert found(cast.commander, "road pena water") == ["Water over Peña Road"]
    assert found(cast.commander, "r-1", "request") == ["R-1: 1 boat"]
    assert found(cast.commander, " ") == []


def test_an_exact_name_comes_first(cast):
    for name in ["Engine 4", "Engine 41", "Engine 14"]:
        cast.add("check-ins", name=name)
    assert found(cast.member, "engine 4", "unit")[0] == "Engine 4"


def test_it_finds_only_what_the_caller_may_read(cast):
    cast.add("releases", title="Levee breach", body="A draft.")
    cast.add("log-entries", text="Sandbags delivered")
    assert "Levee breach" in found(cast.commander, "levee")
    assert found(cast.member, "levee") == []
    assert found(cast.member, "sandbags") == ["Sandbags delivered"]
    assert found(cast.outsider, "sandbags") == found(cast.outsider, "ridge") == []
    assert found(cast.outsider, "member", "person") == []

    cast.commander.post(f"incidents/{cast.incident}/restrict/", reason="A crime scene")
    for caller in [cast.member, cast.admin]:
        assert found(caller, "sandbags") == found(caller, "ridge") == []
    assert found(cast.commander, "sandbags") == ["Sandbags delivered"]


def test_struck_entries_and_amended_words_are_not_found(cast):
    for record in [
        cast.add("log-entries", text="Zebra loose"),
        cast.add("check-ins", name="Zebra"),
    ]:
        assert found(cast.commander, "zebra")
        cast.commander.post(f"{record}strike/", reason="Wrong incident")
    assert found(cast.commander, "zebra") == []

    mistake = cast.commander.post("incidents/", name="Yak Fire", agency=cast.agency)["id"]
    assert found(cast.commander, "yak")
    cast.commander.post(f"incidents/{mistake}/strike/", reason="A duplicate call")
    assert found(cast.commander, "yak") == found(cast.commander, "duplicate call") == []

    entry = cast.add("log-entries", text="Bridge is open")
    cast.commander.post(f"{entry}amend/", text="Bridge is shut", reason="Misheard")
    assert found(cast.commander, "bridge") == ["Bridge is shut"]


def test_it_says_when_there_is_more_and_pages_through_it(cast):
    for number in range(3):
        cast.add("log-entries", text=f"Boat {number} launched")
        cast.add("check-ins", name=f"Boat {number}")
    assert cast.member.get("search/?search=boat&limit=5")["more"] == ["unit", "log_line"]
    assert cast.member.get("search/?search=boat&limit=6")["more"] == []
    lines = cast.member.all("search/?search=boat&kind=log_line&limit=2")
    assert len(lines) == len({each["subject"] for each in lines}) == 6


@pytest.mark.parametrize(
    "query", ["kind=boat", "limit=0", "offset=-1", "q=x", "search=%00", f"search={'x' * 201}"]
)
def test_a_bad_query_names_its_field(cast, query):
    reply = cast.member.send("GET", f"search/?{query}")
    assert (reply.status_code // 100, reply.json()["field"]) == (4, query.split("=")[0])


def test_more_matches_take_no_more_queries(cast, signed_in):
    browser = signed_in("commander")

    def queries():
        with CaptureQueriesContext(connection) as made:
            cast.commander.get("search/?search=elm")
            browser.get("/search/?search=elm")
        return len(made)

    add_one_of_each(cast, "Elm 0")
    queries()
    few = queries()
    add_one_of_each(cast, "Elm 1")
    add_one_of_each(cast, "Elm 2")
    assert queries() <= few


def test_each_result_on_the_page_leads_to_its_row(cast, signed_in):
    add_one_of_each(cast, "Elm")
    released = cast.add("check-ins", name="Elm Engine")
    cast.commander.post(f"{released}release/")
    browser = signed_in("admin")

    page = html.fromstring(browser.get("/search/?search=elm").text)
    addresses = page.xpath("//main//a[@class='name']/@href")
    assert any(id_in(released) in each for each in addresses)
    for address in addresses:
        path, _, row = address.partition("#")
        shown = browser.get(path).text
        assert "Elm" in shown
        assert not row or f'id="{row}"' in shown, address
    [more] = page.xpath("//a[contains(., 'Show more log lines')]/@href")
    assert "Show more" not in browser.get(f"/search/{more}").text
    assert "Nothing matches" in browser.get("/search/?search=oak&offset=x").text


def test_it_knows_ordinary_words_for_a_kind_and_any_spelling_of_a_phone_number(cast):
    cast.commander.post("incidents/", name="Park", kind="wildland_fire", agency=cast.agency)
    cast.add("representatives", agency=cast.other_agency, name="Luis", phone="3195550177")
    assert "Park" in found(cast.commander, "Wildfire", "incident")
    assert found(cast.commander, "(319) 555-0177", "person") == ["Luis"]
    assert found(cast.commander, "319-555-0178", "person") == []
