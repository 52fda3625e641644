"""A part that is drawn once for several viewers is what each would have got alone."""

import pytest

from console.frame import pages as frame
from console.frame import part_cache
from console.urls import pages
from core.journal.queries import read_cursor
from tests.support.one_of_each import create_one_of_each

pytestmark = pytest.mark.slow


@pytest.fixture(autouse=True)
def nothing_kept(monkeypatch):
    monkeypatch.setattr(part_cache, "CACHE_SECONDS", 3600)
    part_cache._kept.clear()


def test_each_viewer_gets_what_they_would_alone(cast, signed_in, clock):
    names = ["admin", "commander", "member", "outsider"]
    for role in ["member", "dispatcher"]:
        for number in range(2):
            cast.admin.enroll(name := f"{role}{number}", cast.agency, role=role)
            names.append(name)
    create_one_of_each(cast)
    cast.add("check-ins", name="Engine 30", crew=["member0"])
    browsers, fresh = list(map(signed_in, names)), {"MACS-Must-Show": str(read_cursor())}
    drawn = 0
    for route, page, _ in pages:
        for part in page.parts.keys() & set(page.shared_parts):
            address = f"/{route}?part={part}".replace("<uuid:id>", cast.incident)
            alone = [each.get(address).text for each in browsers]
            assert [each.get(address, headers=fresh).text for each in browsers] == alone, address
            drawn += len(browsers)
    assert 0 < len(part_cache._kept) < drawn


def test_a_drawing_serves_only_until_the_asker_has_heard_of_something_newer(cast, signed_in):
    def units(browser, must_show):
        address = f"/incidents/{cast.incident}/board/?part=tactics/_columns"
        return browser.get(address, headers={"MACS-Must-Show": str(must_show)}).text.count(
            "data-unit"
        )

    cast.admin.enroll("twin", cast.agency)
    member, twin, before = signed_in("member"), signed_in("twin"), read_cursor()
    assert units(member, before) == 0
    cast.add("check-ins", name="Engine 1")
    assert (units(twin, before), units(twin, read_cursor())) == (0, 1)


def just_before_drawing(monkeypatch, change):
    def racing(*arguments):
        monkeypatch.setattr(frame, "get_cached_part", part_cache.get_cached_part)
        change()

    monkeypatch.setattr(frame, "get_cached_part", racing)


def redrawn(browser, address):
    return browser.get(address, headers={"MACS-Must-Show": str(read_cursor())}).text


def test_a_right_gained_while_drawing_is_not_passed_on(cast, signed_in, monkeypatch):
    named = cast.admin.enroll("named", cast.agency).account
    cast.admin.enroll("twin", cast.agency)
    cast.commander.patch(f"incidents/{cast.incident}/", name="Crime scene")
    cast.commander.post(f"incidents/{cast.incident}/restrict/", reason="Evidence")
    just_before_drawing(monkeypatch, lambda: cast.add("named-accounts", account=named))
    address = "/picture/?part=picture/_incidents"
    assert "Crime scene" in redrawn(signed_in("named"), address)
    assert "Crime scene" not in redrawn(signed_in("twin"), address)


def test_a_change_made_while_drawing_is_not_taken_as_shown(cast, signed_in, monkeypatch):
    browser = signed_in("commander")
    just_before_drawing(
        monkeypatch, lambda: cast.commander.patch(f"incidents/{cast.incident}/", name="Renamed")
    )
    address = f"/incidents/{cast.incident}/board/?part=tactics/_columns"
    assert "Renamed" not in redrawn(browser, address)
    assert "Renamed" in redrawn(browser, address)
