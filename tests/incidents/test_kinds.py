import pytest

from console.frame.icons import icon
from incidents.base.incident.kinds import TRAITS
from incidents.base.incident.models import Incident
from incidents.operations.command.situation.figures import FIGURES
from tests.support.client import from_now


def test_every_kind_has_an_icon_and_real_figures():
    assert list(TRAITS) == Incident.Kind.values
    for traits in TRAITS.values():
        assert "<svg" in icon(traits.icon)
        assert set(traits.figures) <= FIGURES.keys()


@pytest.mark.parametrize(
    ("figures", "line"),
    [
        ({"people_threatened": 1200}, "1,200 people threatened"),
        (
            {"acres": 40, "percent_contained": 10, "injuries": 2, "people_threatened": 1},
            "1 person threatened, 2 injured, 40 acres, 10% contained",
        ),
        (
            {"roads_closed": 1, "infrastructure_threatened": 1, "people_missing": 3},
            "3 missing, 1 critical facility threatened, 1 road closed",
        ),
        ({"growth_potential": "high"}, "high growth potential"),
        ({"summary": "The levee\nis holding."}, "The levee is holding."),
    ],
)
def test_a_report_is_logged_with_all_its_figures_and_people_first(cast, figures, line):
    cast.add("situation-reports", **figures)
    events = cast.commander.all("events/?type=situation_report.created")
    assert [each["summary"] for each in events] == [f"Situation: {line}"]


@pytest.mark.parametrize(
    ("kind", "entry", "is_warned"),
    [
        ("structure_fire", {}, True),
        ("flood", {}, False),
        ("flood", {"is_hazardous_atmosphere": True}, True),
    ],
)
def test_warnings_about_air_are_for_crews_that_use_it(cast, kind, entry, is_warned):
    cast.commander.patch(f"incidents/{cast.incident}/", kind=kind)
    units = [
        cast.commander.post("check-ins/", incident=cast.incident, name=name, personnel=1)
        for name in ("Boat 1", "Boat 2")
    ]
    cast.commander.post("zone-entries/", check_in=units[0]["id"], **entry)
    codes = {each["code"] for each in cast.commander.all("advisories/?status=open")}
    assert ("two_in_two_out" in codes, "rit_missing" in codes) == (is_warned, is_warned)


def test_a_planned_event_may_start_in_the_future(cast):
    fair = {"name": "Fair", "agency": cast.agency, "started_at": from_now(days=9)}
    assert cast.admin.post("incidents/", kind="planned_event", **fair)["nature"] == "planned_event"


def test_the_kind_chooses_a_discipline_that_some_agency_holds(cast):
    def discipline(**stated):
        at = {"latitude": 0.5, "longitude": 0.5, "agency": cast.agency}
        return cast.admin.post("incidents/", name="Hack", kind="cyber", **at, **stated)[
            "discipline"
        ]

    assert discipline() == "fire"
    cast.admin.post(
        "authorities/",
        agency=cast.other_agency,
        jurisdiction=cast.county,
        discipline="emergency_management",
    )
    assert (discipline(), discipline(discipline="fire")) == ("emergency_management", "fire")
