import pytest

from console.frame.icons import icon
from incidents.base.incident.kinds import TRAITS
from incidents.base.incident.models import Incident
from incidents.operations.command.situation.figures import FIGURES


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
