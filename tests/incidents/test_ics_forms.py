"""Each form is printed, and its text read back."""

import re

import pytest

from incidents.ics_forms.layouts import LAYOUTS
from tests.support.client import box, from_now
from tests.support.planning import Planning, pages_of

pytestmark = pytest.mark.slow

MARKUP = r"""#panic("x") $a^2$ *b* _c_ <d> @e [f] `g` \ // #read("data.json")"""
# For each form: words that must stand between a block's heading and the next.
EXPECTED = {
    "201": {
        1: "Mill",
        5: "Wires down",
        7: "Hold Mill Road",
        8: "Lay hose",
        9: "José Núñez",
        10: "Engine 1",
    },
    "202": {2: "No. 1", 3: "2. Empty the school", 4: "People first", 8: "commander"},
    "203": {3: "commander", 4: "Gas engineer", 7: "José Núñez"},
    "204": {3: "Division A", 4: "José Núñez", 5: "Zoë Ångström", 6: "Lay hose", 8: "154.265"},
    "205": {4: "Tac 1 Division A 154.265", 5: "Plain speech"},
    "205a": {3: "José Núñez Tac 1"},
    "206": {5: "General 20 min", 6: "Call the medic"},
    "207": {3: "Division A José Núñez"},
    "208": {3: "Mind the snags"},
    "209": {
        7: "1,200 acres",
        8: "15%",
        14: "commander",
        28: "Running uphill",
        31: "Injuries 2",
        52: "2 engines",
    },
    "210": {7: "Engine 1 Assigned Available Division A"},
    "211": {16: "Zoë Ångström 3 555-0101"},
    "213": {2: "commander", 3: "dispatcher", 4: "Fuel", 7: "When?", 9: "At noon"},
    "213rr": {3: "R-1", 4: "2 Dozer Cut line", 5: "North gate"},
    "214": {3: "commander", 4: "Incident commander", 7: "Walked the line"},
    "215": {10: "Division A Lay hose Engine: 1 / 1 / 0", 11: "1 engine"},
    "215a": {7: "Wires down Keep clear"},
    "221": {4: "Engine 2", 6: "Supply unit Hose returned", 8: "Station 2"},
}


def fill(planning):
    fire, commander = planning.fire, planning.commander
    fire.add("perimeters", geometry=box(0.4, 0.4, 0.5, 0.5))
    fire.add("hazards", description="Wires down", precaution="Keep clear")
    fire.add("representatives", agency_name="Gas", name="Gas engineer")
    fire.add("log-entries", commander, text="Walked the line")
    fire.add(
        "resource-requests", kind="dozer", quantity=2, purpose="Cut line", report_to="North gate"
    )
    asked = fire.add("general-messages", to_person=commander.person, subject="Fuel", text="When?")
    fire.act("general-messages", asked, "reply", commander, text="At noon")
    going = {"check_in": fire.unit("Engine 2"), "release_at": from_now(hours=2)}
    going = fire.dispatch.post("demobilizations/", destination="Station 2", **going)["id"]
    fire.act(
        "demobilizations", going, "sign-off", position="supply_unit_leader", remarks="Hose returned"
    )
    figures = {"acres": 1200, "percent_contained": 15, "injuries": 2}
    fire.add("situation-reports", commander, summary="Running uphill", **figures)
    words = {"radio_instructions": "Plain speech", "medical_procedures": "Call the medic"}
    plan = planning.begin(emphasis="People first", **words)
    planning.approve(plan)


def under(text, number, form):
    """What follows each heading of a block, up to the next block's. Columns count as blocks."""
    labels = {}
    for block in LAYOUTS[form].blocks():
        labels[block.number] = block.label
        labels |= dict(name.split(". ") for name, _ in block.columns if "-" in block.number)
    heading = "|".join(
        re.escape(f"{n}. {label.split()[0]}") for n, label in labels.items() if label
    )
    own = re.escape(f"{number}. {labels[str(number)].split()[0]}")
    return " ".join(re.findall(rf"(?<!\d){own}(.*?)(?=(?<!\d)(?:{heading})|$)", text))


def test_each_form_has_the_incidents_data_under_the_right_blocks(planning):
    fill(planning)
    assert EXPECTED.keys() == LAYOUTS.keys()
    for form, blocks in EXPECTED.items():
        text = " ".join(pages_of(planning.pdf(f"forms/ics-{form}.pdf")))
        for number, words in blocks.items():
            assert words in under(text, number, form), (form, number, text)
        assert "Mill" not in under(text, 2, form)
        shown = planning.commander.get(f"incidents/{planning.fire.id}/forms/ics-{form}.json")
        assert shown["sheets"][0]["blocks"][0] == {
            "number": "1",
            "label": "Incident Name",
            "value": "Mill",
        }


