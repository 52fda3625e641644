import pytest
from lxml import html

from console.incidents.base.incident.tabs import JOBS
from core.access.roles import ROLES


def tabs_of(browser, address):
    """The tabs in view, and those under More."""
    [bar] = html.fromstring(browser.get(address).text).xpath("//main//nav[@class='tabs docked']")
    return [[each.text_content() for each in bar.xpath(path)] for path in ["a", "details//a"]]


@pytest.mark.parametrize(
    ("position", "own"),
    [
        ("public_information_officer", ["Releases", "Evacuation"]),
        ("liaison_officer", ["Liaison", "Resources", "Requests"]),
        ("finance_chief", ["Finance", "Resources", "Requests"]),
    ],
)
def test_a_position_gets_its_own_tabs_and_the_rest_are_under_more(cast, signed_in, position, own):
    cast.add("appointments", position=position, person=cast.member.person)
    in_view, rest = tabs_of(signed_in("member"), f"/incidents/{cast.incident}/")
    assert in_view == ["Overview", *own, "Log"]
    assert {"Command", "Board", "Casualties", "After action"} <= set(rest)


@pytest.mark.parametrize(
    ("kind", "own"),
    [
        ("structure_fire", ["Command", "Board", "Safety"]),
        ("mass_casualty", ["Command", "Board", "Casualties"]),
        ("cyber", ["Command", "Safety", "Planning"]),
    ],
)
def test_a_commanders_tabs_follow_the_kind(cast, signed_in, kind, own):
    cast.commander.patch(f"incidents/{cast.incident}/", kind=kind)
    in_view, rest = tabs_of(signed_in("commander"), f"/incidents/{cast.incident}/")
    assert in_view == ["Overview", *own, "Log"]
    assert len({*in_view, *rest}) == 18


def test_every_job_names_roles_that_exist():
    assert {role for roles, _ in JOBS for role in roles.split()} <= ROLES.keys()