def test_with_nothing_to_show_each_is_the_blank_form(cast):
    bare = cast.admin.post("incidents/", name="Bare", agency=cast.agency)["id"]
    for form, layout in LAYOUTS.items():
        pages = pages_of(cast.admin.send("GET", f"incidents/{bare}/forms/ics-{form}.pdf").content)
        assert len(pages) == (4 if form in {"201", "209"} else 1), form
        assert layout.title.upper() in pages[0]
    assert "DRAFT" in pages_of(cast.admin.send("GET", f"incidents/{bare}/iap.pdf").content)[0]
    assert cast.admin.send("GET", f"incidents/{bare}/forms/ics-999.pdf").status_code == 404


def test_the_plan_is_bound_with_cover_contents_map_and_page_numbers(planning):
    fill(planning)
    pages = pages_of(planning.pdf())
    assert "Approved by: commander" in pages[0]
    contents = re.findall(r"(ICS \w+|Map)[^.]*[. ]+(\d+)", pages[1])
    assert [name for name, _ in contents] == [
        *(f"ICS {each}" for each in ["202", "203", "204", "205", "205A", "206", "207", "208"]),
        "Map",
    ]
    for name, number in contents:
        assert name in pages[int(number) - 1]
    assert all(f"Page {n} of {len(pages)}" in page for n, page in enumerate(pages, start=1))


def test_a_draft_and_an_exercise_are_marked_on_every_page(start):
    planning = Planning(start(nature="exercise"))
    plan = planning.begin()
    assert all("EXERCISE · DRAFT" in page for page in pages_of(planning.pdf()))
    planning.approve(plan)
    assert {("EXERCISE" in page, "DRAFT" in page) for page in pages_of(planning.pdf())} == {
        (True, False)
    }


def test_long_content_continues_under_the_forms_heading_and_none_is_lost(planning):
    lines = [f"Warning number {n}." for n in range(300)]
    planning.begin(safety_message="\n".join([*lines, "W" * 400]))
    pages = pages_of(planning.pdf("forms/ics-208.pdf"))
    assert len(pages) > 4
    assert all("(ICS 208)" in page and "1. Incident Name: Mill" in page for page in pages)
    assert re.findall(r"Warning number \d+\.", " ".join(pages)) == lines
    assert all("3. Safety Message" in page for page in pages[:-1])
    runs = [len(each) for each in re.findall("W{2,}", " ".join(pages))]
    assert (sum(runs), max(runs) < 80) == (400, True)


@pytest.mark.parametrize("words", [MARKUP, "Nguyễn Thị Łukasz Ørsted Çelik Ольга"])
def test_what_people_wrote_is_printed_as_they_wrote_it(planning, words):
    fire = planning.fire
    fire.dispatch.patch(f"incidents/{fire.id}/", name=words)
    plan = planning.begin(emphasis=words)
    fire.dispatch.patch(f"work-assignments/{planning.assignments(plan)[0]['id']}/", work=words)
    printed = pages_of(planning.pdf())
    assert words in printed[0]
    assert words in under(printed[2], 4, "202")
    assert words in under(printed[4], 6, "204")


def test_a_form_is_narrowed_by_query(planning):
    fire = planning.fire
    other = fire.element("division_supervisor", "B")
    planning.begin()
    planning.begin(planning.coming)

    def copies(query):
        form = fire.dispatch.get(f"incidents/{fire.id}/forms/ics-204.json?{query}")
        return [each["subject"] for each in form["sheets"]]

    assert copies("") == ["Division A", "Division B"] * 2
    assert copies(f"element={other}") == ["Division B"] * 2
    assert copies(f"element={other}&operational_period={planning.coming}") == ["Division B"]


def test_no_form_shows_what_its_reader_may_not_see(planning, cast):
    fire, commander = planning.fire, cast.commander
    fire.add("claims", commander, kind="injury", claimant="Private name", description="A burn")
    fire.add("purchases", commander, description="Secret sandwiches", amount="4321.00")
    fire.add("releases", commander, title="Unapproved words", body="Not yet")
    fire.add("situation-reports", commander, acres=1)

    def read_by(caller):
        forms = (f"incidents/{fire.id}/forms/ics-{each}.json" for each in LAYOUTS)
        return str([caller.get(each) for each in forms])

    assert "4,321.00" in read_by(commander)
    assert not re.search("Private name|sandwiches|4,321|Unapproved", read_by(cast.member))
